// `...$a`, and destructuring.

import { MAX_LIST_LENGTH, raise, type Site } from "../../../index.ts";
import type { Callable } from "../values/callable.ts";
import { Dict, dict } from "../values/dict.ts";
import { isEmptyArray } from "../values/empty.ts";
import { List } from "../values/list.ts";
import { aType, typeOf, type Value } from "../values/value.ts";

/** The engine's stack holds a call's arguments. */
const MAX_SPREAD_ARGUMENTS = 50_000;

function hintFor(value: Value): string | undefined {
  const type = typeOf(value);
  if (type === "String" || type === "Result") return "split it first, with `.lines`, `.words` or `.split`";
  return type === "None" ? "`?? []` gives it a default" : undefined;
}

export function spreadItems(value: Value, at: Site): Value[] {
  return value instanceof List
    ? value.items
    : raise(`only an Array can be spread here, not ${aType(value)}`, at, hintFor(value));
}

/** A copy, since the arguments after it may change the Array before the call. */
export function spreadArguments(value: Value, at: Site): Value[] {
  const items = spreadItems(value, at);
  if (items.length <= MAX_SPREAD_ARGUMENTS) return items.slice();
  raise(`at most ${MAX_SPREAD_ARGUMENTS} items can be spread into a call`, at, "pass the Array as one argument");
}

export function argumentAt(args: Value[], index: number): Value {
  return args[index];
}

export function argumentCount(args: Value[]): number {
  return args.length;
}

export function spreadPairs(value: Value, at: Site): [string, Value | Callable][] {
  if (value instanceof Dict) return [...value.fields, ...(value.functions ?? [])];
  return isEmptyArray(value) ? [] : raise(`only an Object can be spread here, not ${aType(value)}`, at, hintFor(value));
}

/** `[...$a, ...$b]`, which is an Object if they are. */
export function spreadAll(values: Value[], at: Site): List | Dict {
  if (values.some((value) => value instanceof Dict)) return dict(values.flatMap((value) => spreadPairs(value, at)));
  const parts = values.map((value) => spreadItems(value, at));
  const length = parts.reduce((sum, items) => sum + items.length, 0);
  return length > MAX_LIST_LENGTH ? raise(`an Array of ${length} items is too long`, at) : new List(parts.flat());
}

export function arrayToTakeApart(value: Value, at: Site): List {
  if (value instanceof List) return value;
  const hint = value instanceof Dict ? "name its keys: `[key: $value] = …`" : hintFor(value);
  raise(`this takes an Array apart, not ${aType(value)}`, at, hint);
}

export function objectToTakeApart(value: Value, at: Site): Value {
  return value instanceof Dict || isEmptyArray(value)
    ? value
    : raise(`this takes an Object apart, not ${aType(value)}`, at);
}

export function withoutKeys(value: Value, keys: string[], at: Site): Dict {
  return dict(spreadPairs(value, at).filter(([key]) => !keys.includes(key)));
}
