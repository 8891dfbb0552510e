// Calls of built-in functions.

import { apply, array, block, literal, nothing, sharedPrimitive } from "../../../../ir/builders.ts";
import type { Node, Primitive } from "../../../../ir/nodes.ts";
import { runtimeTraitsOf } from "../../../shared/builtin.ts";
import { describeParameter, parametersOf, type Builtin, type Kind } from "../../builtins/builtin.ts";
import { matchBuiltin, valuesOf, type BuiltinMatch } from "../../check/rules/arguments.ts";
import { builtinType } from "../../check/rules/results.ts";
import { inWrittenOrder, withoutTrailingUndefined, withValues, type Call } from "./arguments.ts";
import { argumentOf, argValue } from "./conversions.ts";
import { byType, library, raising } from "./library.ts";
import type { Linkage } from "./linkage.ts";

export function callBuiltin(linkage: Linkage, builtin: Builtin, call: Call): Node {
  return byType(
    builtin.name,
    valuesOf(call.passed),
    (types, flow) => builtinType(linkage, builtin, types, flow),
    (...values) => specialiseBuiltin(linkage, builtin, { ...call, passed: withValues(call.passed, values) }),
  );
}

/** The code of a call whose arguments have their types. */
export function specialiseBuiltin(linkage: Linkage, builtin: Builtin, call: Call): Node {
  const values = valuesOf(call.passed);
  const match = matchBuiltin(builtin, call.passed, () => literal(true), argValue);
  if ("message" in match) return block([...values, raising(match.message, call.at, match.hint)]);
  const placed = [...match.given.flat(), ...Object.keys(builtin.flags ?? {}).map((flag) => match.flags.get(flag))];
  return inWrittenOrder(values, placed, (valueOf) => invoke(linkage, builtin, match, valueOf, call));
}

function invoke(
  linkage: Linkage,
  builtin: Builtin,
  { given, flags }: BuiltinMatch<Node>,
  valueOf: (operand: Node) => Node,
  call: Call,
): Node {
  if ("constant" in builtin) return literal(builtin.constant);
  const { at } = call;
  const convert = (value: Node | undefined, kind: Kind, name: string): Node =>
    value ? argumentOf(valueOf(value), kind, describeParameter(builtin, name), at) : nothing();
  const parameters = parametersOf(builtin);
  const args = parameters.map(({ name, kind, variadic }, index) =>
    variadic ? array(given[index].map(valueOf)) : convert(given[index][0], kind, name),
  );
  for (const [flag, kind] of Object.entries(builtin.flags ?? {})) args.push(convert(flags.get(flag), kind, flag));
  if (builtin.takesScriptUrl) args.push(scriptUrl(linkage));
  const primitive = implementationOf(builtin, call);
  if (primitive.effect !== "pure") args.push(at);
  const isGivenFunction = parameters.some(({ kind }, index) => kind === "Function" && given[index].length > 0);
  const callees = isGivenFunction ? (call.functions ?? linkage.identified) : undefined;
  return Object.assign(apply(primitive, withoutTrailingUndefined(args), callees), { span: at.span });
}

function implementationOf(builtin: Exclude<Builtin, { constant: null }>, { isDiscarded, isIterated }: Call): Primitive {
  const { effect, asyncVariant, asStatement, whenIterated } = builtin;
  const traits = { ...runtimeTraitsOf(builtin), asyncVariant };
  if (isIterated && whenIterated) return library(whenIterated, "pure");
  if (isDiscarded && asStatement) return library(asStatement, effect, traits);
  return "runs" in builtin
    ? library(builtin.runs, effect, traits)
    : sharedPrimitive(builtin.runsShared, effect, traits);
}

function scriptUrl({ compilation }: Linkage): Node {
  if (compilation.host.scriptUrl) return literal(compilation.host.scriptUrl);
  const [meta, property, url] = ["import", "meta", "url"].map((name) => ({ type: "Identifier", name }) as const);
  const object = { type: "MetaProperty", meta, property } as const;
  return {
    kind: "native",
    tree: { type: "MemberExpression", object, property: url, computed: false, optional: false },
  };
}
