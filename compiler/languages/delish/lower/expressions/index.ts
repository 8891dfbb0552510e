// Expressions.

import {
  apply,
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
import type { Span } from "../../../../source/source-file.ts";
import { literalType } from "../../check/rules/results.ts";
import type { Connective, Expr, NodeOf } from "../../syntax/nodes.ts";
import { constantText } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import type { Lowerer } from "../lowerer.ts";
import type { Use } from "../operations/arguments.ts";
import { argValue, checked, joinTexts, nameOf, truth } from "../operations/conversions.ts";
import { impure, pure } from "../operations/library.ts";
import { calculate, compare, invert, negate } from "../operations/operators.ts";
import { lowerCall } from "./calls.ts";
import { lowerCast } from "./casts.ts";
import { lowerChain } from "./chains.ts";
import { lowerArray, lowerObject, lowerRange } from "./collections.ts";
import { lowerCommand } from "./commands.ts";
import { lowerBlock, lowerLambda } from "./functions.ts";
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
      return lowerPath(expr.text, span);
    case "dateTime":
      return impure("dateTime", T.DATETIME, literal(expr.text, span), site(span));
    // These take time to build and never change, so each is built once.
    case "decimal":
    case "code": {
      const { kind, text } = expr;
      const name = kind === "decimal" ? "number" : text;
      return linkage.helper(`${kind} ${text}`, name, () => pure(kind, literalType(expr), literal(text, span)));
    }
    case "regex": {
      const { text, flags } = expr;
      const build = (): Node => pure("regex", T.REGEX, literal(text, span), ...(flags ? [literal(flags)] : []));
      return linkage.helper(`regex ${flags}/${text}`, "pattern", build);
    }
    case "string":
      return lowerString(cx, expr);
    case "array":
    case "flagPair":
      return lowerArray(cx, expr);
    case "object":
      return lowerObject(cx, expr);
    case "range":
      return lowerRange(cx, expr, use);
    case "lambda":
      return lowerLambda(cx, expr.body);
    case "choice":
      return cx.statement(expr.statement);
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
    case "index":
    case "invoke":
      return lowerChain(cx, expr, use);
    case "math":
      return lowerMath(cx, expr);
    case "coalesce":
      return fold(
        cx,
        () => cx.expression(expr.first),
        expr.rest,
        (left, { operand }) => logical("??", left, cx.expression(operand)),
      );
    case "negate":
      return negate(cx.expression(expr.value), site(span));
    case "invert":
      return invert(cx.expression(expr.value), site(span));
    case "logic":
    case "not":
      return lowerCondition(cx, expr, true);
    case "comparison":
      return compare(
        expr.operator.text,
        cx.expression(expr.left),
        cx.expression(expr.right),
        site(span),
        cx.script.isStrict(expr),
      );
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

function lowerPath(text: string, span: Span): Node {
  const expandHome = sharedPrimitive("expandHome", "pure", { returnType: T.STRING });
  return pure("path", T.PATH, text.startsWith("~") ? apply(expandHome, [literal(text, span)]) : literal(text, span));
}

function lowerString(cx: Lowerer, expr: NodeOf<"string">): Node {
  const text = constantText(expr);
  if (text !== undefined) return literal(text, expr.span);
  const parts = expr.parts.map((part) => (typeof part === "string" ? literal(part) : cx.expression(part)));
  const sites = expr.parts.map((part) => site(typeof part === "string" ? expr.span : part.span));
  const written = cx.script.isStrict(expr)
    ? expr.parts.map((part) => (typeof part === "string" ? undefined : part))
    : undefined;
  return joinTexts(parts, "toText", sites, written);
}

function lowerMath(cx: Lowerer, expr: NodeOf<"math">): Node {
  const { first, rest, span } = expr;
  return fold(
    cx,
    () => cx.expression(first),
    rest,
    (left, { operator, operand }) => {
      const names: [string, string] | undefined = cx.script.isStrict(expr)
        ? [nameOf(first), nameOf(operand)]
        : undefined;
      return calculate(cx.linkage, operator.text, left, cx.expression(operand), site(span), names);
    },
  );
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

export function connect(operator: Connective, left: Node, right: Node): Node {
  const both = logical(operator.endsWith("and") ? "&&" : "||", left, right);
  return operator.startsWith("n") ? not(both) : both;
}

/** Operators of one precedence, from the left. */
export function fold<Step>(
  cx: Lowerer,
  first: () => Node,
  steps: Step[],
  combine: (left: Node, step: Step) => Node,
): Node {
  return cx.chain(steps.length, (isFlat) => {
    if (!isFlat) return steps.reduce(combine, first());
    const sofar = temporary("sofar");
    const start = assign(sofar, first());
    return block([start, ...steps.map((step) => assign(sofar, combine(read(sofar), step))), read(sofar)], [sofar]);
  });
}
