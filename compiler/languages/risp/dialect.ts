import type * as Library from "../../../runtime/languages/risp/index.ts";
import { apply, literal, primitivesOf, RUNTIME, sharedPrimitive } from "../../ir/builders.ts";
import { commonDatum } from "../lisp/codegen/dialect.ts";
import type { Expander } from "../lisp/expansion/expander.ts";
import type { Dialect } from "../lisp/codegen/generator.ts";

export const library = primitivesOf<typeof Library>(`${RUNTIME}/risp`);

const PASSED_ON = { functions: "passed on" } as const;

export function dialectOf(expander: Expander): Dialect {
  return {
    nothing: () => literal(null),
    callable: (callee) => apply(library("callable", "pure", PASSED_ON), [callee]),
    unbound: (value, name, at) => apply(library("bound", "impure", PASSED_ON), [value, literal(name), at]),
    datum: (value, inner) => commonDatum(value, inner)!,
    decorateBuiltin: (value) => apply(sharedPrimitive("ofKind", "pure", PASSED_ON), [value, literal("Builtin")]),
    libraryFunction: (builtin) => expander.libraryFunction(builtin),
  };
}
