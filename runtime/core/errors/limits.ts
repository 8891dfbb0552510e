// Limits past which Node would crash, or fail without a location in the script. `docs/limits.md` lists them.

import { Failure, rethrowAt, type Site } from "./errors.ts";
import { narrow, type Int } from "../numbers/integers.ts";

export const MAX_LIST_LENGTH = 100_000_000;

/** The nesting limit for a value that is traversed recursively. */
export const MAX_VALUE_DEPTH = 1000;

/** The engine passes arguments on its stack. */
const MAX_SPREAD = 100_000;

const MAX_BITS = 0x4000_0000;

function throwTooLarge(message: string, at: Site): never {
  throw new Failure(message, at, { kind: "size" });
}

export function checkLength(length: number, at: Site): number {
  return length <= MAX_LIST_LENGTH
    ? length
    : throwTooLarge(`${length} elements are too many: the limit is ${MAX_LIST_LENGTH}`, at);
}

/** Concatenates, and gives the engine's error for an overlong string the location `at`. */
export function joinedAt(left: string, right: string, at: Site): string {
  try {
    return left + right;
  } catch (error) {
    rethrowAt(error, at);
  }
}

/** Returns `depth + 1`, or throws if that is past the limit. */
export function nextDepth(depth: number, at: Site): number {
  return depth < MAX_VALUE_DEPTH
    ? depth + 1
    : throwTooLarge(`the value contains itself, or is over ${MAX_VALUE_DEPTH} levels deep`, at);
}

/** Checks the size first, since the engine would compute for minutes before it found the result too large. */
export function integerPower(base: Int, exponent: Int, at: Site): Int {
  const bits = typeof base === "number" ? Math.log2(Math.abs(base)) : base.toString(16).length * 4;
  if (bits * Number(exponent) >= MAX_BITS) throwTooLarge("the power is too large", at);
  return narrow(BigInt(base) ** BigInt(exponent));
}

/** Checks that a list is short enough to be spread into the arguments of a call. */
export function spreadable(args: unknown[], at: Site): unknown[] {
  return args.length <= MAX_SPREAD
    ? args
    : throwTooLarge(`${args.length} arguments are too many: the limit is ${MAX_SPREAD}`, at);
}

/**
 * The engine keeps the variables that `mention` captures off the stack: see `compiler/emit/javascript/large-frames.ts`.
 */
export function inHeap(mention: () => unknown): number {
  return mention.length;
}
