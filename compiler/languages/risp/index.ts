// Risp's front end.

import { LABELS, RispReader } from "../../../runtime/languages/risp/index.ts";
import { apply } from "../../ir/builders.ts";
import type { SourceFile, Span } from "../../source/source-file.ts";
import type { Compilation, DocEntry, Role, Unit } from "../shared/front-end.ts";
import { entryOf } from "../shared/builtin.ts";
import { namesOf } from "../lisp/expansion/expander.ts";
import { formsOf } from "../lisp/syntax.ts";
import { Outline, Reach } from "../lisp/targets/top-level.ts";
import { lowerWhole, type Plan } from "../lisp/targets/whole-program.ts";
import { BUILTINS } from "./builtins.ts";
import { dialectOf, library } from "./dialect.ts";
import { RispExpander, SPECIALS } from "./expander.ts";

export { naming } from "../lisp/expansion/expander.ts";

export function reference(): DocEntry[] {
  return [...SPECIALS.values(), ...BUILTINS.values()].filter(({ internal }) => !internal).map(entryOf);
}

export function keywords(): string[] {
  return namesOf(SPECIALS.values());
}

export async function lower(source: SourceFile, role: Role, { diagnostics, index }: Compilation): Promise<Unit> {
  const expander = new RispExpander();
  if (index) return new (await import("../lisp/editor/indexing.ts")).Indexer(index, source, expander, RispReader).run();
  const dialect = dialectOf(expander);
  const outline = new Outline(dialect);
  const spans: Span[] = [];
  for (const form of [...formsOf(new RispReader(source.text, source), source, LABELS)]) {
    try {
      outline.add(expander.expandTop(form));
      spans.push(form.span);
    } catch (error) {
      diagnostics.absorb(error);
    }
  }
  const reach = new Reach(outline);
  const plan: Plan = { outline, reach };
  if (role === "script") {
    // A library's labels would be put on the errors of the script that imports it.
    plan.prologue = () => apply(library("labelErrors", "impure"), []);
    const print = library("printValue", "impure", { needs: "flushing", functions: "inspected" });
    plan.finish = (value, form, target) => apply(print, [value, target.at(spans[form])]);
  } else {
    plan.library = {
      globals: [...outline.definitions.keys()],
      shapes: apply(library("SHAPES", "pure", { isValue: true }), []),
    };
    for (const global of plan.library.globals) reach.includeGlobal(global);
  }
  return lowerWhole(plan, dialect);
}
