// A type is a set of kinds of value, one bit for each. JavaScript's own primitives have the low bits, and each language
// gives the others its own meanings: the passes only take unions.

export type Type = number;

export const NEVER: Type = 0;
export const UNDEFINED: Type = 1;
export const NULL: Type = 2;
export const BOOLEAN: Type = 4;
export const NUMBER: Type = 8;
export const BIGINT: Type = 16;
export const STRING: Type = 32;
export const ANY: Type = 0x3fffffff;

/** A kind of value that belongs to a language. There is room for 24. */
export function ownType(index: number): Type {
  return 64 << index;
}

/** Whether every value of `type` is of `allowed`. */
export function isSubtype(type: Type, allowed: Type): boolean {
  return (type & ~allowed) === 0;
}

/** Somewhere that values collect: a variable, a function's result, or all that a language keeps in collections. */
export interface TypeVariable {
  type: Type;
}

/** How an operation takes part in inference. */
export interface Inference {
  read(cell: TypeVariable): Type;
  write(cell: TypeVariable, type: Type): void;
}
