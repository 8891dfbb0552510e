// After an error in one top-level form, checks the forms that follow it.

import type { Pair } from "../../../../runtime/index.ts";
import { CompileError, type Diagnostics } from "../../../source/diagnostics.ts";
import type { MacroEvaluator } from "../../lisp/expansion/macro-evaluator.ts";
import { headOf, nameOf, visitData, type Form } from "../../lisp/syntax.ts";
import { StagingRequired } from "../../lisp/targets/staged.ts";
import type { SloshExpander } from "../expander.ts";

const DECLARING_FORMS = new Set(["def", "defn", "defmacro", "macro", "comp-time", "load", "import", "ns"]);

/** Stops as soon as a further error could be a mere consequence of an earlier one. */
export function reportLaterErrors(
  failed: Form,
  later: Form[],
  expander: SloshExpander,
  macros: MacroEvaluator,
  diagnostics: Diagnostics,
): void {
  if (mayHaveLostDeclarations(failed, expander, macros)) return;
  for (const form of later) {
    try {
      macros.addForm(expander.expandTop(form));
    } catch (error) {
      if (error instanceof StagingRequired || (error instanceof CompileError && macros.mayDiverge())) return;
      diagnostics.absorb(error);
      if (diagnostics.full || mayHaveLostDeclarations(form, expander, macros)) return;
    }
  }
}

/** Whether a failed form might have declared more names. A `def` declares its own before it expands the value. */
function mayHaveLostDeclarations({ value }: Form, expander: SloshExpander, macros: MacroEvaluator): boolean {
  const macroNames = [...expander.declared].filter((name) => macros.isMacro(expander.global(name)));
  const head = headOf(value);
  if (macroNames.some((name) => name === head || name.endsWith(`::${head}`))) return true;
  let found = false;
  visitData(head === "def" || head === "defn" ? (value as Pair).cdr : value, (datum) => {
    found ||= DECLARING_FORMS.has(nameOf(datum) ?? "");
  });
  return found;
}
