// What `for` goes through.

import { linesOf, probe, raise, splitLines, type Site } from "../../../index.ts";
import { splitFields } from "../library/string.ts";
import { intOf } from "../numbers/integer.ts";
import { namesIn } from "../system/folder.ts";
import { aType, boxed, type Value } from "../values/value.ts";

type Entry = [key: Value, item: Value];

/** A snapshot of the items that `for` visits, so the loop's body may change the collection. */
export function itemsOf(value: Value, at: Site): Value[] {
  if (typeof value === "string") return splitFields(value).items;
  const box = boxed(value);
  switch (box?.type) {
    case "Array":
      return box.items.slice();
    case "Object":
      return [...box.fields.keys()];
    case "String":
      return splitFields(box.text).items;
    case "Path":
      return namesIn(box.text, at);
    case "Result":
      return splitLines(box.out(at));
    default: {
      const hint = intOf(value) === undefined ? undefined : "to count, write `for $i in 1..N`";
      return raise(`\`for\` cannot go through ${aType(value)}`, at, hint);
    }
  }
}

export function itemsOrLinesOf(value: Value, at: Site): Iterable<Value> | AsyncIterable<Value> {
  const box = boxed(value);
  return box?.type === "Stream" ? linesOf(box, at) : itemsOf(value, at);
}

/** Under `strict`, a Path that `for` goes through must be a folder. */
export function iterable(value: Value, at: Site): Value {
  const box = boxed(value);
  if (box?.type !== "Path") return value;
  const stats = probe(box.text);
  if (!stats)
    raise(
      `\`for\` cannot go through ${box}: there is no such folder`,
      at,
      'for a pattern, write `Path.glob FOLDER "*.txt"`',
    );
  return stats.isDirectory()
    ? value
    : raise(`\`for\` cannot go through ${box}: it is a file`, at, "for its lines, add `.lines`");
}

/** For two variables: an Object's keys with their values, or else the items with their indexes. */
export function entriesOf(value: Value, at: Site): Iterable<Entry> {
  const box = boxed(value);
  return box?.type === "Object" ? [...box.fields] : itemsOf(value, at).entries();
}

export function entriesOrLinesOf(value: Value, at: Site): Iterable<Entry> | AsyncIterable<Entry> {
  const box = boxed(value);
  return box?.type === "Stream" ? numberedLines(linesOf(box, at)) : entriesOf(value, at);
}

export function* numbered(items: Iterable<Value>): Iterable<Entry> {
  let index = 0;
  for (const item of items) yield [index++, item];
}

export function numberedLines(lines: AsyncIterable<Value> | Iterable<Value>): AsyncIterable<Entry> {
  const inner = Symbol.asyncIterator in lines ? lines[Symbol.asyncIterator]() : lines[Symbol.iterator]();
  let index = 0;
  const iterator: AsyncIterator<Entry> = {
    async next() {
      const step = await inner.next();
      return step.done ? step : { value: [index++, step.value] };
    },
    async return() {
      await inner.return?.();
      return { done: true, value: undefined };
    },
  };
  return { [Symbol.asyncIterator]: () => iterator };
}

/** Adapts the pass of a parallel loop with two variables. */
export function takingEntry(pass: (...entry: Entry) => unknown): (entry: Entry) => unknown {
  return (entry) => pass(...entry);
}
