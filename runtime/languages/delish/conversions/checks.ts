// Checks on the arguments of built-in functions. The compiler inserts one wherever it cannot prove the type. Each
// returns the value in the form that the library uses. `what` names the argument, as in "the SEP of String.split".

import { raise, type Int, type Site } from "../../../index.ts";
import type { Callable } from "../values/callable.ts";
import { textOf, unwrapText } from "./display.ts";
import { emptyAsObject } from "../values/empty.ts";
import { decimalOf, type Decimal } from "../numbers/decimal.ts";
import { intOf } from "../numbers/integer.ts";
import { aType, boxed, typeOf, withArticle, type TypeName, type Value } from "../values/value.ts";

export function throwWrongArgument(value: Value, wanted: string, what: string, at: Site, hint?: string): never {
  raise(`${what} must be ${wanted}, not ${aType(value)}`, at, hint);
}

export function asString(given: Value, what: string, at: Site): string {
  if (typeof given === "string") return given;
  const value = unwrapText(given, at);
  if (typeof value === "string") return value;
  return throwWrongArgument(value, "a String", what, at, value === null ? undefined : "`String($x)` makes one");
}

export function asPath(value: Value, what: string, at: Site): string {
  return textOf(unwrapText(value, at)) ?? throwWrongArgument(value, "a Path", what, at);
}

export function asInteger(value: Value, what: string, at: Site): Int {
  return intOf(value) ?? throwWrongArgument(value, "an Integer", what, at);
}

export function asNumber(value: Value, what: string, at: Site): Decimal {
  return decimalOf(value) ?? throwWrongArgument(value, "a number", what, at);
}

export function asFunction(value: Value, what: string, at: Site): Callable {
  const box = boxed(value);
  if (box?.type === "Identifier") return box.target ?? raise(`there is no function named \`${box.name}\``, at);
  return (
    ((box?.type === "Function" || box?.type === "JavaScript") && box.target) ||
    throwWrongArgument(value, "a function", what, at)
  );
}

/** An argument of the type Function, which may also be an Identifier or a function of JavaScript. */
export function asCallable(value: Value, what: string, at: Site): Value {
  return (asFunction(value, what, at), value);
}

/** The check for types that need no conversion. */
export function asType<T extends Value>(value: Value, type: TypeName, what: string, at: Site): T {
  const taken = type === "Object" ? emptyAsObject(value) : value;
  return typeOf(taken) === type ? (taken as T) : throwWrongArgument(value, withArticle(type), what, at);
}

/** An argument of the type Object. `[]` stays itself, so that the caller sees the keys that it is given. */
export function asObject(value: Value, what: string, at: Site): Value {
  return (asType(value, "Object", what, at), value);
}

/** Checks the range of a count or a length. */
export function checkSize(size: Int, what: string, at: Site, max: number = 2 ** 28): number {
  if (size < 0) raise(`${what} must be 0 or more, not ${size}`, at);
  return size <= max ? Number(size) : raise(`${what} must be at most ${max}, not ${size}`, at);
}

export function asSeconds(value: Value, what: string, at: Site): number {
  const seconds = Number(String(asNumber(value, what, at)));
  return seconds >= 0 ? seconds : raise(`${what} must be 0 or more seconds, not ${value}`, at);
}

export function asCount(value: Value, min: number, what: string, at: Site): number {
  const count = asInteger(value, what, at);
  return count >= min ? Number(count) : raise(`${what} must be ${min} or more, not ${count}`, at);
}
