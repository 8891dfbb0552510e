// slosh's mathematical functions, and its conversions between types.

import {
  comparable,
  float,
  floatPower,
  integerOf,
  isFloat,
  isInt32,
  isInteger,
  isNumber,
  narrow,
  negationOf,
  parseDouble,
  remainderOf,
  safeRemainder,
  sumOf,
  symbol,
  toDouble,
  type Num,
  type Site,
  type Sym,
} from "../../../index.ts";
import { asNumber } from "../forms/arithmetic.ts";
import { fail, wrongType } from "../values/errors.ts";
import { brief, textOf } from "../values/print.ts";
import { flatten } from "./sequences.ts";
import { keyword, spellingOf, type Keyword, type Value } from "../values/value.ts";

/** Accepts a number, or a string, char, symbol or keyword that parses as one. */
function asDouble(value: Value, who: string, at: Site): number {
  if (isNumber(value)) return toDouble(value);
  return parseDouble(spellingOf(value) ?? "") ?? fail("conversion", `${who}: ${brief(value)} is not a number`, at);
}

function roundAway(value: number): number {
  return Math.sign(value) * Math.round(Math.abs(value));
}

export function toInt(value: Value, at: Site): Num {
  if (isInteger(value)) return value;
  const spelling = spellingOf(value) ?? "";
  if (/^[+-]?\d+$/.test(spelling)) return narrow(BigInt(spelling));
  const double = asDouble(value, "->int", at);
  return Number.isFinite(double)
    ? integerOf(roundAway(double))
    : fail("conversion", `->int: no Int is ${brief(value)}`, at);
}

export function toSymbol(value: Value): Sym {
  return symbol(spellingOf(value) ?? textOf(value));
}

export function toKeyword(value: Value): Keyword {
  return keyword(spellingOf(value) ?? textOf(value));
}

function remainderFor(who: string, left: Value, right: Value, at: Site): Num {
  if (!isInteger(left)) wrongType(who, "an Int", left, at);
  if (!isInteger(right)) wrongType(who, "an Int", right, at);
  return right === 0 ? fail("rt", "division by zero", at) : remainderOf(left, right);
}

export function remainder(left: Value, right: Value, at: Site): Num {
  return isInt32(left) && isInt32(right) && left >= 0 && right > 0 ? left % right : remainderOfOthers(left, right, at);
}

function remainderOfOthers(left: Value, right: Value, at: Site): Num {
  if (Number.isInteger(left) && Number.isInteger(right) && right !== 0)
    return safeRemainder(left as number, right as number);
  return remainderFor("%", left, right, at);
}

export function euclideanRemainder(left: Value, right: Value, at: Site): Num {
  const signed = remainderFor("rem-euclid", left, right, at);
  return comparable(signed) < 0 ? sumOf(signed, absolute(right, at)) : signed;
}

export function absolute(value: Value, at: Site): Num {
  const number = asNumber(value, "abs", at);
  return isInteger(number) ? (number < 0 ? negationOf(number) : number) : float(Math.abs(toDouble(number)));
}

function extreme(who: "min" | "max", values: Value[], at: Site): Num {
  const numbers = flatten(values, at).map((value) => asNumber(value, who, at));
  if (numbers.length === 0) fail("rt", `${who}: expected at least one number`, at);
  return numbers.reduce((best, next) => {
    const better = who === "min" ? comparable(next) < comparable(best) : comparable(next) > comparable(best);
    return !better ? best : isFloat(best) ? float(toDouble(next)) : next;
  });
}

export function minimum(values: Value[], at: Site): Num {
  return extreme("min", values, at);
}

export function maximum(values: Value[], at: Site): Num {
  return extreme("max", values, at);
}

export function lesser(left: Value, right: Value, at: Site): Value {
  if (!Number.isInteger(left) || !Number.isInteger(right)) return minimum([left, right], at);
  return Math.min(left as number, right as number);
}

export function larger(left: Value, right: Value, at: Site): Value {
  if (!Number.isInteger(left) || !Number.isInteger(right)) return maximum([left, right], at);
  return Math.max(left as number, right as number);
}

function outsideDomain(who: string, value: Value, at: Site): never {
  fail("rt", `${who} is not defined for ${brief(value)}`, at);
}

function unary(
  who: string,
  compute: (x: number) => number,
  isOutsideDomain?: (x: number) => boolean,
): (value: Value, at: Site) => Num {
  return (value, at) => {
    const x = asDouble(value, who, at);
    return isOutsideDomain?.(x) ? outsideDomain(who, value, at) : float(compute(x));
  };
}

export const toFloat = /* @__PURE__ */ unary("->float", (x) => x);
export const floor = /* @__PURE__ */ unary("floor", Math.floor);
export const ceiling = /* @__PURE__ */ unary("ceil", Math.ceil);
export const round = /* @__PURE__ */ unary("round", roundAway);
export const fraction = /* @__PURE__ */ unary("fract", (x) => x - Math.trunc(x));
export const squareRoot = /* @__PURE__ */ unary("sqrt", Math.sqrt, (x) => x < 0);
export const powerOfTwo = /* @__PURE__ */ unary("2pow", (x) => 2 ** x);
export const exponential = /* @__PURE__ */ unary("exp", Math.exp);
export const binaryLogarithm = /* @__PURE__ */ unary("log2", Math.log2, (x) => x <= 0);
export const sine = /* @__PURE__ */ unary("sin", Math.sin);
export const cosine = /* @__PURE__ */ unary("cos", Math.cos);
export const tangent = /* @__PURE__ */ unary("tan", Math.tan);
export const arcsine = /* @__PURE__ */ unary("arcsin", Math.asin, (x) => Math.abs(x) > 1);
export const arccosine = /* @__PURE__ */ unary("arccos", Math.acos, (x) => Math.abs(x) > 1);
export const arctangent = /* @__PURE__ */ unary("arctan", Math.atan);

export function power(base: Value, exponent: Value, at: Site): Num {
  const [x, y] = [asDouble(base, "pow", at), asDouble(exponent, "pow", at)];
  return float(floatPower(x, y));
}

export function logarithm(value: Value, base: Value, at: Site): Num {
  const x = asDouble(value, "log", at);
  if (x <= 0) outsideDomain("log", value, at);
  if (base === undefined) return float(Math.log(x));
  const b = asDouble(base, "log", at);
  if (b <= 0 || b === 1) fail("rt", `log: ${brief(base)} cannot be a base`, at);
  return float(b === 10 ? Math.log10(x) : Math.log2(x) / Math.log2(b));
}
