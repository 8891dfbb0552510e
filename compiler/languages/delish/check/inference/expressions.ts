// The values of expressions.

import { NEVER } from "../../../../ir/types.ts";
import { unreachable } from "../../../../ir/walk.ts";
import type { Expr, Key, MathOperator, NodeOf, WordPart } from "../../syntax/nodes.ts";
import { constantText, isExpr, settingsOf } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import { invertType, literalType, negateType, operatorKinds } from "../rules/results.ts";
import { inferCall, inferChain } from "./calls.ts";
import type { Inferrer } from "./inferrer.ts";
import { NO_VALUE, ofKinds, only, union, UNKNOWN, withKinds, type Value } from "./values.ts";

const [BOOLEAN, STRING, INTEGER] = [T.BOOLEAN, T.STRING, T.INT].map(ofKinds);

export function inferExpr(cx: Inferrer, expr: Expr): Value {
  switch (expr.kind) {
    case "integer":
      return expr.radix === 10 ? INTEGER : ofKinds(T.RADIX);
    case "decimal":
    case "path":
    case "regex":
    case "dateTime":
    case "code":
      return ofKinds(literalType(expr));
    case "boolean":
      return BOOLEAN;
    case "string":
      for (const part of expr.parts) if (typeof part !== "string") cx.value(part);
      return STRING;
    case "variable":
    case "flag":
      return cx.store.current(cx.read(expr.name));
    case "arg":
      return ofKinds(T.ARG);
    case "stream":
      return ofKinds(T.STREAM);
    case "group":
      return cx.result(expr.value);
    case "array":
    case "flagPair":
      return inferArray(cx, expr);
    case "object":
      return inferObject(cx, expr);
    case "range":
      return (cx.value(expr.from), cx.value(expr.to), cx.store.arrayOf(expr, INTEGER));
    case "cast":
      return inferCast(cx, expr);
    case "call":
      return inferCall(cx, expr);
    case "member":
    case "index":
    case "invoke":
      return inferChain(cx, expr);
    case "lambda":
      cx.routine(expr.body);
      return {
        kinds: T.FUNCTION,
        shapes: [Object.assign(cx.store.shapeOf(expr), { routine: { script: cx.script, body: expr.body } })],
      };
    case "math":
      return expr.rest.reduce(
        (left, step) => operate(cx, step, step.operator.text, left, cx.value(step.operand)),
        cx.value(expr.first),
      );
    case "coalesce":
      return expr.rest.reduce((left, { operand }) => inferDefault(cx, left, operand), cx.value(expr.first));
    case "logic":
    case "not":
      cx.flow.apply(cx.flow.merge(cx.condition(expr)));
      return BOOLEAN;
    case "comparison":
      return (cx.value(expr.left), cx.value(expr.right), BOOLEAN);
    case "invert":
      return ofKinds(invertType(cx.value(expr.value).kinds));
    case "negate":
      return ofKinds(negateType(cx.value(expr.value).kinds));
    case "choice":
      return cx.statement(expr.statement);
    case "command":
      return inferCommand(cx, expr);
    case "job":
      return (cx.routine(expr.body), ofKinds(T.JOB));
    case "open":
      return (cx.value(expr.path), ofKinds(T.STREAM));
    case "js":
      return (inferParts(cx, expr.variables), UNKNOWN);
    default:
      return unreachable(expr);
  }
}

function inferCommand(cx: Inferrer, command: NodeOf<"command">): Value {
  const { timeout, retry, redirects, async } = settingsOf(command);
  for (const operand of [timeout, retry]) if (operand) cx.value(operand);
  for (const { target } of redirects) cx.value(target);
  for (const stage of command.stages) {
    if (stage.kind === "blockStage") cx.routine(stage.body);
    else {
      for (const { value } of stage.env) inferParts(cx, value.parts);
      for (const { parts } of stage.words) inferParts(cx, parts);
      for (const { target } of stage.tails) if (typeof target !== "number") inferParts(cx, target.parts);
    }
  }
  return ofKinds(async ? T.JOB : T.RESULT);
}

function inferParts(cx: Inferrer, parts: WordPart[]): void {
  for (const part of parts) {
    if (part.kind === "alternatives") inferParts(cx, part.options.flat());
    else if (isExpr(part)) cx.value(part);
  }
}

/** A collection that is made from others counts as being those others, which is safe: it then seems to hold more. */
export function operate(cx: Inferrer, maker: object, operator: MathOperator, left: Value, right: Value): Value {
  const kinds = operatorKinds(operator, left.kinds, right.kinds);
  if (!(kinds & (T.ARRAY | T.OBJECT)) || operator !== "+") return cx.store.partOf(maker, withKinds(left, kinds));
  const item = withKinds(right, (right.kinds & ~T.ARRAY & ~T.RESULT) | (right.kinds & T.RESULT ? T.STRING : NEVER));
  const added = kinds & T.ARRAY && item.kinds ? cx.store.arrayOf(maker, item) : NO_VALUE;
  return withKinds(union(union(left, only(right, T.ARRAY | T.OBJECT)), added), kinds);
}

/** `left ?? right`, and `|=`. */
export function inferDefault(cx: Inferrer, left: Value, right: Expr): Value {
  const value = cx.flow.perhaps(() => cx.value(right));
  return union(only(left, ~T.NONE), left.kinds & T.NONE ? value : NO_VALUE);
}

/** `[]` is an Object too. */
function inferArray(cx: Inferrer, expr: NodeOf<"array" | "flagPair">): Value {
  let [items, spread] = [NO_VALUE, NO_VALUE];
  for (const item of expr.items) {
    if (item.kind === "spread") spread = union(spread, only(cx.value(item.value), T.ARRAY | T.OBJECT));
    else items = union(items, cx.value(item));
  }
  const array = union(cx.store.arrayOf(expr, items), spread);
  const shape = cx.store.shapeOf(expr);
  shape.isFilled = expr.items.some(({ kind }) => kind !== "spread");
  if (shape.isFilled) return withKinds(array, T.ARRAY);
  return withKinds(array, expr.items.length === 0 ? T.ARRAY | T.OBJECT : spread.kinds);
}

function inferObject(cx: Inferrer, expr: NodeOf<"object">): Value {
  const shape = cx.store.shapeOf(expr);
  const own: Value = { kinds: T.OBJECT, shapes: [shape] };
  cx.store.noteNamedKey(own);
  let whole = own;
  for (const pair of expr.pairs) {
    if (pair.kind === "spread") {
      whole = union(whole, only(cx.value(pair.value), T.OBJECT));
    } else if (pair.value.kind === "functionMember") {
      cx.routine(pair.value.body);
      shape.addFunction(inferKey(cx, pair.key)!, { script: cx.script, body: pair.value.body });
    } else {
      cx.store.put(own, inferKey(cx, pair.key), cx.value(pair.value));
    }
  }
  return whole;
}

/** Returns the key's text, if that is known. */
export function inferKey(cx: Inferrer, key: Key): string | undefined {
  return key.kind === "name" ? key.text : (cx.value(key), constantText(key));
}

function inferCast(cx: Inferrer, { type: { text: type }, value }: NodeOf<"cast">): Value {
  const from = cx.value(value);
  if (from.kinds === T.TYPES[type]) return from;
  return ofKinds(type === "Integer" ? T.INT | (from.kinds & T.RADIX) : T.TYPES[type]);
}
