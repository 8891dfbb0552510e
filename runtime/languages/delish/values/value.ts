// Delish's values. None, Booleans, Strings and most Integers are JavaScript primitives; every other value is an object
// whose `type` is its type's name in scripts.

import { type Failure, type Int, type Job, type Stream } from "../../../index.ts";
import type { Closure } from "./callable.ts";
import type { DateTime } from "./datetime.ts";
import type { Decimal } from "../numbers/decimal.ts";
import type { Dict } from "./dict.ts";
import type { Radix } from "../numbers/integer.ts";
import type { List } from "./list.ts";
import type { Numeral } from "../numbers/numeral.ts";
import type { Opaque, Response, Result } from "./outside.ts";
import type { Code, Name, Path, Regex } from "./simple.ts";

export type Boxed =
  | Radix
  | Numeral
  | Decimal
  | DateTime
  | Path
  | Name
  | Code
  | Regex
  | List
  | Dict
  | Closure
  | Stream
  | Result
  | Job<Value>
  | Failure
  | Response
  | Opaque;

export type Value = null | boolean | string | Int | Boxed;

export type TypeName = Boxed["type"] | "None" | "Boolean";

export function typeOf(value: Value): TypeName {
  switch (typeof value) {
    case "string":
      return "String";
    case "number":
    case "bigint":
      return "Integer";
    case "boolean":
      return "Boolean";
    default:
      return value?.type ?? "None";
  }
}

/** The value if it is an object, so that a `switch` on its `type` can narrow it. */
export function boxed(value: Value): Boxed | undefined {
  return typeof value === "object" && value !== null ? value : undefined;
}

/** A value's type for a message, with its article: "an Integer", "None". */
export function aType(value: Value): string {
  const type = typeOf(value);
  return type === "None" ? type : type === "JavaScript" ? "a JavaScript object" : withArticle(type);
}

export function withArticle(type: TypeName): string {
  return `${/^[AEIOU]/.test(type) ? "an" : "a"} ${type}`;
}

/** Quotes text for a message, and cuts it at 80 characters. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}
