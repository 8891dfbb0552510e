// The names that Flesh predefines: its special forms and built-in functions.

import { apply } from "../../ir/builders.ts";
import { byName, formAsBuiltin, publicEntries, publicNames } from "../lisp/expansion/special-forms.ts";
import { entryOf, type Builtin } from "../shared/builtin.ts";
import type { DocEntry } from "../shared/front-end.ts";
import { FUNCTIONS } from "./builtins/index.ts";
import { FLESH, primitive } from "./dialect.ts";
import { FleshExpander, type FleshForm } from "./expander.ts";
import { CONTROL_FORMS } from "./forms/control.ts";
import { DEFINING_FORMS } from "./forms/definitions.ts";
import { FUNCTION_FORMS } from "./forms/functions.ts";
import { QUOTING_FORMS } from "./forms/quoting.ts";
import { SHELL_FORMS } from "./forms/shell.ts";

function asBuiltin(form: FleshForm): Builtin {
  return formAsBuiltin(form, () => apply(primitive("specialForm", "pure"), []));
}

const FORMS = [DEFINING_FORMS, FUNCTION_FORMS, CONTROL_FORMS, QUOTING_FORMS, SHELL_FORMS].flat();
const BUILTINS = byName([...FORMS.map(asBuiltin), ...FUNCTIONS]);
const SPECIAL_FORMS = byName(FORMS);

export function keywords(): string[] {
  return publicNames(SPECIAL_FORMS);
}

export function reference(): DocEntry[] {
  return publicEntries(BUILTINS).map(entryOf);
}

export function newExpander(): FleshExpander {
  return new FleshExpander(FLESH, BUILTINS, SPECIAL_FORMS);
}
