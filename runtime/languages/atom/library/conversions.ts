// Atom's conversions between types: `to-int`, `to-float` and `to-path`.

import {
  float,
  integerOf,
  isInteger,
  isNumber,
  narrow,
  parseDouble,
  raise,
  toDouble,
  type Int,
  type Num,
  type Site,
} from "../../../index.ts";
import { nested } from "../values/print.ts";
import { asPathText, Path, wrongType, type Value } from "../values/value.ts";

const CONVERTIBLE = "a number, a boolean or a string";

/** Rounds toward zero. */
export function truncate(number: Num, at: Site): Int {
  if (isInteger(number)) return number;
  const whole = Math.trunc(toDouble(number));
  return Number.isFinite(whole) ? integerOf(whole) : raise(`${nested(number)} cannot be made an integer`, at);
}

export function toInteger(value: Value, at: Site): Int {
  if (isNumber(value)) return truncate(value, at);
  if (typeof value === "boolean") return Number(value);
  if (typeof value !== "string") wrongType("to-int", CONVERTIBLE, value, at);
  return /^[+-]?\d+$/.test(value) ? narrow(BigInt(value)) : raise(`${nested(value)} is not an integer`, at);
}

export function toFloat(value: Value, at: Site): Num {
  if (isNumber(value)) return float(toDouble(value));
  if (typeof value === "boolean") return float(Number(value));
  if (typeof value !== "string") wrongType("to-float", CONVERTIBLE, value, at);
  return float(parseDouble(value) ?? raise(`${nested(value)} is not a number`, at));
}

export function toPath(value: Value, at: Site): Path {
  return new Path(asPathText(value, "to-path", at));
}
