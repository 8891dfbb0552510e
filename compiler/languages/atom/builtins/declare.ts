// What Atom adds to the shared format for declaring built-ins.

import type * as Library from "../../../../runtime/languages/atom/index.ts";
import { declaring, type Builtin, type Declaration } from "../../shared/builtin.ts";

interface Traits {
  /** The runtime function takes the program's `Scopes` first, and reads or binds names in the current scope. */
  scope?: "reads" | "binds";
  /** A constant first argument, for built-ins that share one runtime function. */
  given?: string | number;
  /** When called by name, it receives its argument's source text (`spelled`), or `catches` errors in evaluating it. */
  special?: "spelled" | "catches";
  /** It calls a function, so the compiler inlines it as a loop. */
  loop?: "map" | "filter" | "reduce";
  /** It is a variable that is recomputed on every read. */
  fresh?: boolean;
}

/** A module's member is named `module@member`. */
export type AtomBuiltin = Builtin & Traits;

export type AtomDeclaration = Declaration<keyof typeof Library> & Traits;

/** Declares one built-in for each row of a table. */
export function family<Row>(
  rows: Record<string, Row>,
  declare: (name: string, row: Row) => [usage: string, declaration: AtomDeclaration],
): Record<string, AtomDeclaration> {
  return Object.fromEntries(Object.entries(rows).map(([name, row]) => declare(name, row)));
}

/** A variable whose value a runtime function computes. */
export function computed(runs: keyof typeof Library, doc: string, given?: string): AtomDeclaration {
  return { variable: true, runs, effect: "pure", given, doc };
}

export function group(title: string, declarations: Record<string, AtomDeclaration>): AtomBuiltin[] {
  return declaring<typeof Library>("atom")(title, declarations).map((builtin) => {
    const parameters = builtin.usage.slice(builtin.name.length + 2, -1).replaceAll(" ", ", ");
    return { ...builtin, usage: builtin.variable ? builtin.name : `${builtin.name}(${parameters})` };
  });
}
