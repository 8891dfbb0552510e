// Lowers calls and commands.

import * as ir from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import { textOf, type Span } from "../../../source/source-file.ts";
import { wrongCount } from "../../shared/builtin.ts";
import type { AtomBuiltin } from "../builtins/declare.ts";
import { BUILTINS, MODULES } from "../builtins/index.ts";
import { library, PREDICATE } from "./program-context.ts";
import type { Scope } from "./scope.ts";
import type { Expr, ExprOf } from "../syntax.ts";

type Call = ExprOf<"call">;

/** The name of the built-in or module that an expression is certain to be. */
export function builtinName(scope: Scope, expr: Expr): string | undefined {
  if (expr.kind === "name")
    return (BUILTINS.has(expr.name) || MODULES.has(expr.name)) && !scope.mayBeBound(expr.name) ? expr.name : undefined;
  if (expr.kind !== "index") return undefined;
  const [module, key] = [builtinName(scope, expr.left), stringIn(expr.right)];
  return module && key && MODULES.get(module)?.has(key) ? `${module}@${key}` : undefined;
}

function stringIn(expr: Expr): string | undefined {
  return expr.kind === "constant" && typeof expr.value === "string" ? expr.value : undefined;
}

function isUnbound(value: Node): Node {
  return ir.operate("===", value, ir.nothing());
}

export function lowerCall(scope: Scope, expr: Call): Node {
  const { callee, args, span } = expr;
  const builtin = callee.kind === "name" && !scope.hoisted.has(callee.name) ? BUILTINS.get(callee.name) : undefined;
  const special = args.length === 1 ? builtin?.special : undefined;
  const isEnv = builtin?.name === "env" && args.length === 0;
  if (!builtin || !(special || isEnv)) return lowerOrdinaryCall(scope, expr);
  if (special === "catches") return lowerCatching(scope, builtin, expr);
  const unshadowed = isEnv ? scope.context.call(builtin, [], ir.site(span)) : lowerUnevaluated(scope, builtin, expr);
  if (!scope.mayBeBound(builtin.name)) return unshadowed;
  return ir.ifElse(isUnbound(scope.peek(builtin.name)), unshadowed, lowerOrdinaryCall(scope, expr));
}

/** `is-err(x)` and `is-syntax-err(x)`, which catch errors in evaluating `x`. */
function lowerCatching(scope: Scope, builtin: AtomBuiltin, expr: Call): Node {
  const { name } = builtin;
  const operand = scope.lower(expr.args[0]);
  const applyBuiltin = (value: Node): Node => scope.context.call(builtin, [value], ir.site(expr.span));
  const error = ir.temporary("error");
  const onError = ir.block([
    ir.callRuntime("caught", ir.read(error), ir.site(expr.span)),
    ir.literal(name === "is-err"),
  ]);
  if (!scope.mayBeBound(name)) return ir.tryCatch(applyBuiltin(operand), error, onError);

  // The name may be shadowed. Both cases share one copy of the operand, or nested calls would double the code.
  const [shadow, value] = [ir.temporary("shadow"), ir.temporary("value")];
  const handler = ir.ifElse(isUnbound(ir.read(shadow)), onError, { kind: "throw", value: ir.read(error) });
  const attempt = ir.tryCatch(applyBuiltin(ir.assign(value, operand)), error, handler);
  const result = ir.withValue("verdict", attempt, (outcome) =>
    ir.ifElse(isUnbound(ir.read(shadow)), outcome(), callIndirect(scope, ir.read(shadow), [ir.read(value)], expr)),
  );
  return ir.block([ir.assign(shadow, scope.peek(name)), result], [shadow, value]);
}

/** `cd`, which takes its argument's source text. */
function lowerUnevaluated({ context }: Scope, builtin: AtomBuiltin, { args: [operand], span }: Call): Node {
  const isSimple =
    operand.kind === "name" ||
    operand.kind === "root" ||
    (operand.kind === "constant" && operand.value !== null && typeof operand.value !== "boolean");
  if (isSimple) return context.call(builtin, [ir.literal(stringIn(operand) ?? textOf(operand.span))], ir.site(span));
  const message = ir.literal(`${builtin.name} takes a name, a string, a number or \`/\``);
  return ir.callRuntime("raise", message, ir.site(span), ir.literal("`cd-eval` evaluates its argument"));
}

function lowerOrdinaryCall(scope: Scope, expr: Call): Node {
  const { callee, args, isCommand, span } = expr;
  const values = (): Node[] => args.map((arg) => scope.lower(arg));
  const known = builtinName(scope, callee);
  const builtin = BUILTINS.get(known ?? "");
  if (builtin && !builtin.variable) return scope.context.call(builtin, values(), ir.site(span));
  const hoisted = callee.kind === "name" ? scope.hoisted.get(callee.name) : undefined;
  if (hoisted) {
    const count = hoisted.binding.definition!.parameters.length - 1;
    if (args.length === count) return ir.call(ir.read(hoisted.binding, callee.span), [ir.site(span), ...values()]);
    const arity = { min: count, max: count };
    return ir.block([...values(), wrongCount(hoisted.binding.name, arity, ir.literal(args.length), ir.site(span))]);
  }
  const head = scope.lower(callee);
  const isProgram = callee.kind === "name" ? !known && !scope.mayBeBound(callee.name) : stringIn(callee) !== undefined;
  return isCommand && isProgram
    ? runProgram(scope, [head, ...values()], span)
    : callIndirect(scope, head, values(), expr);
}

/** Calls a value. In a command, that value may turn out to name an external program. */
function callIndirect(scope: Scope, head: Node, args: Node[], { isCommand, span }: Call): Node {
  if (!isCommand) return scope.context.callValue(head, args, ir.site(span));
  return ir.withValue("head", head, (value) =>
    ir.withValue("words", ir.array(args), (words) =>
      ir.ifElse(
        ir.apply(library("isProgram", "pure", PREDICATE), [value()]),
        runProgram(scope, [value(), ir.spread(words())], span),
        scope.context.callValue(value(), [ir.spread(words())], ir.site(span)),
      ),
    ),
  );
}

function runProgram({ context }: Scope, words: Node[], span: Span): Node {
  const primitive = library("runCommand", "async", { checkpoints: "signals", yields: true });
  return ir.apply(primitive, [context.scopes(), ir.array(words), ir.site(span)]);
}
