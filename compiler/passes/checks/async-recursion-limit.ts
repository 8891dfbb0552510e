// Bounds recursion in functions that wait.
//
// The engine's stack bounds any other. A waiting function leaves that stack at its first wait, so that calling itself
// without end would fill the memory; and if the stack does run out in one, Node prints its own trace. So these count
// their depth, and leave the stack now and then.
//
// Effects must be inferred before this pass, and again after it.

import { apply, block, ifElse, sharedPrimitive } from "../../ir/builders.ts";
import { betweenCycles, type CallGraph } from "../calls/call-graph.ts";

const DESCEND = sharedPrimitive("descend", "impure");
const LEAVE_STACK = sharedPrimitive("leaveStack", "async");
const ASCEND = sharedPrimitive("ascend", "impure");

/** Gives whether there was any. */
export function boundRecursion(graph: CallGraph): boolean {
  const waiting = graph.all.filter(({ isAsync }) => isAsync);
  const recurring = betweenCycles(new Map(waiting.map((caller) => [caller, graph.calleesOf(caller)])));
  for (const callee of recurring) {
    if (!("body" in callee) || !callee.countsDepth) continue;
    const body = block([ifElse(apply(DESCEND, []), apply(LEAVE_STACK, [])), callee.body]);
    callee.body = { kind: "try", body, finalizer: apply(ASCEND, []) };
  }
  return recurring.size > 0;
}
