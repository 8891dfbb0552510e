// Gives a source location to the engine's "invalid string length" error, which has none:
//
//     while true { $text += $text }
//
// Inside a function, `prologues.ts` reports such an error at the call. The top level has no call, so this pass wraps
// each outermost loop there that may grow a string in a `try`, which costs nothing until there is an error.

import { callRuntime, read, site, temporary, tryCatch } from "../../ir/builders.ts";
import type { Binding, Node, NodeOf, Program } from "../../ir/nodes.ts";
import { STRING } from "../../ir/types.ts";
import { replaceChildren, contains, definitionIn, firstSpanIn, walkWithinFunction } from "../../ir/walk.ts";

export function addLoopErrorSites({ main }: Program): void {
  const definition = main.definition!;
  definition.body = wrapLoops(definition.body);
}

function wrapLoops(node: Node): Node {
  if (definitionIn(node)) return node;
  if (node.kind !== "loop" && node.kind !== "each") return (replaceChildren(node, wrapLoops), node);
  const span = mayGrowString(node) && firstSpanIn(node);
  if (!span) return node;
  const error = temporary("error");
  return tryCatch(node, error, callRuntime("rethrowAt", read(error), site(span)));
}

/** Whether the loop assigns a string variable from a string variable that it also assigns. */
function mayGrowString(loop: Node): boolean {
  const strings = new Set<Binding>();
  const assignments: NodeOf<"assign">[] = [];
  walkWithinFunction(loop, (node) => {
    if (node.kind !== "assign" || !(node.binding.type & STRING) || node.binding.generated) return;
    strings.add(node.binding);
    assignments.push(node);
  });
  return assignments.some(({ value }) => contains(value, (node) => node.kind === "read" && strings.has(node.binding)));
}
