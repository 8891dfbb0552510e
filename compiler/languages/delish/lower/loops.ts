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
} from "../../../ir/builders.ts";
import type { Binding, Node, NodeOf } from "../../../ir/nodes.ts";
import { ANY, NEVER, type Inference, type Type } from "../../../ir/types.ts";
import { walk } from "../../../ir/walk.ts";
import { BUILTINS } from "../builtins/index.ts";
import type { Expr, Statement, StatementOf } from "../syntax.ts";
import * as T from "../types.ts";
import { lowerCommand } from "./commands.ts";
import { lowerCondition, lowerExpr } from "./expressions.ts";
import { lowerBlock } from "./functions.ts";
import { acting, byType, library, typeOf } from "./library.ts";
import { newVariable, type File, type Loop, type NamedFunction, type Scope } from "./scope.ts";
import { lowerScope } from "./statements.ts";
import { assignVariable } from "./variables.ts";

function loopScope(scope: Scope): [Scope, Loop] {
  const label = { name: "loop" };
  const loop: Loop = { label, exit: label, calls: new Set(), outer: scope.options.enclosing };
  return [scope.child({ loop, enclosing: loop }), loop];
}

export function lowerWhile(scope: Scope, { test, body, testFirst }: StatementOf<"while">): Node {
  const [inner, { label }] = loopScope(scope);
  return { kind: "loop", label, test: lowerCondition(scope, test), body: lowerScope(inner, body), testFirst };
}

export function lowerJump({ file, frame, options: { loop, enclosing } }: Scope, { kind, span }: Statement): Node {
  if (loop && kind === "continue") return { kind, label: loop.label };
  if (loop) return ((loop.broken = true), breakTo(loop.exit));
  if (frame.kind === "pass" && kind === "continue") return returning(nothing());
  if (frame.kind === "pass")
    return file.error("misplaced", "`break` cannot leave a parallel loop", span, "`continue` ends one pass");
  return file.error("misplaced", `\`${kind}\` ${enclosing ? "cannot leave this block" : "is outside any loop"}`, span);
}

/** What a `for` goes through, whose items go to `binding`. */
function lowerItems(scope: Scope, items: Expr, binding: Binding): { items: Node; counted: boolean } {
  const giving = (
    value: Node,
    itemType: (type: Type, flow: Inference) => Type,
    specialise = (typed: Node): Node => typed,
  ): Node => byType("items", [value], ([type], flow) => (flow.write(binding, itemType(type, flow)), ANY), specialise);
  if (items.kind === "command")
    return { items: giving(lowerCommand(scope, items, "lines"), () => T.STRING), counted: false };
  const bare = items.kind === "group" ? items.value : items;
  if (bare.kind === "call" && BUILTINS.get(bare.name)?.whenIterated) {
    return { items: giving(lowerExpr(scope, bare, { iterated: true }), () => T.INT), counted: true };
  }
  const itemType = (type: Type, flow: Inference): Type =>
    (type & T.ARRAY ? flow.read(scope.linkage.stored) : NEVER) |
    (type & (T.STRING | T.OBJECT | T.STREAM | T.RESULT) ? T.STRING : NEVER) |
    (type & T.PATH);
  const specialise = (value: Node): Node =>
    apply(typeOf(value) & T.STREAM ? library("itemsOrLinesOf", "asyncIterable") : library("itemsOf", "impure"), [
      value,
      site(items.span),
    ]);
  return { items: giving(lowerExpr(scope, items), itemType, specialise), counted: false };
}

export function lowerFor(scope: Scope, statement: StatementOf<"for">): Node {
  if (statement.limit) return lowerParallelFor(scope, statement, statement.limit);
  const { file } = scope;
  const { name, body, span } = statement;
  const isGlobal = !scope.find(name) && name !== "$@" && !file.survey.environment.has(name);
  const binding = isGlobal ? newVariable(name) : temporary("item");
  const source = lowerItems(scope, statement.items, binding);
  const [inner, loop] = loopScope(scope);
  if (isGlobal) inner.names.set(name, { binding, global: true });
  else loop.exit = { name: "loop" };
  file.indexer?.blockVariable(inner, name, span, body);
  const each: NodeOf<"each"> = {
    kind: "each",
    label: loop.label,
    binding,
    ...source,
    body: lowerScope(inner, body),
    span,
  };
  if (!isGlobal) return assigning(each, loop, (value) => assignVariable(scope, name, value, span));

  const result: NodeOf<"block"> = { kind: "block", declares: [], body: [each] };
  const share = (): void => {
    const global = file.global(name);
    file.indexer?.standsFor(binding, global);
    loop.exit = { name: "loop" };
    walk(each.body, (node) => {
      if ((node.kind === "read" || node.kind === "assign") && node.binding === binding) node.binding = global;
      if (node.kind === "break" && node.label === loop.label) node.label = loop.exit;
    });
    Object.assign(binding, { name: "item", generated: true });
    result.body = [assigning(each, loop, (value) => ({ kind: "assign", binding: global, value, span }))];
  };
  file.loops.push({ name, within: scope.options.within, calls: loop.calls, share });
  return result;
}

/** A loop that assigns each item to a variable, and None once they have run out. */
function assigning(each: NodeOf<"each">, { exit, broken }: Loop, give: (value: Node) => Node): Node {
  each.body = block([give(read(each.binding)), each.body]);
  const whole = block([each, give(literal(null))]);
  return broken ? labelled(exit, whole) : whole;
}

/** Gives back its global to each loop whose variable is used elsewhere, or by another loop while it runs. */
export function settleLoops(file: File): void {
  const byName = new Map<string, File["loops"]>();
  for (const loop of file.loops) if (!byName.get(loop.name)?.push(loop)) byName.set(loop.name, [loop]);
  for (const [name, loops] of byName) {
    const assigners = new Set<NamedFunction>(loops.flatMap(({ within }) => within ?? []));
    for (const each of assigners) for (const caller of each.callers) assigners.add(caller);
    const nests = loops.some(({ calls }) => [...calls].some((callee) => assigners.has(callee)));
    if (nests || file.callsIndirectly || file.globals.has(name)) for (const loop of loops) loop.share();
  }
}

function lowerParallelFor(scope: Scope, { name, items, body, span }: StatementOf<"for">, limit: Expr): Node {
  const max = acting(
    "asCount",
    T.INT,
    lowerExpr(scope, limit),
    literal(1),
    literal("the number of passes at a time"),
    site(limit.span),
  );
  const binding = newVariable(name);
  const source = lowerItems(scope, items, binding).items;
  const pass = lowerBlock(scope, { kind: "pass", copies: [] }, body, (inner) => {
    inner.names.set(name, { binding });
    scope.file.indexer?.blockVariable(inner, name, span, body);
    return [{ binding }];
  });
  return apply(sharedPrimitive("inParallel", "async", { needs: "cleanup" }), [max, source, lambda(pass), site(span)]);
}
