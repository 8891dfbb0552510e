// The constants that every Lisp has.

import { Pair, Sym, unchain, WholeFloat } from "../../../../runtime/index.ts";
import { apply, array, literal, sharedPrimitive } from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";

/** Makes a symbol, a whole float or a list, whose elements `inner` makes. Undefined for anything else. */
export function commonDatum(value: object, inner: (value: unknown) => Node): Node | undefined {
  if (value instanceof Sym) return apply(sharedPrimitive("symbol", "pure"), [literal(value.name)]);
  if (value instanceof WholeFloat) return apply(sharedPrimitive("float", "pure"), [literal(value.value)]);
  if (!(value instanceof Pair)) return undefined;
  const { items, tail } = unchain(value);
  return apply(sharedPrimitive("listOf", "pure"), [array(items.map(inner)), ...(tail === null ? [] : [inner(tail)])]);
}
