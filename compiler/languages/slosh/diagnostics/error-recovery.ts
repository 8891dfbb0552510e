// After a mistake in one top-level form, looking for more in the others.

import type { Pair } from "../../../../runtime/index.ts";
import { CompileError, type Diagnostics } from "../../../source/diagnostics.ts";
import type { AheadOfTime } from "../../lisp/expansion/macro-evaluator.ts";
import { headOf, nameOf, visitData, type Form } from "../../lisp/syntax.ts";
import { NeedsRunTime } from "../../lisp/targets/incremental-compiler.ts";
import type { SloshExpander } from "../expander.ts";

const DEFINERS = new Set(["def", "defn", "defmacro", "macro", "comp-time", "load", "import", "ns"]);

/** Reports the mistakes of `later`, for as long as they cannot be echoes of one in `failed`. */
export function reportLaterMistakes(
  failed: Form,
  later: Form[],
  expander: SloshExpander,
  world: AheadOfTime,
  diagnostics: Diagnostics,
): void {
  if (mayDefineMore(failed, expander, world)) return;
  for (const form of later) {
    try {
      world.add(expander.expandTop(form));
    } catch (error) {
      if (error instanceof NeedsRunTime || (error instanceof CompileError && world.mayDiffer())) return;
      diagnostics.absorb(error);
      if (diagnostics.full || mayDefineMore(form, expander, world)) return;
    }
  }
}

/** Whether a form might have made names known, had it been expanded to its end. `def` makes its own known first. */
function mayDefineMore({ value }: Form, expander: SloshExpander, world: AheadOfTime): boolean {
  const macros = [...expander.declared].filter((name) => world.holdsMacro(expander.global(name)));
  const head = headOf(value);
  if (macros.some((name) => name === head || name.endsWith(`::${head}`))) return true;
  let found = false;
  visitData(head === "def" || head === "defn" ? (value as Pair).cdr : value, (datum) => {
    found ||= DEFINERS.has(nameOf(datum) ?? "");
  });
  return found;
}
