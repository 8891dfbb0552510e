// Type checks, raising and catching errors, and deferred blocks.

import { caught, current, defer, exit, Failure, isInteger, runLocal, type Block, type Site } from "../../../index.ts";
import { brief, textOf } from "./print.ts";
import { ErrorValue, Keyword, keyword, stringOf, Text, type Value } from "./value.ts";

/** slosh's error key for each kind of error that the shared runtime raises. */
const KEYS: Record<string, string> = {
  arity: "rt",
  escape: "rt",
  overflow: "rt",
  size: "rt",
  compile: "compile",
  "": "io",
};

export function labelErrors(): void {
  current.run.listing.labels = Object.fromEntries(Object.entries(KEYS).map(([kind, key]) => [kind, `error [${key}]`]));
}

function raiseValue(error: ErrorValue, at: Site, hint?: string): never {
  throw new Failure(textOf(error.data), at, { label: `error [${error.key.name}]`, data: error, hint });
}

/** Raises one of the implementation's own errors, such as `rt` or `io`. */
export function fail(key: string, message: string, at: Site, hint?: string): never {
  raiseValue(new ErrorValue(keyword(key), new Text(message)), at, hint);
}

/** `who` names the function that received `value`. */
export function wrongType(who: string, wanted: string, value: Value, at: Site): never {
  fail("rt", `${who}: expected ${wanted}, got ${brief(value)}`, at);
}

export function asString(value: Value, who: string, at: Site): string {
  return stringOf(value) ?? wrongType(who, "a string", value, at);
}

/** An Int as a double, which is exact for any that can be an index or a count. */
export function asInt(value: Value, who: string, at: Site): number {
  return isInteger(value) ? Number(value) : wrongType(who, "an Int", value, at);
}

export function asCount(value: Value, who: string, at: Site): number {
  return isInteger(value) && value >= 0 ? Number(value) : wrongType(who, "an Int of 0 or more", value, at);
}

/** Checks for one of the `allowed` keywords, and returns its name. */
export function asOption(value: Value, allowed: readonly string[], who: string, at: Site): string {
  if (value instanceof Keyword && allowed.includes(value.name)) return value.name;
  wrongType(who, allowed.map((name) => `:${name}`).join(" or "), value, at);
}

export function makeError(key: Value, data: Value, at: Site): ErrorValue {
  return key instanceof Keyword ? new ErrorValue(key, data ?? null) : wrongType("an error's key", "a keyword", key, at);
}

export function err(first: Value, second: Value, at: Site): never {
  raiseValue(second === undefined ? new ErrorValue(keyword("error"), first) : makeError(first, second, at), at);
}

export function isError(value: Value): boolean {
  return value instanceof ErrorValue;
}

export function isOk(value: Value): boolean {
  return !isError(value);
}

/** Converts a thrown error to a slosh value. A cancellation, such as `exit`, is rethrown. */
export function errorOf(thrown: unknown, at: Site): ErrorValue {
  const { details, message } = caught(thrown, at);
  if (details.data instanceof ErrorValue) return details.data;
  const isJavaScripts = details.cause instanceof Error && !details.code && !details.kind;
  return new ErrorValue(keyword(isJavaScripts ? "rt" : (KEYS[details.kind ?? ""] ?? details.kind!)), new Text(message));
}

/** `handler` is the function that was last passed to `on-raised-error`. */
const errorState = /* @__PURE__ */ runLocal(() => ({ handler: null as Value, isExiting: false }));

export function currentHandler(): Value {
  return errorState().handler;
}

/** Installs the handler of `on-raised-error`, and returns the previous one. */
export function swapHandler(next: Value): Value {
  const replaced = currentHandler();
  errorState().handler = next;
  return replaced;
}

export function exitWith(status: Value, at: Site): never {
  if (status !== undefined && !isInteger(status)) wrongType("exit", "an Int", status, at);
  errorState().isExiting = true;
  exit(Number(BigInt.asUintN(8, BigInt(status ?? 0))), at);
}

export function pushDeferred(blocks: Value[], block: Value): null {
  defer(blocks as Block[], block as Block);
  return null;
}

/** Whether there is a deferred block to run. If so, a signal does not interrupt it until `endDeferred`. */
export function beginDeferred(blocks: Value[]): boolean {
  if (blocks.length === 0 || errorState().isExiting) return false;
  current.cancelMaskDepth++;
  return true;
}

export function endDeferred(): null {
  current.cancelMaskDepth--;
  return null;
}
