// `+ - * /` and the comparisons. Each has a fast path for two unboxed numbers, small enough for the engine to inline.

import {
  atLeastBy,
  atMostBy,
  compareNumbers,
  compareText,
  differenceOf,
  greaterBy,
  holdsPairwise,
  isInt32,
  isInteger,
  isNumber,
  isPlainResult,
  lessBy,
  negationOf,
  productOf,
  quotientOf,
  sumOf,
  toDouble,
  type Num,
  type Site,
} from "../../../index.ts";
import { fail, wrongType } from "../values/errors.ts";
import { stringOf, type Value } from "../values/value.ts";

const TOLERANCE = 1e-10;

export function asNumber(value: Value, who: string, at: Site): Num {
  return isNumber(value) ? value : wrongType(who, "a number", value, at);
}

export function doubleOperand(value: Value, who: string, at: Site): number {
  return typeof value === "number" ? value : toDouble(asNumber(value, who, at));
}

export function add(left: Value, right: Value, at: Site): Num {
  return isInt32(left) && isInt32(right) ? left + right : addOthers(left, right, at);
}

function addOthers(left: Value, right: Value, at: Site): Num {
  if (typeof left === "number" && typeof right === "number" && isPlainResult(left + right, left, right))
    return left + right;
  return sumOf(asNumber(left, "+", at), asNumber(right, "+", at));
}

export function subtract(left: Value, right: Value, at: Site): Num {
  return isInt32(left) && isInt32(right) ? left - right : subtractOthers(left, right, at);
}

function subtractOthers(left: Value, right: Value, at: Site): Num {
  if (typeof left === "number" && typeof right === "number" && isPlainResult(left - right, left, right))
    return left - right;
  return differenceOf(asNumber(left, "-", at), asNumber(right, "-", at));
}

export function multiply(left: Value, right: Value, at: Site): Num {
  if (typeof left === "number" && typeof right === "number" && isPlainResult(left * right, left, right))
    return left * right + 0;
  return productOf(asNumber(left, "*", at), asNumber(right, "*", at));
}

export function divide(left: Value, right: Value, at: Site): Num {
  const [dividend, divisor] = [asNumber(left, "/", at), asNumber(right, "/", at)];
  return toDouble(divisor) === 0 ? fail("rt", "division by zero", at) : quotientOf(dividend, divisor);
}

export function sum(values: Value[], at: Site): Value {
  return values
    .slice(1)
    .reduce((total, value) => add(total, value, at), asNumber(values.length > 0 ? values[0] : 0, "+", at));
}

export function product(values: Value[], at: Site): Value {
  return values.reduce((total, value) => multiply(total, value, at), 1);
}

export function difference(first: Value, others: Value[], at: Site): Value {
  return others.length === 0
    ? negationOf(asNumber(first, "-", at))
    : others.reduce((total, value) => subtract(total, value, at), first);
}

export function quotient(first: Value, second: Value, others: Value[], at: Site): Value {
  return others.reduce((total, value) => divide(total, value, at), divide(first, second, at));
}

/** Returns a negative number, zero or a positive number; NaN if either operand is NaN. */
function order(left: Value, right: Value, who: string, at: Site): number {
  const [one, other] = [stringOf(left), stringOf(right)];
  if (one !== undefined && other !== undefined) return compareText(one, other);
  return compareNumbers(asNumber(left, who, at), asNumber(right, who, at));
}

export const less = /* @__PURE__ */ lessBy(order, "<");
export const atMost = /* @__PURE__ */ atMostBy(order, "<=");
export const greater = /* @__PURE__ */ greaterBy(order, ">");
export const atLeast = /* @__PURE__ */ atLeastBy(order, ">=");

export function areClose(left: number, right: number): boolean {
  return left === right || Math.abs(left - right) / Math.max(Math.abs(left), Math.abs(right)) < TOLERANCE;
}

export function sameNumber(left: Value, right: Value, at: Site): boolean {
  if (isInteger(left) && isInteger(right)) return left === right;
  return areClose(toDouble(asNumber(left, "==", at)), toDouble(asNumber(right, "==", at)));
}

/** Makes a binary comparison variadic: it must hold for each adjacent pair. */
export function chained(holds: typeof less): (first: Value, second: Value, others: Value[], at: Site) => boolean {
  return (first, second, others, at) => holdsPairwise([first, second, ...others], holds, at);
}

export const increasing = /* @__PURE__ */ chained(less);
export const neverDecreasing = /* @__PURE__ */ chained(atMost);
export const decreasing = /* @__PURE__ */ chained(greater);
export const neverIncreasing = /* @__PURE__ */ chained(atLeast);
export const allSameNumber = /* @__PURE__ */ chained(sameNumber);
