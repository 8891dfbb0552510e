// slosh's values. Nil, booleans, most numbers and string constants are JavaScript's own; a vector is an array, and a
// map is a Map.

import { Foreign, isInteger, isNumber, Pair, Sym, WholeFloat, type Procedure } from "../../../index.ts";

/** Anything but `undefined`, which stands for an argument that was left out. */
export type Value = unknown;

/** A mutable string. Every string that is made at run time is one. */
export class Text {
  /** Set once every char is known to be one UTF-16 unit, so that a growing string is not scanned again each time. */
  plain = false;

  constructor(public text: string) {}
}

/** One extended grapheme cluster. Chars are interned, so `===` compares them. */
export class Char {
  constructor(readonly text: string) {}
}

export class Keyword {
  constructor(readonly name: string) {}
}

export class ErrorValue {
  constructor(
    readonly key: Keyword,
    readonly data: Value,
  ) {}
}

/** A file, a pipe or a standard stream. */
export abstract class Io {}

class Unset {}

/** The value of a variable that has been declared but not assigned. */
export const UNSET = /* @__PURE__ */ new Unset();

/** Its keys are normalised by `keyOf`. */
export type HashMap = Map<Value, Value>;

/** Interned values are immutable, so all runs can share these tables. */
const chars = /* @__PURE__ */ new Map<string, Char>();
const keywords = /* @__PURE__ */ new Map<string, Keyword>();
const floatKeys = /* @__PURE__ */ new Map<number | string, WholeFloat>();

function intern<Key, T>(table: Map<Key, T>, key: Key, made: T): T {
  table.set(key, made);
  return made;
}

export function char(text: string): Char {
  return chars.get(text) ?? intern(chars, text, new Char(text));
}

export function keyword(name: string): Keyword {
  return keywords.get(name) ?? intern(keywords, name, new Keyword(name));
}

/** Normalises a map key, so that equal strings and equal floats are the same key. */
export function keyOf(key: Value): Value {
  if (key instanceof Text) return key.text;
  if (!(key instanceof WholeFloat)) return key;
  const identity = Object.is(key.value, -0) ? "-0" : key.value;
  return floatKeys.get(identity) ?? intern(floatKeys, identity, key);
}

/** The contents of a string; undefined for anything else. */
export function stringOf(value: Value): string | undefined {
  return typeof value === "string" ? value : value instanceof Text ? value.text : undefined;
}

/** The contents of a string or a char, or the name of a symbol or a keyword; undefined for anything else. */
export function spellingOf(value: Value): string | undefined {
  if (value instanceof Sym || value instanceof Keyword) return value.name;
  return value instanceof Char ? value.text : stringOf(value);
}

export function isTruthy(value: Value): boolean {
  return value !== null && value !== false;
}

export function orUnset(value: Value): Value {
  return value === undefined ? UNSET : value;
}

export function typeName(value: Value): string {
  if (isNumber(value)) return isInteger(value) ? "Int" : "Float";
  if (stringOf(value) !== undefined) return "String";
  if (typeof value === "function") return (value as Procedure).kind?.replace("Macro", "Lambda") ?? "Lambda";
  if (value === null || typeof value === "boolean") return value === null ? "Nil" : value ? "True" : "False";
  const classes = { Pair, Symbol: Sym, Keyword, Char, Vector: Array, Map, Error: ErrorValue, Io, JavaScript: Foreign };
  return Object.entries(classes).find(([, type]) => value instanceof type)?.[0] ?? "Undefined";
}

export function typeOf(value: Value): Keyword {
  return keyword(typeName(value));
}

/** Whether it contains other values. */
export function isCompound(value: Value): boolean {
  return value instanceof Pair || Array.isArray(value) || value instanceof Map || value instanceof ErrorValue;
}

/** Whether it can be changed in place. */
export function isMutable(value: Value): boolean {
  return value instanceof Pair || value instanceof Text || value instanceof Map || Array.isArray(value);
}
