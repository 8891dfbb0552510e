// Reading and assigning variables and flags.

import {
  array,
  assign,
  ifElse,
  literal,
  logical,
  nothing,
  operate,
  read,
  site,
  uncheckedRead,
} from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import { UNDEFINED } from "../../../../ir/types.ts";
import type { Span } from "../../../../source/source-file.ts";
import { readType } from "../../check/rules/results.ts";
import type { Variable } from "../../resolve/symbols.ts";
import { hintForVariable } from "../../resolve/unknown-names.ts";
import type { Name, NodeOf } from "../../syntax/nodes.ts";
import * as T from "../../types.ts";
import type { Lowerer } from "../lowerer.ts";
import { annotate, byType, impure, pure, raising } from "../operations/library.ts";

export function readVariable(cx: Lowerer, name: Name, span: Span): Node {
  const variable = cx.script.variableOf(name);
  // Only the interactive shell gets this far with an unknown name, since a later input may assign it.
  if (!cx.script.isKnownVariable(name)) {
    const missing = raising(
      `${name.text} has not been assigned yet`,
      site(span),
      hintForVariable(name.text, cx.script),
    );
    return ifElse(operate("===", peekVariable(cx, variable), nothing()), missing, peekVariable(cx, variable));
  }
  if (variable.kind !== "environment") return read(cx.bindingOf(variable), span);
  return fromEnvironment(cx, variable, impure("readEnv", T.STRING, environmentKey(cx, variable), site(span)));
}

/** Gives `undefined` if the variable has no value. */
export function peekVariable(cx: Lowerer, variable: Variable): Node {
  if (variable.kind !== "environment") return uncheckedRead(cx.bindingOf(variable));
  return fromEnvironment(cx, variable, impure("peekEnv", T.STRING, environmentKey(cx, variable)));
}

function environmentKey(cx: Lowerer, { name }: Variable): Node {
  return literal(cx.environmentKey(name));
}

function fromEnvironment(cx: Lowerer, variable: Variable, value: Node): Node {
  const assigned = cx.bindingOf(variable);
  return annotate("env", value, (_, flow) => T.STRING | readType(cx.linkage, flow.read(assigned), flow));
}

export function assignVariable(cx: Lowerer, name: Name, value: Node, span: Span): Node {
  const variable = cx.script.variableOf(name);
  const binding = cx.bindingOf(variable);
  if (variable.kind !== "environment") return assign(binding, value, span);
  return byType(
    "assignEnv",
    [value],
    ([type], flow) => (flow.write(binding, type), UNDEFINED),
    (typed) => impure("assignEnv", UNDEFINED, environmentKey(cx, variable), typed, site(span)),
  );
}

/** A flag that nothing declares is None. */
export function readFlag(cx: Lowerer, name: Name): Node {
  const flag = cx.script.variables.get(name);
  return flag ? read(cx.bindingOf(flag), name.span) : literal(null, name.span);
}

/** An Arg is true if its flag is set. The runtime knows only the script's flags, so an Arg carries a function's. */
export function withFunctionFlags(cx: Lowerer, arg: Node, origin: Name | NodeOf<"cast">): Node {
  const pairs = cx.script.flagsOfArg.get(origin)!.map(([spelling, flag]) => {
    const value = logical("??", uncheckedRead(cx.bindingOf(flag)), literal(null));
    return array([literal(spelling.replace(/^--?/, "")), cx.linkage.store(value)]);
  });
  return pairs.length > 0 ? pure("withOwnFlags", T.ARG, arg, array(pairs)) : arg;
}
