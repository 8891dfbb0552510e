// Calls by name, chains of members, and functions as values.

import {
  block,
  call,
  calleeSet,
  definition,
  lambda,
  literal,
  nothing,
  read,
  site,
  temporary,
} from "../../../../ir/builders.ts";
import type { CalleeSet, Node } from "../../../../ir/nodes.ts";
import type { Span } from "../../../../source/source-file.ts";
import { parametersOf } from "../../builtins/builtin.ts";
import { findUnknownFlag, matchFunction, valuesOf, type Passed } from "../../check/rules/arguments.ts";
import { MemberLookup } from "../../check/rules/members.ts";
import { isBuiltin, type FunctionSymbol } from "../../resolve/symbols.ts";
import { describeUnknownFunction } from "../../resolve/unknown-names.ts";
import type { Argument, Key, NodeOf } from "../../syntax/nodes.ts";
import * as T from "../../types.ts";
import type { Lowerer } from "../lowerer.ts";
import { inWrittenOrder, withoutTrailingUndefined, type Call, type Use } from "../operations/arguments.ts";
import { callBuiltin } from "../operations/builtin-calls.ts";
import { pure, raising } from "../operations/library.ts";
import { accessMember } from "../operations/members.ts";
import { callable, lowerFunctionValue, namedFunctionValue } from "./functions.ts";

export function lowerCall(cx: Lowerer, expr: NodeOf<"call">, use: Use): Node {
  const { name, span } = expr;
  const callee = cx.script.calleeNamed(name.text);
  if (!callee) return unknownFunction(cx, name.text, name.span);
  const args = lowerArguments(cx, cx.script.argumentsOf(expr));
  return isBuiltin(callee)
    ? callBuiltin(cx.linkage, callee, { ...args, ...use, at: site(span) })
    : callFunction(cx, callee, args.passed, span);
}

/** Only the interactive shell gets this far with an unknown name, since a later input may define it. */
function unknownFunction({ script }: Lowerer, name: string, span: Span): Node {
  const { message, hint } = describeUnknownFunction(name, script);
  return raising(message, site(span), hint);
}

function lowerArguments(cx: Lowerer, args: Argument[]): Pick<Call, "passed" | "functions"> {
  let functions: CalleeSet | undefined;
  const passed = args.map((arg): Passed<Node> => {
    if (arg.kind === "flagArgument") return { flag: arg.name.text, value: arg.value && cx.expression(arg.value) };
    if (arg.kind !== "functionName" && arg.kind !== "blockLiteral") return { value: cx.expression(arg) };
    functions = calleeSet();
    const [name, value] =
      arg.kind === "functionName"
        ? [arg.name.text, functionNamed(cx, arg.name.text, functions, arg.span)]
        : ["block", lowerFunctionValue(cx, arg.body, functions)];
    return { value: pure("identifier", T.IDENTIFIER, literal(name), value) };
  });
  return { passed, functions };
}

/** A function takes its site, its positionals, its flags, and then the surplus. */
function callFunction(cx: Lowerer, callee: FunctionSymbol, passed: Passed<Node>[], span: Span): Node {
  const mismatch = findUnknownFlag(callee, passed);
  if (mismatch) return block([...valuesOf(passed), raising(mismatch.message, site(span), mismatch.hint)]);
  const { given, surplus } = matchFunction<Node>(callee, passed, () => literal(true));
  return inWrittenOrder(valuesOf(passed), [...given, ...surplus], (valueOf) => {
    const declared = given.map((value) => (value ? valueOf(value) : nothing()));
    const args = [site(span), ...declared, ...surplus.map((value) => cx.linkage.store(valueOf(value)))];
    return call(read(cx.functionBinding(callee), span), withoutTrailingUndefined(args));
  });
}

/** A function or a built-in as a value, which joins `functions`. */
export function functionNamed(cx: Lowerer, name: string, functions: CalleeSet, span: Span): Node {
  const callee = cx.script.calleeNamed(name);
  if (!callee) return unknownFunction(cx, name, span);
  if (!isBuiltin(callee)) return namedFunctionValue(cx, callee, functions, span);
  const at = temporary("at");
  const values = parametersOf(callee)
    .filter(({ optional }) => !optional)
    .map((parameter) => temporary(parameter.name.toLowerCase()));
  const parameters = [{ binding: at }, ...values.map((binding) => ({ binding, fallback: literal(null) }))];
  const passed = values.map((each) => ({ value: read(each) }));
  const wrapper = definition(parameters, callBuiltin(cx.linkage, callee, { passed, at: read(at) }));
  return callable(cx, { positionals: [], flags: [] }, wrapper, lambda(wrapper), functions);
}

export function lowerKey(cx: Lowerer, key: Key): Node {
  return key.kind === "name" ? literal(key.text, key.span) : cx.expression(key);
}

export function lowerMember(cx: Lowerer, expr: NodeOf<"member">, { isDiscarded }: Use, next?: string): Node {
  const { target, key, args, span } = expr;
  const lookup = new MemberLookup(key);
  const value = target.kind === "member" ? lowerMember(cx, target, {}, lookup.text) : cx.expression(target);
  const keyValue = lowerKey(cx, key);
  const access = { ...lowerArguments(cx, args), at: site(span), isDiscarded, lookup, next };
  return accessMember(cx.linkage, value, keyValue, access);
}
