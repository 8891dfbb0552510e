// Name lookup in namespaces. All globals are in one table, and a namespace is only a prefix of their names.

import type { Globals } from "../../../index.ts";

/** It is immutable: an import creates a new one. */
export interface Namespace {
  /** Empty for the root. */
  name: string;
  /** Oldest first, each with its alias if it has one. */
  imports: readonly (readonly [name: string, alias?: string])[];
}

export function qualify({ name: prefix }: Pick<Namespace, "name">, name: string): string {
  return prefix === "" ? name : `${prefix}::${name}`;
}

/** The full names that a name may stand for, in the order in which they are tried. */
export function candidatesIn(namespace: Namespace, name: string): string[] {
  const imported = namespace.imports.flatMap(([prefix, alias]) => {
    if (alias === undefined) return [`${prefix}::${name}`];
    return name.startsWith(`${alias}::`) ? [prefix + name.slice(alias.length)] : [];
  });
  return [...(namespace.name === "" ? [] : [qualify(namespace, name)]), ...imported, name];
}

export function enterNamespace(globals: Globals, name: string, imports: Namespace["imports"]): void {
  globals.candidates = (wanted) => candidatesIn({ name, imports }, wanted);
}
