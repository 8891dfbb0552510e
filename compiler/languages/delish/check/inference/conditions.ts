// Conditions, and what their outcomes say about the values in them. A branch that a test rules out is never reached, as
// in `$proxy = none; if $proxy { … }`.

import { NEVER, type Type } from "../../../../ir/types.ts";
import type { Expr, NodeOf } from "../../syntax/nodes.ts";
import { constantText, withoutParentheses } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import type { Changes } from "./flow.ts";
import type { Inferrer, Outcomes } from "./inferrer.ts";
import { ofKinds, only, usable } from "./values.ts";

const BOOLEAN = ofKinds(T.BOOLEAN);

export function inferCondition(cx: Inferrer, test: Expr): Outcomes {
  if (test.kind === "group" && /^(?:logic|not|comparison|group)$/.test(test.value.kind))
    return (cx.note(test, BOOLEAN), cx.condition(test.value));
  if (test.kind === "not") return (cx.note(test, BOOLEAN), cx.condition(test.value).reverse() as Outcomes);
  if (test.kind === "logic") return (cx.note(test, BOOLEAN), inferLogic(cx, test));
  const bare = withoutParentheses(test);
  if (bare.kind === "variable" && cx.variableOf(bare.name)?.isPlaceholder) cx.forget(bare.name);
  const { kinds } = cx.value(test);
  if (bare.kind !== "comparison" || (bare.operator.text !== "==" && bare.operator.text !== "!="))
    return [assuming(cx, test, kinds, ~T.NONE), assuming(cx, test, kinds, ~NEVER)];
  const outcomes = inferEquality(cx, bare.left, bare.right) ?? inferEquality(cx, bare.right, bare.left);
  if (!outcomes) return [cx.flow.unchanged(), cx.flow.unchanged()];
  return bare.operator.text === "==" ? outcomes : (outcomes.reverse() as Outcomes);
}

function inferLogic(cx: Inferrer, { first, rest }: NodeOf<"logic">): Outcomes {
  const { flow } = cx;
  return rest.reduce((left, { operator, operand }): Outcomes => {
    const isAnd = operator.text.endsWith("and");
    const [goesOn, stops] = isAnd ? left : left.reverse();
    const start = flow.mark();
    flow.apply(goesOn);
    const [yes, no] = cx.condition(operand).map((outcome) => {
      const mark = flow.mark();
      flow.apply(outcome);
      const changes = flow.changesSince(start);
      flow.undo(mark);
      return changes;
    });
    flow.undo(start);
    const both: Outcomes = isAnd ? [yes, flow.merge([stops, no])] : [flow.merge([stops, yes]), no];
    return operator.text.startsWith("n") ? (both.reverse() as Outcomes) : both;
  }, cx.condition(first));
}

/** `$x == none` and `type $x == "String"`, whose sides have been inferred. Undefined for any other comparison. */
export function inferEquality(cx: Inferrer, subject: Expr, pattern: Expr): Outcomes | undefined {
  const [left, right] = [withoutParentheses(subject), withoutParentheses(pattern)];
  const isCallOf = (expr: Expr, name: string): expr is NodeOf<"call"> =>
    expr.kind === "call" && expr.name.text === name && !cx.script.functions.has(name);
  const split = (tested: Expr, wanted: Type): Outcomes => {
    const { kinds } = usable(cx.store.valueOf(tested));
    return [assuming(cx, tested, kinds, wanted), assuming(cx, tested, kinds, ~wanted)];
  };
  if (isCallOf(right, "none")) return split(left, T.NONE);
  const name = constantText(right);
  if (name === undefined || !isCallOf(left, "type") || left.args.length !== 1 || !Object.hasOwn(T.TYPES, name))
    return undefined;
  const wanted = T.TYPES[name as keyof typeof T.TYPES] | (name === "String" ? T.NUMERAL : NEVER);
  return cx.store.values.has(left.args[0]) ? split(left.args[0] as Expr, wanted) : undefined;
}

/** The state if an expression of these `kinds` has turned out to be of one of the `allowed`. */
function assuming(cx: Inferrer, expr: Expr, kinds: Type, allowed: Type): Changes {
  const changes = cx.flow.unchanged();
  changes.isDead ||= !(kinds & allowed);
  let bare = withoutParentheses(expr);
  // `$o?.a` is None if `$o` is.
  if (!(allowed & T.NONE) && (bare.kind === "member" || bare.kind === "index") && bare.isOptional)
    [bare, allowed] = [bare.target, ~T.NONE];
  const variable = bare.kind === "variable" || bare.kind === "flag" ? cx.variableOf(bare.name) : undefined;
  const value = variable && cx.follows(variable) ? cx.flow.get(variable) : undefined;
  if (value && value.kinds & ~allowed) changes.values = new Map([[variable!, only(value, allowed)]]);
  return changes;
}
