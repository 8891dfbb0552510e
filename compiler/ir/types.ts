// A type is a set of kinds of value, one bit for each. JavaScript's primitive types have the low bits. Each language
// defines the others for itself, and the passes only take unions.

export type Type = number;

export const NEVER: Type = 0;
export const UNDEFINED: Type = 1;
export const NULL: Type = 2;
export const BOOLEAN: Type = 4;
export const NUMBER: Type = 8;
export const BIGINT: Type = 16;
export const STRING: Type = 32;
export const ANY: Type = 0x3fffffff;

/** A language-specific type. `index` is below 24. */
export function ownType(index: number): Type {
  return 64 << index;
}

export function isSubtype(type: Type, allowed: Type): boolean {
  return (type & ~allowed) === 0;
}

/** A type that grows during inference: of a variable, of a function's result, or of all collection elements. */
export interface TypeVariable {
  type: Type;
}

/** How a generic reads and widens type variables. It is evaluated again whenever one that it has read grows. */
export interface Inference {
  read(variable: TypeVariable): Type;
  write(variable: TypeVariable, type: Type): void;
}
