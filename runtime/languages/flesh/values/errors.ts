// Type checks, and raising and catching errors. `who` names the function or form that received the value.

import { caught, direct, exit, isInteger, isNumber, raise, reportFailure, Seq, seq, toDouble } from "../../../index.ts";
import type { Num, Procedure, Site } from "../../../index.ts";
import { brief, display, displayAll } from "./print.ts";
import type { Value } from "./value.ts";

export function wrongType(who: string, wanted: string, value: Value, at: Site): never {
  raise(`${who}: expected ${wanted}, got ${brief(value)}`, at);
}

export function asBool(value: Value, who: string, at: Site): boolean {
  return typeof value === "boolean" ? value : wrongType(who, "a bool", value, at);
}

export function asNumber(value: Value, who: string, at: Site): Num {
  return isNumber(value) ? value : wrongType(who, "a number", value, at);
}

/** An integer as a double, which is exact for any that can be an index or a count. */
export function asInteger(value: Value, who: string, at: Site): number {
  return isInteger(value) ? Number(value) : wrongType(who, "an integer", value, at);
}

export function asIntegerIn(value: Value, least: number, most: number, who: string, at: Site): number {
  const integer = asInteger(value, who, at);
  return integer >= least && integer <= most
    ? integer
    : wrongType(who, `an integer from ${least} to ${most}`, value, at);
}

export function asSeconds(value: Value, who: string, at: Site): number {
  const seconds = toDouble(asNumber(value, who, at));
  return seconds >= 0 ? seconds : wrongType(who, "0 or more seconds", value, at);
}

export function asString(value: Value, who: string, at: Site): string {
  return typeof value === "string" ? value : wrongType(who, "a string", value, at);
}

export function asList(value: Value, who: string, at: Site): Seq {
  return value instanceof Seq ? value : wrongType(who, "a list", value, at);
}

export function asFunction(value: Value, who: string, at: Site): Procedure {
  return typeof value === "function" ? (value as Procedure) : wrongType(who, "a function", value, at);
}

export function undefinedSymbol(name: string, at: Site, hint?: string): never {
  raise(`undefined symbol: ${name}`, at, hint);
}

export function bound(value: Value, name: string, at: Site): Value {
  return value === undefined ? undefinedSymbol(name, at) : value;
}

/** Returns the function to call. A list whose head is not a function evaluates to the list of its values. */
export function callable(value: Value): Procedure {
  return typeof value === "function" ? (value as Procedure) : listStartingWith(value);
}

function listStartingWith(first: Value): Procedure {
  return direct((_, ...others: Value[]) => seq([first, ...others]));
}

export function fail(values: Value[], at: Site): never {
  raise(displayAll(values), at);
}

export function assert(value: Value, message: Value, at: Site): true {
  return asBool(value, "assert", at) || raise(display(message ?? "assertion failed"), at);
}

/** The message that `try` passes to its handler. A cancellation, such as `exit`, is rethrown. */
export function messageOf(thrown: unknown, at: Site): string {
  return caught(thrown, at).message;
}

export function reportThrown(thrown: unknown, at: Site): void {
  reportFailure(caught(thrown, at));
}

export function exitWith(status: Value, at: Site): never {
  const code = isInteger(status) ? status : asInteger(status ?? 0, "exit", at);
  exit(Number(BigInt.asUintN(8, BigInt(code))), at);
}
