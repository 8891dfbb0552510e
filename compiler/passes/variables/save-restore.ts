// Expands `restoring` nodes, which implement subshells. Only the outer variables that the body or its callees can
// assign are saved. Receives IR after definite assignment; afterwards no `restoring` is left.
//
//     restoring { x = 1 }   =>   const savedX = x; try { x = 1 } finally { x = savedX }

import { assign, block, initialise, read, temporary, tryFinally, uncheckedRead } from "../../ir/builders.ts";
import type { Binding, Node, NodeOf, Program } from "../../ir/nodes.ts";
import { replaceChildren, definitionIn, loopBindings, walk } from "../../ir/walk.ts";
import { targetOf, type Callee } from "../calls/call-graph.ts";

export function expandRestores({ root }: Program): void {
  const visible = new Set<Binding>();
  const visit = (node: Node): Node => {
    const declared = declaredBy(node);
    for (const binding of declared) visible.add(binding);
    const changed = node.kind === "restoring" ? assignedBy(node).filter((binding) => visible.has(binding)) : [];
    replaceChildren(node, visit);
    for (const binding of declared) visible.delete(binding);
    return node.kind === "restoring" ? saveAndRestore(node.body, changed) : node;
  };
  visit(root);
}

function declaredBy(node: Node): Binding[] {
  const definition = definitionIn(node);
  if (definition) return definition.parameters.map(({ binding }) => binding);
  return node.kind === "block" ? node.declares : node.kind === "each" ? loopBindings(node) : [];
}

function assignedBy({ body, only }: NodeOf<"restoring">): Binding[] {
  const assigned = new Set<Binding>();
  const reached = new Set<Callee>();
  const visit = (node: Node): void => {
    const target = targetOf(node);
    if (target) reached.add(target);
    if (node.kind === "assign") assigned.add(node.binding);
  };
  walk(body, visit);
  for (const callee of reached) {
    if ("body" in callee) walk(callee.body, visit);
    else for (const member of callee.members) reached.add(member);
  }
  return only?.filter((binding) => assigned.has(binding)) ?? [...assigned];
}

function saveAndRestore(body: Node, bindings: Binding[]): Node {
  if (bindings.length === 0) return body;
  const saved = bindings.map((binding) => temporary(`saved-${binding.name}`));
  for (const binding of bindings) Object.assign(binding, { initializer: undefined, reassigned: true });
  const saves = bindings.map((binding, index) => initialise(saved[index], uncheckedRead(binding)));
  const finalizer = block(bindings.map((binding, index) => assign(binding, read(saved[index]))));
  return block([...saves, tryFinally(body, finalizer)], saved);
}
