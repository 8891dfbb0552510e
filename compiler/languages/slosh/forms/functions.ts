// Functions, the forms that hide one, and the ways of leaving them.

import { Sym, symbol } from "../../../../runtime/index.ts";
import { display } from "../../../../runtime/languages/slosh/index.ts";
import {
  apply,
  array,
  assign,
  block,
  breakTo,
  ifElse,
  literal,
  operate,
  read,
  sharedPrimitive,
  temporary,
} from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import type { Span } from "../../../source/source-file.ts";
import * as c from "../../lisp/codegen/expressions.ts";
import { specials } from "../../lisp/expansion/expander.ts";
import { LIBRARY, type Form } from "../../lisp/syntax.ts";
import { Local, type Code, type Lambda } from "../../lisp/codegen/scope.ts";
import type { Target } from "../../lisp/codegen/generator.ts";
import { library, PASSED_ON } from "../dialect.ts";
import type { SloshExpander, SloshUse } from "../expander.ts";
import { Binder, orElse, parseParameters } from "./patterns.ts";
import { SloshBody, type SloshScope } from "../scope.ts";

/** Runs the forms that were deferred in a scope, when `code` is left. */
export function withCleanup(expander: SloshExpander, { cleanup: { list } }: SloshScope, code: Code, span: Span): Code {
  if (!list) return code;
  const unwind = expander.library("%unwind", [c.readLocal(list, span)], span);
  return c.withTails([code], (target) => {
    const attempt: Node = { kind: "try", body: code(target), finalizer: unwind(target) };
    return block([assign(target.binding(list), array([])), attempt], [target.binding(list)]);
  });
}

/** Completes the code of a function or a top-level form. */
export function finishBody(expander: SloshExpander, scope: SloshScope, code: Code, span: Span): Code {
  const { recurs, results, handler } = scope.body;
  const tails = [code, ...results];
  for (const each of tails) tails.push(...(each.steps?.slice(-1) ?? each.tails ?? []));
  for (const [recur, place] of recurs) {
    if (!tails.includes(recur))
      expander.malformed("`recur` must be in tail position", place, "`this-fn` can call the function from anywhere");
  }
  const cleaned = withCleanup(expander, scope, code, span);
  return handler ? withHandler(expander, handler, cleaned, span) : cleaned;
}

function withHandler(expander: SloshExpander, handler: Local, code: Code, span: Span): Code {
  return (target) => {
    const [installed, error] = [target.binding(handler), temporary("error")];
    return c.withTemporary("outer", expander.library("%handler", [], span)(target), (outer) => {
      const restore = expander.library("%swap-handler", [outer], span);
      const value = apply(library("errorOf", "impure"), [read(error), target.at(span)]);
      const handling = block([restore(target), c.callAny(target, read(installed), [value], span)]);
      const recovery = ifElse(
        operate("===", read(installed), literal(null)),
        { kind: "throw", value: read(error) },
        handling,
      );
      const attempt: Node = {
        kind: "try",
        body: code(target),
        handler: { binding: error, body: recovery },
        finalizer: restore(target),
      };
      return block([assign(installed, literal(null)), attempt], [installed]);
    });
  };
}

function lambdaOf(
  { expander, scope: outer, span }: SloshUse,
  list: Form[],
  forms: Form[],
  body: SloshBody = new SloshBody(true),
): Lambda {
  const scope = outer.region(body);
  const { required, optional, rest } = parseParameters(expander, list);
  const binder = new Binder(expander, scope);
  const indirect = (target: Form, use: (given: Code) => Code): Local => {
    const given = new Local(target.value instanceof Sym ? `%given-${target.value.name}` : "%argument", body);
    binder.bind(target, use(c.readLocal(given, span)));
    return given;
  };
  const parameters = [
    ...required.map((target) =>
      target.value instanceof Sym
        ? scope.declare(target.value, undefined, target.span)
        : indirect(target, (given) => given),
    ),
    ...optional.map(({ target, fallback }) => indirect(target, (given) => orElse(given, binder.fallback(fallback)))),
  ];
  const remaining = rest ? indirect(rest, (given) => expander.library("%list", [given], span)) : undefined;
  const code = finishBody(
    expander,
    scope,
    c.scoped(binder.locals, c.sequence([...binder.steps, ...expander.expandAll(forms, scope)])),
    span,
  );
  const names = [...required, ...optional.map(({ target }) => target), ...(rest ? [rest] : [])].map(({ value }) =>
    display(value),
  );
  const max = rest === undefined ? parameters.length : Infinity;
  const lambda: Lambda = { name: "", parameters, rest: remaining, min: required.length, max, body, code, span };
  lambda.decorate = (value, target) => decorated(value, lambda, names, target);
  return (body.lambda = lambda);
}

function decorated(value: Node, { isMacro, span }: Lambda, names: string[], { documented }: Target): Node {
  const marked = isMacro ? apply(sharedPrimitive("ofKind", "pure", PASSED_ON), [value, literal("Macro")]) : value;
  return documented && span.source !== LIBRARY
    ? apply(library("described", "pure", PASSED_ON), [marked, literal(names.join(" "))])
    : marked;
}

function expandFn(use: SloshUse, isMacro: boolean): Code {
  const [list, ...forms] = use.operands;
  if (isMacro) use.expander.macrosMade++;
  return c.closure(Object.assign(lambdaOf(use, use.expander.listIn(list, "the parameters"), forms), { isMacro }));
}

/** The operands, as the body of a function that the script does not see as one. */
function hidden(use: SloshUse, body?: SloshBody): Code {
  return c.closure(Object.assign(lambdaOf(use, [], use.operands, body), { hidden: true }));
}

const ESCAPE = { escapesOnly: true, missing: null };

function expandLoop(use: SloshUse): Code {
  const {
    expander,
    scope,
    operands: [list, values, ...forms],
    span,
  } = use;
  const args = expander.expandAll(expander.listIn(values, "the arguments"), scope);
  const [body, inner] = [new SloshBody(true), scope.child()];
  const exit = inner.declare(symbol("break"), new Local("break", body));
  const lambda = Object.assign(
    lambdaOf({ ...use, scope: inner }, expander.listIn(list, "the parameters"), forms, body),
    { hidden: true },
  );
  // Inside the function, `break` can be a plain jump.
  const outside = exit.captured || body.usesThisFn;
  if (!outside) lambda.code = c.withContinuation(exit, lambda.code, ESCAPE);
  const call = c.application(c.closure(lambda), args, span);
  return outside ? c.withContinuation(exit, call, ESCAPE) : call;
}

function expandBlock(use: SloshUse): Code {
  const scope = use.scope.child();
  const exit = scope.declare(symbol("return-from"));
  return c.withContinuation(exit, c.application(hidden({ ...use, scope }), [], use.span), ESCAPE);
}

function expandGetError(use: SloshUse): Code {
  const call = c.application(hidden(use), [], use.span);
  return (target) => {
    const error = temporary("error");
    const body = apply(library("errorOf", "impure"), [read(error), target.at(use.span)]);
    return { kind: "try", body: call(target), handler: { binding: error, body } };
  };
}

function enclosing({ expander, scope: { body }, span }: SloshUse, name: string): SloshBody {
  return body.isFunction ? body : expander.malformed(`\`${name}\` is outside any function`, span);
}

function expandSelfCall(use: SloshUse, repeats: boolean): Code {
  const body = enclosing(use, repeats ? "recur" : "this-fn");
  const code = c.selfCall(() => body.lambda!, use.expander.expandAll(use.operands, use.scope), use.span, repeats);
  body.callsItself = true;
  if (repeats) body.recurs.set(code, use.span);
  else body.usesThisFn = true;
  return code;
}

function expandReturn(use: SloshUse): Code {
  const body = enclosing(use, "return");
  const value = c.sequence(use.expander.expandAll(use.operands, use.scope));
  body.returns = true;
  body.results.push(value);
  return (target) => breakTo(body.exit, value(target));
}

function expandDefer(use: SloshUse): Code {
  const { expander, scope, span } = use;
  scope.cleanup.list ??= new Local("%deferred", scope.body);
  const body = Object.assign(new SloshBody(true), { deferredBy: scope.body });
  return expander.library("%defer", [c.readLocal(scope.cleanup.list, span), hidden(use, body)], span);
}

function expandHandler({ expander, scope, operands, span }: SloshUse): Code {
  const body = scope.body.deferredBy ?? scope.body;
  body.handler ??= new Local("%handler", body);
  return expander.library(
    "%swap-handler",
    [c.writeLocal(body.handler, expander.expand(operands[0], scope), span)],
    span,
  );
}

/**
 * The body of the function that `call/cc` is as a value. A program that looks globals up by computed names carries every
 * built-in. Unless it also mentions this one, the continuation only escapes, or each such program would have to take
 * the slower resumable form.
 */
function expandCallCcValue({ expander, scope, operands, span }: SloshUse): Code {
  const receiver = expander.expand(operands[0], scope);
  return (target) => {
    const escapesOnly = target.reach?.builtins.has(expander.builtins.get("call/cc")!) === false;
    return c.callWithContinuation(receiver, span, { escapesOnly, missing: null })(target);
  };
}

export const FUNCTION_FORMS = specials<SloshExpander, SloshScope>("Functions and errors", {
  "fn parameters form form...": {
    expand: (use) => expandFn(use, false),
    operands: "(required... % optional... & rest) form...",
    doc: "A closure. An optional parameter is a name or `name := default`, and a required one may be a pattern.",
    example: ["(prn ((fn (a % b := 2 & more) [a b more]) 1))", "[1 2 nil]"],
  },
  "macro parameters form form...": {
    expand: (use) => expandFn(use, true),
    doc: "As `fn`, but it is given its operands unevaluated, and its result is compiled in their place.",
  },
  "recur x...": {
    expand: (use) => expandSelfCall(use, true),
    doc: "Starts the innermost function again. It must be in tail position.",
  },
  "this-fn x...": {
    expand: (use) => expandSelfCall(use, false),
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
      c.callWithContinuation(expander.expand(operands[0], scope), span, { missing: null }),
    source: "(fn (f) (%call/cc f))",
    doc: "Calls `f` with the current continuation, which reaches to the end of its top-level form and may be called any number of times. It can be passed and applied like any function.",
    example: ["(prn (+ 1 (call/cc (fn (k) (* 100 (k 2))))))", "3"],
  },
  "%call/cc f": { expand: expandCallCcValue, internal: true, doc: "" },
  "%finally form cleanup": {
    expand({ expander, operands, scope }) {
      const [body, finalizer] = expander.expandAll(operands, scope);
      return c.withFinalizer(body, finalizer);
    },
    internal: true,
    doc: "",
  },
  "%spread f array": {
    expand: ({ expander, operands: [f, items], scope, span }) =>
      c.applicationTo(expander.expand(f, scope), expander.expand(items, scope), span),
    internal: true,
    doc: "",
  },
});
