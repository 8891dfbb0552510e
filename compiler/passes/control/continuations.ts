// Chooses the cheapest form for a program's continuations.
//
// One that is only called, within its own function, is a `break`. One that cannot be called after its node has given a
// value is a throw. If any other exists, the program takes the resumable form: see `resumable.ts`.

import {
  apply,
  block,
  breakTo,
  initialise,
  labelled,
  literal,
  read,
  sharedPrimitive,
  temporary,
} from "../../ir/builders.ts";
import type { Binding, Node, NodeOf, Program } from "../../ir/nodes.ts";
import { rewrite, walk, walkWithinFunction } from "../../ir/walk.ts";
import type { Callable, Continuation, Flows } from "../calls/control-flow-analysis.ts";

export function breakLocally({ root }: Program): void {
  const mentions = new Map<Binding, number>();
  walk(root, (node) => {
    if (node.kind === "read" || node.kind === "assign")
      mentions.set(node.binding, (mentions.get(node.binding) ?? 0) + 1);
  });
  rewrite(root, (node) => (node.kind === "continuation" ? asBreak(node, mentions.get(node.binding) ?? 0) : node));
}

function asBreak(node: Continuation, mentions: number): Node {
  const calls: NodeOf<"call">[] = [];
  walkWithinFunction(node.body, (inner) => {
    if (inner.kind !== "call" || inner.args.some(({ kind }) => kind === "spread")) return;
    const { callee, args } = inner;
    const bare = callee.kind === "primitive" && callee.primitive.functions === "passed on" ? callee.args[0] : callee;
    const fits = args.length === 2 || (args.length === 1 && node.missing !== undefined);
    if (fits && bare.kind === "read" && bare.binding === node.binding) calls.push(inner);
  });
  if (calls.length < mentions) return node;
  if (calls.length === 0) return node.body;
  const label = { name: node.binding.name.replace(/\W/g, "") || "escape" };
  const jumps = new Set<Node>(calls);
  const jump = (inner: Node): Node =>
    jumps.has(inner) ? breakTo(label, (inner as NodeOf<"call">).args[1] ?? literal(node.missing)) : inner;
  return labelled(label, rewrite(node.body, jump));
}

/** Whether a continuation, or a closure that holds one, may still be reachable after its node has given a value. */
export function needsResuming({ continuations, lasting, variables }: Flows): boolean {
  const holders = new Set<Callable | string>(continuations.filter(({ escapesOnly }) => !escapesOnly));
  const unexamined = new Set(holders.size > 0 ? variables.values() : []);
  for (let known = 0; known < holders.size;) {
    known = holders.size;
    for (const variable of unexamined) {
      if (![...variable.place.values].some((value) => holders.has(value))) continue;
      unexamined.delete(variable);
      for (const reader of variable.readers) {
        for (let region = reader; region.parent && region !== variable.home; region = region.parent) {
          if (!("kind" in region.owner!)) holders.add(region.owner!);
        }
      }
    }
  }
  return lasting.some(({ values }) => [...values].some((value) => holders.has(value)));
}

export function throwEscapes({ root }: Program): void {
  rewrite(root, (node) => {
    if (node.kind === "delimit") return node.body;
    if (node.kind !== "continuation") return node;
    const { binding, body, missing } = node;
    const error = temporary("error");
    const handler = { binding: error, body: apply(sharedPrimitive("escaped", "impure"), [read(error), read(binding)]) };
    const finalizer = apply(sharedPrimitive("expire", "impure"), [read(binding)]);
    const making = initialise(
      binding,
      apply(sharedPrimitive("escape", "impure"), missing === undefined ? [] : [literal(missing)]),
    );
    return block([making, { kind: "try", body, handler, finalizer }], [binding]);
  });
}
