// Calling the runtime, and writing operations that depend on types.

import type * as Library from "../../../../../runtime/languages/delish/index.ts";
import { apply, byType, literal, primitivesOf, RUNTIME, sharedPrimitive } from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import { NEVER, type Inference, type Type } from "../../../../ir/types.ts";

export { byType };

export const library = primitivesOf<typeof Library>(`${RUNTIME}/delish`);

type Name = keyof typeof Library;

/** Calls a function of the library that cannot fail. */
export function pure(name: Name, returnType: Type, ...args: Node[]): Node {
  return apply(library(name, "pure", { returnType }), args);
}

export function impure(name: Name, returnType: Type, ...args: Node[]): Node {
  return apply(library(name, "impure", { returnType }), args);
}

export function raising(message: string, at: Node, hint?: string): Node {
  return apply(sharedPrimitive("raise", "impure", { returnType: NEVER }), [
    literal(message),
    at,
    ...(hint ? [literal(hint)] : []),
  ]);
}

/** A node that only tells inference something: its code is that of `value`. */
export function annotate(name: string, value: Node, returnType: (type: Type, flow: Inference) => Type): Node {
  return byType(
    name,
    [value],
    ([type], flow) => returnType(type, flow),
    (typed) => typed,
  );
}

/** The type of a node that inference has seen. */
export function typeOf(node: Node): Type {
  return node.type!;
}

/** The operands of a call of the library's function `name`, if the node is one. */
export function operandsOf(node: Node, name: Name): Node[] | undefined {
  return node.kind === "primitive" && node.primitive.name === name ? node.args : undefined;
}
