// Arithmetic, comparisons and the word operators inside parentheses.

import { literal, not, operate } from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import { NEVER, isSubtype, type Inference, type Type } from "../../../ir/types.ts";
import type { Comparison, MathOperator } from "../syntax.ts";
import * as T from "../types.ts";
import { textOf } from "./conversions.ts";
import { acting, byType, typeOf } from "./library.ts";
import type { Linkage } from "./linkage.ts";

export const IMPLEMENTATIONS = {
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

const NUMBER = T.INTEGER | T.DECIMAL;

export function calculate(linkage: Linkage, operator: MathOperator, left: Node, right: Node, at: Node): Node {
  const returnType = ([first, second]: Type[], flow: Inference): Type => {
    if (operator === "+" && first & T.ARRAY) flow.write(linkage.stored, second & ~T.RESULT);
    return resultOf(operator, first, second);
  };
  return byType(operator, [left, right], returnType, (first, second) => {
    if (operator === "+" && isSubtype(typeOf(first), T.STRING))
      return operate("+", first, textOf(second, "toText", at));
    return acting(IMPLEMENTATIONS[operator], NEVER, first, second, at);
  });
}

function resultOf(operator: MathOperator, left: Type, right: Type): Type {
  const when = (condition: unknown, type: Type): Type => (condition ? type : NEVER);
  // An Integer keeps the radix of the left side.
  const integers = when(right & T.INTEGER, when(left & T.INT, T.INT) | (left & T.RADIX));
  const numbers = integers | when(left & NUMBER && right & NUMBER && (left | right) & T.DECIMAL, T.DECIMAL);
  const later = when(right & NUMBER, left & T.DATETIME);
  switch (operator) {
    case "+": {
      const text = left & (T.STRING | T.RESULT) || left & right & T.PATH;
      const path = when(right & (T.STRING | T.RESULT), left & T.PATH);
      const merged = when(right & (T.OBJECT | T.ARRAY), left & T.OBJECT);
      return numbers | when(text, T.STRING) | path | later | merged | (left & T.ARRAY) | (left & right & T.ARG);
    }
    case "-":
      return (
        numbers |
        later |
        (left & T.ARRAY) |
        when(right & T.STRING, left & T.OBJECT) |
        when(left & right & T.DATETIME, T.DECIMAL)
      );
    case "/":
      return numbers | when(right & (T.STRING | T.PATH | T.RESULT), left & T.PATH);
    case "*":
    case "%":
      return numbers;
    default:
      return integers | (left & right & T.BOOLEAN);
  }
}

export function invert(value: Node, at: Node): Node {
  const returnType = ([type]: Type[]): Type => (type & (T.BOOLEAN | T.RADIX)) | (type & T.INT ? T.INT : NEVER);
  return byType("not", [value], returnType, (typed) =>
    isSubtype(typeOf(typed), T.BOOLEAN) ? not(typed) : acting("bitNot", NEVER, typed, at),
  );
}

export function compare(operator: Comparison, left: Node, right: Node, at: Node): Node {
  return byType(operator, [left, right], T.BOOLEAN, (first, second) => {
    const [one, other] = [typeOf(first), typeOf(second)];
    if (operator === "=~") return acting("matches", T.BOOLEAN, first, second, at);
    if (operator === "==" || operator === "!=") {
      const identity = isSubtype(one | other, T.PRIMITIVE) || isSubtype(one, T.NONE) || isSubtype(other, T.NONE);
      if (identity) return operate(operator === "==" ? "===" : "!==", first, second);
      const equal = acting("equal", T.BOOLEAN, first, second, at);
      return operator === "==" ? equal : not(equal);
    }
    if (isSubtype(one | other, T.INT)) return operate(operator, first, second);
    return operate(operator, acting("compare", T.INT, first, second, at), literal(0));
  });
}
