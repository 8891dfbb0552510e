// Arithmetic, comparisons and the bitwise operators.

import { literal, not, operate } from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import { NEVER, isSubtype, type Inference, type Type } from "../../../../ir/types.ts";
import { invertType, negateType, operatorType, type Heap } from "../../check/rules/results.ts";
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
  "**": "power",
  and: "bitAnd",
  or: "bitOr",
  xor: "bitXor",
  nand: "bitNand",
  nor: "bitNor",
  xnor: "bitXnor",
  shl: "shiftLeft",
  shr: "shiftRight",
} as const satisfies Record<MathOperator, string>;

/** Under `strict`, `names` has the operands' names for an error. */
export function calculate(
  heap: Heap,
  operator: MathOperator,
  left: Node,
  right: Node,
  at: Node,
  names?: [string, string],
): Node {
  const returnType = ([first, second]: Type[], flow: Inference): Type =>
    operatorType(heap, operator, first, second, flow);
  return byType(operator, [left, right], returnType, (first, second) => {
    const [one, other] = [typeOf(first), typeOf(second)];
    const blamed = names && meet(one, other, T.TEXT, T.NONE) ? names.map((name) => literal(name)) : undefined;
    if (operator === "+" && isSubtype(one, T.STRING)) {
      const added = blamed ? impure("insertable", other & ~T.NONE, second, blamed[1], at) : second;
      if (!blamed || !(other & (T.ARRAY | T.OBJECT | T.FUNCTION)))
        return operate("+", first, textOf(added, "toText", at));
    }
    if (operator === "+" && blamed) return impure("addStrictly", NEVER, first, second, ...blamed, at);
    if (operator === "/" && names && (blamed || (one | other) & T.DECIMAL))
      return impure("divideStrictly", NEVER, first, second, at, ...(blamed ?? []));
    return impure(IMPLEMENTATIONS[operator], NEVER, first, second, at);
  });
}

/** Whether one of two operands may be of one type while the other is of the other. */
function meet(left: Type, right: Type, one: Type, other: Type): boolean {
  return Boolean((left & one && right & other) || (left & other && right & one));
}

export function negate(value: Node, at: Node): Node {
  return byType(
    "negate",
    [value],
    ([type]) => negateType(type),
    (typed) => impure("negate", NEVER, typed, at),
  );
}

export function invert(value: Node, at: Node): Node {
  return byType(
    "not",
    [value],
    ([type]) => invertType(type),
    (typed) => (isSubtype(typeOf(typed), T.BOOLEAN) ? not(typed) : impure("bitNot", NEVER, typed, at)),
  );
}

export function compare(operator: Comparison, left: Node, right: Node, at: Node, isStrict: boolean): Node {
  if (operator === "!~") return not(compare("=~", left, right, at, isStrict));
  return byType(operator, [left, right], T.BOOLEAN, (first, second) => {
    if (operator === "=~") return impure("matches", T.BOOLEAN, first, second, at);
    if (operator === "==" || operator === "!=") return equality(operator, first, second, at, isStrict);
    if (isSubtype(typeOf(first) | typeOf(second), T.INT)) return operate(operator, first, second);
    return operate(operator, impure("compare", T.INT, first, second, at), literal(0));
  });
}

function equality(operator: "==" | "!=", left: Node, right: Node, at: Node, isStrict: boolean): Node {
  const [one, other] = [typeOf(left), typeOf(right)];
  const mayRaise = isStrict && meet(one, other, T.TEXT, T.NUMERIC | T.BOOLEAN);
  const identity = isSubtype(one | other, T.PRIMITIVE) || isSubtype(one, T.NONE) || isSubtype(other, T.NONE);
  if (identity && !mayRaise) return operate(operator === "==" ? "===" : "!==", left, right);
  const equal = impure(mayRaise ? "equalStrictly" : "equal", T.BOOLEAN, left, right, at);
  return operator === "==" ? equal : not(equal);
}

/** Whether the subject of a `match` fits a pattern that is not a range. */
export function fit(subject: Node, pattern: Node, at: Node, isStrict: boolean): Node {
  return byType("fits", [subject, pattern], T.BOOLEAN, (value, wanted) =>
    typeOf(wanted) & T.REGEX
      ? impure(isStrict && typeOf(wanted) !== T.REGEX ? "fitsStrictly" : "fits", T.BOOLEAN, value, wanted, at)
      : equality("==", value, wanted, at, isStrict),
  );
}
