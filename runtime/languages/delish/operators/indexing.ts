// `$a[i]`, `$a[i..j]` and `?.`. An index reads only data, and never calls a function.

import { raise, sliceText, textLength, type Int, type Site } from "../../../index.ts";
import { toText } from "../conversions/display.ts";
import { decimalOf } from "../numbers/decimal.ts";
import { intOf } from "../numbers/integer.ts";
import { Dict } from "../values/dict.ts";
import { isEmptyArray } from "../values/empty.ts";
import { List } from "../values/list.ts";
import { aType, boxed, quoted, typeOf, type TypeName, type Value } from "../values/value.ts";
import { lacksMember, setMember, throwNoMember } from "./members.ts";

export function itemAt(value: Value, key: Value, at: Site): Value {
  if (value instanceof List && typeof key === "number") return value.items.at(key) ?? null;
  if (value instanceof Dict) return fieldOf(value, keyText(key, at), at);
  if (isEmptyArray(value) && intOf(key) === undefined) return fieldOf(new Dict(new Map()), keyText(key, at), at);
  const box = boxed(value);
  if (box?.type === "JavaScript") return box.read(keyText(key, at), at);
  const sequence = sequenceOf(value, at);
  const index = Number(intOf(key) ?? throwWrongIndex(value, key, at));
  if (typeof sequence !== "string") return sequence.at(index) ?? null;
  return index < 0 && -index > textLength(sequence)
    ? null
    : sliceText(sequence, index, index === -1 ? undefined : index + 1) || null;
}

function keyText(key: Value, at: Site): string {
  return typeof key === "string" ? key : key === null ? raise("an index cannot be None", at) : toText(key, at);
}

function fieldOf(object: Dict, key: string, at: Site): Value {
  const field = object.fields.get(key);
  if (field !== undefined) return field;
  if (!object.has(key)) throwNoMember(object, key, at);
  raise(`${quoted(key)} is a function member, and an index reads only data`, at, "to call it, write `$o.$key`");
}

function sequenceOf(value: Value, at: Site): Value[] | string {
  if (value instanceof List) return value.items;
  if (typeOf(value) === "String") return String(value);
  const hint = typeOf(value) === "Result" ? "index its `.lines`, its `.words` or its `.text`" : undefined;
  return raise(`${aType(value)} cannot be indexed in this way`, at, hint);
}

function throwWrongIndex(value: Value, key: Value, at: Site): never {
  const hint =
    key instanceof List
      ? "for a slice, write the range itself: `$a[1..2]`"
      : typeOf(key) === "String"
        ? "cast text to a number first: `Integer($x)`"
        : undefined;
  raise(`${aType(value)}'s index must be an Integer, not ${aType(key)}`, at, hint);
}

/** An end that is left out is `undefined`. */
export function slice(value: Value, from: Int | undefined, to: Int | undefined, isInclusive: boolean, at: Site): Value {
  const sequence = sequenceOf(value, at);
  const start = Number(from ?? 0);
  const end = to === undefined || (isInclusive && to === -1) ? undefined : Number(to) + Number(isInclusive);
  return typeof sequence === "string" ? sliceText(sequence, start, end) : new List(sequence.slice(start, end));
}

export function setItem(value: Value, key: Value, item: Value, at: Site): void {
  setMember(value, key === null ? keyText(key, at) : key, item, at);
}

/** Whether `|=` should assign to an index. */
export function lacksItem(value: Value, key: Value, at: Site): boolean {
  return value instanceof Dict
    ? lacksMember(value, keyText(key, at), at)
    : isEmptyArray(value) || itemAt(value, key, at) === null;
}

/** What `$counts[$key] += operand` starts from. */
export function itemToUpdate(value: Value, key: Value, operand: Value, at: Site): Value {
  const isMissing = value instanceof Dict ? !value.has(keyText(key, at)) : isEmptyArray(value);
  if (!isMissing) return itemAt(value, key, at);
  if (typeof operand === "number" || decimalOf(operand)) return 0;
  raise(
    `the Object has no key ${quoted(keyText(key, at))}`,
    at,
    "only a number starts from 0: write `$o[$key] |= …` first",
  );
}

/** Whether `?.` or `?[` ends its chain. `owners` are the types that have a function of that name. */
export function lacks(value: Value, key: Value, owners: readonly TypeName[], at: Site): boolean {
  if (value instanceof Dict) return key === null || !value.has(toText(key, at));
  if (owners.includes(typeOf(value))) return false;
  const box = boxed(value);
  if (box?.type === "JavaScript") return !(toText(key, at) in Object(box.value));
  const index = intOf(key);
  const length = box?.type === "Array" ? box.items.length : typeof value === "string" ? textLength(value) : 0;
  return index === undefined || index >= length || index < -length;
}
