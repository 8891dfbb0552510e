// The functions of Object.

import type { Site } from "../../../index.ts";
import { toText } from "../conversions/display.ts";
import { writeJson } from "../json/write.ts";
import type { Dict } from "../values/dict.ts";
import { List } from "../values/list.ts";
import type { Value } from "../values/value.ts";

export function keys({ fields }: Dict): List {
  return new List([...fields.keys()]);
}

export function values({ fields }: Dict): List {
  return new List([...fields.values()]);
}

export function dictSize({ fields }: Dict): number {
  return fields.size;
}

export function hasKey(dict: Dict, key: Value, at: Site): boolean {
  return dict.has(toText(key, at));
}

export function getKey({ fields }: Dict, key: Value, fallback: Value | undefined, at: Site): Value {
  const value = fields.get(toText(key, at));
  return value === undefined ? (fallback ?? null) : value;
}

export function toJson(value: Value, pretty: boolean | undefined, at: Site): string {
  return writeJson(value, pretty === true, at);
}
