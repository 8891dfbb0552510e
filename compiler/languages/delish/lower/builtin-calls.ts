// Calls of built-in functions: matching what is passed with what they declare.

import { nearestName } from "../../../../runtime/core/text/text.ts";
import {
  apply,
  array,
  beforehand,
  block,
  inOrder,
  isNothing,
  literal,
  nothing,
  sharedPrimitive,
} from "../../../ir/builders.ts";
import type { Node, CalleeSet, Primitive } from "../../../ir/nodes.ts";
import { NEVER, type Inference, type Type } from "../../../ir/types.ts";
import { parametersOf, resultsOf, usageOf, type Builtin } from "../builtins/builtin.ts";
import * as T from "../types.ts";
import { argumentOf, argValue } from "./conversions.ts";
import { byType, library, raising } from "./library.ts";
import type { Linkage } from "./linkage.ts";

/** A positional argument, or a flag with or without a value. */
export type Passed = { flag: string; value?: Node } | { flag?: undefined; value: Node };

export interface Call {
  passed: Passed[];
  at: Node;
  /** It is a whole statement. */
  discarded?: boolean;
  /** It stands directly after `for … in`. */
  iterated?: boolean;
  /** The function that its last argument names or is. */
  functions?: CalleeSet;
}

export function valuesOf(passed: Passed[]): Node[] {
  return passed.flatMap(({ value }) => value ?? []);
}

/** The same arguments, with other nodes for their values. */
export function withValues(passed: Passed[], values: Node[]): Passed[] {
  let next = 0;
  return passed.map((each) => (each.value ? { ...each, value: values[next++] } : each));
}

/** The last occurrence of a flag wins, but `f --n=(g) --n=2` still calls `g`. `identify` tells a flag by any of its names. */
export function repeatsFlag(passed: Passed[], identify: (flag: string) => unknown = String): boolean {
  const flags = passed.flatMap(({ flag }) => (flag ? [identify(flag)] : []));
  return flags.length > 1 && new Set(flags).size < flags.length;
}

export function resultOf(linkage: Linkage, builtin: Builtin, types: Type[], flow: Inference): Type {
  let result = builtin.anyRadix ? T.RADIX : NEVER;
  for (const kind of resultsOf(builtin)) {
    if (kind === "Item") result |= flow.read(linkage.stored);
    else if (kind !== "Never") result |= kind === "Integer" ? T.INT : T.TYPES[kind];
  }
  // What it gives may be what it was given, as with the DEFAULT of `get`.
  const handsBack = builtin.returnType === "Item" && parametersOf(builtin).some(({ kind }) => kind === "Any");
  if (handsBack) for (const type of types) flow.write(linkage.stored, type);
  return result;
}

export function callBuiltin(linkage: Linkage, builtin: Builtin, call: Call): Node {
  return byType(
    builtin.name,
    valuesOf(call.passed),
    (types, flow) => resultOf(linkage, builtin, types, flow),
    (...values) => chooseBuiltin(linkage, builtin, { ...call, passed: withValues(call.passed, values) }),
  );
}

/** The code of a call whose arguments have their types. */
export function chooseBuiltin(linkage: Linkage, builtin: Builtin, call: Call): Node {
  const specialise = (values: Node[]): Node => {
    const matched = match(builtin, withValues(call.passed, values));
    if (!("message" in matched)) return invoke(linkage, builtin, matched, call);
    return block([...values, raising(matched.message, call.at, matched.hint ?? `write \`${usageOf(builtin)}\``)]);
  };
  if (repeatsFlag(call.passed)) return beforehand(valuesOf(call.passed), specialise);
  const reorders = call.passed
    .slice(0, -1)
    .some(({ flag }) => flag && (builtin.flags?.[flag] ?? "Boolean") !== "Boolean");
  return reorders ? inOrder(valuesOf(call.passed), specialise) : specialise(valuesOf(call.passed));
}

interface Matched {
  /** For each parameter, what it was given. */
  given: Node[][];
  flags: Map<string, Node>;
}

function match(builtin: Builtin, passed: Passed[]): Matched | { message: string; hint?: string } {
  const parameters = parametersOf(builtin);
  const positionals: Node[] = [];
  const flags = new Map<string, Node>();
  const argAt = parameters.findIndex(({ kind }) => kind === "Arg");
  let arg: Node | undefined;
  for (let index = 0; index < passed.length; index++) {
    const { flag, value } = passed[index];
    const kind = flag === undefined ? undefined : builtin.flags?.[flag];
    if (flag === undefined) positionals.push(value);
    else if (kind && (value || kind === "Boolean")) flags.set(flag, value ?? literal(true));
    else if (kind && passed[index + 1] && !passed[index + 1].flag) flags.set(flag, passed[++index].value!);
    else if (kind) return { message: `the flag ${flag} of ${builtin.name} needs a value` };
    else if (!value && argAt >= 0 && !arg) arg = argValue(flag);
    else if (!value && parameters[positionals.length]?.kind === "Any") positionals.push(argValue(flag));
    else return unknownFlag(builtin, flag);
  }
  if (arg) positionals.splice(argAt, 0, arg);

  let spare = positionals.length - parameters.filter(({ optional }) => !optional).length;
  if (spare < 0) return { message: `${builtin.name} was given too few arguments` };
  const given = parameters.map(({ optional, variadic }) =>
    positionals.splice(0, variadic ? Infinity : optional && spare-- <= 0 ? 0 : 1),
  );
  return positionals.length > 0 ? { message: `${builtin.name} was given too many arguments` } : { given, flags };
}

function unknownFlag({ name, flags = {} }: Builtin, flag: string): { message: string; hint?: string } {
  const nearest = flag.length > 2 ? nearestName(flag, Object.keys(flags)) : undefined;
  const hint = nearest ? `did you mean ${nearest}?` : `to pass the value of the script's own flag, write \`(${flag})\``;
  return { message: `${name} has no flag ${flag}`, hint };
}

function invoke(linkage: Linkage, builtin: Builtin, { given, flags }: Matched, call: Call): Node {
  if ("constant" in builtin) return literal(builtin.constant);
  const { at } = call;
  let callees: CalleeSet | undefined;
  const args = parametersOf(builtin).map(({ name, kind, variadic }, index) => {
    const [value] = given[index];
    if (value && kind === "Function") callees = call.functions ?? linkage.identified;
    return variadic
      ? array(given[index])
      : value
        ? argumentOf(value, kind, `the ${name} of ${builtin.name}`, at)
        : nothing();
  });
  for (const [flag, kind] of Object.entries(builtin.flags ?? {})) {
    args.push(flags.has(flag) ? argumentOf(flags.get(flag)!, kind, `the ${flag} of ${builtin.name}`, at) : nothing());
  }
  if (builtin.takesScriptUrl) args.push(scriptUrl(linkage));
  const primitive = implementationOf(builtin, call);
  if (primitive.effect !== "pure") args.push(at);
  while (args.length > 0 && isNothing(args.at(-1)!)) args.pop();
  return Object.assign(apply(primitive, args, callees), { span: at.span });
}

function implementationOf(builtin: Exclude<Builtin, { constant: null }>, { discarded, iterated }: Call): Primitive {
  const { effect, needs, yields, blocks, catchesSignals, asyncVariant, asStatement, whenIterated } = builtin;
  const traits = { needs, yields, blocks, catchesSignals, asyncVariant };
  if (iterated && whenIterated) return library(whenIterated, "pure");
  if (discarded && asStatement) return library(asStatement, effect, traits);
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
