// Flesh's arithmetic, comparisons and logic. Each operator has a fast path for two unboxed numbers, small enough for
// the engine to inline.

import {
  atLeastBy,
  atMostBy,
  compareNumbers,
  compareText,
  differenceOf,
  float,
  greaterBy,
  integerOf,
  integerPower,
  isInt32,
  isInteger,
  isNumber,
  isPlainResult,
  lessBy,
  negationOf,
  productOf,
  quotientOf,
  raise,
  remainderOf,
  sumOf,
  toDouble,
  type Num,
  type Site,
} from "../../../index.ts";
import { asBool, asNumber, wrongType } from "../values/errors.ts";
import { parseNumber } from "../reader.ts";
import type { Value } from "../values/value.ts";

export function add(left: Value, right: Value, at: Site): Num {
  if (typeof left === "number" && typeof right === "number" && isPlainResult(left + right, left, right))
    return left + right;
  return sumOf(asNumber(left, "add", at), asNumber(right, "add", at));
}

export function sub(left: Value, right: Value, at: Site): Num {
  if (typeof left === "number" && typeof right === "number" && isPlainResult(left - right, left, right))
    return left - right;
  return differenceOf(asNumber(left, "sub", at), asNumber(right, "sub", at));
}

export function mul(left: Value, right: Value, at: Site): Num {
  if (typeof left === "number" && typeof right === "number" && isPlainResult(left * right, left, right))
    return left * right + 0;
  return productOf(asNumber(left, "mul", at), asNumber(right, "mul", at));
}

export function div(left: Value, right: Value, at: Site): Num {
  if (isInt32(left) && isInt32(right) && right > 0) return (left / right) | 0;
  return quotientOf(asNumber(left, "div", at), asDivisor(right, "div", at));
}

export function mod(left: Value, right: Value, at: Site): Num {
  if (isInt32(left) && isInt32(right) && right > 0) return (left % right) | 0;
  return remainderOf(asNumber(left, "mod", at), asDivisor(right, "mod", at));
}

function asDivisor(value: Value, who: string, at: Site): Num {
  const divisor = asNumber(value, who, at);
  return toDouble(divisor) === 0 ? raise(`${who}: division by zero`, at) : divisor;
}

export function increased(value: Value, at: Site): Num {
  return isInt32(value) ? value + 1 : add(asNumber(value, "inc", at), 1, at);
}

export function decreased(value: Value, at: Site): Num {
  return isInt32(value) ? value - 1 : sub(asNumber(value, "dec", at), 1, at);
}

export function toggled(value: Value, at: Site): boolean {
  return !asBool(value, "toggle", at);
}

export function sum(values: Value[], at: Site): Value {
  return values.reduce((total, value) => add(total, value, at), 0);
}

export function product(values: Value[], at: Site): Value {
  return values.reduce((total, value) => mul(total, value, at), 1);
}

export function difference(first: Value, others: Value[], at: Site): Value {
  if (others.length === 0) return negationOf(asNumber(first, "sub", at));
  return others.reduce((total, value) => sub(total, value, at), first);
}

export function power(left: Value, right: Value, at: Site): Num {
  const [base, exponent] = [asNumber(left, "exp", at), asNumber(right, "exp", at)];
  const exact = isInteger(base) && isInteger(exponent) && exponent >= 0;
  return exact ? integerPower(base, exponent, at) : float(toDouble(base) ** toDouble(exponent));
}

function coerceNumber(value: Value, who: string, at: Site): Num {
  const number = typeof value === "string" ? parseNumber(value.trim()) : value;
  return isNumber(number) ? number : wrongType(who, "a number, or a string that reads as one", value, at);
}

export function toInteger(value: Value, at: Site): Num {
  const number = coerceNumber(value, "int", at);
  if (isInteger(number)) return number;
  const whole = Math.trunc(toDouble(number));
  return Number.isFinite(whole) ? integerOf(whole) : wrongType("int", "a finite number", value, at);
}

export function toFloat(value: Value, at: Site): Num {
  return float(toDouble(coerceNumber(value, "float", at)));
}

export function abs(value: Value, at: Site): Num {
  const number = asNumber(value, "abs", at);
  return toDouble(number) < 0 ? negationOf(number) : number;
}

export function min(left: Value, right: Value, at: Site): Value {
  return less(asNumber(right, "min", at), asNumber(left, "min", at), at) ? right : left;
}

export function max(left: Value, right: Value, at: Site): Value {
  return greater(asNumber(right, "max", at), asNumber(left, "max", at), at) ? right : left;
}

export function least(first: Value, others: Value[], at: Site): Value {
  return others.reduce((best, value) => min(best, value, at), asNumber(first, "min", at));
}

export function greatest(first: Value, others: Value[], at: Site): Value {
  return others.reduce((best, value) => max(best, value, at), asNumber(first, "max", at));
}

/** Returns a negative number, zero or a positive number; NaN if either operand is NaN. */
export function order(left: Value, right: Value, who: string, at: Site): number {
  if (isNumber(left)) return compareNumbers(left, asNumber(right, who, at));
  if (typeof left !== "string") wrongType(who, "a number or a string", left, at);
  return typeof right === "string" ? compareText(left, right) : wrongType(who, "a string", right, at);
}

export const less = /* @__PURE__ */ lessBy(order, "lt?");
export const atMost = /* @__PURE__ */ atMostBy(order, "lte?");
export const greater = /* @__PURE__ */ greaterBy(order, "gt?");
export const atLeast = /* @__PURE__ */ atLeastBy(order, "gte?");

export function not(value: Value, at: Site): boolean {
  return !asBool(value, "not", at);
}

/** `and` and `or` do not short-circuit: both operands must be bools. */
export function both(left: Value, right: Value, at: Site): boolean {
  return asBool(left, "and", at) ? asBool(right, "and", at) : (asBool(right, "and", at), false);
}

export function either(left: Value, right: Value, at: Site): boolean {
  return asBool(left, "or", at) ? (asBool(right, "or", at), true) : asBool(right, "or", at);
}

export function allTrue(values: Value[], at: Site): boolean {
  return values.reduce((all: boolean, value) => both(all, value, at), true);
}

export function anyTrue(values: Value[], at: Site): boolean {
  return values.reduce((any: boolean, value) => either(any, value, at), false);
}

export function xor(values: Value[], at: Site): boolean {
  return values.reduce((odd: boolean, value) => odd !== asBool(value, "xor", at), false);
}
