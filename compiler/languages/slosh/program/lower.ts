// Expands a script and lowers it as a whole program. It throws `StagingRequired` if that could change the result.

import { apply, array, definition, literal } from "../../../ir/builders.ts";
import { CompileError } from "../../../source/diagnostics.ts";
import type { Expr } from "../../lisp/codegen/scope.ts";
import type { MacroEvaluator } from "../../lisp/expansion/macro-evaluator.ts";
import type { Form } from "../../lisp/syntax.ts";
import { Reachability } from "../../lisp/targets/top-level.ts";
import { lowerWholeProgram } from "../../lisp/targets/whole-program.ts";
import type { Compilation, Role, Unit } from "../../shared/front-end.ts";
import { reportLaterErrors } from "../diagnostics/error-recovery.ts";
import { primitive } from "../dialect.ts";
import type { SloshExpander } from "../expander.ts";
import { findReflectedGlobals } from "./reflection.ts";

export function lowerProgram(
  forms: Form[],
  role: Role,
  expander: SloshExpander,
  macros: MacroEvaluator,
  { diagnostics }: Compilation,
): Unit {
  const { topLevel } = macros;
  /** The index of the form that declares each global. */
  const declaredIn = new Map<string, number>();
  // A set's iterator also yields the names that are added later.
  const declared = expander.declared.values();
  for (const [index, form] of forms.entries()) {
    const { namespace } = expander;
    let expr: Expr;
    try {
      expr = expander.expandTop(form);
    } catch (error) {
      if (!(error instanceof CompileError) || macros.mayDiverge()) throw error;
      diagnostics.absorb(error);
      reportLaterErrors(form, forms.slice(index + 1), expander, macros, diagnostics);
      return { main: definition(), exports: [] };
    }
    if (expander.namespace !== namespace) topLevel.addStatement(enterNamespace(expander));
    while (declaredIn.size < expander.declared.size) declaredIn.set(declared.next().value!, topLevel.formCount);
    macros.addForm(expr);
    // A macro that is not the value of a top-level definition may be stored in a global at run time.
    if (expander.macroCount > topLevel.macroCount) macros.requireStaging();
  }

  const isLibrary = role === "library";
  const exported = [...expander.declared]
    .map((name) => expander.global(name))
    .filter((global) => isLibrary && !macros.isMacro(global));
  const reachable = new Reachability(topLevel, exported);
  const globals = findReflectedGlobals(expander, reachable);
  if (macros.mayDiverge(reachable)) macros.requireStaging();
  return lowerWholeProgram(reachable, {
    reflection: globals && {
      globals,
      visibleFrom: ({ name }) => declaredIn.get(name) ?? 0,
      canAssign: [...reachable.builtins].some(({ reflects }) => reflects === "to assign"),
    },
    // In a library, this would put slosh's labels on the errors of the script that imports it.
    prologue: isLibrary ? undefined : () => apply(primitive("labelErrors", "impure"), []),
    library: isLibrary ? { exported, adapter: apply(primitive("ADAPTER", "pure", { isValue: true }), []) } : undefined,
  });
}

/** Tells the runtime the current namespace, which it needs in order to look up globals by name. */
function enterNamespace({ namespace: { name, imports } }: SloshExpander): Expr {
  return (gen) => {
    if (!gen.hasReflection) return literal(null);
    const imported = array(imports.map((each) => array(each.map((part) => literal(part)))));
    return apply(primitive("enterNamespace", "pure"), [gen.globalTable(), literal(name), imported]);
  };
}
