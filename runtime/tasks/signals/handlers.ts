// Signals that end the script. Handlers are installed only once there is something to clean up, because Node runs a
// handler only between events: with one installed, code that never waits is deaf. See `pauses.ts` for the other half.

import { allowOutlets } from "../../streams/nonblocking-writer.ts";
import { current, Cancellation, cancelTask, type Task } from "../task.ts";

export type FatalSignal = keyof typeof FATAL_SIGNALS;

const FATAL_SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

/** How long clean-up may go on after a second signal. */
const LAST_CHANCE_MS = 2000;

export const trappedSignals = /* @__PURE__ */ new Set<string>();
/** Ways to kill at once whatever is still running, for when the script dies before its clean-up has ended. */
export const lastResorts = /* @__PURE__ */ new Set<() => void>();

export let guarded = false;
/** The signal by which the process is to die, once it has cleaned up. */
export let fatalSignal: FatalSignal | undefined;
let guardedTask: Task;

/** From now on a signal unwinds the script, instead of ending the process on the spot. */
export function guard(): void {
  if (guarded || current.run.embedded) return;
  guarded = true;
  allowOutlets();
  guardedTask = current.root;
  current.run.beforeWait.add(guard);
  for (const signal of Object.keys(FATAL_SIGNALS)) process.on(signal, onSignal);
}

/** Removes the handlers until the next wait. A signal on its way to one is lost, so use `unguard` instead. */
export function dropGuard(): void {
  guarded = false;
  for (const signal of Object.keys(FATAL_SIGNALS)) process.off(signal, onSignal);
}

export function onSignal(signal: FatalSignal): void {
  if (trappedSignals.has(signal)) return;
  if (fatalSignal) return void setTimeout(abandonCleanup, LAST_CHANCE_MS, fatalSignal);
  fatalSignal = signal;
  cancelTask(guardedTask, new Cancellation("signal", 128 + FATAL_SIGNALS[signal], signal));
}

function abandonCleanup(signal: FatalSignal): void {
  for (const step of [...lastResorts, ...guardedTask.run.finalizers]) step();
  dieBy(signal);
}

export function dieBy(signal: FatalSignal): void {
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  // The first process of a container does not die by a signal that it has no handler for.
  process.exit(128 + FATAL_SIGNALS[signal]);
}
