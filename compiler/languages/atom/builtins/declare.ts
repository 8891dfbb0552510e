import type * as Library from "../../../../runtime/languages/atom/index.ts";
import { literal } from "../../../ir/builders.ts";
import { declaring, type Builtin, type Declaration } from "../../shared/builtin.ts";

interface Traits {
  /** Its function takes the program's `Scopes` first, and `reads` or `binds` names in the current one. */
  scope?: "reads" | "binds";
  /** What its function takes before the arguments, where several builtins share one. */
  given?: string | number;
  /** Called by its own name, it is given its argument `spelled` out, or evaluates it itself and `catches` what fails. */
  special?: "spelled" | "catches";
  /** The compiler writes it as a loop, since it calls a function. */
  loop?: "map" | "filter" | "reduce";
  /** It is a variable whose function is called each time that it is read. */
  fresh?: boolean;
}

/** A module's member is named `module@member`. */
export type AtomBuiltin = Builtin & Traits;

export type AtomDeclaration = Declaration<keyof typeof Library> & Traits;

/** Declares the builtins that differ only in their row of a table. */
export function family<Row>(
  rows: Record<string, Row>,
  declare: (name: string, row: Row) => [usage: string, declaration: AtomDeclaration],
): Record<string, AtomDeclaration> {
  return Object.fromEntries(Object.entries(rows).map(([name, row]) => declare(name, row)));
}

/** A variable that always has the same string or fraction. */
export function constant(value: string | number, doc: string): AtomDeclaration {
  return { variable: true, standIn: () => literal(value), doc };
}

/** A variable whose value a function of the library makes. */
export function computed(runs: keyof typeof Library, doc: string, given?: string): AtomDeclaration {
  return { variable: true, runs, effect: "pure", given, doc };
}

export function group(title: string, declarations: Record<string, AtomDeclaration>): AtomBuiltin[] {
  return declaring<typeof Library>("atom")(title, declarations).map((builtin) => {
    const parameters = builtin.usage.slice(builtin.name.length + 2, -1).replaceAll(" ", ", ");
    return { ...builtin, usage: builtin.variable ? builtin.name : `${builtin.name}(${parameters})` };
  });
}
