// Functions, the forms that wrap their body in a hidden function, and non-local exits.

import { Sym, symbol } from "../../../../runtime/index.ts";
import { display } from "../../../../runtime/languages/slosh/index.ts";
import { apply, breakTo, literal, temporary } from "../../../ir/builders.ts";
import type { Span } from "../../../source/source-file.ts";
import { PASSED_ON, withKind } from "../../lisp/codegen/dialect.ts";
import * as ex from "../../lisp/codegen/expressions.ts";
import { Local, type Expr, type Lambda } from "../../lisp/codegen/scope.ts";
import { internalForm, specialForms } from "../../lisp/expansion/special-forms.ts";
import { LIBRARY, type Form } from "../../lisp/syntax.ts";
import { primitive } from "../dialect.ts";
import { errorValue, type SloshContext } from "../expander.ts";
import { SloshBody } from "../scope.ts";
import { Binder, parseParameters, targetsOf, withDefault } from "./patterns.ts";

const ESCAPE_ONLY = { escapesOnly: true, missing: null };

function expandLambda(cx: SloshContext, list: Form[], forms: Form[], body: SloshBody = new SloshBody(true)): Lambda {
  const { expander, span } = cx;
  const scope = cx.scope.childRegion(body);
  const parsed = parseParameters(expander, list);
  const binder = new Binder(expander, scope);
  /** A generated parameter, from which the function's first steps bind `target`. */
  const indirect = (target: Form, convert = (argument: Expr) => argument): Local => {
    const local = new Local(target.value instanceof Sym ? `%given-${target.value.name}` : "%argument", body);
    binder.bind(target, convert(ex.readLocal(local, span)));
    return local;
  };
  const required = parsed.required.map((target) =>
    target.value instanceof Sym ? scope.declare(target.value, undefined, target.span) : indirect(target),
  );
  const optional = parsed.optional.map(({ target, fallback }) =>
    indirect(target, (argument) => withDefault(argument, binder.expandDefault(fallback))),
  );
  const rest = parsed.rest ? indirect(parsed.rest, (array) => expander.callBuiltin("%list", [array], span)) : undefined;
  const steps = ex.sequence([...binder.steps, ...expander.expandAll(forms, scope)]);
  const expr = expander.finishBody(scope, ex.scoped(binder.locals, steps), span);
  const parameters = [...required, ...optional];
  const max = parsed.rest === undefined ? parameters.length : Infinity;
  const lambda: Lambda = { name: "", parameters, rest, min: required.length, max, body, expr, span };
  const names = targetsOf(parsed).map(({ value }) => display(value));
  lambda.decorate = (plain, gen) => {
    const value = lambda.isMacro ? withKind(plain, "Macro") : plain;
    if (!gen.hasReflection || span.source === LIBRARY) return value;
    return apply(primitive("described", "pure", PASSED_ON), [value, literal(names.join(" "))]);
  };
  return (body.lambda = lambda);
}

function expandFn(cx: SloshContext, isMacro: boolean): Expr {
  const [list, ...forms] = cx.operands;
  if (isMacro) cx.expander.macroCount++;
  return ex.closure(
    Object.assign(expandLambda(cx, cx.expander.expectList(list, "the parameters"), forms), { isMacro }),
  );
}

/** Wraps the operands in a hidden function without parameters. */
function expandThunk(cx: SloshContext, body?: SloshBody): Expr {
  return ex.closure(Object.assign(expandLambda(cx, [], cx.operands, body), { isHidden: true }));
}

function expandLoop(cx: SloshContext): Expr {
  const { expander, span } = cx;
  const [list, values, ...forms] = cx.operands;
  const args = expander.expandAll(expander.expectList(values, "the arguments"), cx.scope);
  const [body, scope] = [new SloshBody(true), cx.scope.child()];
  const exit = scope.declare(symbol("break"), new Local("break", body));
  const lambda = expandLambda({ ...cx, scope }, expander.expectList(list, "the parameters"), forms, body);
  lambda.isHidden = true;
  // If `break` never has to leave another call, its continuation is captured inside the function and becomes a jump.
  const crossesCalls = exit.isCaptured || body.usesThisFn;
  if (!crossesCalls) lambda.expr = ex.withContinuation(exit, lambda.expr, ESCAPE_ONLY);
  const call = ex.call(ex.closure(lambda), args, span);
  return crossesCalls ? ex.withContinuation(exit, call, ESCAPE_ONLY) : call;
}

function expandBlock(cx: SloshContext): Expr {
  const scope = cx.scope.child();
  const exit = scope.declare(symbol("return-from"));
  return ex.withContinuation(exit, ex.call(expandThunk({ ...cx, scope }), [], cx.span), ESCAPE_ONLY);
}

function expandGetError(cx: SloshContext): Expr {
  const call = ex.call(expandThunk(cx), [], cx.span);
  return (gen) => {
    const binding = temporary("error");
    return { kind: "try", body: call(gen), handler: { binding, body: errorValue(binding, gen.at(cx.span)) } };
  };
}

function enclosingFunction({ expander, scope: { body }, span }: SloshContext, formName: string): SloshBody {
  return body.isFunction ? body : expander.malformed(`\`${formName}\` is outside any function`, span);
}

function expandSelfCall(cx: SloshContext, isRecur: boolean): Expr {
  const body = enclosingFunction(cx, isRecur ? "recur" : "this-fn");
  const call = ex.selfCall(() => body.lambda!, cx.expander.expandAll(cx.operands, cx.scope), cx.span, isRecur);
  body.callsItself = true;
  if (isRecur) body.recurs.set(call, cx.span);
  else body.usesThisFn = true;
  return call;
}

function expandReturn(cx: SloshContext): Expr {
  const body = enclosingFunction(cx, "return");
  const value = cx.expander.expandSequence(cx.operands, cx.scope);
  body.hasReturn = true;
  body.returned.push(value);
  return (gen) => breakTo(body.exit, value(gen));
}

function expandDefer(cx: SloshContext): Expr {
  const { expander, scope, span } = cx;
  const deferred = (scope.region.deferred ??= new Local("%deferred", scope.body));
  const body = Object.assign(new SloshBody(true), { deferredBy: scope.body });
  return expander.callBuiltin("%defer", [ex.readLocal(deferred, span), expandThunk(cx, body)], span);
}

function expandHandler({ expander, scope, operands, span }: SloshContext): Expr {
  const body = scope.body.deferredBy ?? scope.body;
  body.handler ??= new Local("%handler", body);
  const install = ex.writeLocal(body.handler, expander.expand(operands[0], scope), span);
  return expander.callBuiltin("%swap-handler", [install], span);
}

/**
 * The body of `call/cc` as a value. A program that looks up globals by computed names includes every built-in. Unless
 * it also mentions this one, the continuation is escape-only, or every such program would need the slower CPS form.
 */
function callCcAsValue([receiver]: Expr[], span: Span): Expr {
  return (gen) => {
    const escapesOnly = gen.programUsage?.builtins.has(gen.lisp.builtins.get("call/cc")!) === false;
    return ex.callWithContinuation(receiver, span, { escapesOnly, missing: null })(gen);
  };
}

export const FUNCTION_FORMS = specialForms<SloshContext>("Functions and errors", {
  "fn parameters form form...": {
    expand: (cx) => expandFn(cx, false),
    operands: "(required... % optional... & rest) form...",
    doc: "A closure. An optional parameter is a name or `name := default`, and a required one may be a pattern.",
    example: ["(prn ((fn (a % b := 2 & more) [a b more]) 1))", "[1 2 nil]"],
  },
  "macro parameters form form...": {
    expand: (cx) => expandFn(cx, true),
    doc: "As `fn`, but it is given its operands unevaluated, and its result is compiled in their place.",
  },
  "recur x...": {
    expand: (cx) => expandSelfCall(cx, true),
    doc: "Starts the innermost function again. It must be in tail position.",
  },
  "this-fn x...": {
    expand: (cx) => expandSelfCall(cx, false),
    doc: "Calls the innermost function, from any position.",
  },
  "return value?": { expand: expandReturn, doc: "Leaves the innermost function." },
  "loop parameters arguments form...": {
    expand: expandLoop,
    isMacro: true,
    doc: "Calls a function of the parameters on the arguments. `recur` repeats it, and `(break value?)` leaves.",
    example: ["(prn (loop (n) (1) (if (> n 50) (break n)) (recur (* n 2))))", "64"],
  },
  "block form...": { expand: expandBlock, isMacro: true, doc: "As `do`, and `(return-from value?)` leaves." },
  "get-error form...": {
    expand: expandGetError,
    isMacro: true,
    doc: "As `do`, but an error that is raised inside becomes its value.",
  },
  "defer form...": {
    expand: expandDefer,
    doc: "Runs the forms when the innermost `let`, function or top-level form is left, by any route but `exit`; last first.",
  },
  "on-raised-error handler": {
    expand: expandHandler,
    aliases: ["on-error"],
    doc: "Until the current call ends, an error calls `handler`, whose value becomes that of the call. It gives the handler that it replaces.",
  },
  "call/cc f": {
    expand: ({ expander, operands, scope, span }) =>
      ex.callWithContinuation(expander.expand(operands[0], scope), span, { missing: null }),
    source: "(fn (f) (%call/cc f))",
    doc: "Calls `f` with the current continuation, which reaches to the end of its top-level form and may be called any number of times. It can be passed and applied like any function.",
    example: ["(prn (+ 1 (call/cc (fn (k) (* 100 (k 2))))))", "3"],
  },
  "%call/cc f": internalForm(callCcAsValue),
  "%finally form cleanup": internalForm(([body, finalizer]) => ex.tryFinally(body, finalizer)),
  "%spread f array": internalForm(([callee, array], span) => ex.callWithArray(callee, array, span)),
});
