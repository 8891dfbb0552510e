// Destructuring for `[…]` and `{…}` patterns. A missing element or key is returned as `undefined`.

import { isInteger, listOf, type Site } from "../../../index.ts";
import { asSequence, elementsOf } from "./collections.ts";
import { identical } from "../values/equality.ts";
import { fail, wrongType } from "../values/errors.ts";
import { display } from "../values/print.ts";
import { keyOf, stringOf, type Value } from "../values/value.ts";

export function unpack(value: Value, least: number, most: number, at: Site): readonly Value[] {
  const items = asSequence(value, "a `[…]` pattern", at);
  if (items.length >= least && items.length <= most) return items;
  const expected = least === most ? least : items.length < least ? `at least ${least}` : `at most ${most}`;
  return fail("destructure", `the pattern takes ${expected} elements, and there are ${items.length}`, at);
}

export function element(items: readonly Value[], index: number): Value {
  return items[index];
}

export function elementsFrom(items: readonly Value[], index: number): Value {
  return listOf(items.slice(index));
}

export function field(source: Value, key: Value, at: Site): Value {
  if (source instanceof Map) return source.get(keyOf(key));
  const items = elementsOf(source) ?? wrongType("a `{…}` pattern", "a map, a list or a vector", source, at);
  if (isInteger(key)) return items[Number(key)];
  const index = items.findIndex((item) => identical(stringOf(item) ?? item, stringOf(key) ?? key));
  return index < 0 ? undefined : items[index + 1];
}

export function missingField(key: Value, at: Site): never {
  fail("destructure", `there is no ${display(key)}, and the pattern has no default for it`, at);
}
