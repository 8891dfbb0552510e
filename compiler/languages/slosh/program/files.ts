// Finds the files that a script loads, at compile time.

import { join } from "node:path";
import type { SourceFile, Span } from "../../../source/source-file.ts";
import { firstOperandOf, headOf, readForms, type Form } from "../../lisp/syntax.ts";
import { findLoadedFiles } from "../../lisp/targets/staged.ts";
import type { Compilation } from "../../shared/front-end.ts";
import { SLOSH } from "../dialect.ts";
import { BUILTIN_FILES, type SloshExpander } from "../expander.ts";

export function findFile({ loader, host }: Compilation, path: string, span: Span): SourceFile | undefined {
  const home = host.variable("HOME") ?? "/";
  return loader.findIn(
    path.replace(/^~(?=\/|$)/, () => home),
    [host.cwd, join(home, ".config/slosh"), join(loader.entry.path, ".."), join(span.source.path, "..")],
    span,
  );
}

/** Stages the program if, before the `load`, it may change the search path or create the missing file. */
export function findFileToInline(
  compilation: Compilation,
  expander: SloshExpander,
  path: string,
  span: Span,
): SourceFile | undefined {
  const file = findFile(compilation, path, span);
  const hazards = ["*load-path*", "cd", ...(file ? [] : ["fopen", "sh", "$sh"])];
  if (!BUILTIN_FILES.includes(path) && hazards.some((name) => expander.globals.has(name)))
    expander.env.requireStaging();
  return file;
}

/** The files that a staged script names in any `(load "path")`. */
export function filesToEmbed(forms: Form[], compilation: Compilation): Map<string, SourceFile> {
  return findLoadedFiles(forms, {
    pathIn(datum) {
      const path = headOf(datum) === "load" && firstOperandOf(datum);
      return typeof path === "string" ? path : undefined;
    },
    find: (path, span) => findFile(compilation, path, span),
    read: (file) => readForms(SLOSH, file),
  }).files;
}
