// Calling the runtime, and writing operations that depend on types.

import type * as Library from "../../../../runtime/languages/delish/index.ts";
import { apply, literal, primitivesOf, RUNTIME, sharedPrimitive } from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import { NEVER, type Type } from "../../../ir/types.ts";

export { byType } from "../../../ir/builders.ts";

export const library = primitivesOf<typeof Library>(`${RUNTIME}/delish`);

type Name = keyof typeof Library;

/** Calls a function of the library that cannot fail. */
export function pure(name: Name, returnType: Type, ...args: Node[]): Node {
  return apply(library(name, "pure", { returnType }), args);
}

export function acting(name: Name, returnType: Type, ...args: Node[]): Node {
  return apply(library(name, "impure", { returnType }), args);
}

export function raising(message: string, at: Node, hint?: string): Node {
  return apply(sharedPrimitive("raise", "impure", { returnType: NEVER }), [
    literal(message),
    at,
    ...(hint ? [literal(hint)] : []),
  ]);
}

/** The type of a node that inference has seen. */
export function typeOf(node: Node): Type {
  return node.type!;
}

/** The operands of a call of the library's function `name`, if the node is one. */
export function operandsOf(node: Node, name: Name): Node[] | undefined {
  return node.kind === "primitive" && node.primitive.name === name ? node.args : undefined;
}
