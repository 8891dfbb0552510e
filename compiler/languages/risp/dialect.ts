// How Risp differs from the other Lisps, for the code that they share.

import * as runtime from "../../../runtime/languages/risp/index.ts";
import { apply, literal, primitivesOf, RUNTIME } from "../../ir/builders.ts";
import { PASSED_ON, withKind, type Dialect } from "../lisp/codegen/dialect.ts";

export const primitive = primitivesOf<typeof runtime>(`${RUNTIME}/risp`);

export const RISP: Dialect = {
  name: "risp",
  runtime,
  Reader: runtime.RispReader,
  errorLabels: runtime.LABELS,
  documentation: ({ doc }) => doc,
  nil: () => literal(null),
  callable: primitive("callable", "pure", PASSED_ON),
  checkBound: (value, name, at) => apply(primitive("bound", "impure", PASSED_ON), [value, literal(name), at]),
  decorateBuiltin: (value) => withKind(value, "Builtin"),
};
