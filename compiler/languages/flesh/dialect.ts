// How Flesh differs from the other Lisps, for the code that they share.

import { Seq } from "../../../runtime/index.ts";
import * as runtime from "../../../runtime/languages/flesh/index.ts";
import { apply, array, literal, primitivesOf, RUNTIME, sharedPrimitive } from "../../ir/builders.ts";
import type { Node } from "../../ir/nodes.ts";
import { PASSED_ON, type Dialect } from "../lisp/codegen/dialect.ts";

export const primitive = primitivesOf<typeof runtime>(`${RUNTIME}/flesh`);

export function emptyList(): Node {
  return apply(sharedPrimitive("EMPTY", "pure", { isValue: true }), []);
}

/** `elements` is a JavaScript array. */
export function listFrom(elements: Node): Node {
  return apply(sharedPrimitive("seq", "pure"), [elements]);
}

export const FLESH: Dialect = {
  name: "flesh",
  runtime,
  Reader: runtime.FleshReader,
  documentation: ({ usage, doc }) => (usage.startsWith("(") ? `${usage}\n${doc}` : doc),
  nil: emptyList,
  callable: primitive("callable", "pure", PASSED_ON),
  callableKeepsArguments: true,
  checkBound: (value, name, at) => apply(primitive("bound", "impure", PASSED_ON), [value, literal(name), at]),
  buildConstant(value, build) {
    if (value instanceof Seq) return value.length === 0 ? emptyList() : listFrom(array(value.toArray().map(build)));
  },
};
