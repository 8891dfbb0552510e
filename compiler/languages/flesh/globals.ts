// Everything that Flesh has from the start.

import { apply } from "../../ir/builders.ts";
import { namesOf, tableOf } from "../lisp/expansion/expander.ts";
import { FUNCTIONS } from "./builtins/index.ts";
import { CONTROL_FORMS } from "./forms/control.ts";
import { DEFINING_FORMS } from "./forms/definitions.ts";
import { library } from "./dialect.ts";
import { FleshExpander } from "./expander.ts";
import { FUNCTION_FORMS } from "./forms/functions.ts";
import { QUOTING_FORMS } from "./forms/quoting.ts";
import { SHELL_FORMS } from "./forms/shell.ts";

const FORMS = [DEFINING_FORMS, FUNCTION_FORMS, CONTROL_FORMS, QUOTING_FORMS, SHELL_FORMS].flat();

export const BUILTINS = tableOf(FORMS, () => apply(library("specialForm", "pure"), []), FUNCTIONS);

const SPECIALS = new Map(FORMS.map((form) => [form.name, form]));

export function keywords(): string[] {
  return namesOf(FORMS);
}

export function newExpander(): FleshExpander {
  return new FleshExpander(BUILTINS, SPECIALS);
}
