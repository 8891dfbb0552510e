// What the compiler puts into code that may compute for long: see `compiler/passes/checks/checkpoints.ts`.

import { flush } from "../streams/writing.ts";
import { current, enter, nextTurn, stalled, throwIfCancelled, wait } from "./task.ts";

const SLICE_MS = 20;
/** Reading the clock costs more than a pass of a small loop. */
const PASSES_PER_LOOK = 32;

let passes = 0;
let sliceEnd = 0;

/** Whether it is time to `pause`. */
export function shouldYield(): boolean {
  if (++passes < PASSES_PER_LOOK) return false;
  passes = 0;
  return Date.now() >= sliceEnd || stalled !== undefined || current.stdio[1].channel.sink?.congested === true;
}

/** Has the next `due` look at the clock, after something that may take far longer than a pass of a small loop. */
export function expectDelay(): void {
  passes = PASSES_PER_LOOK;
}

/** Lets the event loop turn, so that signals and timeouts are noticed. Other jobs do not run: this is not a wait. */
export async function yieldNow(): Promise<void> {
  const task = current;
  for (const prepare of task.run.beforeWait) prepare();
  for (const { channel } of task.stdio) {
    if (channel.sink?.congested) await wait(channel.sink.drained());
  }
  // An interactive shell has to go on beside a job that computes.
  if (task.group?.background || task.group?.held) await wait(Promise.resolve());
  await whilePaused(async () => {
    while (stalled && !task.urgent) await stalled;
    await nextTurn();
  });
}

/** Runs `work`, which may take turns of the event loop, while the script's other tasks stay where they are. */
export async function whilePaused(work: () => Promise<void>): Promise<void> {
  const task = current;
  task.run.pauses++;
  await work();
  task.run.pauses--;
  enter(task);
  sliceEnd = Date.now() + SLICE_MS;
  throwIfCancelled();
}

/** Keeps buffered output from being held through a long computation. */
export function flushIfDue(): void {
  if (++passes < PASSES_PER_LOOK) return;
  passes = 0;
  if (Date.now() < sliceEnd) return;
  flush();
  sliceEnd = Date.now() + SLICE_MS;
}
