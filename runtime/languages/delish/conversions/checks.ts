// Checks on the arguments of built-in functions. The compiler puts one in wherever it cannot tell the type, and each
// gives the value in the form that the library works with. `what` names the argument: "the SEP of String.split".

import { raise, type Int, type Site } from "../../../index.ts";
import type { Callable } from "../statements/calls.ts";
import { textOf, unwrapText } from "./display.ts";
import { emptyAsObject } from "../values/empty.ts";
import { decimalOf, type Decimal } from "../numbers/decimal.ts";
import { intOf } from "../numbers/integer.ts";
import { aType, boxed, typeOf, type TypeName, type Value } from "../values/value.ts";

export function refuseArgument(value: Value, wanted: string, what: string, at: Site): never {
  raise(`${what} must be ${wanted}, not ${aType(value)}`, at);
}

export function asString(given: Value, what: string, at: Site): string {
  if (typeof given === "string") return given;
  const value = unwrapText(given, at);
  if (typeof value === "string") return value;
  return raise(
    `${what} must be a String, not ${aType(value)}`,
    at,
    value === null ? undefined : "`String($x)` makes one",
  );
}

export function asPath(value: Value, what: string, at: Site): string {
  return textOf(unwrapText(value, at)) ?? refuseArgument(value, "a Path", what, at);
}

export function asInteger(value: Value, what: string, at: Site): Int {
  return intOf(value) ?? refuseArgument(value, "an Integer", what, at);
}

export function asNumber(value: Value, what: string, at: Site): Decimal {
  return decimalOf(value) ?? refuseArgument(value, "a number", what, at);
}

export function asFunction(value: Value, what: string, at: Site): Callable {
  const box = boxed(value);
  if (box?.type === "Identifier") return box.target ?? raise(`there is no function named \`${box.name}\``, at);
  return (box?.type === "JavaScript" && box.target) || refuseArgument(value, "a function", what, at);
}

/** For the types that the library takes as they are. */
export function asType<T extends Value>(value: Value, type: TypeName, what: string, at: Site): T {
  const taken = type === "Object" ? emptyAsObject(value) : value;
  if (typeOf(taken) === type) return taken as T;
  return refuseArgument(value, `${/^[AEIOU]/.test(type) ? "an" : "a"} ${type}`, what, at);
}

/** A count or a length. */
export function checkSize(size: Int, what: string, at: Site, most: number = 2 ** 28): number {
  if (size < 0) raise(`${what} must be 0 or more, not ${size}`, at);
  return size <= most ? Number(size) : raise(`${what} must be at most ${most}, not ${size}`, at);
}

export function asSeconds(value: Value, what: string, at: Site): number {
  const seconds = Number(String(asNumber(value, what, at)));
  return seconds >= 0 ? seconds : raise(`${what} must be 0 or more seconds, not ${value}`, at);
}

export function asCount(value: Value, least: number, what: string, at: Site): number {
  const count = asInteger(value, what, at);
  return count >= least ? Number(count) : raise(`${what} must be ${least} or more, not ${count}`, at);
}
