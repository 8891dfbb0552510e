// Branches and loops: what the variables can be on each path, and where the paths join.

import { NEVER } from "../../../../ir/types.ts";
import type { Variable } from "../../resolve/symbols.ts";
import type { Block, NodeOf } from "../../syntax/nodes.ts";
import * as syntax from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import { destructure } from "./bindings.ts";
import { inferBlock } from "./blocks.ts";
import { inferEquality } from "./conditions.ts";
import type { Changes } from "./flow.ts";
import { type Inferrer, type Outcomes } from "./inferrer.ts";
import { NO_VALUE, NONE, ofKinds, only, union, type Value } from "./values.ts";

/** Takes the first arm whose test holds. `otherwise` is a block, or the value without one: none at all if that raises. */
export function inferArms(cx: Inferrer, arms: [test: () => Outcomes, body: Block][], otherwise: Block | Value): Value {
  const { flow } = cx;
  const start = flow.mark();
  const paths: Changes[] = [];
  let value = NO_VALUE;
  for (const [test, body] of arms) {
    const [yes, no] = test();
    const mark = flow.mark();
    flow.apply(yes);
    value = union(value, inferBlock(cx, body));
    paths.push(flow.changesSince(start));
    flow.undo(mark);
    flow.apply(no);
  }
  const last = "kinds" in otherwise ? otherwise : inferBlock(cx, otherwise);
  flow.isDead ||= otherwise === NO_VALUE;
  if (!flow.isDead) value = union(value, last);
  paths.push(flow.changesSince(start));
  flow.undo(start);
  flow.apply(flow.merge(paths));
  return value;
}

export function inferMatch(cx: Inferrer, { subject, arms, otherwise }: NodeOf<"match">): Value {
  cx.value(subject);
  // The subject says nothing of a variable that a pattern has assigned since.
  let isCurrent = true;
  const testOf = (patterns: (typeof subject)[]) => (): Outcomes => {
    const each = patterns.map((pattern) => {
      const { length } = cx.flow.assignments;
      cx.flow.perhaps(() => cx.value(pattern));
      isCurrent &&= cx.flow.assignments.length === length;
      return (isCurrent && inferEquality(cx, subject, pattern)) || [cx.flow.unchanged(), cx.flow.unchanged()];
    });
    const [[, no]] = each;
    return [cx.flow.merge(each.map(([yes]) => yes)), each.find(([, other]) => other.isDead)?.[1] ?? no];
  };
  return inferArms(
    cx,
    arms.map(({ patterns, body }) => [testOf(patterns), body]),
    otherwise ?? NO_VALUE,
  );
}

export function inferGuarded(cx: Inferrer, { guards, body }: NodeOf<"guarded">): Value {
  const { flow } = cx;
  const start = flow.mark();
  const paths: Changes[] = [];
  for (const { test, operator } of guards) {
    const outcomes = cx.condition(test);
    const [goesOn, stops] = operator.text.endsWith("and") ? outcomes : outcomes.reverse();
    const mark = flow.mark();
    flow.apply(stops);
    paths.push(flow.changesSince(start));
    flow.undo(mark);
    flow.apply(goesOn);
  }
  cx.statement(body);
  paths.push(flow.changesSince(start));
  flow.undo(start);
  flow.apply(flow.merge(paths));
  return ofKinds(T.BOOLEAN);
}

/** Infers code that may be left at any point, after which a variable has its old value or any that the code assigns. */
export function anyPartOf(cx: Inferrer, infer: () => void): void {
  const { flow } = cx;
  const { length } = flow.assignments;
  flow.branch(infer);
  flow.widen(flow.assignments.slice(length));
}

export function inferTry(cx: Inferrer, { body, name, handler }: NodeOf<"try">): Value {
  const { flow } = cx;
  const { length } = flow.assignments;
  let value = NO_VALUE;
  const attempt = flow.branch(() => (value = inferBlock(cx, body)));
  const recovery = flow.branch(() => {
    flow.widen(flow.assignments.slice(length));
    if (name) cx.assign(name, ofKinds(T.FAILURE));
    value = union(value, inferBlock(cx, handler));
  });
  flow.apply(flow.merge([attempt, recovery]));
  return value;
}

/** A pass is inferred once, starting from what the unit's last run found passes to leave. */
export function inferLoop(cx: Inferrer, loop: NodeOf<"while" | "for">, inferPass: () => void): void {
  const { flow, unit } = cx;
  let carried = unit.loops?.get(loop);
  if (carried) flow.widen(carried);
  const { length } = flow.assignments;
  flow.branch(inferPass);
  const isInside = ({ scope }: Variable): boolean => scope?.block === loop.body;
  const assigned = flow.assignments.slice(length).filter(([variable]) => !isInside(variable));
  if (!flow.widen(assigned)) return;
  (unit.loops ??= new Map()).set(loop, (carried ??= new Map<Variable, Value>()));
  for (const [variable, value] of assigned) carried.set(variable, union(carried.get(variable) ?? NO_VALUE, value));
  cx.store.stale.add(unit);
}

export function inferFor(cx: Inferrer, loop: NodeOf<"for">): void {
  const { limit, key, pattern, items, body } = loop;
  if (limit) cx.value(limit);
  const whole = cx.store.iterated(cx.value(items));
  const { kinds } = whole;
  const text = kinds & (T.STRING | T.STREAM | T.RESULT | (key ? NEVER : T.OBJECT)) ? T.STRING : NEVER;
  const item = union(
    ofKinds(text | (kinds & T.PATH)),
    cx.store.get(only(whole, T.ARRAY | (key ? T.OBJECT : NEVER)), undefined),
  );
  const assignAll = (): void => {
    if (key) cx.assign(key, ofKinds((kinds & T.OBJECT ? T.STRING : NEVER) | (kinds & ~T.OBJECT ? T.INT : NEVER)));
    destructure(cx, pattern, item);
  };
  if (limit) return (assignAll(), cx.routine(body));
  inferLoop(cx, loop, () => (assignAll(), inferBlock(cx, body)));
  // A variable that outlasts its loop is None once the items have run out.
  for (const name of syntax.loopVariablesOf(loop))
    if (!cx.script.hasOwnVariable(loop, name))
      cx.assign(name, union(cx.flow.get(cx.variableOf(name)!) ?? NO_VALUE, NONE));
}
