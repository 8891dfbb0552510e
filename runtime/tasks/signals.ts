// Signals that end the script. Handlers are installed only once there is something to clean up, because Node runs a
// handler only between events: with one installed, code that never waits is deaf. See `pauses.ts` for the other half.

import { allowOutlets } from "../streams/outlet.ts";
import { current, Stop, stopTask, type Task } from "./task.ts";

/** The signals that make a script clean up, with their numbers. */
const FATAL_SIGNALS: Partial<Record<NodeJS.Signals, number>> = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

/** How long clean-up may go on after a second signal. */
const LAST_CHANCE_MS = 2000;

export const trappedSignals = /* @__PURE__ */ new Set<string>();
/** Ways to kill at once whatever is still running, for when the script dies before its clean-up has ended. */
export const lastResorts = /* @__PURE__ */ new Set<() => void>();

export let guarded = false;
/** The signal by which the process is to die, once it has cleaned up. */
export let fatalSignal: NodeJS.Signals | undefined;
let guardedTask: Task;

/** The handlers that `guard` installs. */
export const handlers = /* @__PURE__ */ new Map<NodeJS.Signals, NodeJS.SignalsListener>();

/** From now on a signal unwinds the script, instead of ending the process on the spot. */
export function guard(): void {
  if (guarded || current.script.embedded) return;
  guarded = true;
  allowOutlets();
  guardedTask = current.root;
  current.script.beforeWait.add(guard);
  for (const signal of Object.keys(FATAL_SIGNALS)) handlers.set(signal as NodeJS.Signals, onSignal);
  for (const [signal, handler] of handlers) process.on(signal, handler);
}

/** As `guard`. These other signals still end the script without its clean-up, but only after `lastStep`. */
export function guardAlsoAgainst(signals: readonly NodeJS.Signals[], lastStep: () => void): void {
  guard();
  if (!guarded || handlers.has(signals[0])) return;
  const handler = (signal: NodeJS.Signals): void => {
    if (process.listenerCount(signal) > 1) return;
    lastStep();
    dieBy(signal);
  };
  for (const signal of signals) {
    handlers.set(signal, handler);
    process.on(signal, handler);
  }
}

/** Removes the handlers until the next wait. A signal that is on its way to one is lost: see `unguarding.ts`. */
export function dropGuard(): void {
  guarded = false;
  for (const [signal, handler] of handlers) process.off(signal, handler);
}

function onSignal(signal: NodeJS.Signals): void {
  if (trappedSignals.has(signal)) return;
  if (fatalSignal) return void setTimeout(abandonCleanup, LAST_CHANCE_MS, fatalSignal);
  fatalSignal = signal;
  stopTask(guardedTask, new Stop("signal", 128 + FATAL_SIGNALS[signal]!, signal));
}

function abandonCleanup(signal: NodeJS.Signals): void {
  for (const step of [...lastResorts, ...guardedTask.script.finalizers]) step();
  dieBy(signal);
}

export function dieBy(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  // The first process of a container does not die by a signal that it has no handler for.
  process.exit(128 + numberOf(signal));
}

export function numberOf(signal: NodeJS.Signals): number {
  return process.getBuiltinModule("node:os").constants.signals[signal];
}
