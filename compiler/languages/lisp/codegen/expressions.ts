// Builders for the core expressions that every Lisp's special forms expand to.

import * as ir from "../../../ir/builders.ts";
import type { Binding, Constant, Node, NodeOf } from "../../../ir/nodes.ts";
import type { Span } from "../../../source/source-file.ts";
import { wrongCount, type Arity, type Builtin } from "../../shared/builtin.ts";
import type { CodeGenerator } from "./generator.ts";
import type { Expr, GlobalName, Lambda, Local } from "./scope.ts";

function annotate(fields: Omit<Expr, never>, expr: Expr): Expr {
  return Object.assign(expr, fields);
}

export function generateAll(exprs: Expr[], gen: CodeGenerator): Node[] {
  return exprs.map((expr) => expr(gen));
}

export function constant(value: unknown): Expr {
  return (gen) => gen.constant(value);
}

/** A JavaScript array. */
export function array(elements: Expr[]): Expr {
  return (gen) => ir.array(generateAll(elements, gen));
}

export function sequence(exprs: Expr[]): Expr {
  if (exprs.length === 1) return exprs[0];
  if (exprs.length === 0) return (gen) => gen.lisp.dialect.nil();
  const steps = exprs.flatMap((step) => step.steps ?? [step]);
  return annotate({ steps }, (gen) => ir.block(steps.map((step) => step(gen))));
}

export function withTails(tails: Expr[], expr: Expr): Expr {
  return annotate({ tails }, expr);
}

export function closure(lambda: Lambda): Expr {
  return annotate({ lambda }, (gen) => gen.closure(lambda));
}

/** An anonymous function with no optional parameters. */
export function simpleLambda(parts: Omit<Lambda, "name" | keyof Arity>): Lambda {
  const min = parts.parameters.length;
  return { name: "", min, max: parts.rest ? Infinity : min, ...parts };
}

export function readLocal(local: Local, span: Span): Expr {
  return annotate({ local }, (gen) => {
    const value = ir.read(gen.binding(local), gen.mappable(span));
    if (local.knownFunction) return gen.asValue(value, local.knownFunction);
    return local.mayBeUnbound ? gen.lisp.dialect.checkBound(value, local.name, gen.at(span)) : value;
  });
}

export function writeLocal(local: Local, value: Expr, span: Span): Expr {
  local.isReassigned = true;
  return (gen) => ir.assign(gen.binding(local), value(gen), gen.mappable(span));
}

/** With `span`, the location of the local's name, `deli check` warns if the local is never used. */
export function initialiseLocal(local: Local, value: Expr, span?: Span): Expr {
  local.lambda = value.lambda;
  if (value.lambda) value.lambda.name ||= local.name;
  return (gen) =>
    local.knownFunction
      ? gen.defineFunction(gen.binding(local), local.knownFunction)
      : ir.assign(gen.binding(local), value(gen), span && gen.mappable(span));
}

export function readGlobal(global: GlobalName, span: Span): Expr {
  return annotate({ global }, (gen) => gen.readGlobal(global, span));
}

export function writeGlobal(global: GlobalName, value: Expr, span: Span): Expr {
  return (gen) => gen.writeGlobal(global, value(gen), span);
}

/** Evaluates to the value. At the top level of a whole program, it may become a JavaScript function declaration. */
export function defineGlobal(global: GlobalName, value: Expr, span: Span, doc?: string): Expr {
  if (value.lambda) value.lambda.name ||= global.name;
  return annotate({ defines: { global, value, doc, span } }, (gen) => gen.writeGlobal(global, value(gen), span, doc));
}

export function builtinValue(builtin: Builtin): Expr {
  return annotate({ builtin }, (gen) => gen.builtinValue(builtin));
}

/** A block that declares `locals`. */
export function scoped(locals: Local[], body: Expr): Expr {
  return withTails([body], (gen) => {
    // One local function can call another that is defined after it.
    for (const local of locals)
      gen.binding(local).definition = local.knownFunction && gen.definitionOf(local.knownFunction);
    const bindings = locals.map((local) => gen.binding(local));
    return ir.block(body.steps?.map((step) => step(gen)) ?? [body(gen)], bindings);
  });
}

/** Stores `value` in a temporary, which `body` can read and reassign. */
export function withTemporary(name: string, value: Node, body: (read: () => Node, binding: Binding) => Node): Node {
  const binding = ir.temporary(name);
  return ir.block([ir.assign(binding, value), body(() => ir.read(binding), binding)], [binding]);
}

export function loopWhile(test: Node, body: Node): Node {
  return { kind: "loop", label: { name: "loop" }, test, body, testFirst: true };
}

export function tryFinally(body: Expr, finalizer: Expr): Expr {
  return (gen) => ({ kind: "try", body: body(gen), finalizer: ir.block([finalizer(gen), ir.nothing()]) });
}

/** Calls a function: directly or inline if the callee is known, and otherwise through the dialect's `callable`. */
export function call(callee: Expr, args: Expr[], span: Span): Expr {
  return (gen) => {
    const known = findKnownCallee(callee, gen);
    const generateArg = (arg: Expr): Node => arg(gen);
    if (!known) return callValue(gen, callee(gen), args.map(generateArg), span);
    const [at, values] = [gen.at(span), args.map(generateArg)];
    const mismatch = checkArity("lambda" in known ? known.lambda : known, values, at);
    if (mismatch) return mismatch;
    if (!("lambda" in known)) return gen.callBuiltin(known, values, at);
    return known.binding
      ? ir.call(ir.read(known.binding, gen.mappable(span)), [at, ...values])
      : inlineCall(gen, known.lambda, values, at);
  };
}

/** If the number of arguments is wrong, returns code that evaluates them and then throws. */
function checkArity(callee: Arity & { name: string }, args: Node[], at: Node): Node | undefined {
  if (args.length >= callee.min && args.length <= callee.max) return undefined;
  return ir.block([...args, wrongCount(callee.name, callee, ir.literal(args.length), at)]);
}

function findKnownCallee(
  { lambda, local, global, builtin }: Expr,
  gen: CodeGenerator,
): Builtin | { binding?: Binding; lambda: Lambda } | undefined {
  if (lambda) return { lambda };
  if (local) return local.knownFunction && { binding: gen.binding(local), lambda: local.knownFunction };
  const known = builtin ?? (global && gen.knownFunctionIn(global));
  if (!known || "lambda" in known) return known;
  if (known.source) gen.useBuiltin(known, ir.literal(null));
  return known.variable ? undefined : known.source ? gen.libraryFunction(known) : known;
}

/** Calls a value that may not be a function. */
export function callValue(gen: CodeGenerator, callee: Node, args: Node[], span: Span): Node {
  const { callable, callableKeepsArguments } = gen.lisp.dialect;
  const node = callIndirect(gen, ir.apply(callable, [callee]), [gen.at(span), ...args]);
  return Object.assign(node, { argumentsEscape: callableKeepsArguments });
}

/** Calls a value that is certain to be a function. The first of `args` is the site. */
export function callIndirect({ escaped }: CodeGenerator, callee: Node, args: Node[]): NodeOf<"call"> {
  return { kind: "call", callee, args, escaped };
}

/** The elements of a JavaScript array, as arguments. */
export function spreadArguments(elements: Node, at: Node): Node {
  return ir.spread(ir.apply(ir.sharedPrimitive("spreadable", "impure"), [elements, at]));
}

/** Calls a value with the elements of a JavaScript array. */
export function callWithArray(callee: Expr, elements: Expr, span: Span): Expr {
  return (gen) => callValue(gen, callee(gen), [spreadArguments(elements(gen), gen.at(span))], span);
}

/**
 * Turns `((fn (a b) …) x y)` into a block. The function stays one if it calls itself, or if it reassigns `a` and the
 * continuation of `y` may be re-entered, since `a` must then start as `x` again.
 */
function inlineCall(gen: CodeGenerator, fn: Lambda, values: Node[], at: Node): Node {
  const needsFreshParameters =
    gen.programUsage?.mayReenter !== false && fn.parameters.slice(0, -1).some(({ isReassigned }) => isReassigned);
  if (fn.body.callsItself || needsFreshParameters || fn.rest || values.length < fn.max) {
    const self = ir.temporary(fn.name || "loop");
    return ir.block([gen.defineFunction(self, fn), ir.call(ir.read(self), [at, ...values])], [self]);
  }
  const bindings = fn.parameters.map((parameter) => gen.binding(parameter));
  const assignments = bindings.map((binding, index) => ir.assign(binding, values[index]));
  return ir.block([...assignments, gen.generateBody(fn)], bindings);
}

/** Calls the enclosing function, whose lambda exists only after expansion. An explicit self call is a jump. */
export function selfCall(enclosing: () => Lambda, args: Expr[], span: Span, isExplicitSelfCall: boolean): Expr {
  return (gen) => {
    const [fn, values, at] = [enclosing(), generateAll(args, gen), gen.at(span)];
    const callee = ir.read(gen.bindingOfFunction(fn));
    return checkArity(fn, values, at) ?? { kind: "call", callee, args: [at, ...values], isExplicitSelfCall };
  };
}

interface ContinuationOptions {
  escapesOnly?: boolean;
  /** The value that the continuation receives if it is called without an argument. */
  missing?: Constant;
}

/** Binds `local` to the continuation of this expression, and runs `body`. */
export function withContinuation(local: Local, body: Expr, options: ContinuationOptions): Expr {
  return (gen) => ({ kind: "continuation", binding: gen.binding(local), body: body(gen), ...options });
}

/** `(call/cc receiver)`. */
export function callWithContinuation(receiver: Expr, span: Span, options: ContinuationOptions = {}): Expr {
  const fn = receiver.lambda;
  if (fn?.min === 1 && fn.max === 1 && !fn.body.callsItself && !fn.parameters[0].isReassigned)
    return withContinuation(fn.parameters[0], (gen) => gen.generateBody(fn), options);
  return (gen) =>
    withTemporary("receiver", receiver(gen), (value) => {
      const binding = ir.temporary("k");
      return { kind: "continuation", binding, body: callValue(gen, value(), [ir.read(binding)], span), ...options };
    });
}
