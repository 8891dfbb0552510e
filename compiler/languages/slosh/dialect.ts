// How slosh differs from the other Lisps, for the code that they share.

import * as runtime from "../../../runtime/languages/slosh/index.ts";
import { apply, array, literal, primitivesOf, RUNTIME } from "../../ir/builders.ts";
import type { Node } from "../../ir/nodes.ts";
import { PASSED_ON, withKind, type Dialect } from "../lisp/codegen/dialect.ts";
import type { Builtin } from "../shared/builtin.ts";

export const primitive = primitivesOf<typeof runtime>(`${RUNTIME}/slosh`);

function buildConstant(value: object, build: (element: unknown) => Node): Node | undefined {
  const make = (name: keyof typeof runtime, ...args: Node[]): Node => apply(primitive(name, "pure"), args);
  if (value instanceof runtime.Keyword) return make("keyword", literal(value.name));
  if (value instanceof runtime.Char) return make("char", literal(value.text));
  if (value instanceof runtime.Text) return make("str", array([literal(value.text)]));
  if (Array.isArray(value)) return array(value.map(build));
  if (value instanceof Map) return make("makeHash", array([...value].flat().map(build)), literal(""));
  if (value instanceof runtime.ErrorValue) return make("makeError", build(value.key), build(value.data), literal(""));
  return value === runtime.UNSET ? make("orUnset") : undefined;
}

/** Attaches a variant that takes an array, so that `apply` can pass `+` or `str` more arguments than V8 can spread. */
function withArrayVariant(value: Node, { primitive: own, fixed, max, touchesSystem }: Builtin): Node {
  if (!own || own.effect === "async" || touchesSystem || fixed > 0 || max !== Infinity) return value;
  const variant = apply({ ...own, effect: "pure", isValue: true }, []);
  return apply(primitive("takingArray", "pure", PASSED_ON), [value, variant, literal(own.effect !== "pure")]);
}

export const SLOSH: Dialect = {
  name: "slosh",
  runtime,
  Reader: runtime.SloshReader,
  documentation: ({ usage, doc }) => `Usage: ${usage}\n\n${doc}`,
  nil: () => literal(null),
  callable: primitive("callable", "pure", PASSED_ON),
  checkBound: (value) => apply(primitive("orUnset", "pure", PASSED_ON), [value]),
  buildConstant,
  decorateBuiltin(plain, builtin) {
    const value = withArrayVariant(plain, builtin);
    if (!builtin.isEarlyBound) return withKind(value, "Builtin");
    return apply(primitive("compiledForm", "pure", PASSED_ON), [value, literal(builtin.name)]);
  },
};
