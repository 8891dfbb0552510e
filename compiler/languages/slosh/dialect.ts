import { Char, ErrorValue, Keyword, Text, UNSET } from "../../../runtime/languages/slosh/index.ts";
import * as runtime from "../../../runtime/languages/slosh/index.ts";
import { apply, array, byType, literal, primitivesOf, RUNTIME, sharedPrimitive } from "../../ir/builders.ts";
import type { Node } from "../../ir/nodes.ts";
import { BOOLEAN, isSubtype } from "../../ir/types.ts";
import type { Builtin } from "../shared/builtin.ts";
import { commonDatum } from "../lisp/codegen/dialect.ts";
import type { Expander } from "../lisp/expansion/expander.ts";
import { NeedsRunTime, type Implementation } from "../lisp/targets/incremental-compiler.ts";
import type { SloshScope } from "./scope.ts";

export const library = primitivesOf<typeof runtime>(`${RUNTIME}/slosh`);

export const PASSED_ON = { functions: "passed on" } as const;

/** A JavaScript test of whether a value is neither nil nor `#f`. */
export function truth(value: Node): Node {
  const test = library("isTruthy", "pure", { returnType: BOOLEAN, functions: "inspected" });
  return byType("truth", [value], BOOLEAN, (typed) => (isSubtype(typed.type!, BOOLEAN) ? typed : apply(test, [typed])));
}

function datum(value: object, inner: (value: unknown) => Node): Node {
  const make = (name: keyof typeof runtime, ...args: Node[]): Node => apply(library(name, "pure"), args);
  if (value instanceof Keyword) return make("keyword", literal(value.name));
  if (value instanceof Char) return make("char", literal(value.text));
  if (value instanceof Text) return make("str", array([literal(value.text)]));
  if (Array.isArray(value)) return array(value.map(inner));
  if (value instanceof Map) return make("makeHash", array([...value].flat().map(inner)), literal(""));
  if (value instanceof ErrorValue) return make("makeError", inner(value.key), inner(value.data), literal(""));
  const made = value === UNSET ? make("orUnset") : commonDatum(value, inner);
  // A macro has put a function into its result, which cannot be written down.
  if (!made) throw new NeedsRunTime();
  return made;
}

/** Lets `apply` give a function such as `+` or `str` more arguments than the engine can spread. */
function withArrayForm(value: Node, { primitive, fixed, max, outside }: Builtin): Node {
  if (!primitive || primitive.effect === "async" || outside || fixed > 0 || max !== Infinity) return value;
  const own = apply({ ...primitive, effect: "pure", isValue: true }, []);
  return apply(library("takingArray", "pure", PASSED_ON), [value, own, literal(primitive.effect !== "pure")]);
}

export function implementationOf(expander: Expander<SloshScope>): Implementation {
  return {
    name: "slosh",
    library: runtime,
    builtins: expander.builtins,
    documentation: ({ usage, doc }) => `Usage: ${usage}\n\n${doc}`,
    dialect: {
      nothing: () => literal(null),
      callable: (callee) => apply(library("callable", "pure", PASSED_ON), [callee]),
      unbound: (value) => apply(library("orUnset", "pure", PASSED_ON), [value]),
      datum,
      decorateBuiltin(plain, builtin) {
        const { compiled, name } = builtin;
        const value = withArrayForm(plain, builtin);
        return compiled
          ? apply(library("compiledForm", "pure", PASSED_ON), [value, literal(name)])
          : apply(sharedPrimitive("ofKind", "pure", PASSED_ON), [value, literal("Builtin")]);
      },
      libraryFunction: (builtin) => expander.libraryFunction(builtin),
    },
  };
}
