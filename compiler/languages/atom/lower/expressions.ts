// Expressions, to IR.

import { WholeFloat } from "../../../../runtime/index.ts";
import {
  apply,
  array,
  assign,
  block,
  literal,
  logical,
  not,
  operate,
  read,
  sharedPrimitive,
  site,
  temporary,
} from "../../../ir/builders.ts";
import { ifChain, fold } from "../../../ir/chains.ts";
import type { Node } from "../../../ir/nodes.ts";
import { ANY } from "../../../ir/types.ts";
import { unreachable } from "../../../ir/walk.ts";
import { builtinName, lowerCall } from "./calls.ts";
import { lowerBlock, lowerFunction } from "./functions.ts";
import { acting, library, listOf, TEST, truth } from "./program-context.ts";
import type { Scope } from "./scope.ts";
import type { Connective, Expr, ExprOf } from "../syntax.ts";

const OPERATORS = { "+": "add", "-": "subtract", "*": "multiply", "/": "divide", "%": "remainder" } as const;
const ORDERS = { "<": "less", "<=": "atMost", ">": "greater", ">=": "atLeast" } as const;

/** A loop whose value is `discarded` need not keep one. */
export function lowerExpr(scope: Scope, expr: Expr, discarded: boolean = false): Node {
  const lower = (inner: Expr): Node => lowerExpr(scope, inner);
  const test = (inner: Expr): Node => truth(lower(inner), site(inner.span));
  const at = (): Node => site(expr.span);
  switch (expr.kind) {
    case "constant":
      return expr.value instanceof WholeFloat
        ? apply(sharedPrimitive("float", "pure"), [literal(expr.value.value)])
        : literal(expr.value, expr.span);
    case "size":
      return acting("size", literal(expr.bytes), at());
    case "root":
      return acting("path", literal("/"));
    case "name":
      return scope.read(expr.name, expr.span);
    case "list":
      return listOf(array(expr.items.map(lower)));
    case "table":
      return acting("table", array(expr.items.map((item, index) => array([literal(expr.keys[index]), lower(item)]))));
    case "sequence":
      return block(expr.items.map((item, index) => lowerExpr(scope, item, discarded || index < expr.items.length - 1)));
    case "block":
      return lowerBlock(scope, expr);
    case "assign":
      return scope.bind(expr.name, lower(expr.value), expr.span);
    case "function":
      return lowerFunction(scope, expr);
    case "if": {
      const arms = expr.arms.map((arm): [Node, Node] => [test(arm.test), lowerExpr(scope, arm.body, discarded)]);
      return ifChain(arms, expr.otherwise ? lowerExpr(scope, expr.otherwise, discarded) : literal(null));
    }
    case "while":
    case "for":
      return lowerLoop(scope, expr, discarded);
    case "arithmetic":
      return fold(lower(expr.first), expr.rest, (left, { operator, operand }) =>
        acting(OPERATORS[operator], left, lower(operand), at()),
      );
    case "logic":
      return lowerLogic(
        test(expr.first),
        expr.rest.map(({ operator, operand }) => [operator, test(operand)]),
      );
    case "comparison": {
      const [left, right] = [lower(expr.left), lower(expr.right)];
      if (expr.operator !== "=" && expr.operator !== "!=")
        return apply(library(ORDERS[expr.operator], "impure", TEST), [left, right, at()]);
      const equal = apply(library("equal", "pure", TEST), [left, right]);
      return expr.operator === "=" ? equal : not(equal);
    }
    case "not":
      return not(test(expr.value));
    case "negate":
      return acting("negate", lower(expr.value), at());
    case "range":
      return acting("range", lower(expr.left), lower(expr.right), at());
    case "index": {
      const member = builtinName(scope, expr);
      return member ? scope.linkage.unbound(member, at()) : acting("index", lower(expr.left), lower(expr.right), at());
    }
    case "call":
      return lowerCall(scope, expr);
    default:
      return unreachable(expr);
  }
}

/**
 * A chain is all of `and` and `nand`, or all of `or` and `nor`. It groups to the right, so the operand that decides it
 * is negated by its own operator and by each one before.
 */
function lowerLogic(first: Node, rest: [Connective, Node][]): Node {
  const decisive = rest[0][0].endsWith("or");
  const negates = ([operator]: [Connective, Node]): boolean => operator.startsWith("n");
  if (!rest.slice(1).some(negates)) {
    const chain = fold(first, rest, (left, [, right]) => logical(decisive ? "||" : "&&", left, right));
    return negates(rest[0]) ? not(chain) : chain;
  }
  let negated = false;
  const arms = rest.map((step, index): [Node, Node] => {
    const operand = index === 0 ? first : rest[index - 1][1];
    negated = negated !== negates(step);
    return [decisive ? operand : not(operand), literal(decisive !== negated)];
  });
  const [, last] = rest.at(-1)!;
  return ifChain(arms, negated ? not(last) : last);
}

function lowerLoop(scope: Scope, expr: ExprOf<"while" | "for">, discarded: boolean): Node {
  const [last, label] = [temporary("last"), { name: "loop" }];
  const repeat = (test: Node, body: Node): Node => ({ kind: "loop", label, test, body, testFirst: true });
  const body = (): Node => (discarded ? lowerExpr(scope, expr.body, true) : assign(last, lowerExpr(scope, expr.body)));
  const finish = (loop: Node): Node =>
    discarded ? loop : block([assign(last, literal(null)), loop, read(last)], [last]);
  if (expr.kind === "while") return finish(repeat(truth(lowerExpr(scope, expr.test), site(expr.test.span)), body()));

  const { items, name } = expr;
  const at = (): Node => site(items.span);
  if (items.kind !== "range") {
    const binding = temporary("item", ANY);
    const elements = acting("elementsOf", lowerExpr(scope, items), literal("`for`"), at());
    return finish({
      kind: "each",
      label,
      binding,
      items: elements,
      body: block([scope.bind(name, read(binding)), body()]),
    });
  }
  const [next, end] = [temporary("next"), temporary("end")];
  const start = [
    assign(next, lowerExpr(scope, items.left)),
    assign(end, lowerExpr(scope, items.right)),
    ...[next, end].map((binding) => assign(binding, acting("bound", read(binding), at()))),
  ];
  const advance = assign(next, acting("add", read(next), literal(1), at()));
  const round = block([scope.bind(name, read(next)), advance, body()]);
  return finish(block([...start, repeat(operate("<", read(next), read(end)), round)], [next, end]));
}
