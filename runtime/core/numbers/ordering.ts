// Builds a language's `<`, `<=`, `>` and `>=` from its three-way comparison. Each has a fast path for two unboxed
// numbers, and is small enough for the engine to inline.

import type { Site } from "../errors/errors.ts";

/**
 * Returns a negative number, zero, a positive number, or NaN for unordered. For wrong types it throws, naming `who`.
 */
type Order<Value> = (left: Value, right: Value, who: string, at: Site) => number;

export type Comparison<Value> = (left: Value, right: Value, at: Site) => boolean;

export function lessBy<Value>(order: Order<Value>, who: string): Comparison<Value> {
  return (left, right, at) =>
    typeof left === "number" && typeof right === "number" ? left < right : order(left, right, who, at) < 0;
}

export function atMostBy<Value>(order: Order<Value>, who: string): Comparison<Value> {
  return (left, right, at) =>
    typeof left === "number" && typeof right === "number" ? left <= right : order(left, right, who, at) <= 0;
}

export function greaterBy<Value>(order: Order<Value>, who: string): Comparison<Value> {
  return (left, right, at) =>
    typeof left === "number" && typeof right === "number" ? left > right : order(left, right, who, at) > 0;
}

export function atLeastBy<Value>(order: Order<Value>, who: string): Comparison<Value> {
  return (left, right, at) =>
    typeof left === "number" && typeof right === "number" ? left >= right : order(left, right, who, at) >= 0;
}

/** Whether a comparison holds for each adjacent pair, as in `(< 1 2 3)`. */
export function holdsPairwise<Value>(values: Value[], holds: Comparison<Value>, at: Site): boolean {
  return values.every((value, index) => index === 0 || holds(values[index - 1], value, at));
}
