// Lowers expressions.

import { WholeFloat } from "../../../../runtime/core/numbers/numbers.ts";
import * as ir from "../../../ir/builders.ts";
import { ifChain, fold } from "../../../ir/chains.ts";
import type { Node } from "../../../ir/nodes.ts";
import { ANY } from "../../../ir/types.ts";
import { unreachable } from "../../../ir/walk.ts";
import { builtinName, lowerCall } from "./calls.ts";
import { lowerBlock, lowerFunction } from "./functions.ts";
import { callLibrary, library, listOf, PREDICATE, asCondition } from "./program-context.ts";
import type { Scope } from "./scope.ts";
import type { Connective, Expr, ExprOf } from "../syntax.ts";

const OPERATORS = { "+": "add", "-": "subtract", "*": "multiply", "/": "divide", "%": "remainder" } as const;
const COMPARISONS = { "<": "less", "<=": "atMost", ">": "greater", ">=": "atLeast" } as const;

export function lowerExpr(scope: Scope, expr: Expr, discarded: boolean = false): Node {
  const lower = (inner: Expr): Node => lowerExpr(scope, inner);
  const test = (inner: Expr): Node => asCondition(lower(inner), ir.site(inner.span));
  const at = (): Node => ir.site(expr.span);
  switch (expr.kind) {
    case "constant":
      return expr.value instanceof WholeFloat
        ? ir.apply(ir.sharedPrimitive("float", "pure"), [ir.literal(expr.value.value)])
        : ir.literal(expr.value, expr.span);
    case "size":
      return callLibrary("size", ir.literal(expr.bytes), at());
    case "root":
      return callLibrary("path", ir.literal("/"));
    case "name":
      return scope.read(expr.name, expr.span);
    case "list":
      return listOf(ir.array(expr.items.map(lower)));
    case "table":
      return callLibrary(
        "table",
        ir.array(expr.items.map((item, index) => ir.array([ir.literal(expr.keys[index]), lower(item)]))),
      );
    case "sequence":
      return ir.block(
        expr.items.map((item, index) => lowerExpr(scope, item, discarded || index < expr.items.length - 1)),
      );
    case "block":
      return lowerBlock(scope, expr);
    case "assign":
      return scope.bind(expr.name, lower(expr.value), expr.span);
    case "function":
      return lowerFunction(scope, expr);
    case "if": {
      const arms = expr.arms.map((arm): [Node, Node] => [test(arm.test), lowerExpr(scope, arm.body, discarded)]);
      return ifChain(arms, expr.otherwise ? lowerExpr(scope, expr.otherwise, discarded) : ir.literal(null));
    }
    case "while":
    case "for":
      return lowerLoop(scope, expr, discarded);
    case "arithmetic":
      return fold(lower(expr.first), expr.rest, (left, { operator, operand }) =>
        callLibrary(OPERATORS[operator], left, lower(operand), at()),
      );
    case "logic":
      return lowerLogic(
        test(expr.first),
        expr.rest.map(({ operator, operand }) => [operator, test(operand)]),
      );
    case "comparison": {
      const [left, right] = [lower(expr.left), lower(expr.right)];
      if (expr.operator !== "=" && expr.operator !== "!=")
        return ir.apply(library(COMPARISONS[expr.operator], "impure", PREDICATE), [left, right, at()]);
      const equal = ir.apply(library("equal", "pure", PREDICATE), [left, right]);
      return expr.operator === "=" ? equal : ir.not(equal);
    }
    case "not":
      return ir.not(test(expr.value));
    case "negate":
      return callLibrary("negate", lower(expr.value), at());
    case "range":
      return callLibrary("range", lower(expr.left), lower(expr.right), at());
    case "index": {
      const member = builtinName(scope, expr);
      return member
        ? scope.context.unbound(member, at())
        : callLibrary("index", lower(expr.left), lower(expr.right), at());
    }
    case "call":
      return lowerCall(scope, expr);
    default:
      return unreachable(expr);
  }
}

/**
 * A chain has only `and` and `nand`, or only `or` and `nor`. It is right-associative, so the operand that
 * short-circuits it is negated by its own operator and by each earlier one.
 */
function lowerLogic(first: Node, rest: [Connective, Node][]): Node {
  const shortCircuitValue = rest[0][0].endsWith("or");
  const negates = ([operator]: [Connective, Node]): boolean => operator.startsWith("n");
  if (!rest.slice(1).some(negates)) {
    const chain = fold(first, rest, (left, [, right]) => ir.logical(shortCircuitValue ? "||" : "&&", left, right));
    return negates(rest[0]) ? ir.not(chain) : chain;
  }
  let negated = false;
  const arms = rest.map((step, index): [Node, Node] => {
    const operand = index === 0 ? first : rest[index - 1][1];
    negated = negated !== negates(step);
    return [shortCircuitValue ? operand : ir.not(operand), ir.literal(shortCircuitValue !== negated)];
  });
  const [, last] = rest.at(-1)!;
  return ifChain(arms, negated ? ir.not(last) : last);
}

function lowerLoop(scope: Scope, expr: ExprOf<"while" | "for">, discarded: boolean): Node {
  const [last, label] = [ir.temporary("last"), { name: "loop" }];
  const repeat = (test: Node, body: Node): Node => ({ kind: "loop", label, test, body, testFirst: true });
  const body = (): Node =>
    discarded ? lowerExpr(scope, expr.body, true) : ir.assign(last, lowerExpr(scope, expr.body));
  const finish = (loop: Node): Node =>
    discarded ? loop : ir.block([ir.assign(last, ir.literal(null)), loop, ir.read(last)], [last]);
  if (expr.kind === "while")
    return finish(repeat(asCondition(lowerExpr(scope, expr.test), ir.site(expr.test.span)), body()));

  const { items, name } = expr;
  const at = (): Node => ir.site(items.span);
  if (items.kind !== "range") {
    const binding = ir.temporary("item", ANY);
    const elements = callLibrary("elementsOf", lowerExpr(scope, items), ir.literal("`for`"), at());
    const iteration = ir.block([scope.bind(name, ir.read(binding)), body()]);
    return finish({ kind: "each", label, binding, items: elements, body: iteration });
  }
  const [next, end] = [ir.temporary("next"), ir.temporary("end")];
  const start = [
    ir.assign(next, lowerExpr(scope, items.left)),
    ir.assign(end, lowerExpr(scope, items.right)),
    ...[next, end].map((binding) => ir.assign(binding, callLibrary("bound", ir.read(binding), at()))),
  ];
  const advance = ir.assign(next, callLibrary("add", ir.read(next), ir.literal(1), at()));
  const iteration = ir.block([scope.bind(name, ir.read(next)), advance, body()]);
  return finish(ir.block([...start, repeat(ir.operate("<", ir.read(next), ir.read(end)), iteration)], [next, end]));
}
