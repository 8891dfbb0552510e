// Describes slosh's values for conversion to and from JavaScript. Keywords, symbols and chars become strings, and an
// object's keys stay strings.

import { Pair, Sym, type ValueAdapter } from "../../../index.ts";
import { elementsOf } from "../forms/collections.ts";
import { textOf } from "./print.ts";
import { Char, ErrorValue, Keyword, Text, type Value } from "./value.ts";

function plainText(value: Value): string {
  return value instanceof Keyword ? value.name : textOf(value);
}

export const ADAPTER: ValueAdapter = {
  items: (value) => (Array.isArray(value) || value instanceof Pair ? elementsOf(value) : undefined),
  entries(value) {
    if (value instanceof ErrorValue) return Object.entries({ error: value.key, data: value.data });
    return value instanceof Map ? Array.from(value, ([key, item]) => [plainText(key), item] as const) : undefined;
  },
  text: (value) => ([Text, Char, Keyword, Sym].some((type) => value instanceof type) ? plainText(value) : undefined),
  list: (items) => items,
  table: (entries) => new Map(entries),
};
