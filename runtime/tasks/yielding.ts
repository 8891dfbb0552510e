// What generated code calls inside long computations: see `compiler/passes/checks/checkpoints.ts`.
//
// To yield is to let the event loop turn, so that signals and timeouts are noticed. Unlike `wait`, it lets no other task
// of the run go on.

import { nextTurn, wallTime } from "../platform/system/event-loop.ts";
import { flush } from "../streams/writing.ts";
import { throwIfCancelled, wait } from "./scheduler.ts";
import { current, switchTo } from "./task.ts";

const TIME_SLICE_MS = 20;
/** Reading the clock costs more than an iteration of a small loop. */
const ITERATIONS_PER_CHECK = 32;

// All runs share the event loop, and so its time slice.
let iterations = 0;
let sliceEnd = 0;

export function shouldYield(): boolean {
  if (++iterations < ITERATIONS_PER_CHECK) return false;
  iterations = 0;
  const { run, stdio } = current;
  return wallTime() >= sliceEnd || run.backpressure !== undefined || stdio[1].channel.sink?.isCongested === true;
}

/** Makes the next `shouldYield` read the clock, after something that may take far longer than a small iteration. */
export function expectDelay(): void {
  iterations = ITERATIONS_PER_CHECK;
}

export async function yieldNow(): Promise<void> {
  const task = current;
  for (const prepare of task.run.beforeWait) prepare();
  for (const { channel } of task.stdio) {
    if (channel.sink?.isCongested) await wait(channel.sink.drained());
  }
  // The interactive shell has to go on beside a job that computes.
  if (task.group?.background || task.group?.suspendedSteps) await wait(Promise.resolve());
  await yieldDuring(async () => {
    while (task.run.backpressure && !task.isUrgent) await task.run.backpressure;
    await nextTurn();
  });
}

/** Runs `work`, which may take turns of the event loop, while the run's other tasks stay where they are. */
export async function yieldDuring(work: () => Promise<void>): Promise<void> {
  const task = current;
  task.run.yieldedTasks++;
  await work();
  task.run.yieldedTasks--;
  switchTo(task);
  sliceEnd = wallTime() + TIME_SLICE_MS;
  throwIfCancelled();
}

/** Keeps buffered output from being held back through a long computation. */
export function flushIfDue(): void {
  if (++iterations < ITERATIONS_PER_CHECK) return;
  iterations = 0;
  if (wallTime() < sliceEnd) return;
  flush();
  sliceEnd = wallTime() + TIME_SLICE_MS;
}
