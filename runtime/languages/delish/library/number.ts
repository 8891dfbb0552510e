// The functions of Integer and Decimal.

import type { Int, Site } from "../../../index.ts";
import { multiply } from "../operators/arithmetic.ts";
import { toInteger } from "../conversions/casts.ts";
import { asNumber, checkSize } from "../conversions/checks.ts";
import { Decimal, MAX_SCALE, tenTo } from "../numbers/decimal.ts";
import { List } from "../values/list.ts";
import type { Value } from "../values/value.ts";

/** Applies a function to a single value, or maps it over several values or over one Array. */
export function oneOrEach(values: Value[], apply: (value: Value) => Value): Value {
  const [first] = values;
  if (values.length > 1) return new List(values.map(apply));
  return first instanceof List ? new List(first.items.map(apply)) : apply(first);
}

function magnitude(units: bigint): bigint {
  return units < 0n ? -units : units;
}

/** The identity, since the argument check has already dropped any radix. */
export function inDecimal(value: Int): Int {
  return value;
}

export function integerAbs(value: Int, at: Site): Value {
  return multiply(value, value < 0 ? -1 : 1, at);
}

export function decimalAbs({ units, scale }: Decimal): Decimal {
  return new Decimal(magnitude(units), scale);
}

export function round(value: Decimal, places: Int | undefined, at: Site): Value {
  const scale = checkSize(places ?? 0, "the PLACES of round", at, MAX_SCALE);
  const tenths = value.unitsAt(scale + 1);
  const rounded = new Decimal((tenths + (tenths < 0n ? -5n : 5n)) / 10n, scale);
  return places === undefined ? toInteger(rounded, at) : rounded;
}

function eachDecimal(name: string, values: Value[], at: Site, part: (value: Decimal) => bigint): Value {
  return oneOrEach(values, (value) =>
    toInteger(new Decimal(part(asNumber(value, `the D of Decimal.${name}`, at)), 0), at),
  );
}

export function fraction(values: Value[], at: Site): Value {
  return eachDecimal("frac", values, at, ({ units, scale }) => magnitude(units) % tenTo(scale));
}

export function denominator(values: Value[], at: Site): Value {
  return eachDecimal("denominator", values, at, ({ scale }) => tenTo(scale));
}

export function exponent(values: Value[], at: Site): Value {
  return eachDecimal("exponent", values, at, ({ scale }) => BigInt(scale));
}
