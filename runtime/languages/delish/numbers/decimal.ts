// Delish's Decimal: exact fixed-point numbers of any size.

import { intOf } from "./integer.ts";

export const MAX_SCALE = 18;
/** `1e999999999` is a short text for a number that would fill the memory. */
const MAX_EXPONENT = 10_000;

/** The exact number `units` / 10 ** `scale`. */
export class Decimal {
  readonly type = "Decimal";

  constructor(
    readonly units: bigint,
    readonly scale: number,
  ) {}

  /** Converts the units to another scale, truncating toward zero. */
  unitsAt(scale: number): bigint {
    return scale >= this.scale ? this.units * tenTo(scale - this.scale) : this.units / tenTo(this.scale - scale);
  }

  toString(): string {
    const digits = String(this.units < 0n ? -this.units : this.units).padStart(this.scale + 1, "0");
    const point = digits.length - this.scale;
    return `${this.units < 0n ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point) || "0"}`;
  }
}

export function tenTo(power: number): bigint {
  return 10n ** BigInt(power);
}

/** A Decimal or an Integer as a Decimal; undefined for other types. */
export function decimalOf(value: unknown): Decimal | undefined {
  if (value instanceof Decimal) return value;
  const int = intOf(value);
  return int === undefined ? undefined : new Decimal(BigInt(int), 0);
}

/** Reads an optional sign and digits, with at most 18 after a point. */
export function parseDecimal(text: string): Decimal | undefined {
  return /^[-+]?\d+(?:\.\d{1,18})?$/.test(text) ? parseScientific(text) : undefined;
}

/** Reads a number as JSON and JavaScript write them, keeping the digits written. */
export function parseScientific(text: string): Decimal | undefined {
  const [, whole, fraction = "", exponent = "0"] = /^([-+]?\d+)(?:\.(\d+))?(?:[eE]([-+]?\d+))?$/.exec(text) ?? [];
  if (!whole || Math.abs(Number(exponent)) > MAX_EXPONENT) return undefined;
  const scale = fraction.length - Number(exponent);
  const units = BigInt(whole + fraction);
  return scale >= 0 ? new Decimal(units, scale) : new Decimal(units * tenTo(-scale), 0);
}

/** Evaluates a literal, which the compiler has checked. */
export function decimal(text: string): Decimal {
  return parseScientific(text)!;
}

/** The shortest text of the same number that has a digit after its point. */
export function withoutFinalZeros(value: Decimal): string {
  return String(value).replace(/(\.\d+?)0+$/, "$1");
}

/** The quotient to 18 digits, less its final zeros. The divisor is not zero. */
export function quotient(dividend: Decimal, divisor: Decimal): Decimal {
  const common = Math.max(dividend.scale, divisor.scale);
  let [units, scale] = [dividend.unitsAt(common + MAX_SCALE) / divisor.unitsAt(common), MAX_SCALE];
  for (; scale > 0 && units % 10n === 0n; scale--) units /= 10n;
  return new Decimal(units, scale);
}
