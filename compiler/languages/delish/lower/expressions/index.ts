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
} from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import { unreachable } from "../../../../ir/walk.ts";
import { literalType } from "../../check/rules/results.ts";
import type { Connective, Expr, NodeOf, Pair } from "../../syntax/nodes.ts";
import { constantText } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import type { Lowerer } from "../lowerer.ts";
import type { Use } from "../operations/arguments.ts";
import { argValue, checked, joinTexts, truth } from "../operations/conversions.ts";
import { impure, pure } from "../operations/library.ts";
import { calculate, compare, invert } from "../operations/operators.ts";
import { lowerCall, lowerKey, lowerMember } from "./calls.ts";
import { lowerCast } from "./casts.ts";
import { lowerCommand } from "./commands.ts";
import { lowerBlock, lowerFunctionValue } from "./functions.ts";
import { lowerJs } from "./javascript.ts";
import { readFlag, readVariable, withFunctionFlags } from "./variables.ts";

const STANDARD_STREAMS = ["stdin", "stdout", "stderr"] as const;

export function lowerExpr(cx: Lowerer, expr: Expr, use: Use): Node {
  const { linkage } = cx;
  const { span } = expr;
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
      return impure("dateTime", T.DATETIME, literal(expr.text, span), site(span));
    case "decimal":
    case "regex":
    case "code": {
      // These take time to build and never change, so each is built once.
      const { kind, text } = expr;
      const name = { decimal: "number", regex: "pattern", code: text }[kind];
      return linkage.helper(`${kind} ${text}`, name, () => pure(kind, literalType(expr), literal(text, span)));
    }
    case "string":
      return lowerString(cx, expr);
    case "array":
    case "flagPair":
      return pure("list", T.ARRAY, array(expr.items.map((item) => linkage.store(cx.expression(item)))));
    case "object":
      return pure("dict", T.OBJECT, array(expr.pairs.map((pair) => lowerPair(cx, pair))));
    case "variable":
      return readVariable(cx, expr.name, span);
    case "flag":
      return readFlag(cx, expr.name);
    case "arg":
      return withFunctionFlags(cx, argValue(expr.name.text), expr.name);
    case "stream":
      return apply(sharedPrimitive(STANDARD_STREAMS[expr.slot], "pure", { returnType: T.STREAM }), []);
    case "group":
      return cx.expression(expr.value);
    case "cast":
      return lowerCast(cx, expr);
    case "call":
      return lowerCall(cx, expr, use);
    case "member":
      return lowerMember(cx, expr, use);
    case "math":
      return fold(
        cx,
        () => cx.expression(expr.first),
        expr.rest,
        (left, { operator, operand }) => calculate(linkage, operator.text, left, cx.expression(operand), site(span)),
      );
    case "invert":
      return invert(cx.expression(expr.value), site(span));
    case "logic":
    case "not":
      return lowerCondition(cx, expr, true);
    case "comparison":
      return compare(expr.operator.text, cx.expression(expr.left), cx.expression(expr.right), site(span));
    case "command":
      return lowerCommand(cx, expr, "value");
    case "job": {
      const body = { ...lowerBlock(cx, expr.body), escapesTo: linkage.stored };
      const start = sharedPrimitive("startBlock", "async", { returnType: T.JOB, checkpoints: "cleanup" });
      return apply(start, [lambda(body), site(span)]);
    }
    case "open": {
      const path = checked(cx.expression(expr.path), "open", site(expr.path.span));
      const open = sharedPrimitive("openFile", "async", { returnType: T.STREAM });
      return apply(open, [path, literal(expr.mode), site(span)]);
    }
    case "js":
      return lowerJs(cx, expr);
    default:
      return unreachable(expr);
  }
}

function lowerString(cx: Lowerer, expr: NodeOf<"string">): Node {
  const text = constantText(expr);
  if (text !== undefined) return literal(text, expr.span);
  const parts = expr.parts.map((part) => (typeof part === "string" ? literal(part) : cx.expression(part)));
  const sites = expr.parts.map((part) => site(typeof part === "string" ? expr.span : part.span));
  return joinTexts(parts, "toText", sites);
}

function lowerPair(cx: Lowerer, { key, value }: Pair): Node {
  const name = key.kind === "name" ? lowerKey(cx, key) : joinTexts([lowerKey(cx, key)], "toText", [site(key.span)]);
  if (value.kind !== "functionMember") return array([name, cx.linkage.store(cx.expression(value))]);
  return array([name, lowerFunctionValue(cx, value.body, cx.linkage.declareMember((key as NodeOf<"name">).text))]);
}

/** A JavaScript test. Unless `isExact`, its value need not be a Boolean. */
export function lowerCondition(cx: Lowerer, expr: Expr, isExact: boolean): Node {
  if (expr.kind === "command") return lowerCommand(cx, expr, "condition");
  if (expr.kind === "not") return not(cx.condition(expr.value));
  if (expr.kind !== "logic") return truth(cx.expression(expr), isExact, site(expr.span));
  return fold(
    cx,
    () => lowerCondition(cx, expr.first, isExact),
    expr.rest,
    (left, { operator, operand }) => connect(operator.text, left, lowerCondition(cx, operand, isExact)),
  );
}

function connect(operator: Connective, left: Node, right: Node): Node {
  const both = logical(operator.endsWith("and") ? "&&" : "||", left, right);
  return operator.startsWith("n") ? not(both) : both;
}

/** Operators of one precedence, from the left. */
function fold<Step>(cx: Lowerer, first: () => Node, steps: Step[], combine: (left: Node, step: Step) => Node): Node {
  return cx.chain(steps.length, (isFlat) => {
    if (!isFlat) return steps.reduce(combine, first());
    const sofar = temporary("sofar");
    const start = assign(sofar, first());
    return block([start, ...steps.map((step) => assign(sofar, combine(read(sofar), step))), read(sofar)], [sofar]);
  });
}
