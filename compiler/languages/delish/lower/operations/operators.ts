// Arithmetic, comparisons and the word operators inside parentheses.

import { literal, not, operate } from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import { NEVER, isSubtype, type Inference, type Type } from "../../../../ir/types.ts";
import { invertType, operatorType, type Heap } from "../../check/rules/results.ts";
import type { Comparison, MathOperator } from "../../syntax/nodes.ts";
import * as T from "../../types.ts";
import { textOf } from "./conversions.ts";
import { byType, impure, typeOf } from "./library.ts";

const IMPLEMENTATIONS = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "remainder",
  and: "bitAnd",
  or: "bitOr",
  xor: "bitXor",
  nand: "bitNand",
  nor: "bitNor",
  xnor: "bitXnor",
  shl: "shiftLeft",
  shr: "shiftRight",
} as const satisfies Record<MathOperator, string>;

export function calculate(heap: Heap, operator: MathOperator, left: Node, right: Node, at: Node): Node {
  const returnType = ([first, second]: Type[], flow: Inference): Type =>
    operatorType(heap, operator, first, second, flow);
  return byType(operator, [left, right], returnType, (first, second) => {
    if (operator === "+" && isSubtype(typeOf(first), T.STRING))
      return operate("+", first, textOf(second, "toText", at));
    return impure(IMPLEMENTATIONS[operator], NEVER, first, second, at);
  });
}

export function invert(value: Node, at: Node): Node {
  return byType(
    "not",
    [value],
    ([type]) => invertType(type),
    (typed) => (isSubtype(typeOf(typed), T.BOOLEAN) ? not(typed) : impure("bitNot", NEVER, typed, at)),
  );
}

export function compare(operator: Comparison, left: Node, right: Node, at: Node): Node {
  return byType(operator, [left, right], T.BOOLEAN, (first, second) => {
    const [one, other] = [typeOf(first), typeOf(second)];
    if (operator === "=~") return impure("matches", T.BOOLEAN, first, second, at);
    if (operator === "==" || operator === "!=") {
      const identity = isSubtype(one | other, T.PRIMITIVE) || isSubtype(one, T.NONE) || isSubtype(other, T.NONE);
      if (identity) return operate(operator === "==" ? "===" : "!==", first, second);
      const equal = impure("equal", T.BOOLEAN, first, second, at);
      return operator === "==" ? equal : not(equal);
    }
    if (isSubtype(one | other, T.INT)) return operate(operator, first, second);
    return operate(operator, impure("compare", T.INT, first, second, at), literal(0));
  });
}
