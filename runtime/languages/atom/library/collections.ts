// Atom's built-ins for lists, tables and strings.

import { EMPTY, isInteger, raise, seq, Seq, sliceText, splitAtMatches, textLength, type Site } from "../../../index.ts";
import { add, multiply } from "../values/operators.ts";
import { textOf } from "../values/print.ts";
import { Table } from "../values/table.ts";
import { asList, asString, asTable, Path, wrongType, type Value } from "../values/value.ts";

/** The elements of a list in a fresh array, for a loop or a higher-order built-in such as `map`. */
export function elementsOf(value: Value, who: string, at: Site): Value[] {
  return asList(value, who, at).toArray();
}

export function collect(items: Value[], item: Value): void {
  items.push(item);
}

export function length(value: Value, at: Site): number {
  if (value instanceof Seq) return value.length;
  if (typeof value === "string") return textLength(value);
  if (value instanceof Table) return value.size;
  return value instanceof Path
    ? value.components.length
    : wrongType("len", "a list, a table, a string or a path", value, at);
}

export function reverse(value: Value, at: Site): Value {
  return typeof value === "string" ? Array.from(value).reverse().join("") : seq(elementsOf(value, "rev", at).reverse());
}

export function split(value: Value, separator: Value, at: Site): Seq {
  return seq(splitAtMatches(asString(value, "split", at), textOf(separator)));
}

export function join(list: Value, separator: Value, at: Site): string {
  return elementsOf(list, "join", at).map(textOf).join(textOf(separator));
}

export function sort(list: Value, at: Site): Seq {
  const integers = elementsOf(list, "sort", at).map((item) =>
    isInteger(item) ? item : wrongType("sort", "integers", item, at),
  );
  return seq(integers.sort((left, right) => (left < right ? -1 : Number(left > right))));
}

export function push(list: Value, item: Value, at: Site): Seq {
  return asList(list, "push", at).pushed(item);
}

export function pop(value: Value, at: Site): Value {
  if (typeof value === "string") return value === "" ? null : sliceText(value, -1, undefined);
  if (value instanceof Path) return value.parent;
  const list = asList(value, "pop", at);
  return list.length === 0 ? null : list.at(list.length - 1);
}

export function head(value: Value, at: Site): Value {
  const list = asList(value, "head", at);
  return list.length > 0 ? list.at(0) : raise("an empty list has no head", at);
}

export function tail(value: Value, at: Site): Seq {
  const list = asList(value, "tail", at);
  return list.length > 0 ? list.slice(1) : EMPTY;
}

export function zip(first: Value, second: Value, at: Site): Seq {
  const [left, right] = [asList(first, "zip", at), asList(second, "zip", at)];
  return seq(
    Array.from({ length: Math.min(left.length, right.length) }, (_, index) => seq([left.at(index), right.at(index)])),
  );
}

export function keys(value: Value, at: Site): Seq {
  return seq([...asTable(value, "keys", at).keys]);
}

export function values(value: Value, at: Site): Seq {
  const source = asTable(value, "vals", at);
  return seq(source.keys.map((key) => source.get(key)));
}

export function insert(target: Value, key: Value, value: Value, at: Site): Table {
  return asTable(target, "insert", at).with(asString(key, "insert", at), value);
}

export function remove(target: Value, key: Value, at: Site): Table {
  return asTable(target, "remove", at).with(asString(key, "remove", at), undefined);
}

export function sum(list: Value, at: Site): Value {
  return elementsOf(list, "sum", at).reduce((total, item) => add(total, item, at), 0);
}

export function product(list: Value, at: Site): Value {
  return elementsOf(list, "prod", at).reduce((total, item) => multiply(total, item, at), 1);
}
