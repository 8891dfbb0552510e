// slosh's front end. It lowers a script as a whole program if it can, and otherwise stages it.

import { properItems } from "../../../runtime/index.ts";
import { isMutable } from "../../../runtime/languages/slosh/index.ts";
import { CompileError } from "../../source/diagnostics.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { MacroEvaluator } from "../lisp/expansion/macro-evaluator.ts";
import { headOf, nameOf, readForms, type Form } from "../lisp/syntax.ts";
import { lowerStaged, StagingRequired } from "../lisp/targets/staged.ts";
import type { Compilation, Role, Unit } from "../shared/front-end.ts";
import { SLOSH } from "./dialect.ts";
import { newExpander } from "./globals.ts";
import { filesToEmbed, findFile, findFileToInline } from "./program/files.ts";
import { lowerProgram } from "./program/lower.ts";

export { naming } from "../lisp/expansion/expander.ts";
export { keywords, reference } from "./globals.ts";

export async function lower(source: SourceFile, role: Role, compilation: Compilation): Promise<Unit> {
  const expander = newExpander();
  const isMutator = (name: string): boolean => name.endsWith("!") || name === "set-prop";
  const macros = new MacroEvaluator(expander, { isMutable, isMutator });
  if (compilation.index) {
    expander.findFile = (path, span) => findFile(compilation, path, span);
    return (await import("../lisp/editor/indexing.ts")).indexNames(compilation.index, source, expander, macros);
  }
  const forms = [...readForms(SLOSH, source)];
  expander.loading.push(source);
  expander.findFile = (path, span) => findFileToInline(compilation, expander, path, span);
  try {
    return lowerProgram(forms, role, expander, macros, compilation);
  } catch (error) {
    if (!(error instanceof StagingRequired) && !(error instanceof CompileError && macros.mayDiverge())) throw error;
  }
  const exported = role === "library" ? forms.flatMap(namesDefinedBy) : undefined;
  return lowerStaged({ language: "slosh", source, files: filesToEmbed(forms, compilation), exported }, compilation);
}

function namesDefinedBy({ value }: Form): string[] {
  const name = ["def", "defn"].includes(headOf(value)!) ? nameOf(properItems(value)?.[1]) : undefined;
  return name === undefined ? [] : [name];
}
