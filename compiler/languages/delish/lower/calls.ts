// Calls by name, chains of members, and functions as values.

import { nearestName } from "../../../../runtime/core/text/text.ts";
import {
  array,
  beforehand,
  block,
  call,
  definition,
  inOrder,
  isNothing,
  lambda,
  literal,
  nothing,
  calleeSet,
  read,
  site,
  temporary,
} from "../../../ir/builders.ts";
import type { Node, CalleeSet } from "../../../ir/nodes.ts";
import { ANY } from "../../../ir/types.ts";
import type { Span } from "../../../source/source-file.ts";
import { parametersOf, type Builtin } from "../builtins/builtin.ts";
import { BUILTINS } from "../builtins/index.ts";
import { adviceOnWord } from "../shell-advice.ts";
import { constantText, type Argument, type ExprOf, type Key } from "../syntax.ts";
import * as T from "../types.ts";
import { callBuiltin, repeatsFlag, valuesOf, withValues, type Call, type Passed } from "./builtin-calls.ts";
import { lowerExpr } from "./expressions.ts";
import { lowerBlockLiteral } from "./functions.ts";
import { pure, raising } from "./library.ts";
import { accessMember, type Access } from "./members.ts";
import type { NamedFunction, Scope, Signature } from "./scope.ts";

/** How a call's value is used, where that changes what is called. */
export type Use = Pick<Call, "discarded" | "iterated">;

/** What a user of JavaScript may write, and how Delish says it. */
const JAVASCRIPT_WORDS: Record<string, string> = {
  js: "`js` needs a raw string: `js '…'`",
  null: "write `none`",
};

export function lowerCall(scope: Scope, expr: ExprOf<"call">, use: Use): Node {
  const callee = resolve(scope, expr.name);
  // In `git commit`, a second word that is no function is the same mistake as the first.
  const args = callee ? expr.args : expr.args.filter(({ kind }) => kind !== "call");
  const { passed, functions } = lowerArguments(scope, callee && takesArgs(callee) ? args.map(asArg) : args);
  if (!callee) return missing(scope, expr.name, expr.span);
  scope.file.indexer?.call(callee, expr);
  if ("binding" in callee) return callNamed(scope, callee, passed, expr);
  return callBuiltin(scope.linkage, callee, { passed, functions, at: site(expr.span), ...use });
}

/** `assert --force` passes an Arg, where `Path.list . -l` sets a flag. */
function takesArgs(callee: NamedFunction | Builtin): boolean {
  return !("binding" in callee) && !callee.flags && parametersOf(callee)[0]?.kind === "Any";
}

function asArg(arg: Argument): Argument {
  return arg.kind === "flagArgument" && !arg.value ? { kind: "arg", spelling: arg.spelling, span: arg.span } : arg;
}

function resolve(scope: Scope, name: string): NamedFunction | Builtin | undefined {
  const { file } = scope;
  const own = file.functions.get(name);
  if (own) scope.noteCall(own);
  return own ?? BUILTINS.get(name);
}

function missing(scope: Scope, name: string, { source, start }: Span): Node {
  const [message, span] = [`there is no function \`${name}\``, source.span(start, start + name.length)];
  const hint = hintFor(scope, name);
  return scope.file.typed
    ? raising(message, site(span), hint)
    : scope.file.error("unknown-function", message, span, hint);
}

function hintFor({ file, linkage }: Scope, name: string): string | undefined {
  if (linkage.compilation.diagnostics.full) return undefined;
  const [, owner] = /^(\w+\.)/.exec(name) ?? [];
  const siblings = [...BUILTINS.keys()].filter((each) => (owner ? each.startsWith(owner) : !each.includes(".")));
  const nearest = nearestName(name, owner ? siblings : [...file.functions.keys(), ...siblings]);
  const guess = nearest && `did you mean \`${nearest}\`?`;
  if (owner) return guess ?? `\`deli doc ${owner.slice(0, -1)}\` lists the type's functions`;
  if (Object.hasOwn(JAVASCRIPT_WORDS, name)) return JAVASCRIPT_WORDS[name];
  if (file.survey.declared.has(`$${name}`)) return `did you mean the variable $${name}?`;
  return adviceOnWord(name) ?? guess ?? `a program is started with \`run ${name}\`, and text needs quotes`;
}

function lowerArguments(scope: Scope, args: Argument[]): Pick<Call, "passed" | "functions"> {
  let functions: CalleeSet | undefined;
  const passed = args.map((arg): Passed => {
    if (arg.kind === "flagArgument") return { flag: arg.spelling, value: arg.value && lowerExpr(scope, arg.value) };
    if (arg.kind !== "functionName" && arg.kind !== "blockLiteral") return { value: lowerExpr(scope, arg) };
    functions = calleeSet();
    const name = arg.kind === "functionName" ? arg.name : "block";
    const value =
      arg.kind === "functionName"
        ? functionValue(scope, name, functions, arg.span)
        : lowerBlockLiteral(scope, arg.body, functions);
    return { value: pure("identifier", T.IDENTIFIER, literal(name), value) };
  });
  return { passed, functions };
}

/** A function takes its site, its positionals, its flags, and then what is left over. */
function callNamed({ linkage }: Scope, callee: NamedFunction, passed: Passed[], { name, span }: ExprOf<"call">): Node {
  const { positionals, flags, binding } = callee;
  const indexOf = (flag: string): number => flags.findIndex(({ names }) => names.includes(flag));
  const unknown = passed.find(({ flag }) => flag && indexOf(flag) < 0)?.flag;
  if (unknown) {
    const spellings = flags.flatMap(({ names }) => names);
    const nearest = unknown.length > 2 && nearestName(unknown, spellings);
    const hint = nearest ? `did you mean ${nearest}?` : `to pass the flag's value, write \`(${unknown})\``;
    return block([...valuesOf(passed), raising(`the function \`${name}\` has no flag ${unknown}`, site(span), hint)]);
  }
  const build = (values: Node[]): Node => {
    const args: Node[] = [...positionals, ...flags].map(nothing);
    let next = 0;
    for (const { flag, value } of withValues(passed, values)) {
      if (flag) args[positionals.length + indexOf(flag)] = value ?? literal(true);
      else if (next < positionals.length) args[next++] = value!;
      else args.push(linkage.keep(value!));
    }
    while (args.length > 0 && isNothing(args.at(-1)!)) args.pop();
    return call(read(binding, span), [site(span), ...args]);
  };
  if (repeatsFlag(passed, indexOf)) return beforehand(valuesOf(passed), build);
  const reorders = passed.some(({ flag, value }) => flag && value);
  return reorders ? inOrder(valuesOf(passed), build) : build(valuesOf(passed));
}

/** A function as the runtime can call it, which joins `functions`. */
export function callable(
  { linkage }: Scope,
  { definition, positionals, flags }: Signature,
  value: Node,
  functions: CalleeSet,
): Node {
  definition.escapesTo = linkage.stored;
  functions.members.add(definition);
  if (flags.length === 0) return value;
  const spellings = flags.map(({ names }) => array(names.map((name) => literal(name))));
  return pure("flagged", ANY, value, array(spellings), literal(positionals.length));
}

export function functionValue(scope: Scope, name: string, functions: CalleeSet, span: Span): Node {
  const callee = resolve(scope, name);
  if (!callee) return missing(scope, name, span);
  if ("binding" in callee) return callable(scope, callee, read(callee.binding, span), functions);
  const at = temporary("at");
  const values = parametersOf(callee)
    .filter(({ optional }) => !optional)
    .map((parameter) => temporary(parameter.name.toLowerCase()));
  const parameters = [{ binding: at }, ...values.map((binding) => ({ binding, fallback: literal(null) }))];
  const body = callBuiltin(scope.linkage, callee, {
    passed: values.map((each) => ({ value: read(each) })),
    at: read(at),
  });
  const wrapper = definition(parameters, body);
  return callable(scope, { definition: wrapper, positionals: [], flags: [] }, lambda(wrapper), functions);
}

export function lowerKey(scope: Scope, key: Key): Node {
  return key.kind === "name" ? literal(key.name, key.span) : lowerExpr(scope, key);
}

export function lowerMember(scope: Scope, expr: ExprOf<"member">, use: Use, next?: string): Node {
  const { key } = expr;
  const text = key.kind === "name" ? key.name : constantText(key);
  const written: Access["written"] =
    text === undefined ? undefined : { text, as: key.kind === "name" ? "name" : "string" };
  const target =
    expr.target.kind === "member" ? lowerMember(scope, expr.target, {}, text) : lowerExpr(scope, expr.target);
  scope.file.indexer?.member(scope, expr, target);
  const keyValue = lowerKey(scope, key);
  const { passed, functions } = lowerArguments(scope, expr.args);
  const [at, inserted] = [site(expr.span), key.kind === "string" && !written];
  return accessMember(scope.linkage, target, keyValue, {
    passed,
    functions,
    at,
    discarded: use.discarded,
    written,
    next,
    inserted,
  });
}
