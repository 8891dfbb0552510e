// Everything that slosh has from the start.

import { apply, literal } from "../../ir/builders.ts";
import { namesOf, tableOf } from "../lisp/expansion/expander.ts";
import { FUNCTIONS } from "./builtins/index.ts";
import { ITERATOR_MACROS } from "./builtins/iterators.ts";
import { ASSERTIONS } from "./builtins/libraries.ts";
import { CONTROL_FORMS } from "./forms/control.ts";
import { DEFINING_FORMS } from "./forms/definitions.ts";
import { library } from "./dialect.ts";
import { SloshExpander, type SloshSpecial } from "./expander.ts";
import { FUNCTION_FORMS } from "./forms/functions.ts";
import { MACROS } from "./forms/macros.ts";
import { QUOTING_FORMS } from "./forms/quoting.ts";

const FORMS: SloshSpecial[] = [
  DEFINING_FORMS,
  CONTROL_FORMS,
  FUNCTION_FORMS,
  QUOTING_FORMS,
  MACROS,
  ITERATOR_MACROS,
  ASSERTIONS,
].flat();

export const BUILTINS = tableOf(
  FORMS,
  ({ name, isMacro }) => apply(library("formValue", "pure"), [literal(name), literal(isMacro ? "Macro" : "Special")]),
  FUNCTIONS,
);

const SPECIALS = new Map(FORMS.map((form) => [form.name, form]));

export function keywords(): string[] {
  return namesOf(FORMS);
}

export function newExpander(): SloshExpander {
  return new SloshExpander(BUILTINS, SPECIALS);
}
