// Reads, calls and assigns an Array's items and an Object's keys. Type functions such as `.len` are resolved by the
// compiler instead.

import { nearestName, raise, type Site } from "../../../index.ts";
import { Closure, invokeExactly, type Flags } from "../values/callable.ts";
import { asFunction } from "../conversions/checks.ts";
import { display, toText } from "../conversions/display.ts";
import { Dict } from "../values/dict.ts";
import { isEmptyArray, turnIntoObject } from "../values/empty.ts";
import { intOf } from "../numbers/integer.ts";
import { List } from "../values/list.ts";
import { aType, boxed, quoted, typeOf, type TypeName, type Value } from "../values/value.ts";

/** Only the compiler knows the names of the type functions, so the runtime cannot suggest one. */
const SEE_DOC = "`deli doc` lists the members of each type";

/** Whether `$value.name` calls the function `name` of `type`. An Object's own key shadows the function. */
export function hasBuiltin(value: Value, type: TypeName, name: string): boolean {
  return typeOf(value) === type && !(value instanceof Dict && value.has(name));
}

/** Returns `value` if `$value.name` calls the function of `type`, the only type that has one so named. */
export function receiver(value: Value, type: TypeName, name: string, at: Site): Value {
  return hasBuiltin(value, type, name) ? value : callMember(value, name, [], undefined, at);
}

/** Whether a value has the members of a String. */
export function isText(value: Value): boolean {
  const type = typeOf(value);
  return type === "String" || type === "Path" || type === "Result";
}

/** As `receiver`, for a function of String. */
export function textReceiver(value: Value, name: string, at: Site): Value {
  return isText(value) ? display(value, at) : callMember(value, name, [], undefined, at);
}

function indexInto(items: readonly Value[], key: Value, at: Site): number {
  const int = intOf(key);
  if (int === undefined && typeof key === "string") raise(`an Array has no member ${quoted(key)}`, at, SEE_DOC);
  if (int === undefined) raise(`an Array's index must be an Integer, not ${aType(key)}`, at);
  return int < 0 ? items.length + Number(int) : Number(int);
}

export function member(value: Value, key: Value, at: Site): Value {
  if (value instanceof List) {
    const { items } = value;
    return items[typeof key === "number" && key >= 0 ? key : indexInto(items, key, at)] ?? null;
  }
  const field = value instanceof Dict ? value.fields.get(typeof key === "string" ? key : toText(key, at)) : undefined;
  return field === undefined ? callMember(value, key, [], undefined, at) : field;
}

/** In a program that keeps Functions in collections, `$o.name` calls one that needs no arguments. */
export function memberOrCall(value: Value, key: Value, at: Site): Value {
  const fn = value instanceof Dict && value.fields.get(toText(key, at));
  return fn instanceof Closure && fn.parameterCount === 0 ? fn.target(at) : member(value, key, at);
}

export function callMember(value: Value, key: Value, args: Value[], flags: Flags | undefined, at: Site): Value {
  const name = toText(key, at);
  const fn = value instanceof Dict ? value.functions?.get(name) : undefined;
  if (fn) return invokeExactly(fn, args, flags, at);
  const item =
    value instanceof Dict ? value.fields.get(name) : value instanceof List ? member(value, key, at) : undefined;
  if (item instanceof Closure) return invokeExactly(item.target, args, flags, at);
  if (item !== undefined) raise(`the member ${quoted(name)} is not a function, so it takes no arguments`, at);
  return throwNoMember(value, name, at);
}

/** `$f(…)`. */
export function callValue(value: Value, args: Value[], at: Site, flags?: Flags): Value {
  return invokeExactly(asFunction(value, "what is called", at), args, flags, at);
}

export function throwNoMember(value: Value, name: string, at: Site): never {
  if (!(value instanceof Dict))
    raise(`${aType(value)} has no member ${quoted(name)}`, at, value === null ? undefined : SEE_DOC);
  const nearest = nearestName(name, [...value.fields.keys(), ...(value.functions?.keys() ?? [])]);
  raise(`the Object has no key ${quoted(name)}`, at, nearest ? `did you mean ${quoted(nearest)}?` : hintForKey(name));
}

function hintForKey(name: string): string {
  if (name === "length") return "the number of its keys is `.len`";
  if (name === "delete" || name === "remove") return 'to remove a key, write `$o -= "key"`';
  return "`?.` and `.get KEY` give None for a missing key";
}

/**
 * Whether assigning to this key turns `[]` into an Object. None does not, since it is far more often a missing index.
 */
function isName(key: Value): boolean {
  return key !== null && intOf(key) === undefined;
}

/** Whether `|=` should assign to a member. */
export function lacksMember(value: Value, key: Value, at: Site): boolean {
  if (!(value instanceof Dict)) return isEmptyArray(value) || member(value, key, at) === null;
  const name = toText(key, at);
  return !value.has(name) || value.fields.get(name) === null;
}

export function setMember(value: Value, key: Value, item: Value, at: Site): void {
  const box = isEmptyArray(value) && isName(key) ? turnIntoObject(value) : boxed(value);
  if (box?.type === "Object") return box.set(toText(key, at), item);
  if (box?.type === "JavaScript") return box.assign(toText(key, at), item, at);
  if (box?.type !== "Array") raise(`${aType(value)} has no members to assign to`, at);
  const { length } = box.items;
  const index = indexInto(box.items, key, at);
  if (index < 0 || index >= length) {
    raise(`there is no item ${key} in an Array of ${length}`, at, "`+=` adds an item at the end");
  }
  box.set(index, item);
}
