// Loops.

import {
  apply,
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
import type { Binding, Node } from "../../../../ir/nodes.ts";
import { ANY, type Inference, type Type } from "../../../../ir/types.ts";
import { isRange, itemType } from "../../check/rules/results.ts";
import type { Expr, NodeOf, Statement } from "../../syntax/nodes.ts";
import * as T from "../../types.ts";
import { lowerCommand } from "../expressions/commands.ts";
import { lowerBlock } from "../expressions/functions.ts";
import { assignVariable } from "../expressions/variables.ts";
import type { LoopLabels, Lowerer } from "../lowerer.ts";
import { annotate, byType, impure, library, typeOf } from "../operations/library.ts";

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

/** What a `for` iterates over. Inference gives `binding` the type of the items. */
function lowerItems(cx: Lowerer, items: Expr, binding: Binding): Node {
  const yielding = (value: Node, type: Type): Node =>
    annotate("items", value, (_, flow) => (flow.write(binding, type), ANY));
  if (items.kind === "command") return yielding(lowerCommand(cx, items, "lines"), T.STRING);
  if (isRange(items))
    return yielding(cx.expression(items.kind === "group" ? items.value : items, { isIterated: true }), T.INT);
  const returnType = ([type]: Type[], flow: Inference): Type => (
    flow.write(binding, itemType(cx.linkage, type, flow)),
    ANY
  );
  return byType("items", [cx.expression(items)], returnType, (value) => {
    const iterate =
      typeOf(value) & T.STREAM ? library("itemsOrLinesOf", "asyncIterable") : library("itemsOf", "impure");
    return apply(iterate, [value, site(items.span)]);
  });
}

export function lowerFor(cx: Lowerer, statement: NodeOf<"for">): Node {
  if (statement.limit) return lowerParallelFor(cx, statement, statement.limit);
  const { name, body, span } = statement;
  const hasOwnVariable = cx.script.hasOwnVariable(statement);
  const binding = hasOwnVariable ? cx.bindingOf(cx.script.variableOf(name)) : temporary("item");
  const label = { name: "loop" };
  const loop: LoopLabels = { label, exit: hasOwnVariable ? label : { name: "loop" } };
  const [items, counted] = [lowerItems(cx, statement.items, binding), isRange(statement.items)];
  const each = (code: Node): Node => ({ kind: "each", label, binding, items, counted, body: code, span });
  const code = cx.scope(body, { loop });
  if (hasOwnVariable) return each(code);
  // The variable outlasts the loop, and is None once the items have run out.
  const assignItem = (value: Node): Node => assignVariable(cx, name, value, span);
  const whole = block([each(block([assignItem(read(binding)), code])), assignItem(literal(null))]);
  return loop.hasBreak ? labelled(loop.exit, whole) : whole;
}

function lowerParallelFor(cx: Lowerer, { name, items, body, span }: NodeOf<"for">, limit: Expr): Node {
  const what = literal("the number of passes at a time");
  const max = impure("asCount", T.INT, cx.expression(limit), literal(1), what, site(limit.span));
  const binding = cx.bindingOf(cx.script.variableOf(name));
  const source = lowerItems(cx, items, binding);
  const pass = lambda(lowerBlock(cx, body, [{ binding }]));
  return apply(sharedPrimitive("inParallel", "async", { checkpoints: "cleanup" }), [max, source, pass, site(span)]);
}
