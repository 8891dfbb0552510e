// Lowers an expanded script as a whole program. It throws `StagingRequired` if that could change the result.

import { apply } from "../../../ir/builders.ts";
import type { MacroEvaluator } from "../../lisp/expansion/macro-evaluator.ts";
import { Reachability } from "../../lisp/targets/top-level.ts";
import { lowerWholeProgram } from "../../lisp/targets/whole-program.ts";
import type { Compilation, Role, Unit } from "../../shared/front-end.ts";
import { primitive } from "../dialect.ts";
import type { FleshExpander } from "../expander.ts";
import { findReflectedGlobals } from "./reflection.ts";

export function lowerProgram(
  role: Role,
  expander: FleshExpander,
  macros: MacroEvaluator,
  compilation: Compilation,
): Unit {
  const { topLevel } = macros;
  const isLibrary = role === "library";
  const exported = [...expander.globals.values()].filter(
    (global) => isLibrary && topLevel.definitions.has(global) && !macros.isMacro(global),
  );
  const reachable = new Reachability(topLevel, exported);
  const globals = findReflectedGlobals(expander, reachable);
  // After `(def tool '' "lib.f")`, `(load tool)` runs a script and not a program.
  const mayLoadScript = [...expander.mentions.programs].some(
    (global) => reachable.isAssigned(global) && !reachable.knownFunctionIn(global),
  );
  if (mayLoadScript || macros.mayDiverge(reachable)) macros.requireStaging();
  const unit = lowerWholeProgram(reachable, {
    reflection: globals && { globals },
    prologue: globals && ((gen) => apply(primitive("inheritEnvironment", "impure"), [gen.globalTable()])),
    library: isLibrary ? { exported, adapter: apply(primitive("adapter", "pure"), []) } : undefined,
  });
  return {
    ...unit,
    warn: async (program) =>
      (await import("../diagnostics/warnings.ts")).warn(program, expander, reachable, compilation),
  };
}
