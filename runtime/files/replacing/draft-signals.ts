// Keeping a signal from leaving a draft behind. Signals are caught only while there is one, because a script with
// handlers is deaf during any long operation.

import { whilePaused } from "../../tasks/yielding.ts";
import { isPreparedToWatch, prepareToWatch, SignalWatch } from "../../platform/system/signal-watch.ts";
import { lastResorts } from "../../tasks/signals/handlers.ts";
import { current } from "../../tasks/task.ts";
import { discardDrafts } from "./drafts.ts";

/** Those that are commonly sent to end a process. */
const SIGNALS = ["SIGTERM", "SIGINT", "SIGHUP", "SIGQUIT", "SIGUSR2", "SIGALRM", "SIGVTALRM", "SIGXCPU"] as const;

/** One for each task that is making a draft. */
const watches = /* @__PURE__ */ new Set<SignalWatch>();

/** Runs `work`, which may make drafts. The signals of an embedded script are its host's, and it is then just called. */
export function withDrafts(work: () => void | Promise<void>): Promise<void> | undefined {
  return current.run.embedded ? (work() ?? undefined) : watching(work);
}

async function watching(work: () => void | Promise<void>): Promise<void> {
  if (!isPreparedToWatch()) await whilePaused(prepareToWatch);
  lastResorts.add(discardDrafts);
  const watch = new SignalWatch(SIGNALS, onSignal);
  watches.add(watch);
  try {
    await work();
  } finally {
    await whilePaused(() => watch.end().finally(() => watches.delete(watch)));
  }
}

/** Does what the signal would have done, but removes the drafts first. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 0) return;
  discardDrafts();
  for (const watch of watches) watch.release(signal);
  process.kill(process.pid, signal);
}
