// Pairs and symbols, the data that Lisp code is made of. The empty list is `null`.

import { current } from "../../tasks/task.ts";

export class Pair {
  constructor(
    public car: unknown,
    public cdr: unknown,
  ) {}
}

export class Sym {
  constructor(readonly name: string) {}
}

/** Symbols are immutable, so all runs can share this table. */
const symbols = /* @__PURE__ */ new Map<string, Sym>();

export function symbol(name: string): Sym {
  let found = symbols.get(name);
  if (!found) symbols.set(name, (found = new Sym(name)));
  return found;
}

/** A symbol that no source text can spell, since a token never holds a `;`. */
export function gensym(): Sym {
  const { gensyms } = current.run;
  return symbol(`g;${gensyms.prefix}${++gensyms.count}`);
}

/** Whether the value is a symbol from `gensym`. */
export function isGenerated(value: unknown): boolean {
  return value instanceof Sym && value.name.startsWith("g;");
}

export function cons(car: unknown, cdr: unknown): Pair {
  return new Pair(car, cdr);
}

export function listOf(items: readonly unknown[], tail: unknown = null): unknown {
  let list = tail;
  for (let index = items.length - 1; index >= 0; index--) list = new Pair(items[index], list);
  return list;
}

/**
 * The cars of a chain of pairs, and its final cdr. For a cyclic list, `tail` is one of its pairs (Brent's algorithm).
 */
export function itemsAndTail(list: unknown): { items: unknown[]; tail: unknown } {
  const items: unknown[] = [];
  let tail = list;
  for (let marker: unknown, nextMark = 8; tail instanceof Pair && tail !== marker; tail = tail.cdr) {
    if (items.push(tail.car) === nextMark) [marker, nextMark] = [tail, 2 * nextMark];
  }
  return { items, tail };
}

/** The items of a proper list; undefined for anything else. */
export function properItems(list: unknown): unknown[] | undefined {
  const { items, tail } = itemsAndTail(list);
  return tail === null ? items : undefined;
}

export function isList(value: unknown): boolean {
  return itemsAndTail(value).tail === null;
}

export function isNull(value: unknown): boolean {
  return value === null;
}

export function isBoolean(value: unknown): boolean {
  return typeof value === "boolean";
}

export function isPair(value: unknown): boolean {
  return value instanceof Pair;
}

export function isSymbol(value: unknown): boolean {
  return value instanceof Sym;
}
