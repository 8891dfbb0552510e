import { Seq } from "../../../runtime/index.ts";
import * as runtime from "../../../runtime/languages/flesh/index.ts";
import { apply, array, byType, literal, primitivesOf, RUNTIME, sharedPrimitive } from "../../ir/builders.ts";
import type { Node } from "../../ir/nodes.ts";
import { BOOLEAN, isSubtype } from "../../ir/types.ts";
import { commonDatum } from "../lisp/codegen/dialect.ts";
import type { Expander } from "../lisp/expansion/expander.ts";
import { NeedsRunTime, type Implementation } from "../lisp/targets/incremental-compiler.ts";
import type { FleshScope } from "./scope.ts";

export const library = primitivesOf<typeof runtime>(`${RUNTIME}/flesh`);

export const PASSED_ON = { functions: "passed on" } as const;

export function emptyList(): Node {
  return apply(sharedPrimitive("EMPTY", "pure", { isValue: true }), []);
}

/** `elements` is a JavaScript array. */
export function listFrom(elements: Node): Node {
  return apply(sharedPrimitive("seq", "pure"), [elements]);
}

/** A value that has to be a bool, as a JavaScript test. */
export function truth(value: Node, who: string, at: Node): Node {
  const check = library("asBool", "impure", { returnType: BOOLEAN, functions: "inspected" });
  return byType("test", [value], BOOLEAN, (typed) =>
    isSubtype(typed.type!, BOOLEAN) ? typed : apply(check, [typed, literal(who), at]),
  );
}

export function bound(value: Node, name: string, at: Node): Node {
  return apply(library("bound", "impure", PASSED_ON), [value, literal(name), at]);
}

function datum(value: object, inner: (value: unknown) => Node): Node {
  if (value instanceof Seq) return value.length === 0 ? emptyList() : listFrom(array(value.toArray().map(inner)));
  const made = commonDatum(value, inner);
  // A macro has put a function into its result, which cannot be written down.
  if (!made) throw new NeedsRunTime();
  return made;
}

export function implementationOf(expander: Expander<FleshScope>): Implementation {
  return {
    name: "flesh",
    library: runtime,
    builtins: expander.builtins,
    documentation: ({ usage, doc }) => (usage.startsWith("(") ? `${usage}\n${doc}` : doc),
    dialect: {
      nothing: emptyList,
      callable: (callee) => apply(library("callable", "pure", PASSED_ON), [callee]),
      callableKeeps: true,
      unbound: bound,
      datum,
      libraryFunction: (builtin) => expander.libraryFunction(builtin),
    },
  };
}
