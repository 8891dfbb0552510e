// Reading and assigning variables and flags.

import { nearestName } from "../../../../runtime/core/text/text.ts";
import {
  array,
  assign,
  ifElse,
  literal,
  logical,
  nothing,
  operate,
  uncheckedRead,
  read,
  site,
} from "../../../ir/builders.ts";
import type { Binding, Node } from "../../../ir/nodes.ts";
import { NEVER, UNDEFINED } from "../../../ir/types.ts";
import type { Span } from "../../../source/source-file.ts";
import { adviceOnParameter } from "../shell-advice.ts";
import * as T from "../types.ts";
import { acting, byType, pure, raising } from "./library.ts";
import { newVariable, type File, type Scope } from "./scope.ts";

/** Undefined for a global that `env` names, whose value belongs to the task. */
export function bindingOf(scope: Scope, name: string): Binding | undefined {
  const local = scope.find(name);
  if (local) return local.binding;
  if (name === "$@") return restOf(scope);
  return scope.file.survey.environment.has(name) ? undefined : scope.file.global(name);
}

function restOf({ frame, parent }: Scope): Binding {
  const hasOwn = frame.kind !== "deferred" && frame.kind !== "task" && frame.kind !== "pass";
  return hasOwn ? (frame.rest ??= newVariable("$@")) : restOf(parent!);
}

export function readVariable(scope: Scope, name: string, span: Span): Node {
  const { file } = scope;
  if (name !== "$@" && !file.survey.declared.has(name)) {
    const hint = hintFor(name, file);
    if (!file.typed) return file.error("unknown-variable", `${name} is never assigned`, span, hint);
    const missing = raising(`${name} has not been assigned yet`, site(span), hint);
    return ifElse(operate("===", peekVariable(scope, name), nothing()), missing, peekVariable(scope, name));
  }
  file.indexer?.read(scope, name, span);
  const binding = bindingOf(scope, name);
  if (binding) return read(file.linkage.mutable(binding), span);
  return fromEnvironment(file, name, acting("readEnv", T.STRING, literal(name.slice(1)), site(span)));
}

function hintFor(name: string, { survey, linkage }: File): string | undefined {
  if (linkage.compilation.diagnostics.full) return undefined;
  if (/^\$\d+$/.test(name)) return adviceOnParameter(name);
  const before = name.replace(/-[^-]*$/, "");
  if (survey.declared.has(before) && /-\d*$/.test(name))
    return `a name may hold \`-\`: to subtract, write \`(${before} - …)\``;
  const nearest = nearestName(name, survey.declared);
  const guesses = [
    nearest && `did you mean ${nearest}?`,
    /^\$[A-Z_][A-Z\d_]*$/.test(name) && `to read the environment variable, write \`env ${name}\` first`,
    !nearest && survey.declared.has(before) && `to put text after ${before}, write \`\${${before.slice(1)}}\``,
  ];
  return guesses.filter(Boolean).join(" Or ") || undefined;
}

/** Gives `undefined` if it has no value. */
export function peekVariable(scope: Scope, name: string): Node {
  const binding = bindingOf(scope, name);
  return binding ? uncheckedRead(scope.linkage.mutable(binding)) : peekGlobal(scope.file, name);
}

export function peekGlobal(file: File, name: string): Node {
  if (!file.survey.environment.has(name)) return uncheckedRead(file.linkage.mutable(file.global(name)));
  return fromEnvironment(file, name, pure("peekEnv", T.STRING, literal(name.slice(1))));
}

function fromEnvironment(file: File, name: string, value: Node): Node {
  const cell = file.environmentCell(name);
  return byType(
    "env",
    [value],
    (_, flow) =>
      flow.read(cell) | T.STRING | (flow.read(cell) & T.ARRAY ? flow.read(file.linkage.arrayMutation.into) : NEVER),
    (typed) => typed,
  );
}

export function assignVariable(scope: Scope, name: string, value: Node, span: Span): Node {
  const binding = bindingOf(scope, name);
  if (binding) return assign(binding, value, span);
  const cell = scope.file.environmentCell(name);
  return byType(
    "assignEnv",
    [value],
    ([type], flow) => (flow.write(cell, type), UNDEFINED),
    (typed) => acting("assignEnv", UNDEFINED, literal(name.slice(1)), typed, site(span)),
  );
}

/** A flag that nothing declares is None. */
export function readFlag(scope: Scope, spelling: string, span: Span): Node {
  const flag = scope.find(spelling);
  return flag ? read(scope.linkage.mutable(flag.binding), span) : literal(null, span);
}

/** An Arg is true if its flag is set, and nothing at run time knows a function's flags: so it takes them along. */
export function withOwnFlags(scope: Scope, arg: Node, spelling?: string): Node {
  const flags = scope.ownFlags().filter(([own]) => own === (spelling ?? own));
  const pairs = flags.map(([own, binding]) => {
    return array([
      literal(own.replace(/^--?/, "")),
      scope.linkage.keep(logical("??", uncheckedRead(binding), literal(null))),
    ]);
  });
  return pairs.length > 0 ? pure("withOwnFlags", T.ARG, arg, array(pairs)) : arg;
}
