// Parses a file and those that it includes, and reports their syntax errors in reading order.
// In the resulting tree, each `include` has been replaced by the statements of its file.

import { CompileError, throwCompileError, type Problem } from "../../../source/diagnostics.ts";
import { checkForCycle } from "../../../source/loader.ts";
import type { SourceFile, Span } from "../../../source/source-file.ts";
import { Cursor } from "../../shared/cursor.ts";
import type { Compilation } from "../../shared/front-end.ts";
import { descriptionIn } from "../parser/doc-comments.ts";
import { parse, type ParsedFile } from "../parser/index.ts";
import { exceedsLimit } from "../parser/parser.ts";
import type { Block, Node, NodeOf, Statement } from "../syntax/nodes.ts";
import { forEachChild } from "../syntax/walk.ts";

export interface ExpandedFile {
  source: SourceFile;
  body: Block;
  /** The comment block at the top, for `--help`. */
  description: string;
  /** Where each `include` stood, and the file that it found. */
  includes: [Span, SourceFile][];
}

/**
 * Undefined after an error, since whatever a broken statement would have defined would be reported as missing
 * everywhere. An editor's index gets the tree all the same.
 */
export function parseWithIncludes(source: SourceFile, compilation: Compilation): ExpandedFile | undefined {
  const { loader, host, diagnostics, index } = compilation;
  const includes: ExpandedFile["includes"] = [];
  let hasErrors = false;

  function report(problem: Problem): void {
    hasErrors = true;
    if (diagnostics.full) return;
    if (exceedsLimit(problem)) throw new CompileError(problem);
    diagnostics.absorb(new CompileError(problem));
  }

  /** `open` holds the chain of includes that leads to the file, which comes last. */
  function expandFile(open: SourceFile[], depth: number): ParsedFile {
    const file = open.at(-1)!;
    const parsed = parse(file, { depth, isTolerant: index !== undefined });
    const errors = [...parsed.errors];
    const included = new Map<Statement, Statement[]>();
    const expand = (node: Node): void => {
      forEachChild(node, expand);
      if (node.kind === "block") node.statements = node.statements.flatMap((each) => included.get(each) ?? each);
      if (node.kind !== "include") return;
      // A bracket that is never closed is only found after all that it holds.
      while (errors.length > 0 && errors[0].span.start < node.span.start && !errors[0].unfinished)
        report(errors.shift()!);
      included.set(node, diagnostics.full ? [] : follow(node, open));
    };
    if (file.text.includes("include")) expand(parsed.tree);
    errors.forEach(report);
    return parsed;
  }

  function follow({ file: { text: name }, depth, span }: NodeOf<"include">, open: SourceFile[]): Statement[] {
    try {
      const hint = "it is looked for beside this file, and then in the working folder";
      const found =
        loader.find(name, span, [host.cwd]) ??
        throwCompileError("missing-file", `there is no file ${name} to include`, span, hint);
      includes.push([span, found]);
      checkForCycle(open, found, "includes", span);
      // An `include` is itself a level of nesting.
      new Cursor(found, depth - 1).deepen();
      return expandFile([...open, found], depth).tree.statements;
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      report(error.problem);
      return [];
    }
  }

  const { tree, comments } = expandFile([source], 0);
  if ((hasErrors && !index) || diagnostics.full) return undefined;
  return { source, body: tree, description: descriptionIn(comments), includes };
}
