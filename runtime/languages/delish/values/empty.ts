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

/** Converts an empty Array in place, so that every holder sees the key to be added. Type inference allows for this. */
export function turnIntoObject(list: List): Dict {
  const become = <T extends object>(model: T): T =>
    Object.assign(Object.setPrototypeOf(list, Object.getPrototypeOf(model) as object) as T, model);
  current.journal?.set(list, () => (Reflect.deleteProperty(list, "items"), become(new List([]))));
  // `items` stays readable: in `$a.join (f $a)`, `join` has already been chosen for an Array when `f` converts it.
  return Object.assign(become(new Dict(new Map())), { items: [] });
}
