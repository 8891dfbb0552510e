// Everything that the shared code knows about one Lisp, and helpers for describing one.

import { apply, byType, literal, sharedPrimitive } from "../../../ir/builders.ts";
import type { Node, Primitive } from "../../../ir/nodes.ts";
import { BOOLEAN, isSubtype } from "../../../ir/types.ts";
import type { Builtin } from "../../shared/builtin.ts";
import type { Syntax } from "../syntax.ts";

export interface Dialect extends Syntax {
  name: string;
  /** The language's runtime module, which code that is compiled at run time is linked to. */
  runtime: object;
  /** The text that the language's own help shows for a built-in. */
  documentation(builtin: Builtin): string;
  /** The value of an empty sequence. */
  nil(): Node;
  /** Converts the value at the head of a call to a JavaScript function. */
  callable: Primitive;
  /** Calling a value that is not a function may store the arguments, as when Flesh makes a list of them. */
  callableKeepsArguments?: boolean;
  /** Wraps the read of a variable that may be unbound, in which case `value` is undefined. */
  checkBound(value: Node, name: string, at: Node): Node;
  /** Builds a constant if it has one of the language's own types. `build` does the same for its elements. */
  buildConstant?(value: object, build: (element: unknown) => Node): Node | undefined;
  /** Attaches the language's metadata to a built-in function that is used as a value. */
  decorateBuiltin?(value: Node, builtin: Builtin): Node;
}

/** The traits of a primitive that returns its first argument and does not store it. */
export const PASSED_ON = { functions: "passed on" } as const;

/** The traits of a primitive that returns a boolean and stores no argument. */
export const PREDICATE = { returnType: BOOLEAN, functions: "inspected" } as const;

/** Converts a value to a JavaScript boolean by calling `convert`, unless type inference finds that it is one. */
export function toBoolean(value: Node, convert: Primitive, ...args: Node[]): Node {
  return byType("test", [value], BOOLEAN, (typed) =>
    isSubtype(typed.type!, BOOLEAN) ? typed : apply(convert, [typed, ...args]),
  );
}

/** Tags a function with the kind that it has when printed or inspected. */
export function withKind(value: Node, kind: "Builtin" | "Macro"): Node {
  return apply(sharedPrimitive("ofKind", "pure", PASSED_ON), [value, literal(kind)]);
}
