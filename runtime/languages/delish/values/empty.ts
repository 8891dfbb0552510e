// `[]` is both an empty Array and an empty Object. It is an Array until it is given a named key.

import { current } from "../../../index.ts";
import { Dict } from "./dict.ts";
import { List } from "./list.ts";
import type { Value } from "./value.ts";

export function isEmptyArray(value: Value): value is List {
  return value instanceof List && value.items.length === 0;
}

/** For a function that takes only an Object. */
export function emptyAsObject(value: Value): Value {
  return isEmptyArray(value) ? new Dict(new Map()) : value;
}

/** Changes an empty Array itself, so that all who hold it see the key that follows. The compiler's types allow for this. */
export function turnIntoObject(list: List): Dict {
  const become = <T extends object>(model: T): T =>
    Object.assign(Object.setPrototypeOf(list, Object.getPrototypeOf(model) as object) as T, model);
  current.journal?.set(list, () => (Reflect.deleteProperty(list, "items"), become(new List([]))));
  // In `$a.join (f $a)`, `join` has already taken it for an Array when `f` changes it.
  return Object.assign(become(new Dict(new Map())), { items: [] });
}
