// Inferred types, in the script's own words.

import type { Node } from "../../../ir/nodes.ts";
import { NONE, typeNames } from "../types.ts";

/** Such as "a String or an Integer". None is left out, unless it is all there is. */
export function aType({ type }: Node): string {
  const names = typeNames(type! & ~NONE);
  if (names.length > 3) return "this value";
  return names.map((name) => `${/^[AEIO]/.test(name) ? "an" : "a"} ${name}`).join(" or ") || "None";
}
