// Decides what is `async`. A function waits only if it can reach a primitive that does.
//
// Afterwards `waits` is set on every function, pool, call, primitive and loop that has to be awaited.

import type { Node, Program } from "../../ir/nodes.ts";
import { contains, walk } from "../../ir/walk.ts";
import { targetOf, type CallGraph } from "./call-graph.ts";

export function inferEffects({ root }: Program, graph: CallGraph): void {
  const seeds = graph.all.filter(
    (callee) => callee.isAsync || ("body" in callee && contains(callee.body, waitsItself)),
  );
  for (const callee of graph.withCallers(seeds)) callee.isAsync = true;

  walk(root, (node) => {
    if (node.kind !== "call" && node.kind !== "primitive" && node.kind !== "each") return;
    node.isAsync = waitsItself(node) || targetOf(node)?.isAsync === true;
    if (node.kind === "primitive" && node.isAsync && node.primitive.asyncVariant) {
      node.primitive = { ...node.primitive, name: node.primitive.asyncVariant };
    }
  });
}

function waitsItself(node: Node): boolean {
  if (node.kind === "primitive") return node.primitive.effect === "async";
  return node.kind === "each" && givesStream(node.items);
}

function givesStream(node: Node): boolean {
  if (node.kind === "block") return givesStream(node.body.at(-1)!);
  return node.kind === "primitive" && node.primitive.effect === "asyncIterable";
}
