// The primitives of the `iter` namespace, which is otherwise written in slosh.

import type { Site } from "../../../index.ts";
import { fail, wrongType } from "../values/errors.ts";
import { isSequence } from "./predicates.ts";
import { brief } from "../values/print.ts";
import { ownProperty, type ReflectedProcedure } from "../reflection/globals.ts";
import { isTruthy, Keyword, type Value } from "../values/value.ts";

export function markIterator(procedure: ReflectedProcedure): ReflectedProcedure {
  procedure.iterates = true;
  return procedure;
}

export function isIterator(value: Value): boolean {
  return typeof value === "function" && isTruthy(ownProperty(value, "is-iter"));
}

/** Any function is accepted as an iterator. */
export function asIterator(value: Value, who: string, at: Site): Value {
  if (typeof value === "function") return value;
  const hint = isSequence(value) || value === null ? "a sequence must first go through `iter::iter`" : undefined;
  fail("rt", `${who}: expected an iterator, got ${brief(value)}`, at, hint);
}

export function isItem(value: Value): boolean {
  return !(value instanceof Keyword) || value.name !== "*iter-empty*";
}

export function checkThat(holds: boolean, value: Value, who: string, wanted: string, at: Site): boolean {
  return holds || wrongType(who, wanted, value, at);
}
