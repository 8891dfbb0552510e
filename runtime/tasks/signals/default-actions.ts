// Removing the signal handlers before a computation that cannot yield, such as a synchronous recursion, so that Ctrl-C
// still ends it: see `compiler/passes/checks/checkpoints.ts`.

import { nextTurn } from "../../platform/system/event-loop.ts";
import { isPreparedToWatch, prepareToWatch, SignalWatch } from "../../platform/system/signal-watch.ts";
import type { FatalSignal } from "../run-context.ts";
import { current, switchTo } from "../task.ts";
import { yieldDuring, yieldNow } from "../yielding.ts";
import { handleSignals, removeHandlers, signalListener } from "./handlers.ts";

const SIGNALS = ["SIGTERM", "SIGINT", "SIGHUP"] as const;

export function isHandlingSignals(): boolean {
  return current.run.signals.areHandled;
}

/** A signal that arrives meanwhile cancels the script as usual. */
export async function restoreDefaultSignals(): Promise<void> {
  await yieldNow();
  // A trap that runs meanwhile puts the handlers back.
  while (isHandlingSignals()) await yieldDuring(removeHandlersLosingNone);
}

async function removeHandlersLosingNone(): Promise<void> {
  const task = current;
  if (!isPreparedToWatch()) await prepareToWatch();
  const watch = new SignalWatch(SIGNALS, (signal) => {
    // If there is a listener, then our handler, a trap or the script's own JavaScript has had the signal too.
    if (process.listenerCount(signal) > 0) return;
    switchTo(task);
    handleSignals();
    signalListener()(signal as FatalSignal);
  });
  // The handlers get the signals that came before the watch.
  await nextTurn();
  removeHandlers(task);
  // While libuv removes a handler, another thread takes the signals. It keeps up if they are removed one at a time.
  for (const signal of SIGNALS) await watch.end([signal]);
}
