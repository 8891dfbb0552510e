// Sizes past which Node would end, or fail without a place in the script. `docs/limits.md` lists them.

import { Failure, rethrowAt, type Site } from "./errors.ts";
import { narrow, type Int } from "../numbers/integers.ts";

export const LONGEST_LIST = 100_000_000;

/** Of a value that is walked by recursion. */
export const DEEPEST_VALUE = 1000;

/** The engine passes them on its stack. */
const MAX_SPREAD = 100_000;

const MAX_BITS = 0x4000_0000;

function refuse(message: string, at: Site): never {
  throw new Failure(message, at, { kind: "size" });
}

export function checkLength(length: number, at: Site): number {
  return length <= LONGEST_LIST ? length : refuse(`${length} elements are too many: the limit is ${LONGEST_LIST}`, at);
}

export function joinedAt(left: string, right: string, at: Site): string {
  try {
    return left + right;
  } catch (error) {
    rethrowAt(error, at);
  }
}

/** The depth of what is inside a value at `depth`. */
export function deeper(depth: number, at: Site): number {
  return depth < DEEPEST_VALUE
    ? depth + 1
    : refuse(`the value contains itself, or is over ${DEEPEST_VALUE} levels deep`, at);
}

/** The engine would compute for minutes before it found that the result is too large. */
export function integerPower(base: Int, exponent: Int, at: Site): Int {
  const bits = typeof base === "number" ? Math.log2(Math.abs(base)) : base.toString(16).length * 4;
  if (bits * Number(exponent) >= MAX_BITS) refuse("the power is too large", at);
  return narrow(BigInt(base) ** BigInt(exponent));
}

/** A list that is to become the arguments of a call. */
export function spreadable(args: unknown[], at: Site): unknown[] {
  return args.length <= MAX_SPREAD
    ? args
    : refuse(`${args.length} arguments are too many: the limit is ${MAX_SPREAD}`, at);
}

/** The variables that its closure mentions do not live on the stack: see `compiler/emit/javascript/large-frames.ts`. */
export function inHeap(mention: () => unknown): number {
  return mention.length;
}
