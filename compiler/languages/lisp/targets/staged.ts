// A staged program is one that cannot be compiled before it runs, because it uses `eval` or has a macro with effects.
// Its output holds its source text, and a call of the `runStaged` in its language's `session.ts`.

import { Cancellation } from "../../../../runtime/index.ts";
import { apply, array, definition, literal, RUNTIME } from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import { ANY } from "../../../ir/types.ts";
import type { SourceFile, Span } from "../../../source/source-file.ts";
import type { Compilation, Unit } from "../../shared/front-end.ts";
import { visitData, type Form } from "../syntax.ts";

/** Abandons whole-program compilation. It is a `Cancellation` so that no macro can catch it. */
export class StagingRequired extends Cancellation {
  constructor() {
    super("exit", 1);
  }
}

/** The files that a staged program loads. `path` is as the script spells it. */
export type EmbeddedFiles = [path: string, name: string, text: string][];

/** How a language's scripts load other files. */
interface FileLoading {
  /** The path that a datum loads, if it is a loading form with a literal path. */
  pathIn(datum: unknown): string | undefined;
  find(path: string, span: Span): SourceFile | undefined;
  read(file: SourceFile): Iterable<Form>;
}

/** Finds the files that a script loads, transitively. It also returns the forms of the script and of those files. */
export function findLoadedFiles(
  script: Form[],
  { pathIn, find, read }: FileLoading,
): { files: Map<string, SourceFile>; forms: Form[] } {
  const files = new Map<string, SourceFile>();
  const forms = [...script];
  for (const { value, span } of forms) {
    visitData(value, (datum) => {
      const path = pathIn(datum);
      const file = path === undefined || files.has(path) ? undefined : find(path, span);
      if (!file) return;
      files.set(path!, file);
      for (const form of read(file)) forms.push(form);
    });
  }
  return { files, forms };
}

interface StagedProgram {
  language: string;
  source: SourceFile;
  files: Map<string, SourceFile>;
  /** The language's own arguments to `runStaged`, which follow the `EmbeddedFiles`. */
  extraArguments?: Node[];
  /** Present for a library. */
  exported: string[] | undefined;
}

export function lowerStaged(program: StagedProgram, { nameOf }: Compilation): Unit {
  const { language, source, files, extraArguments = [], exported } = program;
  const strings = (texts: string[]): Node => array(texts.map((text) => literal(text)));
  const embedded = Array.from(files, ([path, file]) => strings([path, nameOf(file), file.text]));
  const names = [...new Set(exported)];
  const args = [literal(source.text), literal(nameOf(source)), array(embedded), ...extraArguments];
  const run = {
    module: `${RUNTIME}/${language}-session`,
    name: "runStaged",
    effect: "async",
    returnType: ANY,
  } as const;
  const main = definition([], apply(run, exported ? [...args, strings(names)] : args));
  return { main, exports: names.map((name) => ({ name })) };
}
