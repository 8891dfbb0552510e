// Effect inference: a function is `async` only if it can reach an async primitive.
//
// Receives IR whose indirect calls have their `callees`. Afterwards `isAsync` is set on every function, callee set,
// call, primitive and `each` that must be awaited. It can be run again after a pass has added async primitives.

import type { Node, Program } from "../../ir/nodes.ts";
import { contains, walk } from "../../ir/walk.ts";
import { targetOf, type CallGraph } from "./call-graph.ts";

export function inferEffects({ root }: Program, graph: CallGraph): void {
  const seeds = graph.all.filter(
    (callee) => callee.isAsync || ("body" in callee && contains(callee.body, awaitsDirectly)),
  );
  for (const callee of graph.withCallers(seeds)) callee.isAsync = true;

  walk(root, (node) => {
    if (node.kind !== "call" && node.kind !== "primitive" && node.kind !== "each") return;
    node.isAsync = awaitsDirectly(node) || targetOf(node)?.isAsync === true;
    if (node.kind === "primitive" && node.isAsync && node.primitive.asyncVariant) {
      node.primitive = { ...node.primitive, name: node.primitive.asyncVariant };
    }
  });
}

function awaitsDirectly(node: Node): boolean {
  if (node.kind === "primitive") return node.primitive.effect === "async";
  return node.kind === "each" && isAsyncIterable(node.items);
}

function isAsyncIterable(node: Node): boolean {
  if (node.kind === "block") return isAsyncIterable(node.body.at(-1)!);
  return node.kind === "primitive" && node.primitive.effect === "asyncIterable";
}
