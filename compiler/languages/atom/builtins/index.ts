// Atom's built-ins by name, and the modules that group them.

import { COLLECTIONS, GENERAL } from "./core.ts";
import type { AtomBuiltin } from "./declare.ts";
import { GAMES, MATH, SYSTEM, TEXT } from "./modules.ts";
import { FOLDERS, SHELL, SYSTEM_NAMES } from "./shell.ts";

export const BUILTINS: ReadonlyMap<string, AtomBuiltin> = new Map(
  [GENERAL, COLLECTIONS, FOLDERS, SHELL, MATH, TEXT, SYSTEM, GAMES, SYSTEM_NAMES]
    .flat()
    .map((builtin) => [builtin.name, builtin]),
);

/** The names of the members of each module, and of each table inside one. */
export const MODULES = new Map<string, Set<string>>();
for (const name of BUILTINS.keys()) {
  const parts = name.split("@");
  for (let length = 1; length < parts.length; length++) {
    const module = parts.slice(0, length).join("@");
    MODULES.set(module, (MODULES.get(module) ?? new Set<string>()).add(parts[length]));
  }
}
