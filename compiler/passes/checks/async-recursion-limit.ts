// Limits the depth of recursive async functions.
//
// The engine's stack limits synchronous recursion. An async function leaves that stack at its first `await`, so
// infinite recursion would fill the heap; and if the stack does overflow in one, Node prints its own trace. So these
// functions count their depth, and periodically continue on an empty stack.
//
// Effects must be inferred before this pass, and again after it.

import { apply, block, callRuntime, ifElse, sharedPrimitive, tryFinally } from "../../ir/builders.ts";
import type { CallGraph } from "../calls/call-graph.ts";

/** Returns whether the program has any async recursion. */
export function limitAsyncRecursion(graph: CallGraph): boolean {
  const recursive = graph.recursiveAmong(graph.all.filter(({ isAsync }) => isAsync));
  for (const callee of recursive) {
    if (!("body" in callee) || !callee.countsDepth) continue;
    const check = ifElse(callRuntime("enterAsyncCall"), apply(sharedPrimitive("leaveStack", "async"), []));
    callee.body = tryFinally(block([check, callee.body]), callRuntime("leaveAsyncCall"));
  }
  return recursive.size > 0;
}
