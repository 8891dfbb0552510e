// The code that the Lisps' forms are made from.

import {
  apply,
  assign,
  block,
  call,
  literal,
  nothing,
  read,
  sharedPrimitive,
  spread,
  temporary,
} from "../../../ir/builders.ts";
export { ifChain } from "../../../ir/chains.ts";
import type { Binding, Constant, Node, NodeOf } from "../../../ir/nodes.ts";
import type { Span } from "../../../source/source-file.ts";
import { wrongCount, type Builtin } from "../../shared/builtin.ts";
import type { Code, GlobalName, Lambda, Local } from "./scope.ts";
import type { Target } from "./generator.ts";

function code(make: (target: Target) => Node, facts: Omit<Code, never>): Code {
  return Object.assign(make, facts);
}

export function constant(value: unknown): Code {
  return (target) => target.constant(value);
}

export function sequence(codes: Code[]): Code {
  if (codes.length === 1) return codes[0];
  if (codes.length === 0) return (target) => target.dialect.nothing(target);
  const steps = codes.flatMap((step) => step.steps ?? [step]);
  return code((target) => block(steps.map((step) => step(target))), { steps });
}

export function withTails(tails: Code[], make: Code): Code {
  return code(make, { tails });
}

export function closure(lambda: Lambda): Code {
  return code((target) => target.closure(lambda), { lambda });
}

export function readLocal(local: Local, span: Span): Code {
  const make = (target: Target): Node => {
    const value = read(target.binding(local), target.place(span));
    if (local.function) return target.asValue(value, local.function);
    return local.early ? target.dialect.unbound(value, local.name, target.at(span)) : value;
  };
  return code(make, { local });
}

export function writeLocal(local: Local, value: Code, span: Span): Code {
  local.assigned = true;
  return (target) => assign(target.binding(local), value(target), target.place(span));
}

export function readGlobal(global: GlobalName, span: Span): Code {
  return code((target) => target.readGlobal(global, span), { global });
}

export function writeGlobal(global: GlobalName, value: Code, span: Span): Code {
  return (target) => target.writeGlobal(global, value(target), span);
}

/** It gives the value. Where it stands at the top level, it may become a JavaScript function declaration. */
export function defineGlobal(global: GlobalName, value: Code, span: Span, doc?: string): Code {
  if (value.lambda) value.lambda.name ||= global.name;
  return code((target) => target.writeGlobal(global, value(target), span, doc), {
    defines: { global, value, doc, span },
  });
}

export function builtinValue(builtin: Builtin): Code {
  return code((target) => target.builtinValue(builtin), { builtin });
}

/** Gives a local its first value. With `span`, the place of its name, it is warned about if it is never used. */
export function initialiseLocal(local: Local, value: Code, span?: Span): Code {
  local.lambda = value.lambda;
  if (value.lambda) value.lambda.name ||= local.name;
  return (target) =>
    local.function
      ? target.defineFunction(target.binding(local), local.function)
      : assign(target.binding(local), value(target), span && target.place(span));
}

/** Code within which `locals` exist. */
export function scoped(locals: Local[], body: Code): Code {
  return withTails([body], (target) => {
    // A function can be called from above its definition, by another that the same form makes.
    for (const local of locals)
      target.binding(local).definition = local.function && target.definitionOf(local.function);
    return block(
      body.steps?.map((step) => step(target)) ?? [body(target)],
      locals.map((local) => target.binding(local)),
    );
  });
}

/** Evaluates `value` once, for code that reads it several times. */
export function withTemporary(
  name: string,
  value: Node,
  use: (value: () => Node, replace: (next: Node) => Node) => Node,
): Node {
  const binding = temporary(name);
  return block(
    [
      assign(binding, value),
      use(
        () => read(binding),
        (next) => assign(binding, next),
      ),
    ],
    [binding],
  );
}

/** Runs `cleanup` however `body` is left. */
export function withFinalizer(body: Code, cleanup: Code): Code {
  return (target) => ({ kind: "try", body: body(target), finalizer: block([cleanup(target), nothing()]) });
}

/** Calls a function, as directly as what is known of it allows. */
export function application(callee: Code, args: Code[], span: Span): Code {
  return (target) => {
    const known = knownCallee(callee, target);
    const at = target.at(span);
    if (!known)
      return callAny(
        target,
        callee(target),
        args.map((arg) => arg(target)),
        span,
      );
    const values = args.map((arg) => arg(target));
    const arity = "lambda" in known ? known.lambda : known;
    if (values.length < arity.min || values.length > arity.max)
      return block([...values, wrongCount(arity.name, arity, literal(values.length), at)]);
    if (!("lambda" in known)) return target.callBuiltin(known, values, at);
    return known.binding
      ? call(read(known.binding, target.place(span)), [at, ...values])
      : callInPlace(target, known.lambda, values, at);
  };
}

function knownCallee(
  { lambda, local, global, builtin }: Code,
  target: Target,
): Builtin | { binding?: Binding; lambda: Lambda } | undefined {
  if (lambda) return { lambda };
  if (local) return local.function && { binding: target.binding(local), lambda: local.function };
  const known = builtin ?? (global && target.calleeIn(global));
  if (!known || "lambda" in known) return known;
  if (known.source) target.admit(known, literal(null));
  return known.variable ? undefined : known.source ? target.libraryFunction(known) : known;
}

export function callAny(target: Target, callee: Node, args: Node[], span: Span): Node {
  const { dialect } = target;
  const made = callValue(target, dialect.callable(callee, target.at(span)), [target.at(span), ...args]);
  return Object.assign(made, { mayKeep: dialect.callableKeeps });
}

export function callValue({ escaped }: Target, callee: Node, args: Node[]): NodeOf<"call"> {
  return { kind: "call", callee, args, escaped };
}

/** The elements of a JavaScript array, as arguments. */
export function spreading(array: Node, at: Node): Node {
  return spread(apply(sharedPrimitive("spreadable", "impure"), [array, at]));
}

/** Calls a function with the elements of a JavaScript array. */
export function applicationTo(callee: Code, array: Code, span: Span): Code {
  return (target) => callAny(target, callee(target), [spreading(array(target), target.at(span))], span);
}

/**
 * A function that is called where it is written needs no closure, unless it calls itself, or changes a parameter that
 * would have to get its first value again when the continuation of a later argument is entered.
 */
function callInPlace(target: Target, fn: Lambda, values: Node[], at: Node): Node {
  const reentered = target.reach?.captures !== false && fn.parameters.slice(0, -1).some(({ assigned }) => assigned);
  if (fn.body.callsItself || reentered || fn.rest || values.length < fn.max) {
    const self = temporary(fn.name || "loop");
    return block([target.defineFunction(self, fn), call(read(self), [at, ...values])], [self]);
  }
  const bindings = fn.parameters.map((parameter) => target.binding(parameter));
  return block([...bindings.map((binding, index) => assign(binding, values[index])), target.bodyOf(fn)], bindings);
}

/** Calls the function whose body this is. With `repeats`, it starts it again. */
export function selfCall(fn: () => Lambda, args: Code[], span: Span, repeats: boolean): Code {
  return (target) => {
    const values = args.map((arg) => arg(target));
    const { min, max, name } = fn();
    if (values.length < min || values.length > max)
      return block([...values, wrongCount(name, fn(), literal(values.length), target.at(span))]);
    return { kind: "call", callee: read(target.selfOf(fn())), args: [target.at(span), ...values], repeats };
  };
}

interface ContinuationOptions {
  escapesOnly?: boolean;
  /** What the continuation gives if it is called with nothing. */
  missing?: Constant;
}

/** `local` holds the continuation of this code, while `body` runs. */
export function withContinuation(local: Local, body: Code, options: ContinuationOptions): Code {
  return (target) => ({ kind: "continuation", binding: target.binding(local), body: body(target), ...options });
}

/** `(call/cc receiver)`. */
export function callWithContinuation(receiver: Code, span: Span, options: ContinuationOptions = {}): Code {
  const fn = receiver.lambda;
  if (fn?.min === 1 && fn.max === 1 && !fn.body.callsItself && !fn.parameters[0].assigned) {
    return withContinuation(fn.parameters[0], (target) => target.bodyOf(fn), options);
  }
  return (target) =>
    withTemporary("receiver", receiver(target), (value) => {
      const binding = temporary("k");
      return { kind: "continuation", binding, body: callAny(target, value(), [read(binding)], span), ...options };
    });
}
