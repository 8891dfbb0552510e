// Which of a whole program's globals it can find by name. The others stay JavaScript variables and functions.

import { isExportable } from "../../../../runtime/languages/flesh/index.ts";
import type { Reach } from "../../lisp/targets/top-level.ts";
import type { GlobalName } from "../../lisp/codegen/scope.ts";
import type { FleshExpander } from "../expander.ts";

/** Undefined if the program never looks for one. */
export function namedGlobals(expander: FleshExpander, reach: Reach): Set<GlobalName> | undefined {
  const { byName, words } = expander.mentions;
  const named = new Set<GlobalName>();
  const include = (global: GlobalName): void => {
    named.add(global);
    reach.includeGlobal(global);
  };
  const reflects = (way?: string): boolean =>
    [...reach.builtins].some(({ reflects: own }) => own !== undefined && own === (way ?? own));

  for (const global of byName) include(global);
  // Each global that is included may bring functions with uses of their own.
  for (let before = -1; named.size > before;) {
    before = named.size;
    if (reflects("wholly")) {
      for (const { name, internal } of expander.builtins.values()) if (!internal) expander.global(name);
      for (const global of expander.globals.values()) include(global);
    }
    const usesShell = reflects("incidentally");
    for (const global of expander.globals.values()) {
      const { name, builtin } = global;
      const used = reach.read.has(global) || reach.written.has(global);
      const mayBeInherited = used && !builtin && reach.mayBeUndefined(global);
      const isData = reach.changes(global) ? !reach.functionIn(global) : builtin?.variable;
      const reachesPrograms = isData && (words.has(global) || (isExportable(name) && reach.changes(global)));
      if (mayBeInherited || (usesShell && reachesPrograms)) include(global);
    }
  }
  return named.size > 0 || reflects() ? named : undefined;
}
