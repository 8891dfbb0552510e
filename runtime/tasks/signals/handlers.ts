// The signals that end a script. Handlers are installed only once there is something to clean up, because Node runs a
// handler only between events: with one installed, code that never waits cannot be interrupted. `../yielding.ts` is how
// such code lets the handlers run.

import { Cancellation } from "../../core/errors/errors.ts";
import { callAfter } from "../../platform/system/event-loop.ts";
import { avoidBlockingOutput } from "../../streams/nonblocking-writer.ts";
import type { FatalSignal } from "../run-context.ts";
import { cancelTask } from "../scheduler.ts";
import { current, runLocal, type Task } from "../task.ts";

const FATAL_SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

/** How long clean-up may go on after a second signal. */
const SECOND_SIGNAL_GRACE_MS = 2000;

/** The run's one listener for all the fatal signals. */
export const signalListener = /* @__PURE__ */ runLocal(() => {
  const { root } = current;
  return (signal: FatalSignal): void => onSignal(root, signal);
});

/** From now on a signal unwinds the script, instead of ending the process on the spot. */
export function handleSignals(): void {
  const { run } = current;
  if (run.signals.areHandled || run.isEmbedded) return;
  run.signals.areHandled = true;
  avoidBlockingOutput(run);
  // This puts the handlers back after `removeHandlers`.
  run.beforeWait.add(handleSignals);
  for (const signal of Object.keys(FATAL_SIGNALS)) process.on(signal, signalListener());
}

/** Removes the handlers until the next wait. Unlike `restoreDefaultSignals`, this can lose a signal. */
export function removeHandlers({ run }: Task): void {
  run.signals.areHandled = false;
  for (const signal of Object.keys(FATAL_SIGNALS)) process.off(signal, signalListener(run));
}

function onSignal(root: Task, signal: FatalSignal): void {
  const { signals, finalizers } = root.run;
  const first = signals.fatal;
  if (signals.trapped.has(signal)) return;
  if (!first) {
    signals.fatal = signal;
    return cancelTask(root, new Cancellation("signal", 128 + FATAL_SIGNALS[signal], signal));
  }
  callAfter(SECOND_SIGNAL_GRACE_MS, () => {
    for (const step of [...signals.forceKillers, ...finalizers]) step();
    dieBy(first);
  });
}

export function dieBy(signal: FatalSignal): void {
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  // The first process of a container does not die by a signal that it has no handler for.
  process.exit(128 + FATAL_SIGNALS[signal]);
}
