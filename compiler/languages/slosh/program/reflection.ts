// Finds the globals that a whole program can look up by name. The others stay JavaScript variables and functions.

import { Sym } from "../../../../runtime/index.ts";
import type { GlobalName } from "../../lisp/codegen/scope.ts";
import { visitData } from "../../lisp/syntax.ts";
import type { Reachability } from "../../lisp/targets/top-level.ts";
import type { SloshExpander } from "../expander.ts";

const unqualified = (name: string): string => name.replace(/^.+?::(?=.)/, "");

/**
 * Those whose names the program quotes; or all, if it lists them or computes the symbols that it looks up. Undefined if
 * it uses no reflection. Each global that is found becomes reachable, so this iterates to a fixed point.
 */
export function findReflectedGlobals(expander: SloshExpander, reachable: Reachability): Set<GlobalName> | undefined {
  const { builtins, declared } = expander;
  const names = [...declared, ...builtins.keys()].filter((name) => expander.isDeclared(name));
  const reflected = new Set<GlobalName>();
  for (let previousSize = -1; reflected.size > previousSize;) {
    previousSize = reflected.size;
    const used = [...reachable.builtins];
    const kinds = new Set(used.flatMap(({ reflects }) => reflects ?? []));
    if (kinds.size === 0) return undefined;
    const quoted = new Set<string>();
    for (const datum of reachable.data)
      visitData(datum, (value) => value instanceof Sym && quoted.add(unqualified(value.name)));
    // As in `(apply 'call/cc [f])`.
    if (quoted.has("call/cc")) {
      reachable.builtins.add(builtins.get("call/cc")!);
      reachable.mayReenter = true;
    }
    const computesSymbols = used.some(({ makesSymbols }) => makesSymbols);
    const needsAll = kinds.has("to list") || (computesSymbols && (kinds.has("by name") || kinds.has("to assign")));
    for (const name of names) {
      if (quoted.has(name) && (name === "eval" || builtins.get(name)?.compiles)) expander.env.requireStaging();
      if (!needsAll && !quoted.has(unqualified(name)) && !(computesSymbols && declared.has(name))) continue;
      reflected.add(expander.global(name));
      reachable.includeGlobal(expander.global(name));
    }
  }
  return reflected;
}
