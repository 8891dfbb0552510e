// Keeping a signal from leaving a draft behind. Signals are caught only while there is a draft, because a script that
// catches them cannot be interrupted during a long operation.

import { isPreparedToWatch, prepareToWatch, SignalWatch } from "../../platform/system/signal-watch.ts";
import { current, runLocal } from "../../tasks/task.ts";
import { yieldDuring } from "../../tasks/yielding.ts";
import { discardDrafts } from "./drafts.ts";

/** Those that are commonly sent to end a process. */
const SIGNALS = ["SIGTERM", "SIGINT", "SIGHUP", "SIGQUIT", "SIGUSR2", "SIGALRM", "SIGVTALRM", "SIGXCPU"] as const;

/** One for each task that is making a draft. */
const activeWatches = /* @__PURE__ */ runLocal(() => new Set<SignalWatch>());

/** Runs `work`, which may make drafts. An embedded run leaves signals to its embedder, and so just calls it. */
export function withDrafts(work: () => void | Promise<void>): Promise<void> | undefined {
  return current.run.isEmbedded ? (work() ?? undefined) : catchingSignals(work);
}

async function catchingSignals(work: () => void | Promise<void>): Promise<void> {
  if (!isPreparedToWatch()) await yieldDuring(prepareToWatch);
  current.run.signals.forceKillers.add(discardDrafts);
  const watches = activeWatches();
  const watch = new SignalWatch(SIGNALS, (signal) => onSignal(signal, watches));
  watches.add(watch);
  try {
    await work();
  } finally {
    await yieldDuring(() => watch.end().finally(() => watches.delete(watch)));
  }
}

/** Does what the signal would have done, but removes the drafts first. */
function onSignal(signal: NodeJS.Signals, watches: Set<SignalWatch>): void {
  if (process.listenerCount(signal) > 0) return;
  discardDrafts();
  for (const watch of watches) watch.release(signal);
  process.kill(process.pid, signal);
}
