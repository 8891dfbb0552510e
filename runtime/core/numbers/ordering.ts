// The comparisons of a language, from its own order of values. Two plain numbers are compared without asking it, in
// functions that are small enough for the engine to inline.

import type { Site } from "../errors/errors.ts";

/** Below, at or above zero; NaN if the two have no order. It raises, naming `who`, if they cannot be compared. */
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

/** Whether a comparison holds for each neighbouring pair. */
export function holdsAlong<Value>(values: Value[], holds: Comparison<Value>, at: Site): boolean {
  return values.every((value, index) => index === 0 || holds(values[index - 1], value, at));
}
