// The names that slosh predefines: its special forms, macros and built-in functions.

import { apply, literal } from "../../ir/builders.ts";
import { byName, formAsBuiltin, publicEntries, publicNames } from "../lisp/expansion/special-forms.ts";
import { entryOf, type Builtin } from "../shared/builtin.ts";
import type { DocEntry } from "../shared/front-end.ts";
import { FUNCTIONS } from "./builtins/index.ts";
import { ITERATOR_MACROS } from "./builtins/iterators.ts";
import { ASSERTIONS } from "./builtins/libraries.ts";
import { primitive, SLOSH } from "./dialect.ts";
import { SloshExpander, type SloshForm } from "./expander.ts";
import { CONTROL_FORMS } from "./forms/control.ts";
import { DEFINING_FORMS } from "./forms/definitions.ts";
import { FUNCTION_FORMS } from "./forms/functions.ts";
import { MACROS } from "./forms/macros.ts";
import { QUOTING_FORMS } from "./forms/quoting.ts";

function asBuiltin(form: SloshForm): Builtin {
  const kind = form.isMacro ? "Macro" : "Special";
  return formAsBuiltin(form, () => apply(primitive("formValue", "pure"), [literal(form.name), literal(kind)]));
}

const FORMS = [
  DEFINING_FORMS,
  CONTROL_FORMS,
  FUNCTION_FORMS,
  QUOTING_FORMS,
  MACROS,
  ITERATOR_MACROS,
  ASSERTIONS,
].flat();
const BUILTINS = byName([...FORMS.map(asBuiltin), ...FUNCTIONS]);
const SPECIAL_FORMS = byName<SloshForm>(FORMS);

export function keywords(): string[] {
  return publicNames(SPECIAL_FORMS);
}

export function reference(): DocEntry[] {
  return publicEntries(BUILTINS).map(entryOf);
}

export function newExpander(): SloshExpander {
  return new SloshExpander(SLOSH, BUILTINS, SPECIAL_FORMS);
}
