// Counts the depth of recursive async calls: see `compiler/passes/checks/async-recursion-limit.ts`.

import { tooDeep } from "../core/errors/errors.ts";
import { current, type Task } from "../tasks/task.ts";

const MAX_ASYNC_DEPTH = 100_000;
const CALLS_ON_STACK = 200;

/** By task, since each has its own chain of awaited calls. */
const depths = /* @__PURE__ */ new WeakMap<Task, number>();

/** Counts a call, and returns whether the caller should now await `leaveStack`. */
export function enterAsyncCall(): boolean {
  const depth = (depths.get(current) ?? 0) + 1;
  depths.set(current, depth);
  return depth % CALLS_ON_STACK === 0;
}

/** Awaiting this empties JavaScript's stack without letting another task run. It throws past the depth limit. */
export async function leaveStack(): Promise<void> {
  if (depths.get(current)! >= MAX_ASYNC_DEPTH) throw tooDeep("");
}

export function leaveAsyncCall(): void {
  depths.set(current, depths.get(current)! - 1);
}
