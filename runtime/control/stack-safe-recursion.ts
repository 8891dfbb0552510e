// Runs deep recursion on the heap: see `compiler/passes/control/stack-safe-recursion.ts`.

import { tooDeep } from "../core/errors/errors.ts";

type Call = Generator<Call, unknown, unknown>;

const MAX_STACK_DEPTH = 600;
const MAX_HEAP_DEPTH = 100_000;

/** This counts frames on JavaScript's one stack, which is empty whenever tasks switch. So all runs can share it. */
let depth = 0;

/** The function that `callOnHeap` is calling. */
let heapCallee: unknown;

/** Whether the call must run on the heap. If not, this counts a stack frame, which `popFrame` must release. */
export function isStackFull(): boolean {
  return depth >= MAX_STACK_DEPTH || (depth++, false);
}

export function popFrame(): void {
  depth--;
}

/** An indirect call from a generator variant. The callee may or may not have a variant of its own. */
export function* callOnHeap(callee: (...args: unknown[]) => unknown, ...args: unknown[]): Call {
  let result: unknown;
  try {
    heapCallee = callee;
    result = callee(...args);
  } finally {
    heapCallee = undefined;
  }
  return result instanceof DeferredCall ? yield* result.call : result;
}

class DeferredCall {
  constructor(readonly call: Call) {}
}

/**
 * Runs `first`, a call of `owner`'s generator variant. Under `callOnHeap` it joins the loop that is already running.
 */
export function runOnHeap(first: Call, owner: unknown): unknown {
  if (owner === heapCallee) return new DeferredCall(first);
  const calls = [first];
  let result: unknown;
  let failed = false;
  while (calls.length > 0) {
    try {
      const step: IteratorResult<Call> = failed ? calls.at(-1)!.throw(result) : calls.at(-1)!.next(result);
      failed = !step.done && calls.length >= MAX_HEAP_DEPTH;
      result = failed ? tooDeep("") : step.value;
      if (step.done) calls.pop();
      else if (!failed) calls.push(step.value);
    } catch (error) {
      calls.pop();
      [result, failed] = [error, true];
    }
  }
  if (failed) throw result;
  return result;
}
