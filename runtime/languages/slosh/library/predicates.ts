// slosh's type predicates.

import { Pair } from "../../../index.ts";
import { length } from "../forms/collections.ts";
import { Char, Io, stringOf, type Value } from "../values/value.ts";

export function isTrue(value: Value): boolean {
  return value === true;
}

export function isFalse(value: Value): boolean {
  return value === false;
}

export function isChar(value: Value): boolean {
  return value instanceof Char;
}

export function isString(value: Value): boolean {
  return stringOf(value) !== undefined;
}

export function isVector(value: Value): boolean {
  return Array.isArray(value);
}

export function isMap(value: Value): boolean {
  return value instanceof Map;
}

export function isIo(value: Value): boolean {
  return value instanceof Io;
}

export function isSequence(value: Value): boolean {
  return value instanceof Pair || Array.isArray(value);
}

export function isCallable(value: Value): boolean {
  return typeof value === "function" || isSequence(value) || isMap(value);
}

/** Takes constant time, where `length` would count a list's pairs or a string's chars. */
export function isEmpty(value: Value): boolean {
  return !(value instanceof Pair) && (stringOf(value)?.length ?? length(value)) === 0;
}

export function isNotEmpty(value: Value): boolean {
  return !isEmpty(value);
}
