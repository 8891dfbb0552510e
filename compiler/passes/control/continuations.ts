// Lowers `continuation` nodes to the cheapest form that is correct:
//
// - One that is only called, and only within its own function, becomes a labelled block and `break`s.
// - One that cannot be called after its node has returned becomes a `throw` and a `try`.
// - If any other exists, the whole program is converted to continuation-passing style: see `cps.ts`.
//
//     (call/cc (fn (k) (k 1) 2))   =>   k: { result = 1; break k; result = 2 }

import * as ir from "../../ir/builders.ts";
import type { Binding, Node, NodeOf, Program } from "../../ir/nodes.ts";
import { rewrite, walk, walkWithinFunction } from "../../ir/walk.ts";
import type { Callable, Continuation, ControlFlow } from "../calls/control-flow-analysis.ts";

export function continuationsToBreaks({ root }: Program): void {
  const useCounts = new Map<Binding, number>();
  walk(root, (node) => {
    if (node.kind === "read" || node.kind === "assign")
      useCounts.set(node.binding, (useCounts.get(node.binding) ?? 0) + 1);
  });
  rewrite(root, (node) => (node.kind === "continuation" ? asBreak(node, useCounts.get(node.binding) ?? 0) : node));
}

function asBreak(node: Continuation, useCount: number): Node {
  const calls: NodeOf<"call">[] = [];
  walkWithinFunction(node.body, (inner) => {
    if (inner.kind !== "call" || inner.args.some(({ kind }) => kind === "spread")) return;
    const { callee, args } = inner;
    const unwrapped =
      callee.kind === "primitive" && callee.primitive.functions === "passed on" ? callee.args[0] : callee;
    const hasValidArity = args.length === 2 || (args.length === 1 && node.missing !== undefined);
    if (hasValidArity && unwrapped.kind === "read" && unwrapped.binding === node.binding) calls.push(inner);
  });
  if (calls.length < useCount) return node;
  if (calls.length === 0) return node.body;
  const label = { name: node.binding.name.replace(/\W/g, "") || "escape" };
  const jumps = new Set<Node>(calls);
  const jump = (inner: Node): Node =>
    jumps.has(inner) ? ir.breakTo(label, (inner as NodeOf<"call">).args[1] ?? ir.literal(node.missing)) : inner;
  return ir.labelled(label, rewrite(node.body, jump));
}

/** Whether a continuation, or a closure that captures one, may still be reachable after its node has returned. */
export function mayBeReentered({ continuations, longLived, variables }: ControlFlow): boolean {
  const holders = new Set<Callable | string>(continuations.filter(({ escapesOnly }) => !escapesOnly));
  const unexamined = new Set(holders.size > 0 ? variables.values() : []);
  for (let known = 0; known < holders.size;) {
    known = holders.size;
    for (const variable of unexamined) {
      if (![...variable.set.values].some((value) => holders.has(value))) continue;
      unexamined.delete(variable);
      for (const reader of variable.readers) {
        for (let region = reader; region.parent && region !== variable.declaredIn; region = region.parent) {
          if (!("kind" in region.owner!)) holders.add(region.owner!);
        }
      }
    }
  }
  return longLived.some(({ values }) => [...values].some((value) => holders.has(value)));
}

/** Afterwards no `continuation` or `delimit` is left. */
export function continuationsToThrows({ root }: Program): void {
  rewrite(root, (node) => {
    if (node.kind === "delimit") return node.body;
    if (node.kind !== "continuation") return node;
    const { binding, body, missing } = node;
    const error = ir.temporary("error");
    const escape = ir.callRuntime("newEscape", ...(missing === undefined ? [] : [ir.literal(missing)]));
    const catching = ir.tryCatch(body, error, ir.callRuntime("catchEscape", ir.read(error), ir.read(binding)));
    catching.finalizer = ir.callRuntime("endEscape", ir.read(binding));
    return ir.block([ir.initialise(binding, escape), catching], [binding]);
  });
}
