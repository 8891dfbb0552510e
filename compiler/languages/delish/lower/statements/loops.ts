// Loops.

import {
  apply,
  array,
  block,
  breakTo,
  labelled,
  lambda,
  literal,
  nothing,
  read,
  returning,
  sharedPrimitive,
  site,
  temporary,
} from "../../../../ir/builders.ts";
import type { Binding, Node, NodeOf as IrNodeOf } from "../../../../ir/nodes.ts";
import { ANY, NEVER, type Inference, type Type } from "../../../../ir/types.ts";
import { isRange, itemType } from "../../check/rules/results.ts";
import type { Expr, Name, NodeOf, Pattern, Statement } from "../../syntax/nodes.ts";
import { loopVariablesOf, namesIn } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import { lowerEnds } from "../expressions/collections.ts";
import { lowerCommand } from "../expressions/commands.ts";
import { lowerBlock } from "../expressions/functions.ts";
import { assignVariable } from "../expressions/variables.ts";
import type { LoopLabels, Lowerer } from "../lowerer.ts";
import { annotate, byType, impure, library, pure, typeOf } from "../operations/library.ts";
import { destructure } from "./assignments.ts";

export function lowerWhile(cx: Lowerer, { test, body, testsFirst }: NodeOf<"while">): Node {
  const label = { name: "loop" };
  const loop = { label, exit: label };
  return { kind: "loop", label, test: cx.condition(test), body: cx.scope(body, { loop }), testFirst: testsFirst };
}

export function lowerJump({ context: { loop } }: Lowerer, { kind }: Statement): Node {
  // Each pass of a parallel loop is a function, which only `continue` may leave.
  if (!loop) return returning(nothing());
  if (kind === "continue") return { kind, label: loop.label };
  loop.hasBreak = true;
  return breakTo(loop.exit);
}

/** The variables that JavaScript's loop assigns, and the code that passes their values on to the script's. */
interface Head {
  key?: Binding;
  binding: Binding;
  start: Node[];
  declares: Binding[];
}

function lowerHead(cx: Lowerer, statement: NodeOf<"for">): Head {
  const isOwn = (name: Name): boolean => cx.script.hasOwnVariable(statement, name);
  const bindingOf = (name: Name): Binding => cx.bindingOf(cx.script.variableOf(name));
  const [start, declares]: [Node[], Binding[]] = [[], []];
  const receive = (pattern: Pattern, label: string): Binding => {
    if (pattern.kind === "name" && isOwn(pattern)) return bindingOf(pattern);
    const binding = temporary(label);
    start.push(destructure(cx, pattern, read(binding)));
    declares.push(...namesIn(pattern).filter(isOwn).map(bindingOf));
    return binding;
  };
  return {
    key: statement.key && receive(statement.key, "key"),
    binding: receive(statement.pattern, "item"),
    start,
    declares,
  };
}

/** A node that gives the loop's variables their types, and is otherwise `items`. */
function yielding({ key, binding }: Head, type: Type, items: Node): Node {
  return annotate("items", items, (_, flow) => (flow.write(binding, type), key && flow.write(key, T.INT), ANY));
}

/** What a `for` iterates over. Inference gives the loop's variables their types. */
function lowerItems(cx: Lowerer, items: Expr, head: Head): Node {
  const { key, binding } = head;
  if (items.kind === "command") {
    const lines = lowerCommand(cx, items, "lines");
    return yielding(head, T.STRING, key ? apply(library("numberedLines", "asyncIterable"), [lines]) : lines);
  }
  if (isRange(items)) {
    const numbers = cx.expression(items.kind === "group" ? items.value : items, { isIterated: true });
    return yielding(head, T.INT, key ? pure("numbered", ANY, numbers) : numbers);
  }
  const returnType = ([type]: Type[], flow: Inference): Type => {
    const hasKeys = key && type & T.OBJECT;
    flow.write(binding, itemType(cx.linkage, hasKeys ? type | T.ARRAY : type, flow));
    if (key) flow.write(key, (hasKeys ? T.STRING : NEVER) | (type & ~T.OBJECT ? T.INT : NEVER));
    return ANY;
  };
  const at = site(items.span);
  return byType("items", [cx.expression(items)], returnType, (value) => {
    const checked = cx.script.isStrict(items) && typeOf(value) & T.PATH ? impure("iterable", ANY, value, at) : value;
    const iterate =
      typeOf(value) & T.STREAM
        ? library(key ? "entriesOrLinesOf" : "itemsOrLinesOf", "asyncIterable")
        : library(key ? "entriesOf" : "itemsOf", "impure");
    return apply(iterate, [checked, at]);
  });
}

/** A loop over `a..b` counts by itself. From a small start, `++` is exact for longer than any script runs. */
function lowerCounting(cx: Lowerer, range: NodeOf<"range">, head: Head): Pick<IrNodeOf<"each">, "items" | "counter"> {
  const { from } = range;
  const isSmall = from.kind === "integer" && Math.abs(Number(from.value)) < 2 ** 32;
  const counter = {
    test: range.isInclusive ? "<=" : "<",
    step: isSmall ? undefined : library("successor", "pure"),
  } as const;
  return { items: yielding(head, T.INT, array(lowerEnds(cx, range))), counter };
}

export function lowerFor(cx: Lowerer, statement: NodeOf<"for">): Node {
  if (statement.limit) return lowerParallelFor(cx, statement, statement.limit);
  const { items, body, span } = statement;
  const head = lowerHead(cx, statement);
  const { key, binding, start, declares } = head;
  // A variable that outlasts the loop is None once the items have run out.
  const lasting = loopVariablesOf(statement).filter((name) => !cx.script.hasOwnVariable(statement, name));
  const label = { name: "loop" };
  const loop: LoopLabels = { label, exit: lasting.length === 0 ? label : { name: "loop" } };
  const range = items.kind === "group" ? items.value : items;
  const source =
    range.kind === "range" && !key ? lowerCounting(cx, range, head) : { items: lowerItems(cx, items, head) };
  const code = block([...start, cx.scope(body, { loop })], declares);
  const each: Node = { kind: "each", label, key, binding, ...source, counted: isRange(items), body: code, span };
  if (lasting.length === 0) return each;
  const whole = block([each, ...lasting.map((name) => assignVariable(cx, name, literal(null), span))]);
  return loop.hasBreak ? labelled(loop.exit, whole) : whole;
}

function lowerParallelFor(cx: Lowerer, statement: NodeOf<"for">, limit: Expr): Node {
  const what = literal("the number of passes at a time");
  const max = impure("asCount", T.INT, cx.expression(limit), literal(1), what, site(limit.span));
  const head = lowerHead(cx, statement);
  const { key, binding, start, declares } = head;
  const source = lowerItems(cx, statement.items, head);
  const definition = lowerBlock(cx, statement.body, key ? [{ binding: key }, { binding }] : [{ binding }]);
  definition.body = block([...start, definition.body], declares);
  const pass = key ? pure("takingEntry", ANY, lambda(definition)) : lambda(definition);
  return apply(sharedPrimitive("inParallel", "async", { checkpoints: "cleanup" }), [
    max,
    source,
    pass,
    site(statement.span),
  ]);
}
