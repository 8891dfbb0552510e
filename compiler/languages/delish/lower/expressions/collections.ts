// Array and Object literals, and ranges.

import { array, site, spread } from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import { ANY, type Type } from "../../../../ir/types.ts";
import type { NodeOf, Pair, Spread } from "../../syntax/nodes.ts";
import * as T from "../../types.ts";
import type { Lowerer } from "../lowerer.ts";
import type { Use } from "../operations/arguments.ts";
import { checked } from "../operations/conversions.ts";
import { byType, impure, pure } from "../operations/library.ts";
import { lowerKeyText } from "./chains.ts";
import { lowerFunctionValue, withLimit } from "./functions.ts";

export function lowerArray(cx: Lowerer, { items, span }: NodeOf<"array" | "flagPair">): Node {
  const spreads = items.flatMap((item) => (item.kind === "spread" ? item.value : []));
  if (spreads.length > 0 && spreads.length === items.length) {
    const values = spreads.map((value) => cx.expression(value));
    const returnType = (types: Type[]): Type => types.reduce((all, type) => all | type) & (T.ARRAY | T.OBJECT);
    return byType("spreadAll", values, returnType, (...typed) => impure("spreadAll", ANY, array(typed), site(span)));
  }
  const lowered = items.map((item) =>
    item.kind === "spread" ? lowerSpread(cx, item, "spreadItems") : cx.linkage.store(cx.expression(item)),
  );
  return pure("list", T.ARRAY, array(lowered));
}

export function lowerObject(cx: Lowerer, { pairs }: NodeOf<"object">): Node {
  const lowered = pairs.map((pair) =>
    pair.kind === "spread" ? lowerSpread(cx, pair, "spreadPairs") : lowerPair(cx, pair),
  );
  return pure("dict", T.OBJECT, array(lowered));
}

function lowerSpread(cx: Lowerer, { value, span }: Spread, name: "spreadItems" | "spreadPairs"): Node {
  return spread(impure(name, ANY, cx.expression(value), site(span)));
}

function lowerPair(cx: Lowerer, { key, value }: Pair): Node {
  const name = lowerKeyText(cx, key);
  if (value.kind !== "functionMember") return array([name, cx.linkage.store(cx.expression(value))]);
  const member = lowerFunctionValue(cx, value.body, cx.linkage.declareMember((key as NodeOf<"name">).text));
  return array([name, withLimit(cx, value.body, member)]);
}

export function lowerEnds(cx: Lowerer, { from, to }: NodeOf<"range">): Node[] {
  return [from, to].map((end) => checked(cx.expression(end), "range", site(end.span)));
}

export function lowerRange(cx: Lowerer, range: NodeOf<"range">, { isIterated }: Use): Node {
  const [first, end] = lowerEnds(cx, range);
  const last = range.isInclusive ? end : pure("predecessor", T.INT, end);
  return isIterated ? pure("range", ANY, first, last) : impure("sequence", T.ARRAY, first, last, site(range.span));
}
