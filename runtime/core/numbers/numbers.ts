// Integers of any size beside IEEE floats, for the languages that have both.
//
// An integer is a JavaScript number in the safe range, and a BigInt beyond. A float is a JavaScript number too, but a
// whole one is boxed, to tell it from an integer. Each value has only one representation.

import { narrow, safeRemainder, type Int } from "./integers.ts";

export class WholeFloat {
  constructor(readonly value: number) {}
}

export type Num = Int | WholeFloat;

export function float(value: number): number | WholeFloat {
  return Number.isInteger(value) ? new WholeFloat(value) : value;
}

export function isNumber(value: unknown): value is Num {
  return typeof value === "number" || typeof value === "bigint" || value instanceof WholeFloat;
}

export function isInteger(value: unknown): value is Int {
  return Number.isInteger(value) || typeof value === "bigint";
}

export function isFloat(value: unknown): value is number | WholeFloat {
  return isNumber(value) && !isInteger(value);
}

export function toDouble(value: Num): number {
  return value instanceof WholeFloat ? value.value : Number(value);
}

/** Unboxes a number without rounding it, so that JavaScript's `<` and `==` compare it exactly. */
export function comparable(value: Num): number | bigint {
  return value instanceof WholeFloat ? value.value : value;
}

/** Returns a negative number, zero or a positive number; NaN if either operand is NaN. */
export function compareNumbers(left: Num, right: Num): number {
  const [first, second] = [comparable(left), comparable(right)];
  return first < second ? -1 : first > second ? 1 : first >= second ? 0 : NaN;
}

/** Converts a whole, finite double to an integer. */
export function integerOf(whole: number): Int {
  return Number.isSafeInteger(whole) ? whole + 0 : BigInt(whole);
}

/**
 * Whether JavaScript's `result` for two unboxed numbers needs neither a box nor a BigInt: it is not whole, or it is a
 * safe integer from two integers.
 */
export function isPlainResult(result: number, left: number, right: number): boolean {
  if ((result | 0) === result && (left | 0) === left && (right | 0) === right) return true;
  return (
    !Number.isInteger(result) || (Number.isSafeInteger(result) && Number.isInteger(left) && Number.isInteger(right))
  );
}

export function sumOf(left: Num, right: Num): Num {
  return isInteger(left) && isInteger(right)
    ? narrow(BigInt(left) + BigInt(right))
    : float(toDouble(left) + toDouble(right));
}

export function differenceOf(left: Num, right: Num): Num {
  return isInteger(left) && isInteger(right)
    ? narrow(BigInt(left) - BigInt(right))
    : float(toDouble(left) - toDouble(right));
}

export function productOf(left: Num, right: Num): Num {
  return isInteger(left) && isInteger(right)
    ? narrow(BigInt(left) * BigInt(right))
    : float(toDouble(left) * toDouble(right));
}

/** Integer division truncates toward zero. The caller must rule out an integer division by zero. */
export function quotientOf(left: Num, right: Num): Num {
  if (!isInteger(left) || !isInteger(right)) return float(toDouble(left) / toDouble(right));
  return typeof left === "number" && typeof right === "number"
    ? (left - (left % right)) / right + 0
    : narrow(BigInt(left) / BigInt(right));
}

/** The result has the sign of `left`. The caller must rule out an integer division by zero. */
export function remainderOf(left: Num, right: Num): Num {
  if (!isInteger(left) || !isInteger(right)) return float(toDouble(left) % toDouble(right));
  return typeof left === "number" && typeof right === "number"
    ? safeRemainder(left, right)
    : narrow(BigInt(left) % BigInt(right));
}

export function negationOf(value: Num): Num {
  return typeof value === "bigint" ? narrow(-value) : isInteger(value) ? 0 - Number(value) : float(-toDouble(value));
}

/** Any greater power of a whole number other than 0, 1 and -1 overflows a float. */
const MAX_EXPONENT = 1023;

/** C's `pow`. JavaScript's `**` returns NaN for some powers of 1 and -1, and can be a digit off even for `10 ** -4`. */
export function floatPower(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  const rough = base ** exponent;
  const isWhole = Number.isSafeInteger(base) && Number.isInteger(exponent) && Math.abs(exponent) <= MAX_EXPONENT;
  if (!isWhole || !Number.isFinite(rough) || rough === 0) return rough;
  const whole = base ** Math.abs(exponent);
  if (Number.isSafeInteger(whole)) return exponent < 0 ? 1 / whole : whole;
  if (exponent > 0) return Number(BigInt(base) ** BigInt(exponent));
  // `Number` rounds a decimal string correctly, and 400 digits reach the smallest float.
  return Number(`${10n ** 400n / BigInt(base) ** BigInt(-exponent)}e-400`);
}

/** Formats the shortest digits that round-trip, with no exponent and no final `.0`; or `inf`, `-inf`, `NaN`, `-0`. */
export function positional(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "NaN" : value > 0 ? "inf" : "-inf";
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  const [mantissa, exponent] = String(Math.abs(value)).split("e");
  if (exponent === undefined) return sign + mantissa;
  const digits = mantissa.replace(".", "");
  const power = Number(exponent);
  return sign + (power < 0 ? `0.${"0".repeat(-power - 1)}${digits}` : digits.padEnd(power + 1, "0"));
}

/** Reads a decimal number, or `inf`, `infinity` or `nan` in any case, each with an optional sign. */
export function parseDouble(text: string): number | undefined {
  if (/^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i.test(text)) return Number(text);
  if (/^[+-]?inf(?:inity)?$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return /^[+-]?nan$/i.test(text) ? NaN : undefined;
}
