// Expressions.

import {
  apply,
  array,
  assign,
  block,
  lambda,
  literal,
  logical,
  not,
  read,
  sharedPrimitive,
  site,
  temporary,
} from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import { unreachable } from "../../../ir/walk.ts";
import { constantText, type Connective, type Expr, type ExprOf, type Slot } from "../syntax.ts";
import * as T from "../types.ts";
import { lowerCall, lowerKey, lowerMember, type Use } from "./calls.ts";
import { cast } from "./casts.ts";
import { lowerCommand } from "./commands.ts";
import { argValue, checked, joinTexts, truth } from "./conversions.ts";
import { lowerBlock, lowerFunctionMember } from "./functions.ts";
import { lowerJs } from "./javascript.ts";
import { acting, pure } from "./library.ts";
import { calculate, compare, invert } from "./operators.ts";
import type { Scope } from "./scope.ts";
import { readFlag, readVariable, withOwnFlags } from "./variables.ts";

export function lowerExpr(scope: Scope, expr: Expr, use: Use = {}): Node {
  const { linkage } = scope;
  const { span } = expr;
  scope.file.indexer?.expression(scope, expr);
  switch (expr.kind) {
    case "integer":
      return expr.radix === 10
        ? literal(expr.value, span)
        : pure(expr.radix === 16 ? "hex" : "octal", T.RADIX, literal(expr.value, span));
    case "boolean":
      return literal(expr.value, span);
    case "path":
      return pure("path", T.PATH, literal(expr.text, span));
    case "dateTime":
      return acting("dateTime", T.DATETIME, literal(expr.text, span), site(span));
    case "decimal":
      return linkage.helper(`decimal ${expr.text}`, "number", () =>
        pure("decimal", T.DECIMAL, literal(expr.text, span)),
      );
    case "regex":
      return linkage.helper(`regex ${expr.text}`, "pattern", () => pure("regex", T.REGEX, literal(expr.text, span)));
    case "code":
      return linkage.helper(expr.text, expr.text, () =>
        pure("code", expr.text.startsWith("SIG") ? T.SIGNAL : T.ERROR, literal(expr.text)),
      );
    case "string":
      return lowerString(scope, expr);
    case "array":
      return pure("list", T.ARRAY, array(expr.items.map((item) => linkage.keep(lowerExpr(scope, item)))));
    case "object":
      return pure("dict", T.OBJECT, array(expr.pairs.map((pair) => lowerPair(scope, pair))));
    case "variable":
      return readVariable(scope, expr.name, span);
    case "flag":
      return readFlag(scope, expr.spelling, span);
    case "arg":
      return withOwnFlags(scope, argValue(expr.spelling), expr.spelling);
    case "stream":
      return standardStream(expr.slot);
    case "group":
      return lowerExpr(scope, expr.value);
    case "cast":
      return cast(scope, expr.type, lowerExpr(scope, expr.value), site(span), span);
    case "call":
      return lowerCall(scope, expr, use);
    case "member":
      return lowerMember(scope, expr, use);
    case "math":
      return lowerMath(scope, expr);
    case "invert":
      return invert(lowerExpr(scope, expr.value), site(span));
    case "logic":
    case "not":
      return lowerCondition(scope, expr, true);
    case "comparison":
      return compare(expr.operator, lowerExpr(scope, expr.left), lowerExpr(scope, expr.right), site(span));
    case "command":
      return lowerCommand(scope, expr, "value");
    case "job": {
      const body = { ...lowerBlock(scope, { kind: "task", copies: [] }, expr.body), escapesTo: linkage.stored };
      return apply(sharedPrimitive("startBlock", "async", { returnType: T.JOB, needs: "cleanup" }), [
        lambda(body),
        site(span),
      ]);
    }
    case "open": {
      const path = checked(lowerExpr(scope, expr.path), "Path", "what `open` opens", site(expr.path.span));
      return apply(sharedPrimitive("openFile", "async", { returnType: T.STREAM }), [
        path,
        literal(expr.mode),
        site(span),
      ]);
    }
    case "js":
      return lowerJs(scope, expr);
    case "functionName":
    case "blockLiteral":
      throw new Error("a function can only be an argument");
    default:
      return unreachable(expr);
  }
}

export function standardStream(slot: Slot): Node {
  return apply(sharedPrimitive((["stdin", "stdout", "stderr"] as const)[slot], "pure", { returnType: T.STREAM }), []);
}

function lowerMath(scope: Scope, { first, rest, span }: ExprOf<"math">): Node {
  const start = (): Node => lowerExpr(scope, first);
  return fold(scope, start, rest, (left, { operator, operand }) => {
    return calculate(scope.linkage, operator, left, lowerExpr(scope, operand), site(span));
  });
}

function lowerString(scope: Scope, expr: ExprOf<"string">): Node {
  const text = constantText(expr);
  if (text !== undefined) return literal(text, expr.span);
  const parts = expr.parts.map((part) => (typeof part === "string" ? literal(part) : lowerExpr(scope, part)));
  return joinTexts(
    parts,
    "toText",
    expr.parts.map((part) => site(typeof part === "string" ? expr.span : part.span)),
  );
}

function lowerPair(scope: Scope, { key, value }: ExprOf<"object">["pairs"][number]): Node {
  const name =
    key.kind === "name" ? lowerKey(scope, key) : joinTexts([lowerKey(scope, key)], "toText", [site(key.span)]);
  if (value.kind !== "functionMember") return array([name, scope.linkage.keep(lowerExpr(scope, value))]);
  return array([name, lowerFunctionMember(scope, (key as { name: string }).name, value.body)]);
}

/** A JavaScript test. Unless `exact`, its value need not be a Boolean. */
export function lowerCondition(scope: Scope, expr: Expr, exact: boolean = false): Node {
  if (expr.kind === "command") return lowerCommand(scope, expr, "condition");
  if (expr.kind === "not") return not(lowerCondition(scope, expr.value));
  if (expr.kind !== "logic") return truth(lowerExpr(scope, expr), exact, site(expr.span));
  const start = (): Node => lowerCondition(scope, expr.first, exact);
  return fold(scope, start, expr.rest, (left, { operator, operand }) => {
    return connect(operator, left, lowerCondition(scope, operand, exact));
  });
}

function connect(operator: Connective, left: Node, right: Node): Node {
  const both = logical(operator.endsWith("and") ? "&&" : "||", left, right);
  return operator.startsWith("n") ? not(both) : both;
}

/** Operators of one level, from the left. */
function fold<Step>(scope: Scope, first: () => Node, steps: Step[], combine: (left: Node, step: Step) => Node): Node {
  return scope.file.chain(steps.length, (flat) => {
    if (!flat) return steps.reduce(combine, first());
    const sofar = temporary("sofar");
    const start = assign(sofar, first());
    return block([start, ...steps.map((step) => assign(sofar, combine(read(sofar), step))), read(sofar)], [sofar]);
  });
}
