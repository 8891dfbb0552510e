// Delish's parser: recursive descent, with a function for each rule of the grammar.

import { throwCompileError } from "../../../source/diagnostics.ts";
import { checkForCycle } from "../../../source/loader.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import type { Compilation } from "../../shared/front-end.ts";
import type { Script, Statement } from "../syntax.ts";
import { description } from "./comments.ts";
import { Scanner } from "./scanner.ts";
import { parseStatements } from "./statements.ts";

export function parseScript(source: SourceFile, compilation: Compilation): Script {
  return { body: parseFile([source], 0, compilation), description: description(source) };
}

/** `open` holds the files that are being read, this one last. */
function parseFile(open: SourceFile[], depth: number, compilation: Compilation): Statement[] {
  const { loader, host, diagnostics, index } = compilation;
  const p = new Scanner(open.at(-1)!, depth - 1, {
    diagnostics,
    index,
    include(name, span, depth) {
      const hint = "it is looked for beside this file, and then in the working folder";
      const source =
        loader.find(name, span, [host.cwd]) ??
        throwCompileError("missing-file", `there is no file ${name} to include`, span, hint);
      index?.link(span, source);
      checkForCycle(open, source, "includes", span);
      return parseFile([...open, source], depth, compilation);
    },
  });
  p.deepen();
  return parseStatements(p, false);
}
