// The functions of Array.

import { MAX_LIST_LENGTH, narrow, raise, type Int, type Site } from "../../../index.ts";
import { add } from "../operators/arithmetic.ts";
import type { Callable } from "../values/callable.ts";
import { asNumber } from "../conversions/checks.ts";
import { compare, equal, ValueSet } from "../operators/comparison.ts";
import { toText } from "../conversions/display.ts";
import { isTrue } from "../conversions/truth.ts";
import { List } from "../values/list.ts";
import type { Value } from "../values/value.ts";

/** It may be one past the greatest Integer, where it ends a loop. */
export function successor(value: Int): Int {
  return typeof value === "number" && value < Number.MAX_SAFE_INTEGER ? value + 1 : narrow(BigInt(value) + 1n);
}

/** The last Integer of `0..<$n`. */
export function predecessor(value: Int): Int {
  return narrow(BigInt(value) - 1n);
}

/** A lazy, inclusive range of Integers. */
class Range implements IterableIterator<Int> {
  constructor(
    private value: Int,
    private readonly last: Int,
  ) {}

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<Int> {
    const { value } = this;
    this.value = successor(value);
    return { done: value > this.last, value } as IteratorResult<Int>;
  }
}

export function range(from: Int | undefined, to: Int): Iterable<Int> {
  return new Range(from ?? 1, to);
}

export function sequence(from: Int | undefined, to: Int, at: Site): List {
  const length = BigInt(to) - BigInt(from ?? 1) + 1n;
  if (length > MAX_LIST_LENGTH) {
    raise(`an Array of ${length} Integers is too long`, at, "a range directly after `for … in` has no such limit");
  }
  return new List([...range(from, to)]);
}

export function join({ items }: List, separator: string | undefined, at: Site): string {
  const texts = items.every((item) => typeof item === "string") ? items : items.map((item) => toText(item, at));
  return texts.join(separator ?? "");
}

export function copyOfList({ items }: List): List {
  return new List(items.slice());
}

export function listLength({ items }: List): number {
  return items.length;
}

export function first({ items }: List): Value {
  return items[0] ?? null;
}

export function last({ items }: List): Value {
  return items.at(-1) ?? null;
}

export function containsItem(list: List, wanted: Value, at: Site): boolean {
  return indexOfItem(list, wanted, at) !== null;
}

export function indexOfItem({ items }: List, wanted: Value, at: Site): number | null {
  const index = items.findIndex((item) => equal(item, wanted, at));
  return index < 0 ? null : index;
}

export function sliceList({ items }: List, start: Int, end: Int | undefined): List {
  return new List(items.slice(Number(start), end === undefined ? end : Number(end)));
}

export function reverse({ items }: List): List {
  return new List(items.toReversed());
}

export function unique({ items }: List, at: Site): List {
  const seen = new ValueSet(at);
  return new List(items.filter((item) => seen.add(item)));
}

export function sum({ items }: List, at: Site): Value {
  for (const item of items) if (typeof item !== "number") asNumber(item, "each item of Array.sum", at);
  return items.reduce((total, item) => add(total, item, at), 0);
}

export function min({ items }: List, at: Site): Value {
  return items.reduce((least, item) => (compare(item, least, at) < 0 ? item : least), items[0] ?? null);
}

export function max({ items }: List, at: Site): Value {
  return items.reduce((most, item) => (compare(item, most, at) > 0 ? item : most), items[0] ?? null);
}

// A callback may change the Array, so these iterate over a copy. Each has an async variant, which the compiler chooses
// when the callback is async.

export function map({ items }: List, fn: Callable, at: Site): List {
  return new List(items.slice().map((item) => fn(at, item)));
}

export async function mapAsync({ items }: List, fn: Callable, at: Site): Promise<List> {
  const results: Value[] = [];
  for (const item of items.slice()) results.push(await fn(at, item));
  return new List(results);
}

export function filter({ items }: List, fn: Callable, at: Site): List {
  return new List(items.slice().filter((item) => isTrue(fn(at, item), at)));
}

export async function filterAsync({ items }: List, fn: Callable, at: Site): Promise<List> {
  const kept: Value[] = [];
  for (const item of items.slice()) if (isTrue(await fn(at, item), at)) kept.push(item);
  return new List(kept);
}

export function reduce({ items }: List, start: Value, fn: Callable, at: Site): Value {
  return items.slice().reduce((accumulator, item) => fn(at, accumulator, item), start);
}

export async function reduceAsync({ items }: List, start: Value, fn: Callable, at: Site): Promise<Value> {
  let accumulator = start;
  for (const item of items.slice()) accumulator = await fn(at, accumulator, item);
  return accumulator;
}

export function sort(list: List, key: Callable | undefined, at: Site): List {
  if (!key) return new List(list.items.toSorted((left, right) => compare(left, right, at)));
  const copy = copyOfList(list);
  return sortByKeys(copy, map(copy, key, at), at);
}

export async function sortAsync(list: List, key: Callable, at: Site): Promise<List> {
  const copy = copyOfList(list);
  return sortByKeys(copy, await mapAsync(copy, key, at), at);
}

function sortByKeys({ items }: List, { items: keys }: List, at: Site): List {
  const order = Array.from(items.keys()).sort((left, right) => compare(keys[left], keys[right], at));
  return new List(order.map((index) => items[index]));
}
