// The operations that `strict` changes. `name` is the text of an operand in the script.

import { nextDepth, raise, type Site } from "../../../index.ts";
import { decimalOf, quotient } from "../numbers/decimal.ts";
import { intOf } from "../numbers/integer.ts";
import { aType, boxed, typeOf, type Value } from "../values/value.ts";
import { add, divide } from "./arithmetic.ts";
import { equal } from "./comparison.ts";
import { isText } from "./members.ts";

const DEFAULT_HINT = "give it a default with `??`";

/** Returns a value that is inserted in a string, or in a longer word. */
export function insertable(value: Value, name: string, at: Site, depth: number = 0): Value {
  if (typeof value !== "object") return value;
  const subject = depth > 0 ? `an item of ${name}` : name;
  if (value === null) raise(`${subject} is None, so it cannot be inserted in text`, at, DEFAULT_HINT);
  if (value.type === "Array") for (const item of value.items) insertable(item, name, at, nextDepth(depth, at));
  return hasText(value) ? value : throwNotText(value, subject, at);
}

/** Returns a value that is a whole word of a command. */
export function passable(value: Value, name: string, at: Site, depth: number = 0): Value {
  const subject = depth > 0 ? `an item of ${name}` : name;
  if (value === null)
    raise(`${subject} is None, so it cannot be an argument`, at, `${DEFAULT_HINT}: \`[]\` passes nothing`);
  const box = boxed(value);
  if (box?.type === "Array") for (const item of box.items) passable(item, name, at, nextDepth(depth, at));
  return hasText(value) ? value : throwNotText(value, subject, at);
}

function hasText(value: Value): boolean {
  const type = boxed(value)?.type;
  return type !== "Object" && type !== "Function";
}

function throwNotText(value: Value, name: string, at: Site): never {
  const hint = typeOf(value) === "Object" ? "insert a key, as in `${o.name}`, or its `.json`" : "call it: `$($f())`";
  raise(`${name} is ${aType(value)}, which is not text`, at, hint);
}

export function addStrictly(left: Value, right: Value, leftName: string, rightName: string, at: Site): Value {
  if (right === null && isText(left)) insertable(right, rightName, at);
  if (left === null && isText(right)) insertable(left, leftName, at);
  return add(left, right, at);
}

/** The names are left out where neither side can be None. */
export function divideStrictly(left: Value, right: Value, at: Site, leftName?: string, rightName?: string): Value {
  if (typeof left === "number" && typeof right === "number") return divide(left, right, at);
  if (right === null ? isText(left) : left === null && isText(right))
    raise(`${right === null ? rightName : leftName} is None, so it cannot be part of a Path`, at, DEFAULT_HINT);
  const [dividend, divisor] = [decimalOf(left), decimalOf(right)];
  const isFractional = intOf(left) === undefined || intOf(right) === undefined;
  return dividend && divisor?.units && isFractional ? quotient(dividend, divisor) : divide(left, right, at);
}

export function equalStrictly(left: Value, right: Value, at: Site): boolean {
  if (typeof left === typeof right && typeof left !== "object") return left === right;
  const [text, other] = isText(left) ? [left, right] : [right, left];
  if (!isText(text) || !(typeof other === "boolean" || decimalOf(other))) return equal(left, right, at);
  const hint =
    typeOf(text) === "Result"
      ? "a command's status is its `.exit` or `.ok`, and `Integer(…)` reads its output"
      : typeof other === "boolean"
        ? "compare it with text, or test its truth"
        : "cast text to a number first: `Integer($x)`";
  raise(`${aType(left)} and ${aType(right)} are never equal`, at, hint);
}
