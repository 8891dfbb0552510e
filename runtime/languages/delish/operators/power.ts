// `**`.

import { fitsInt64, narrow, raise, type Site } from "../../../index.ts";
import { Decimal, decimalOf, MAX_SCALE, parseScientific, quotient, tenTo } from "../numbers/decimal.ts";
import { inRadixOf, intOf } from "../numbers/integer.ts";
import type { Value } from "../values/value.ts";
import { throwWrongOperands } from "./arithmetic.ts";

/** An exact power with more digits than this would take minutes. */
const MAX_DIGITS = 1_000_000;

export function power(left: Value, right: Value, at: Site): Value {
  const [base, exponent] = [decimalOf(left), decimalOf(right)];
  if (!base || !exponent) throwWrongOperands("**", left, right, at);
  const fail = (why: string, hint?: string): never => raise(`${left} ** ${right} ${why}`, at, hint);
  if (base.units === 0n && exponent.units < 0n) raise("division by zero", at);
  if (exponent.units % tenTo(exponent.scale) !== 0n)
    return approximate(base, exponent) ?? fail("is not a real number, or is too large");
  const count = exponent.unitsAt(0);
  const size = count < 0n ? -count : count;
  const isWhole = intOf(left) !== undefined && intOf(right) !== undefined;
  if (isWhole && count < 0n) fail("is not an Integer", "for a fraction, make the left side a Decimal");
  const grows = base.scale > 0 || base.units > 1n || base.units < -1n;
  const overflow = (): never => fail("overflows a 64-bit Integer", "a Decimal can be of any size");
  if (grows && isWhole && size > 64n) overflow();
  if (grows && Number(size) * String(base).length > MAX_DIGITS) fail("has too many digits");
  const exact = new Decimal(
    base.units ** (grows ? size : size && 2n - (size % 2n)),
    base.scale * Number(grows && size),
  );
  if (isWhole) return fitsInt64(exact.units) ? inRadixOf(left, narrow(exact.units)) : overflow();
  return count < 0n ? quotient(new Decimal(1n, 0), exact) : withinMaxScale(exact);
}

/** A fractional power is as precise as a double, whose last digits are noise. */
function approximate(base: Decimal, exponent: Decimal): Decimal | undefined {
  const result = parseScientific(String(Number((Number(String(base)) ** Number(String(exponent))).toPrecision(15))));
  return result && withinMaxScale(result);
}

function withinMaxScale(value: Decimal): Decimal {
  return value.scale > MAX_SCALE ? new Decimal(value.unitsAt(MAX_SCALE), MAX_SCALE) : value;
}
