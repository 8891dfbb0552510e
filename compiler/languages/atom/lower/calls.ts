// Calls and commands, to IR.

import {
  apply,
  array,
  assign,
  block,
  call,
  ifElse,
  literal,
  nothing,
  operate,
  read,
  sharedPrimitive,
  site,
  spread,
  temporary,
  withValue,
} from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import { textOf, type Span } from "../../../source/source-file.ts";
import { wrongCount } from "../../shared/builtin.ts";
import type { AtomBuiltin } from "../builtins/declare.ts";
import { BUILTINS, MODULES } from "../builtins/index.ts";
import { lowerExpr } from "./expressions.ts";
import { library, TEST } from "./program-context.ts";
import type { Scope } from "./scope.ts";
import type { Expr, ExprOf } from "../syntax.ts";

type Call = ExprOf<"call">;

/** The builtin or module that an expression is certain to be. */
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
  return operate("===", value, nothing());
}

export function lowerCall(scope: Scope, expr: Call): Node {
  const { callee, args, span } = expr;
  const builtin = callee.kind === "name" && !scope.fixed.has(callee.name) ? BUILTINS.get(callee.name) : undefined;
  const special = args.length === 1 ? builtin?.special : undefined;
  const isEnv = builtin?.name === "env" && args.length === 0;
  if (!builtin || !(special || isEnv)) return lowerOrdinaryCall(scope, expr);
  if (special === "catches") return lowerCatching(scope, builtin, expr);
  const unshadowed = isEnv ? scope.linkage.call(builtin, [], site(span)) : lowerSpelled(scope, builtin, expr);
  if (!scope.mayBeBound(builtin.name)) return unshadowed;
  return ifElse(isUnbound(scope.peek(builtin.name)), unshadowed, lowerOrdinaryCall(scope, expr));
}

function lowerCatching(scope: Scope, builtin: AtomBuiltin, expr: Call): Node {
  const { name } = builtin;
  const operand = lowerExpr(scope, expr.args[0]);
  const judge = (value: Node): Node => scope.linkage.call(builtin, [value], site(expr.span));
  const error = temporary("error");
  const swallow = block([
    apply(sharedPrimitive("caught", "impure"), [read(error), site(expr.span)]),
    literal(name === "is-err"),
  ]);
  if (!scope.mayBeBound(name)) return { kind: "try", body: judge(operand), handler: { binding: error, body: swallow } };

  // The operand is lowered once for both meanings, or nested calls would double the code at each level.
  const [shadow, value] = [temporary("shadow"), temporary("value")];
  const verdict: Node = {
    kind: "try",
    body: judge(assign(value, operand)),
    handler: { binding: error, body: ifElse(isUnbound(read(shadow)), swallow, { kind: "throw", value: read(error) }) },
  };
  const result = withValue("verdict", verdict, (judged) =>
    ifElse(isUnbound(read(shadow)), judged(), invoke(scope, read(shadow), [read(value)], expr)),
  );
  return block([assign(shadow, scope.peek(name)), result], [shadow, value]);
}

function lowerSpelled({ linkage }: Scope, builtin: AtomBuiltin, { args: [operand], span }: Call): Node {
  const isSimple =
    operand.kind === "name" ||
    operand.kind === "root" ||
    (operand.kind === "constant" && operand.value !== null && typeof operand.value !== "boolean");
  if (isSimple) return linkage.call(builtin, [literal(stringIn(operand) ?? textOf(operand.span))], site(span));
  return apply(sharedPrimitive("raise", "impure"), [
    literal(`${builtin.name} takes a name, a string, a number or \`/\``),
    site(span),
    literal("`cd-eval` evaluates its argument"),
  ]);
}

function lowerOrdinaryCall(scope: Scope, expr: Call): Node {
  const { callee, args, isCommand, span } = expr;
  const values = (): Node[] => args.map((arg) => lowerExpr(scope, arg));
  const known = builtinName(scope, callee);
  const builtin = BUILTINS.get(known ?? "");
  if (builtin && !builtin.variable) return scope.linkage.call(builtin, values(), site(span));
  const fixed = callee.kind === "name" ? scope.fixed.get(callee.name) : undefined;
  if (fixed) {
    const count = fixed.binding.definition!.parameters.length - 1;
    if (args.length === count) return call(read(fixed.binding, callee.span), [site(span), ...values()]);
    return block([
      ...values(),
      wrongCount(fixed.binding.name, { min: count, max: count }, literal(args.length), site(span)),
    ]);
  }
  const head = lowerExpr(scope, callee);
  const isProgram = callee.kind === "name" ? !known && !scope.mayBeBound(callee.name) : stringIn(callee) !== undefined;
  return isCommand && isProgram ? run(scope, [head, ...values()], span) : invoke(scope, head, values(), expr);
}

/** Calls what is known only while the program runs. */
function invoke(scope: Scope, head: Node, args: Node[], { isCommand, span }: Call): Node {
  if (!isCommand) return scope.linkage.callValue(head, args, site(span));
  return withValue("head", head, (value) =>
    withValue("words", array(args), (words) =>
      ifElse(
        apply(library("isProgram", "pure", TEST), [value()]),
        run(scope, [value(), spread(words())], span),
        scope.linkage.callValue(value(), [spread(words())], site(span)),
      ),
    ),
  );
}

function run({ linkage }: Scope, words: Node[], span: Span): Node {
  const primitive = library("runCommand", "async", { needs: "signals", yields: true });
  return apply(primitive, [linkage.scopes(), array(words), site(span)]);
}
