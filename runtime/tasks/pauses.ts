// What the compiler puts into code that may compute for long: see `compiler/passes/checkpoints.ts`.

import { flush } from "../streams/writing.ts";
import { dropGuard, guarded } from "./signals.ts";
import { current, enter, stalled, throwIfStopped, wait } from "./task.ts";

const SLICE_MS = 20;
/** Reading the clock costs more than a pass of a small loop. */
const PASSES_PER_LOOK = 32;

let passes = 0;
let sliceEnd = 0;

/** Whether it is time to `pause`. */
export function due(): boolean {
  if (++passes < PASSES_PER_LOOK) return false;
  passes = 0;
  return Date.now() >= sliceEnd || stalled !== undefined || current.stdio[1].channel.sink?.congested === true;
}

/** Lets the event loop turn, so that signals and timeouts are noticed. Other jobs do not run: this is not a wait. */
export async function pause(): Promise<void> {
  const task = current;
  for (const prepare of task.script.beforeWait) prepare();
  for (const { channel } of task.stdio) {
    if (channel.sink?.congested) await wait(channel.sink.drained());
  }
  // An interactive shell has to go on beside a job that computes.
  if (task.group?.background || task.group?.held) await wait(Promise.resolve());
  task.script.pauses++;
  while (stalled && !task.urgent) await stalled;
  await new Promise((resume) => setImmediate(resume));
  task.script.pauses--;
  enter(task);
  sliceEnd = Date.now() + SLICE_MS;
  throwIfStopped();
}

export function isGuarded(): boolean {
  return guarded;
}

/** Gives signals back their default action before a computation that cannot pause. One that has arrived counts. */
export async function unguard(): Promise<void> {
  await pause();
  dropGuard();
}

/** Keeps buffered output from being held through a long computation. */
export function keepFlowing(): void {
  if (++passes < PASSES_PER_LOOK) return;
  passes = 0;
  if (Date.now() < sliceEnd) return;
  flush();
  sliceEnd = Date.now() + SLICE_MS;
}
