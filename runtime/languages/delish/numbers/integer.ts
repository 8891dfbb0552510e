// Delish's Integer: signed 64 bits, boxed only to remember that it prints in hex or octal.

import { fitsInt64, narrow, wrapInt64, type Int } from "../../../index.ts";

/** An Integer that is shown in hex or octal. */
export class Radix {
  readonly type = "Integer";

  constructor(
    readonly value: Int,
    readonly radix: 8 | 16,
  ) {}

  toString(): string {
    const digits = BigInt.asUintN(64, BigInt(this.value)).toString(this.radix);
    return this.radix === 16 ? `0x${digits.toUpperCase()}` : digits === "0" ? digits : `0${digits}`;
  }
}

export function hex(value: Int): Radix {
  return new Radix(value, 16);
}

export function octal(value: Int): Radix {
  return new Radix(value, 8);
}

/** The number in an Integer of any radix; undefined for other types. */
export function intOf(value: unknown): Int | undefined {
  if (typeof value === "number" || typeof value === "bigint") return value;
  return value instanceof Radix ? value.value : undefined;
}

/** Returns `value` in the radix of `model`. */
export function inRadixOf(model: unknown, value: Int): Int | Radix {
  return model instanceof Radix ? new Radix(value, model.radix) : value;
}

/** Reads a signed literal: `0x` starts hex and `0` octal, and those may use all 64 bits. */
export function parseInteger(text: string): Int | undefined {
  if (/^(?:-?[1-9]\d{0,14}|0)$/.test(text)) return Number(text);
  const [, sign, digits] = /^([-+]?)(0x[\da-fA-F]+|0[0-7]*|[1-9]\d{0,19})$/.exec(text) ?? [];
  if (!digits) return undefined;
  const size = BigInt(digits.replace(/^0(?=\d)/, "0o"));
  const value = sign === "-" ? -size : size;
  if (digits.startsWith("0")) return size >> 64n === 0n ? wrapInt64(value) : undefined;
  return fitsInt64(value) ? narrow(value) : undefined;
}

/** Reads an Integer as people write one: in decimal even after zeros, unless it starts with `0x` or `0o`. */
export function parseWrittenInteger(text: string): Int | undefined {
  if (/^-?\d{1,15}$/.test(text)) return Number(text) + 0;
  const [, sign, digits] = /^([-+]?)(0x[\da-fA-F]+|0o[0-7]+|\d+)$/.exec(text) ?? [];
  const value = digits ? BigInt(digits) * (sign === "-" ? -1n : 1n) : undefined;
  return value !== undefined && fitsInt64(value) ? narrow(value) : undefined;
}
