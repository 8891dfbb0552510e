// What the compiler puts into functions that wait and can call themselves: see `compiler/passes/checks/async-recursion-limit.ts`.

import { tooDeep } from "../core/errors/errors.ts";
import { current, type Task } from "../tasks/task.ts";

const DEEPEST = 100_000;
const CALLS_ON_STACK = 200;

const depths = /* @__PURE__ */ new WeakMap<Task, number>();

/** Counts a call, and gives whether it is time to `leaveStack`. */
export function descend(): boolean {
  const depth = (depths.get(current) ?? 0) + 1;
  depths.set(current, depth);
  return depth % CALLS_ON_STACK === 0;
}

/** Whoever awaits this goes on with an empty stack, in the same turn. */
export async function leaveStack(): Promise<void> {
  if (depths.get(current)! >= DEEPEST) throw tooDeep("");
}

export function ascend(): void {
  depths.set(current, depths.get(current)! - 1);
}
