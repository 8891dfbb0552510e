// Risp's pairs and lists, type predicates and equality.

import { equalNested, listOf, Pair, properItems, type Site } from "../../../index.ts";
import { wrongType } from "../values/errors.ts";

function asPair(value: unknown, at: Site): Pair {
  return value instanceof Pair ? value : wrongType("a pair", value, at);
}

export function elementsOf(list: unknown, at: Site): unknown[] {
  return properItems(list) ?? wrongType("a list", list, at);
}

export function car(pair: unknown, at: Site): unknown {
  return asPair(pair, at).car;
}

export function cdr(pair: unknown, at: Site): unknown {
  return asPair(pair, at).cdr;
}

export function setCar(pair: unknown, value: unknown, at: Site): unknown {
  return (asPair(pair, at).car = value);
}

export function setCdr(pair: unknown, value: unknown, at: Site): unknown {
  return (asPair(pair, at).cdr = value);
}

export function length(list: unknown, at: Site): number {
  return elementsOf(list, at).length;
}

export function append(lists: unknown[], at: Site): unknown {
  const copies = lists.map((list) => elementsOf(list, at));
  return listOf(copies.slice(0, -1).flat(), lists.at(-1) ?? null);
}

export function reversed(list: unknown, at: Site): unknown {
  return listOf(elementsOf(list, at).reverse());
}

/** The arguments of each call that `map` makes, as a list of JavaScript arrays. */
export function rowsOf(first: unknown, others: unknown[], at: Site): unknown {
  const columns = [first, ...others].map((list) => elementsOf(list, at));
  const count = Math.min(...columns.map((column) => column.length));
  return listOf(Array.from({ length: count }, (_, row) => columns.map((column) => column[row])));
}

export function asFunction(value: unknown, at: Site): unknown {
  return typeof value === "function" ? value : wrongType("a function", value, at);
}

export function isProcedure(value: unknown): boolean {
  return typeof value === "function";
}

export function eq(left: unknown, right: unknown): boolean {
  return left === right;
}

export function equal(first: unknown, second: unknown): boolean {
  return equalNested(first, second, compareShallow);
}

function compareShallow(left: unknown, right: unknown, pending: unknown[]): boolean {
  if (left === right) return true;
  return left instanceof Pair && right instanceof Pair && pending.push(left.cdr, right.cdr, left.car, right.car) > 0;
}
