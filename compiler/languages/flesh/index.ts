// Flesh's front end. It lowers a script as a whole program if it can, and otherwise stages it.

import { literal } from "../../ir/builders.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { MacroEvaluator } from "../lisp/expansion/macro-evaluator.ts";
import { firstOperandOf, headOf, nameOf, type Form } from "../lisp/syntax.ts";
import { lowerStaged, StagingRequired } from "../lisp/targets/staged.ts";
import type { Compilation, Role, Unit } from "../shared/front-end.ts";
import { readAllForms } from "./expander.ts";
import { newExpander } from "./globals.ts";
import { filesToEmbed, findFile, Inliner } from "./program/files.ts";
import { lowerProgram } from "./program/lower.ts";

export { naming } from "../lisp/expansion/expander.ts";
export { keywords, reference } from "./globals.ts";

export async function lower(source: SourceFile, role: Role, compilation: Compilation): Promise<Unit> {
  const expander = newExpander();
  const macros = new MacroEvaluator(expander);
  if (compilation.index) {
    expander.inlineFile = (path, args, span) => {
      const file = findFile(compilation, source, path, span);
      if (file) expander.indexer!.include(file, span);
      return args;
    };
    return (await import("../lisp/editor/indexing.ts")).indexNames(compilation.index, source, expander, macros);
  }
  const forms = readAllForms(source);
  const runsConfiguration = role === "script" && compilation.host.configured === true;
  try {
    new Inliner(source, expander, macros, compilation).expandProgram(forms, runsConfiguration);
    return lowerProgram(role, expander, macros, compilation);
  } catch (error) {
    if (!(error instanceof StagingRequired)) throw error;
  }
  const { files, forms: allForms } = filesToEmbed(source, forms, compilation);
  const exported = role === "library" ? allForms.flatMap(namesDefinedBy) : undefined;
  const extraArguments = [literal(runsConfiguration)];
  return lowerStaged({ language: "flesh", source, files, extraArguments, exported }, compilation);
}

function namesDefinedBy({ value }: Form): string[] {
  const name = headOf(value) === "def" ? nameOf(firstOperandOf(value)) : undefined;
  return name === undefined ? [] : [name];
}
