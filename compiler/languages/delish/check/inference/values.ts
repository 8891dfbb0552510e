// What inference knows about a value: the kinds that it may be, and for a collection or a Function, where it was made.

import { NEVER, UNDEFINED, type Type } from "../../../../ir/types.ts";
import type { Script } from "../../resolve/script.ts";
import type { Block, Node } from "../../syntax/nodes.ts";
import * as T from "../../types.ts";

export interface Value {
  readonly kinds: Type;
  readonly shapes: readonly Shape[];
}

/** The None of a function that ends without giving a value, as opposed to one that gives `none`. */
export const NOTHING = UNDEFINED;
const SHAPED = T.ARRAY | T.OBJECT | T.FUNCTION | T.IDENTIFIER;
/** A value that may have been made in more places than this counts as unknown inside. */
const MAX_SHAPES = 12;

/** A value that only grows. Its readers have to be inferred again when it does. */
export class Cell {
  /** Most cells have one reader, which needs no set. */
  reader: object | undefined;
  otherReaders: Set<object> | undefined;

  constructor(public value: Value = NO_VALUE) {}
}

export interface Routine {
  script: Script;
  body: Block;
}

/** All the collections that one expression makes, or its Function. */
export class Shape {
  /** Every item or value. */
  readonly all = new Cell();
  /** The items, and the values under keys that are computed. */
  readonly computed = new Cell();
  /** Has a value if it is an Object, or an Array that is given a named key, which makes an empty one an Object. */
  readonly keyed = new Cell();
  functions: Map<string, Routine> | undefined;
  fields: Map<string, Cell> | undefined;
  /** The keys that are given a value, even one that has no type. */
  keys: Set<string> | undefined;
  hasComputedKeys = false;
  routine: Routine | undefined;
  /** It is an Array that is written with an item, so it can never become an Object. */
  isFilled = false;

  addFunction(name: string, routine: Routine): void {
    (this.functions ??= new Map()).set(name, routine);
  }

  field(key: string): Cell {
    this.fields ??= new Map();
    if (!this.fields.has(key)) this.fields.set(key, new Cell());
    return this.fields.get(key)!;
  }
}

export const NO_VALUE: Value = { kinds: NEVER, shapes: [] };
/** Stands for any collection or function at all. Its cells are never used. */
export const OPAQUE = new Shape();
const ONLY_OPAQUE = [OPAQUE];
/** Most values are of a few kinds, and are kept until the end. */
const BY_KINDS = new Map<Type, Value>();

/** Nothing is known about it but its kinds. */
export function ofKinds(kinds: Type): Value {
  let value = BY_KINDS.get(kinds);
  if (!value) BY_KINDS.set(kinds, (value = { kinds, shapes: kinds & SHAPED ? ONLY_OPAQUE : NO_VALUE.shapes }));
  return value;
}

export const UNKNOWN = ofKinds(T.ANY_VALUE);
export const NONE = ofKinds(T.NONE);
export const VOID = ofKinds(NOTHING);

const [BOOLEAN, STRING, INTEGER] = [T.BOOLEAN, T.STRING, T.INT].map(ofKinds);

/** The value of the commonest literals, which a third of all expressions are. It need not be recorded. */
export function literalValue(node: Node): Value | undefined {
  if (node.kind === "string") return STRING;
  return node.kind === "boolean" ? BOOLEAN : node.kind === "integer" && node.radix === 10 ? INTEGER : undefined;
}

export function isOpaque({ shapes }: Value): boolean {
  return shapes[0] === OPAQUE;
}

/** The same collections, as other kinds. */
export function withKinds(value: Value, kinds: Type): Value {
  if (kinds === value.kinds) return value;
  return kinds & SHAPED && value.shapes.length > 0 ? { kinds, shapes: value.shapes } : ofKinds(kinds);
}

export function only(value: Value, kinds: Type): Value {
  return withKinds(value, value.kinds & kinds);
}

/** To a script, nothing is None. */
export function usable(value: Value): Value {
  return value.kinds & NOTHING ? withKinds(value, (value.kinds & ~NOTHING) | T.NONE) : value;
}

/** Returns `one` itself if `other` adds nothing to it. */
export function union(one: Value, other: Value): Value {
  if (one === other || other.kinds === NEVER) return one;
  if (one.kinds === NEVER) return other;
  const [kinds, shapes] = [one.kinds | other.kinds, unionOfShapes(one.shapes, other.shapes)];
  return kinds === one.kinds && shapes === one.shapes ? one : { kinds, shapes };
}

function unionOfShapes(one: readonly Shape[], other: readonly Shape[]): readonly Shape[] {
  if (one === other || other.length === 0 || one[0] === OPAQUE) return one;
  if (one.length === 0 || other[0] === OPAQUE) return other;
  const added = other.filter((shape) => !one.includes(shape));
  if (added.length === 0) return one;
  return one.length + added.length > MAX_SHAPES ? ONLY_OPAQUE : [...one, ...added];
}
