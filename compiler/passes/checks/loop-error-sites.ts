// A string that grows without end fails inside the engine, whose errors have no place in the script:
//
//     while true { $text += $text }
//
// A function gives such an error the place of its call, as `entries.ts` arranges. The top level has no call, so there
// a loop that may build a string gives its own. That costs nothing until there is an error.

import { apply, read, sharedPrimitive, site, temporary } from "../../ir/builders.ts";
import type { Binding, Node, NodeOf, Program } from "../../ir/nodes.ts";
import { STRING } from "../../ir/types.ts";
import { replaceChildren, contains, definitionIn, firstSpanIn, walkWithinFunction } from "../../ir/walk.ts";

const RETHROW_AT = sharedPrimitive("rethrowAt", "impure");

export function placeLoops({ main }: Program): void {
  const definition = main.definition!;
  definition.body = placing(definition.body);
}

function placing(node: Node): Node {
  if (definitionIn(node)) return node;
  if (node.kind !== "loop" && node.kind !== "each") return (replaceChildren(node, placing), node);
  const span = mayBuildText(node) && firstSpanIn(node);
  if (!span) return node;
  const error = temporary("error");
  return { kind: "try", body: node, handler: { binding: error, body: apply(RETHROW_AT, [read(error), site(span)]) } };
}

/** Whether what one pass has put in a variable that may hold a string goes into another such value. */
function mayBuildText(loop: Node): boolean {
  const texts = new Set<Binding>();
  const assignments: NodeOf<"assign">[] = [];
  walkWithinFunction(loop, (node) => {
    if (node.kind !== "assign" || !(node.binding.type & STRING) || node.binding.generated) return;
    texts.add(node.binding);
    assignments.push(node);
  });
  return assignments.some(({ value }) => contains(value, (node) => node.kind === "read" && texts.has(node.binding)));
}
