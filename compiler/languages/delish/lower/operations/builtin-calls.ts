// Calls of built-in functions.

import { apply, array, block, ifElse, literal, nothing, operate, sharedPrimitive } from "../../../../ir/builders.ts";
import { spread, withTemporaries, withValue } from "../../../../ir/builders.ts";
import type { Node, Primitive } from "../../../../ir/nodes.ts";
import { runtimeTraitsOf } from "../../../shared/builtin.ts";
import { describeParameter, parametersOf, usageOf, type Builtin, type Kind } from "../../builtins/builtin.ts";
import { matchBuiltin, valuesOf, type BuiltinMatch, type Passed } from "../../check/rules/arguments.ts";
import { builtinType } from "../../check/rules/results.ts";
import * as T from "../../types.ts";
import { inWrittenOrder, withoutTrailingUndefined, withValues, type Call } from "./arguments.ts";
import { argumentOf, argValue } from "./conversions.ts";
import { byType, library, pure, raising } from "./library.ts";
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
  if (call.passed.some(({ isSpread }) => isSpread)) return spreadIntoBuiltin(linkage, builtin, call);
  const values = valuesOf(call.passed);
  const match = matchBuiltin(builtin, call.passed, () => literal(true), argValue);
  if ("message" in match)
    return block([
      ...values.map((value) => (value.kind === "spread" ? value.value : value)),
      raising(match.message, call.at, match.hint),
    ]);
  const placed = [...match.given.flat(), ...Object.keys(builtin.flags ?? {}).map((flag) => match.flags.get(flag))];
  return inWrittenOrder(values, placed, (valueOf) => invoke(linkage, builtin, match, valueOf, call));
}

/** Only the running script knows how many arguments there are, so there is a call for each number that is allowed. */
function spreadIntoBuiltin(linkage: Linkage, builtin: Builtin, call: Call): Node {
  const parameters = parametersOf(builtin);
  return withTemporaries(valuesOf(call.passed), (values) => {
    const passed = withValues(call.passed, values);
    const items = passed.flatMap(({ flag, value, isSpread }) => (flag ? [] : isSpread ? spread(value) : value!));
    const flags = (): Passed<Node>[] =>
      passed.flatMap(({ flag, value }) => (flag ? { flag, value: value && { ...value } } : []));
    const callWith = (positionals: Node[]): Node =>
      specialiseBuiltin(linkage, builtin, {
        ...call,
        passed: [...positionals.map((value) => ({ value })), ...flags()],
      });
    return withValue("args", array(items), (args) => {
      if (parameters[0]?.variadic) return callWith([spread(args())]);
      let choice = raising(
        `${builtin.name} was given too few or too many arguments`,
        call.at,
        `write \`${usageOf(builtin)}\``,
      );
      for (let count = parameters.length; count >= parameters.filter(({ optional }) => !optional).length; count--) {
        const each = Array.from({ length: count }, (_, index) =>
          pure("argumentAt", T.ANY_VALUE, args(), literal(index)),
        );
        choice = ifElse(operate("===", pure("argumentCount", T.INT, args()), literal(count)), callWith(each), choice);
      }
      return choice;
    });
  });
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

function implementationOf(declared: Exclude<Builtin, { constant: null }>, call: Call): Primitive {
  const { isStatement, isIterated, isStrict } = call;
  const builtin = isStrict ? { ...declared, ...declared.strictly } : declared;
  const { effect, asyncVariant, asStatement, whenIterated } = builtin;
  const traits = { ...runtimeTraitsOf(builtin), asyncVariant };
  if (isIterated && whenIterated) return library(whenIterated, "pure");
  if (isStatement && asStatement) return library(asStatement, effect, traits);
  return "runsShared" in builtin
    ? sharedPrimitive(builtin.runsShared, effect, traits)
    : library(builtin.runs, effect, traits);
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
