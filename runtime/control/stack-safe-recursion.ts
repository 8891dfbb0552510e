// Recursion beyond the stack: see `compiler/passes/control/stack-safe-recursion.ts`.

import { tooDeep } from "../core/errors/errors.ts";

type Call = Generator<Call, unknown, unknown>;

const CALLS_ON_STACK = 600;
const CALLS_ON_HEAP = 100_000;

let depth = 0;

/** The function that `callOnHeap` is calling. */
let asked: unknown;

/** Whether the stack has had its share. If not, this counts a call, which `rise` must end. */
export function isDeep(): boolean {
  return depth >= CALLS_ON_STACK || (depth++, false);
}

export function rise(): void {
  depth--;
}

/** What a twin yields in order to call a value, which may or may not have a twin of its own. */
export function* callOnHeap(callee: (...args: unknown[]) => unknown, ...args: unknown[]): Call {
  let result: unknown;
  try {
    asked = callee;
    result = callee(...args);
  } finally {
    asked = undefined;
  }
  return result instanceof HandedOver ? yield* result.call : result;
}

class HandedOver {
  constructor(readonly call: Call) {}
}

/** `first` is a call of the twin of `owner`. */
export function runOnHeap(first: Call, owner: unknown): unknown {
  if (owner === asked) return new HandedOver(first);
  const calls = [first];
  let result: unknown;
  let failed = false;
  while (calls.length > 0) {
    try {
      const step: IteratorResult<Call> = failed ? calls.at(-1)!.throw(result) : calls.at(-1)!.next(result);
      failed = !step.done && calls.length >= CALLS_ON_HEAP;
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
