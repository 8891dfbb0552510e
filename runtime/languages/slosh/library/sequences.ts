// slosh's functions on lists, vectors and maps.

import { itemsAndTail, listOf, nextDepth, Pair, type Site } from "../../../index.ts";
import { asMap, asSequence, asVector, elementsOf } from "../forms/collections.ts";
import { equal } from "../values/equality.ts";
import { asInt, asOption, fail, wrongType } from "../values/errors.ts";
import { keyOf, type Value } from "../values/value.ts";

export function first(sequence: Value, at: Site): Value {
  if (sequence instanceof Pair) return sequence.car;
  const items = asSequence(sequence, "first", at);
  return items.length === 0 ? sequence : items[0];
}

export function rest(sequence: Value, at: Site): Value {
  if (sequence instanceof Pair) return sequence.cdr;
  const items = asSequence(sequence, "rest", at);
  return items.length === 0 ? sequence : items.slice(1);
}

export function last(sequence: Value, at: Site): Value {
  return asSequence(sequence, "last", at).at(-1) ?? null;
}

export function butLast(sequence: Value, at: Site): Value {
  const items = asSequence(sequence, "butlast", at);
  return Array.isArray(sequence) && items.length > 0 ? items.slice(0, -1) : listOf(items.slice(0, -1));
}

export function reverse(sequence: Value, at: Site): Value[] {
  return asSequence(sequence, "reverse", at).toReversed();
}

export function flatten(values: readonly Value[], at: Site): Value[] {
  const leaves: Value[] = [];
  const gather = (value: Value, depth: number): void => {
    const items = elementsOf(value);
    if (items) for (const item of items) gather(item, nextDepth(depth, at));
    else leaves.push(value);
  };
  for (const value of values) gather(value, 0);
  return leaves;
}

export function toVector(value: Value): Value[] {
  return elementsOf(value)?.slice() ?? [value];
}

export function toList(value: Value): Value {
  return listOf(elementsOf(value) ?? [value]);
}

export function vectorToList(items: Value, at: Site): Value {
  return listOf(asVector(items, "vec->list", at));
}

export function isIn(sequence: Value, wanted: Value, at: Site): boolean {
  const holds = (item: Value): boolean => equal(item, wanted) || (elementsOf(item)?.some(holds) ?? false);
  return asSequence(sequence, "in?", at).some(holds);
}

export function occurrences(sequence: Value, wanted: Value, at: Site): number {
  return asSequence(sequence, "occurs", at).reduce((count: number, item) => count + Number(equal(item, wanted)), 0);
}

export function substitute(list: Value, old: Value, replacement: Value, option: Value, at: Site): Value {
  if (list !== null && !(list instanceof Pair)) wrongType("nsubstitute!", "a list", list, at);
  if (option !== undefined) asOption(option, ["first"], "nsubstitute!", at);
  // The loop counts the pairs, since the list may be cyclic.
  for (let pair = list!, left = itemsAndTail(list).items.length; left > 0; pair = pair.cdr as Pair, left--) {
    if (!equal(pair.car, old)) continue;
    pair.car = replacement;
    if (option !== undefined) break;
  }
  return list;
}

/** An Int from `least` to `most`. */
export function asIndex(value: Value, least: number, most: number, who: string, at: Site): number {
  const index = asInt(value, who, at);
  if (index >= least && index <= most) return index;
  fail("rt", `${who}: ${index} is out of range${most < least ? "" : ` (${least} to ${most})`}`, at);
}

export function slice(target: Value, start: Value, end: Value, at: Site): Value[] {
  const items = asVector(target, "vec-slice", at);
  const from = asIndex(start, 0, items.length, "vec-slice", at);
  return items.slice(from, end === undefined ? end : asIndex(end, from, items.length, "vec-slice", at));
}

export function insert(target: Value, index: Value, item: Value, at: Site): Value {
  const items = asVector(target, "vec-insert!", at);
  items.splice(asIndex(index, 0, items.length, "vec-insert!", at), 0, item);
  return items;
}

export function remove(target: Value, index: Value, at: Site): Value {
  const items = asVector(target, "vec-remove!", at);
  items.splice(asIndex(index, 0, items.length - 1, "vec-remove!", at), 1);
  return items;
}

export function clearVector(target: Value, at: Site): Value {
  asVector(target, "vec-clear!", at).length = 0;
  return target;
}

export function keys(map: Value, at: Site): Value[] {
  return [...asMap(map, "hash-keys", at).keys()];
}

export function hasKey(map: Value, key: Value, at: Site): boolean {
  return asMap(map, "hash-haskey?", at).has(keyOf(key));
}

export function removeKey(target: Value, key: Value, at: Site): Value {
  const map = asMap(target, "hash-remove!", at);
  const removed = map.get(keyOf(key)) ?? null;
  map.delete(keyOf(key));
  return removed;
}

export function clearMap(map: Value, at: Site): null {
  asMap(map, "hash-clear!", at).clear();
  return null;
}
