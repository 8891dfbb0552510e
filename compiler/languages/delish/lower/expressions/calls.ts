// Calls by name, the arguments of all calls, and functions that are passed by name.

import {
  apply,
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
import { ANY } from "../../../../ir/types.ts";
import type { Span } from "../../../../source/source-file.ts";
import { parametersOf } from "../../builtins/builtin.ts";
import { findSurplus, findUnknownFlag, matchFunction, valuesOf, type Passed } from "../../check/rules/arguments.ts";
import { isBuiltin, type FunctionSymbol } from "../../resolve/symbols.ts";
import { describeUnknownFunction } from "../../resolve/unknown-names.ts";
import type { Application, Argument, NodeOf } from "../../syntax/nodes.ts";
import { isHigherOrder } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import type { Lowerer } from "../lowerer.ts";
import {
  inWrittenOrder,
  packArguments,
  withoutTrailingUndefined,
  withValues,
  type Call,
  type Use,
} from "../operations/arguments.ts";
import { callBuiltin } from "../operations/builtin-calls.ts";
import { impure, library, pure, raising } from "../operations/library.ts";
import { callable, lowerFunctionValue, lowerLambda, namedFunctionValue, withLimit } from "./functions.ts";

export function lowerCall(cx: Lowerer, expr: NodeOf<"call">, use: Use): Node {
  const { name, span } = expr;
  const callee = cx.script.calleeNamed(name.text);
  if (!callee) return unknownFunction(cx, name.text, name.span);
  const call = { ...lowerArguments(cx, expr, cx.script.argumentsOf(expr)), ...use };
  return isBuiltin(callee) ? callBuiltin(cx.linkage, callee, call) : callFunction(cx, callee, call, span);
}

/** Only the interactive shell gets this far with an unknown name, since a later input may define it. */
function unknownFunction({ script }: Lowerer, name: string, span: Span): Node {
  const { message, hint } = describeUnknownFunction(name, script, span);
  return raising(message, site(span), hint);
}

export function lowerArguments(cx: Lowerer, callee: Application, args: Argument[] = callee.args): Call {
  let functions: CalleeSet | undefined;
  const passed = args.map((arg): Passed<Node> => {
    const { span } = arg;
    if (arg.kind === "flagArgument") return { flag: arg.name.text, value: arg.value && cx.expression(arg.value) };
    if (arg.kind === "spread") {
      const items = impure("spreadArguments", ANY, cx.expression(arg.value), site(span));
      return { value: cx.linkage.anyStored(items), isSpread: true };
    }
    if (arg.kind === "lambda" && arg === args.at(-1) && isHigherOrder(callee))
      return { value: lowerLambda(cx, arg.body, (functions = calleeSet())) };
    if (arg.kind !== "functionName" && arg.kind !== "blockLiteral") return { value: cx.expression(arg) };
    functions = calleeSet();
    const [name, value] =
      arg.kind === "functionName"
        ? [arg.name.text, functionNamed(cx, arg.name.text, functions, span)]
        : ["block", lowerFunctionValue(cx, arg.body, functions)];
    return { value: pure("identifier", T.IDENTIFIER, literal(name), value) };
  });
  const { isParenthesised, span } = callee;
  return { passed, functions, isParenthesised, isStrict: cx.script.isStrict(callee), at: site(span) };
}

/** A call of a Callable, or with `callValue` of any value, whose arguments and result pass through the heap. */
export function callIndirectly(
  cx: Lowerer,
  name: "invokeExactly" | "callValue",
  callee: Node,
  call: Call,
  callees: CalleeSet,
): Node {
  const stored = withValues(
    call.passed,
    valuesOf(call.passed).map((value) => cx.linkage.store(value)),
  );
  const code = packArguments([callee], stored, ([target], positionals, flags = nothing()) => {
    const args = name === "callValue" ? withoutTrailingUndefined([call.at, flags]) : [flags, call.at];
    return apply(library(name, "impure"), [target, positionals, ...args], callees);
  });
  return cx.linkage.anyStored(code);
}

/** A function takes its site, its positionals, its flags, and then the surplus. */
function callFunction(cx: Lowerer, callee: FunctionSymbol, written: Call, span: Span): Node {
  const { passed, isStrict, at } = written;
  const { name, body } = callee.statement;
  const isLimited = isStrict && !cx.script.takesSurplus(body);
  const mismatch =
    findUnknownFlag(name.text, callee, passed) ?? (isLimited ? findSurplus(name.text, callee, passed) : undefined);
  if (mismatch) return block([...valuesOf(passed), raising(mismatch.message, at, mismatch.hint)]);
  if (passed.some(({ isSpread }) => isSpread)) {
    const callees = calleeSet();
    return callIndirectly(
      cx,
      "invokeExactly",
      withLimit(cx, body, namedFunctionValue(cx, callee, callees, span)),
      written,
      callees,
    );
  }
  const { given, surplus } = matchFunction<Node>(callee, passed, () => literal(true));
  return inWrittenOrder(valuesOf(passed), [...given, ...surplus], (valueOf) => {
    const declared = given.map((value) => (value ? valueOf(value) : nothing()));
    const args = [at, ...declared, ...surplus.map((value) => cx.linkage.store(valueOf(value)))];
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
