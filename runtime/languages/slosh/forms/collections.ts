// The primitive forms that build, read and change collections.

import {
  direct,
  Foreign,
  itemsAndTail,
  listOf,
  MAX_LIST_LENGTH,
  Pair,
  properItems,
  wrongCount,
  type Procedure,
  type Site,
} from "../../../index.ts";
import { asInt, fail, wrongType } from "../values/errors.ts";
import { charsIn } from "../values/graphemes.ts";
import { brief, textOf } from "../values/print.ts";
import {
  char,
  ErrorValue,
  isTruthy,
  Keyword,
  keyOf,
  keyword,
  stringOf,
  Text,
  UNSET,
  type HashMap,
  type Value,
} from "../values/value.ts";

export function asVector(value: Value, who: string, at: Site): Value[] {
  return Array.isArray(value) ? value : wrongType(who, "a vector", value, at);
}

export function asMap(value: Value, who: string, at: Site): HashMap {
  return value instanceof Map ? value : wrongType(who, "a map", value, at);
}

/** Checks for a mutable string. */
export function asText(value: Value, who: string, at: Site): Text {
  if (typeof value === "string")
    fail("rt", `${who}: a string literal cannot be changed`, at, "make a new string from it with `str`");
  return value instanceof Text ? value : wrongType(who, "a string", value, at);
}

/** The elements of a vector, list or nil, or undefined for other values. A dotted tail counts as the last element. */
export function elementsOf(value: Value): readonly Value[] | undefined {
  if (Array.isArray(value)) return value;
  if (value !== null && !(value instanceof Pair)) return undefined;
  const { items, tail } = itemsAndTail(value);
  if (tail !== null) items.push(tail);
  return items;
}

export function asSequence(value: Value, who: string, at: Site): readonly Value[] {
  return elementsOf(value) ?? wrongType(who, "a list or a vector", value, at);
}

export function car(value: Value, at: Site): Value {
  if (value instanceof Pair) return value.car;
  return value === null ? null : value instanceof ErrorValue ? value.key : wrongType("car", "a pair", value, at);
}

export function cdr(value: Value, at: Site): Value {
  if (value instanceof Pair) return value.cdr;
  return value === null ? null : value instanceof ErrorValue ? value.data : wrongType("cdr", "a pair", value, at);
}

function pairToChange(value: Value, who: string, at: Site): Pair {
  return value instanceof Pair ? value : value === null ? new Pair(null, null) : wrongType(who, "a pair", value, at);
}

export function replaceCar(pair: Value, car: Value, at: Site): Pair {
  return Object.assign(pairToChange(pair, "xar!", at), { car });
}

export function replaceCdr(pair: Value, cdr: Value, at: Site): Pair {
  return Object.assign(pairToChange(pair, "xdr!", at), { cdr });
}

export function listAppend(lists: Value[], at: Site): Value {
  const last = itemsAndTail(lists.at(-1) ?? null);
  const others = lists
    .slice(0, -1)
    .flatMap((list) => properItems(list) ?? wrongType("list-append", "a list", list, at));
  return listOf(others, listOf(last.items, last.tail));
}

/** What `~@` inserts. */
export function spliced(list: Value, at: Site): Value[] {
  const hint = Array.isArray(list) ? "a vector must first go through `vec->list`" : undefined;
  return properItems(list) ?? fail("rt", `~@: expected a list, got ${brief(list)}`, at, hint);
}

/** No copy is needed, since each call has a fresh array of arguments. */
export function vector(items: Value[]): Value[] {
  return items;
}

export function makeHash(items: Value[], at: Site): HashMap {
  if (items.length % 2 === 1) fail("rt", "make-hash: a key has no value", at);
  const map: HashMap = new Map();
  for (let index = 0; index < items.length; index += 2) map.set(keyOf(items[index]), items[index + 1]);
  return map;
}

export function checkLength(length: number, who: string, at: Site): number {
  return length >= 0 && length <= MAX_LIST_LENGTH
    ? length
    : fail("rt", `${who}: a vector cannot have ${length} elements`, at);
}

export function makeVector(count: Value, fill: Value, at: Site): Value[] {
  const length = count === undefined ? 0 : checkLength(asInt(count, "make-vec", at), "make-vec", at);
  return fill === undefined ? [] : new Array<Value>(length).fill(fill);
}

export function push(target: Value, item: Value, at: Site): Value {
  asVector(target, "vec-push!", at).push(item);
  return target;
}

export function pop(target: Value, at: Site): Value {
  const items = asVector(target, "vec-pop!", at);
  return items.length > 0 ? items.pop() : fail("rt", "vec-pop!: the vector is empty", at);
}

export function clear(target: Value, at: Site): Value {
  if (Array.isArray(target)) target.length = 0;
  else if (target instanceof Map) target.clear();
  else if (stringOf(target) !== undefined) asText(target, "clear!", at).text = "";
  else wrongType("clear!", "a vector, a map or a string", target, at);
  return target;
}

export function length(value: Value): number {
  if (Array.isArray(value)) return value.length;
  const chars = charsIn(value);
  if (chars !== undefined) return chars.length;
  if (value instanceof Map) return value.size;
  return value instanceof Pair ? itemsAndTail(value).items.length : Number(isTruthy(value));
}

function pairAt(list: Pair, index: number): Pair | undefined {
  let pair: Value = index < 0 ? null : list;
  for (let left = index; left > 0 && pair instanceof Pair; left--) pair = pair.cdr;
  return pair instanceof Pair ? pair : undefined;
}

export function get(collection: Value, key: Value, at: Site): Value {
  const item = Array.isArray(collection) && typeof key === "number" ? collection[key] : undefined;
  return item === undefined ? getSlowly(collection, key, at) : item;
}

function getSlowly(collection: Value, key: Value, at: Site): Value {
  const orMissing = (item: Value, data: Value): Value =>
    item === undefined ? new ErrorValue(keyword("vm-missing"), data) : item;
  if (collection instanceof Map) return orMissing(collection.get(keyOf(key)), key);
  if (collection instanceof ErrorValue) return collection;
  if (collection instanceof Foreign)
    return orMissing(collection.member(key instanceof Keyword ? key.name : textOf(key)), key);
  if (collection instanceof Pair) return orMissing(pairAt(collection, asInt(key, "get", at))?.car, key);
  const text = charsIn(collection);
  const items = text ?? collection;
  if (text === undefined && !Array.isArray(items))
    wrongType("get", "a vector, a string, a list or a map", collection, at);
  const [all, given] = [items as ArrayLike<Value>, asInt(key, "get", at)];
  const item = all[given < 0 ? given + all.length : given];
  return orMissing(item !== undefined && text !== undefined ? char(item as string) : item, key);
}

/** Implements `(set! (get collection key) value)`. */
export function store(value: Value, collection: Value, key: Value, at: Site): Value {
  if (collection instanceof Map) return (collection.set(keyOf(key), value), value);
  if (!Array.isArray(collection) && !(collection instanceof Pair))
    wrongType("set!", "a vector, a list or a map", collection, at);
  const given = asInt(key, "set!", at);
  const outOfRange = (): never => fail("rt", `set!: there is no element ${given}`, at);
  if (collection instanceof Pair) return ((pairAt(collection, given) ?? outOfRange()).car = value);
  const index = given < 0 ? given + collection.length : checkLength(given, "set!", at);
  if (index < 0) outOfRange();
  while (collection.length < index) collection.push(null);
  return (collection[index] = value);
}

/** Returns the function to call. Calling a collection looks up a key; for any other value, the call throws. */
export function callable(value: Value): Procedure {
  return typeof value === "function" ? (value as Procedure) : lookupProcedure(value);
}

const UNSET_HINT = "its definition has not run yet; a macro can call only the functions of earlier top-level forms";

function lookupProcedure(collection: Value): Procedure {
  return direct((at, ...args: Value[]) => {
    const isList = collection instanceof Pair;
    if (!isList && !(collection instanceof Map) && !Array.isArray(collection))
      fail("rt", `${brief(collection)} cannot be called`, at, collection === UNSET ? UNSET_HINT : undefined);
    if (args.length < 1 || args.length > (isList ? 1 : 2))
      wrongCount(brief(collection), 1, isList ? 1 : 2, args.length, at);
    const [key, fallback = null] = args;
    if (isList)
      return (pairAt(collection, asInt(key, "a list", at)) ?? fail("rt", `the list has no element ${key}`, at)).car;
    const item = collection instanceof Map ? collection.get(keyOf(key)) : collection.at(asInt(key, "a vector", at));
    return item === undefined ? fallback : item;
  });
}

/** The arguments that `apply` passes on: its last is spread, if it is a sequence. */
export function appliedArguments(first: Value, others: Value): Value[] {
  const given = [first, ...itemsAndTail(others).items];
  const last = given.pop();
  return [...given, ...(elementsOf(last) ?? [last])];
}
