// The patterns of `match`.

import type { Expr, NodeOf } from "../../syntax/nodes.ts";

/** Under `strict`, comparing text with a number raises. A `match` that has arms for both expects both, and does not. */
export function mixesTextAndNumbers({ arms }: NodeOf<"match">): boolean {
  const has = (...kinds: Expr["kind"][]): boolean =>
    arms.some(({ patterns }) => patterns.some(({ kind }) => kinds.includes(kind)));
  return has("string", "path", "regex") && has("integer", "decimal", "range", "boolean");
}
