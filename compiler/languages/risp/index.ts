// Risp's front end. Risp has neither macros nor `eval`, so every script is lowered as a whole program.

import { apply } from "../../ir/builders.ts";
import type { SourceFile, Span } from "../../source/source-file.ts";
import { readForms } from "../lisp/syntax.ts";
import { Reachability, TopLevel } from "../lisp/targets/top-level.ts";
import { lowerWholeProgram } from "../lisp/targets/whole-program.ts";
import type { Compilation, Role, Unit } from "../shared/front-end.ts";
import { primitive, RISP } from "./dialect.ts";
import { newExpander } from "./globals.ts";

export { naming } from "../lisp/expansion/expander.ts";
export { keywords, reference } from "./globals.ts";

export async function lower(source: SourceFile, role: Role, { diagnostics, index }: Compilation): Promise<Unit> {
  const expander = newExpander();
  if (index) return (await import("../lisp/editor/indexing.ts")).indexNames(index, source, expander);
  const topLevel = new TopLevel(expander);
  const spans: Span[] = [];
  for (const form of [...readForms(RISP, source)]) {
    try {
      topLevel.addForm(expander.expandTop(form));
      spans.push(form.span);
    } catch (error) {
      diagnostics.absorb(error);
    }
  }
  if (role === "library") {
    const exported = [...topLevel.definitions.keys()];
    const adapter = apply(primitive("ADAPTER", "pure", { isValue: true }), []);
    return lowerWholeProgram(new Reachability(topLevel, exported), { library: { exported, adapter } });
  }
  const print = primitive("printValue", "impure", { checkpoints: "flushing", functions: "inspected" });
  return lowerWholeProgram(new Reachability(topLevel), {
    // A library must not do this, or the errors of the script that imports it would get Risp's labels.
    prologue: () => apply(primitive("labelErrors", "impure"), []),
    wrapForm: (value, formIndex, gen) => apply(print, [value, gen.at(spans[formIndex])]),
  });
}
