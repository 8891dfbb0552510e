// Parses a file and those that it includes, and reports their syntax errors in reading order.
// In the resulting tree, each `include` has been replaced by the statements of its file.

import { CompileError, throwCompileError, type Problem } from "../../../source/diagnostics.ts";
import { checkForCycle } from "../../../source/loader.ts";
import type { SourceFile, Span } from "../../../source/source-file.ts";
import { Cursor } from "../../shared/cursor.ts";
import type { Compilation } from "../../shared/front-end.ts";
import { descriptionIn } from "../parser/doc-comments.ts";
import { parse, type ParsedFile } from "../parser/index.ts";
import { exceedsLimit, type ParseOptions } from "../parser/parser.ts";
import type { Block, Node, NodeOf, Statement } from "../syntax/nodes.ts";
import { forEachChild } from "../syntax/walk.ts";

export interface ExpandedFile {
  source: SourceFile;
  body: Block;
  /** The comment block at the top, for `--help`. */
  description: string;
  /** Where each `include` stood, and the file that it found. */
  includes: [Span, SourceFile][];
  /** Those of its files that are under `strict`. */
  strictFiles: Set<SourceFile>;
}

/** More than are ever shown. */
const MAX_PROBLEMS = 100;

/**
 * Undefined after an error, since whatever a broken statement would have defined would be reported as missing
 * everywhere. An editor's index gets the tree all the same.
 */
export function parseWithIncludes(
  source: SourceFile,
  compilation: Compilation,
  { isStrict, hidden = new Set() }: Pick<ParseOptions, "isStrict" | "hidden"> = {},
): ExpandedFile | undefined {
  const { diagnostics, index } = compilation;
  let expansion = new Expansion(compilation, hidden);
  let parsed = expansion.file([source], 0, isStrict);
  // A function in one file hides a special word in all of them, also in those that have been parsed already.
  if (expansion.hidesLate) {
    expansion = new Expansion(compilation, expansion.hidden);
    parsed = expansion.file([source], 0, isStrict);
  }
  const { problems, includes, strictFiles } = expansion;
  for (const problem of problems) {
    if (exceedsLimit(problem) && !diagnostics.full) throw new CompileError(problem);
    diagnostics.absorb(new CompileError(problem));
  }
  if ((problems.length > 0 && !index) || diagnostics.full) return undefined;
  return { source, body: parsed.tree, description: descriptionIn(parsed.comments), includes, strictFiles };
}

class Expansion {
  readonly problems: Problem[] = [];
  readonly includes: ExpandedFile["includes"] = [];
  readonly strictFiles = new Set<SourceFile>();
  readonly hidden: Set<string>;
  hidesLate = false;
  private readonly plainFiles = new Set<SourceFile>();

  constructor(
    private readonly compilation: Compilation,
    hidden: ReadonlySet<string>,
  ) {
    this.hidden = new Set(hidden);
  }

  /** `open` holds the chain of includes that leads to the file, which comes last. */
  file(open: SourceFile[], depth: number, isStrict: boolean | undefined): ParsedFile {
    const { problems, hidden } = this;
    const file = open.at(-1)!;
    const parsed = parse(file, { depth, isStrict, hidden, isTolerant: this.compilation.index !== undefined });
    (parsed.isStrict ? this.strictFiles : this.plainFiles).add(file);
    this.hidesLate ||= open.length > 1 && parsed.hides.some((word) => !hidden.has(word));
    for (const word of parsed.hides) hidden.add(word);

    const errors = [...parsed.errors];
    const included = new Map<Statement, Statement[]>();
    const expand = (node: Node): void => {
      forEachChild(node, expand);
      if (node.kind === "block") node.statements = node.statements.flatMap((each) => included.get(each) ?? each);
      if (node.kind !== "include") return;
      // A bracket that is never closed is only found after all that it holds.
      while (errors.length > 0 && errors[0].span.start < node.span.start && !errors[0].unfinished)
        problems.push(errors.shift()!);
      const isHopeless = problems.length >= MAX_PROBLEMS || problems.some(exceedsLimit);
      included.set(node, isHopeless ? [] : this.follow(node, open, parsed.isStrict));
    };
    if (file.text.includes("include")) expand(parsed.tree);
    for (const error of errors) problems.push(error);
    return parsed;
  }

  private follow({ file, depth, span }: NodeOf<"include">, open: SourceFile[], isStrict: boolean): Statement[] {
    const { loader, host } = this.compilation;
    try {
      const hint = "it is looked for beside this file, and then in the working folder";
      const found =
        loader.find(file.text, span, [host.cwd]) ??
        throwCompileError("missing-file", `there is no file ${file.text} to include`, span, hint);
      this.includes.push([span, found]);
      checkForCycle(open, found, "includes", span);
      // An `include` is itself a level of nesting.
      new Cursor(found, depth - 1).deepen();
      const { statements } = this.file([...open, found], depth, isStrict).tree;
      if (!this.strictFiles.has(found) || !this.plainFiles.has(found)) return statements;
      throwCompileError(
        "misplaced",
        `${file.text} is included both with and without \`strict\``,
        span,
        "start it with `strict`",
      );
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      this.problems.push(error.problem);
      return [];
    }
  }
}
