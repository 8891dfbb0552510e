// Flesh's list functions.

import {
  checkLength,
  EMPTY,
  Foreign,
  isInteger,
  MAX_LIST_LENGTH,
  narrow,
  raise,
  seq,
  Seq,
  type Int,
  type Site,
} from "../../../index.ts";
import { order } from "./arithmetic.ts";
import { asInteger, asList, asString, wrongType } from "../values/errors.ts";
import { equal, type Value } from "../values/value.ts";

export function asNonEmpty(value: Value, who: string, at: Site): Seq {
  return value instanceof Seq && value.length > 0 ? value : wrongType(who, "a list that is not empty", value, at);
}

export function cons(values: Value[]): Seq {
  let [list] = values as Seq[];
  if (!(list instanceof Seq)) return seq(values);
  for (let index = 1; index < values.length; index++) list = list.pushed(values[index]);
  return list;
}

export function append(lists: Value[], at: Site): Seq {
  return lists.reduce((all: Seq, value) => {
    const list = asList(value, "append", at);
    checkLength(all.length + list.length, at);
    return all.concat(list);
  }, EMPTY);
}

export function queue(list: Value, item: Value, at: Site): Seq {
  return asList(list, "queue", at).prepended(item);
}

export function prepend(item: Value, list: Value, at: Site): Seq {
  return asList(list, "prepend", at).prepended(item);
}

export function head(value: Value, at: Site): Seq {
  const list = asNonEmpty(value, "head", at);
  return seq([list.at(0), list.slice(1)]);
}

export function tail(value: Value, at: Site): Seq {
  const list = asNonEmpty(value, "tail", at);
  return seq([list.slice(0, list.length - 1), list.at(list.length - 1)]);
}

export function dq(value: Value, at: Site): Seq {
  return reverse(tail(asNonEmpty(value, "dq", at), at), at);
}

export function car(list: Value, at: Site): Value {
  return asNonEmpty(list, "car", at).at(0);
}

export function cdr(value: Value, at: Site): Value {
  const list = asNonEmpty(value, "cdr", at);
  return list.at(list.length - 1);
}

export function rest(list: Value, at: Site): Seq {
  return asNonEmpty(list, "rest", at).slice(1);
}

export function nth(value: Value, position: Value, at: Site): Value {
  const list = asList(value, "nth", at);
  const index = asInteger(position, "nth", at);
  if (index < 0 || index >= list.length) raise(`nth: index ${position} is outside a list of length ${list.length}`, at);
  return list.at(index);
}

export function len(list: Value, at: Site): number {
  return asList(list, "len", at).length;
}

export function isEmpty(list: Value, at: Site): boolean {
  return asList(list, "empty?", at).length === 0;
}

export function reverse(list: Value, at: Site): Seq {
  return seq(asList(list, "reverse", at).toArray().reverse());
}

export function contains(value: Value, wanted: Value, at: Site): boolean {
  const list = asList(value, "contains?", at);
  for (let index = 0; index < list.length; index++) if (equal(list.at(index), wanted)) return true;
  return false;
}

export function lookup(value: Value, key: Value, fallback: Value, at: Site): Value {
  if (value instanceof Foreign) return value.member(asString(key, "lookup", at)) ?? fallback ?? EMPTY;
  const list = asList(value, "lookup", at);
  for (let index = 0; index < list.length; index++) {
    const entry = list.at(index);
    if (!(entry instanceof Seq) || entry.length !== 2) wrongType("lookup", "a list of a key and a value", entry, at);
    if (equal(entry.at(0), key)) return entry.at(1);
  }
  return fallback ?? EMPTY;
}

export function range(first: Value, second: Value, at: Site): Seq {
  const [from, to] = (second === undefined ? [0, first] : [first, second]).map((end): Int => {
    return isInteger(end) ? end : wrongType("range", "an integer", end, at);
  });
  const count = Number(BigInt(to) - BigInt(from));
  if (count > MAX_LIST_LENGTH) raise(`range: a list cannot have more than ${MAX_LIST_LENGTH} elements`, at);
  const plain = typeof from === "number" && typeof to === "number";
  const items: Value[] = [];
  for (let step = 0; step < count; step++) items.push(plain ? from + step : narrow(BigInt(from) + BigInt(step)));
  return seq(items);
}

export function sorted(list: Seq, at: Site): Seq {
  return seq(list.toArray().sort((left, right) => order(left, right, "sort", at)));
}

// These are internal, and do no checks: their callers have already validated the arguments.

export function itemAt(list: Seq, index: number): Value {
  return list.at(index);
}

export function sliceOf(list: Seq, from: number, to?: number): Seq {
  return list.slice(from, to);
}

export function arrayOf(list: Seq): Value[] {
  return list.toArray();
}
