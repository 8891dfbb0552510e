// Which of a whole program's globals it can find by name. The others stay JavaScript variables and functions.

import { Sym } from "../../../../runtime/index.ts";
import { visitData } from "../../lisp/syntax.ts";
import type { Reach } from "../../lisp/targets/top-level.ts";
import type { GlobalName } from "../../lisp/codegen/scope.ts";
import type { SloshExpander } from "../expander.ts";

const lastPart = (name: string): string => name.replace(/^.+?::(?=.)/, "");

function compiles({ builtins }: SloshExpander, name: string): boolean {
  return name === "eval" || builtins.get(name)?.compiles === true;
}

/** Those whose names it quotes; or all, if it lists them or makes up symbols to look for. Undefined if it never looks. */
export function namedGlobals(expander: SloshExpander, reach: Reach): Set<GlobalName> | undefined {
  const known = [...expander.declared, ...expander.builtins.keys()].filter((name) => expander.isKnown(name));
  const named = new Set<GlobalName>();
  for (let before = -1; named.size > before;) {
    before = named.size;
    const used = [...reach.builtins];
    const ways = new Set(used.flatMap(({ reflects }) => reflects ?? []));
    if (ways.size === 0) return undefined;
    const quoted = new Set<string>();
    for (const datum of reach.data)
      visitData(datum, (value) => value instanceof Sym && quoted.add(lastPart(value.name)));
    // As in `(apply 'call/cc [f])`.
    if (quoted.has("call/cc")) {
      reach.builtins.add(expander.builtins.get("call/cc")!);
      reach.captures = true;
    }
    const invents = used.some(({ makesSymbols }) => makesSymbols);
    const all = ways.has("wholly") || (invents && (ways.has("by name") || ways.has("to assign")));
    for (const name of known) {
      if (quoted.has(name) && compiles(expander, name)) expander.world.requireRunTime();
      if (!all && !quoted.has(lastPart(name)) && !(invents && expander.declared.has(name))) continue;
      named.add(expander.global(name));
      reach.includeGlobal(expander.global(name));
    }
  }
  return named;
}
