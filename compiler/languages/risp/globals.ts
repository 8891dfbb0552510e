// The names that Risp predefines. Its special forms are syntax only, and not globals.

import { byName, publicEntries, publicNames } from "../lisp/expansion/special-forms.ts";
import { entryOf } from "../shared/builtin.ts";
import type { DocEntry } from "../shared/front-end.ts";
import { FUNCTIONS } from "./builtins.ts";
import { RISP } from "./dialect.ts";
import { RispExpander } from "./expander.ts";
import { FORMS } from "./forms.ts";

const BUILTINS = byName(FUNCTIONS);
const SPECIAL_FORMS = byName(FORMS);

export function keywords(): string[] {
  return publicNames(SPECIAL_FORMS);
}

export function reference(): DocEntry[] {
  return [...publicEntries(SPECIAL_FORMS), ...publicEntries(BUILTINS)].map(entryOf);
}

export function newExpander(): RispExpander {
  return new RispExpander(RISP, BUILTINS, SPECIAL_FORMS);
}
