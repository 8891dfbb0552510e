// The values of calls, members and indexes.

import { NEVER } from "../../../../ir/types.ts";
import { parametersOf, resultsOf, type Builtin } from "../../builtins/builtin.ts";
import { membersNamed } from "../../builtins/index.ts";
import { isBuiltin, signatureOf } from "../../resolve/symbols.ts";
import type { Application, Argument, Expr, NodeOf } from "../../syntax/nodes.ts";
import { constantText, declarationsIn, withoutParentheses } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import { findUnknownFlag, matchFunction, type Passed } from "../rules/arguments.ts";
import { MemberLookup } from "../rules/members.ts";
import type { Inferrer } from "./inferrer.ts";
import { meaningsOf } from "./meanings.ts";
import { isOpaque, NO_VALUE, NONE, ofKinds, only, union, UNKNOWN, usable, VOID } from "./values.ts";
import type { Routine, Value } from "./values.ts";

export function inferCall(cx: Inferrer, call: NodeOf<"call">): Value {
  const callee = cx.script.calleeNamed(call.name.text);
  const args = cx.script.argumentsOf(call);
  if (callee && isBuiltin(callee)) return inferBuiltin(cx, call, callee, inferArguments(cx, args, callee));
  const passed = inferArguments(cx, args);
  if (!callee) return UNKNOWN;
  const routine = { script: cx.script, body: callee.statement.body };
  if (cx.trustsCallers) pass(cx, routine, passed);
  return cx.resultOf(routine);
}

/** `receiver` is given for a member, and `builtin` if it is the only possible callee. */
function inferArguments(cx: Inferrer, args: Argument[], builtin?: Builtin, receiver?: Value): Passed<Value>[] {
  const passed: Passed<Value>[] = receiver ? [{ value: receiver }] : [];
  const takesFunction = builtin && parametersOf(builtin).at(-1)?.kind === "Function";
  for (const arg of args) {
    const bare = arg.kind === "group" ? withoutParentheses(arg) : arg;
    if (arg.kind === "flagArgument") passed.push({ flag: arg.name.text, value: arg.value && cx.value(arg.value) });
    else if (arg.kind === "spread") passed.push({ value: (cx.value(arg.value), UNKNOWN), isSpread: true });
    else if (
      bare.kind === "functionName" ||
      bare.kind === "blockLiteral" ||
      (bare.kind === "lambda" && takesFunction)
    ) {
      // `reduce` passes the value so far before the item.
      const item = takesFunction && passed[0]?.value && cx.store.get(passed[0].value, undefined);
      const value = inferCallback(cx, bare, item ? [...passed.slice(1).map(() => UNKNOWN), item] : undefined);
      passed.push({ value: cx.note(arg, cx.note(bare, value)) });
    } else passed.push({ value: cx.value(arg as Expr) });
  }
  return passed;
}

function inferCallback(cx: Inferrer, arg: NodeOf<"functionName" | "blockLiteral" | "lambda">, given?: Value[]): Value {
  const kinds = arg.kind === "lambda" ? T.FUNCTION : T.IDENTIFIER;
  const body = arg.kind === "functionName" ? cx.script.functions.get(arg.name.text)?.statement.body : arg.body;
  if (!body) return ofKinds(kinds);
  const routine = { script: cx.script, body };
  if (arg.kind !== "functionName") cx.routine(body, given);
  else if (cx.trustsCallers)
    pass(cx, routine, given?.map((value) => ({ value })) ?? [{ value: UNKNOWN, isSpread: true }]);
  return { kinds, shapes: [Object.assign(cx.store.shapeOf(arg), { routine })] };
}

/** A declaration's cell holds what the callers give it, and `NOTHING` for one that they leave out. */
function pass({ store }: Inferrer, { body }: Routine, passed: Passed<Value>[]): void {
  const signature = signatureOf(body);
  if (passed.some(({ isSpread }) => isSpread))
    return declarationsIn(body).forEach((each) => store.write(store.cellOf(each), UNKNOWN));
  if (findUnknownFlag("", signature, passed)) return;
  const { given } = matchFunction(signature, passed, () => ofKinds(T.BOOLEAN));
  for (const [index, declaration] of [...signature.positionals, ...signature.flags].entries())
    store.write(store.cellOf(declaration), given[index] ?? VOID);
}

function inferBuiltin(cx: Inferrer, call: Application, builtin: Builtin, passed: Passed<Value>[]): Value {
  if (builtin.returnType === "None") return "constant" in builtin ? NONE : VOID;
  const values = passed.flatMap(({ flag, value }) => (flag ? [] : value!));
  if (builtin.keepsIntegers && !(cx.store.get(values[0] ?? NO_VALUE, undefined).kinds & ~T.INT)) return ofKinds(T.INT);
  let result = builtin.anyRadix ? ofKinds(T.RADIX) : NO_VALUE;
  for (const kind of resultsOf(builtin)) {
    if (kind === "Item") result = union(result, itemsOf(cx, builtin, values));
    else if (kind === "Array" && givesArray(builtin, values))
      result = union(result, cx.store.arrayOf(call, itemsOf(cx, builtin, values)));
    else if (kind !== "Never" && kind !== "Array")
      result = union(result, ofKinds(kind === "Integer" ? T.INT : T.TYPES[kind]));
  }
  return result;
}

/** Those like `Path.basename` give an Array only for several values. */
function givesArray(builtin: Builtin, values: Value[]): boolean {
  return !parametersOf(builtin)[0]?.variadic || values.length !== 1 || (values[0].kinds & T.ARRAY) !== 0;
}

function itemsOf(cx: Inferrer, { items }: Builtin, values: Value[]): Value {
  const valueOf = (item: NonNullable<typeof items>[number]): Value => {
    if (item === "Own") return cx.store.get(values[0] ?? NO_VALUE, undefined);
    return item === "Mapped"
      ? usable(resultOfCalling(cx, values.at(-1) ?? NO_VALUE))
      : ofKinds(item === "Integer" ? T.INT : T.TYPES[item]);
  };
  return items?.map(valueOf).reduce(union) ?? UNKNOWN;
}

function resultOfCalling(cx: Inferrer, callee: Value): Value {
  if (isOpaque(callee)) return UNKNOWN;
  return callee.shapes.reduce((all, { routine }) => (routine ? union(all, cx.resultOf(routine)) : all), NO_VALUE);
}

/** A chain with a `?.` in it may also be None. */
export function inferChain(cx: Inferrer, link: NodeOf<"member" | "index" | "invoke">): Value {
  const target = cx.value(link.target);
  if (!mayBeSkipped(link)) return inferLink(cx, link, target);
  const present = link.isOptional ? only(target, ~T.NONE) : target;
  const value = cx.flow.perhaps(() => inferLink(cx, link, present));
  return union(value, NONE);
}

export function mayBeSkipped(expr: Expr): boolean {
  const isLink = expr.kind === "member" || expr.kind === "index" || expr.kind === "invoke";
  return isLink && (expr.isOptional === true || mayBeSkipped(expr.target));
}

function inferLink(cx: Inferrer, link: NodeOf<"member" | "index" | "invoke">, target: Value): Value {
  if (link.kind === "invoke") return (inferArguments(cx, link.args), resultOfCalling(cx, target));
  const { key } = link;
  if (key.kind === "slice") {
    for (const end of [key.from, key.to]) if (end) cx.value(end);
    return cx.store.partOf(link, only(target, T.ARRAY | T.STRING));
  }
  if (key.kind !== "name") cx.value(key);
  if (link.kind === "member") return inferMember(cx, link, target);
  const character = target.kinds & T.STRING ? ofKinds(T.STRING) : NO_VALUE;
  const found = union(character, cx.store.get(target, target.kinds & T.OBJECT ? constantText(key) : undefined));
  return target.kinds & (T.ARRAY | T.STRING) ? union(found, NONE) : found;
}

function inferMember(cx: Inferrer, member: NodeOf<"member">, target: Value): Value {
  if (target.kinds & T.FOREIGN) return (inferArguments(cx, member.args), UNKNOWN);
  const { builtins, routines, stored } = meaningsOf(cx.store, target, new MemberLookup(member.key));
  // Until the target has a type, a block must not be given unknown arguments: its cells would keep them.
  const possible = target.kinds === NEVER && member.key.kind === "name" ? membersNamed(member.key.text) : builtins;
  const isSole = possible.length === 1 && routines.length === 0 && stored.kinds === NEVER;
  const passed = inferArguments(cx, member.args, isSole ? possible[0] : undefined, target);
  if (stored === UNKNOWN) return UNKNOWN;
  if (cx.trustsCallers) for (const routine of routines) pass(cx, routine, passed.slice(1));
  const results = [
    ...builtins.map((builtin) => inferBuiltin(cx, member, builtin, passed)),
    ...routines.map((routine) => cx.resultOf(routine)),
    resultOfCalling(cx, only(stored, T.FUNCTION)),
    member.isParenthesised || member.args.length > 0 ? NO_VALUE : stored,
  ];
  return results.reduce(union);
}
