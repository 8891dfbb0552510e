// Finds the globals that a whole program can look up by name. The others stay JavaScript variables and functions.

import { isExportable } from "../../../../runtime/languages/flesh/index.ts";
import type { GlobalName } from "../../lisp/codegen/scope.ts";
import { publicNames } from "../../lisp/expansion/special-forms.ts";
import type { Reachability } from "../../lisp/targets/top-level.ts";
import type { Builtin } from "../../shared/builtin.ts";
import type { FleshExpander } from "../expander.ts";

/**
 * Those that the program names in `help` and the like, that the environment may define, or that a command may see.
 * Undefined if it uses no reflection. Each global that is found becomes reachable, so this iterates to a fixed point.
 */
export function findReflectedGlobals(expander: FleshExpander, reachable: Reachability): Set<GlobalName> | undefined {
  const { byName, words } = expander.mentions;
  const reflected = new Set<GlobalName>();
  const include = (global: GlobalName): void => {
    reflected.add(global);
    reachable.includeGlobal(global);
  };
  const usedKinds = (): Builtin["reflects"][] => [...reachable.builtins].flatMap(({ reflects }) => reflects ?? []);

  for (const global of byName) include(global);
  for (let previousSize = -1; reflected.size > previousSize;) {
    previousSize = reflected.size;
    if (usedKinds().includes("to list")) {
      for (const name of publicNames(expander.builtins)) expander.global(name);
      for (const global of expander.globals.values()) include(global);
    }
    const usesShell = usedKinds().includes("as a side effect");
    for (const global of expander.globals.values()) {
      const { name, builtin } = global;
      const isUsed = reachable.read.has(global) || reachable.written.has(global);
      const mayBeInherited = isUsed && !builtin && reachable.mayBeUndefined(global);
      const isAssigned = reachable.isAssigned(global);
      const isData = isAssigned ? !reachable.knownFunctionIn(global) : builtin?.variable;
      const isSeenByCommands = isData && (words.has(global) || (isAssigned && isExportable(name)));
      if (mayBeInherited || (usesShell && isSeenByCommands)) include(global);
    }
  }
  return reflected.size > 0 || usedKinds().length > 0 ? reflected : undefined;
}
