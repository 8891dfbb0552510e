// Taking the signal handlers down before a computation that cannot pause: see `compiler/passes/checks/checkpoints.ts`.

import { yieldNow, whilePaused } from "../yielding.ts";
import { isPreparedToWatch, prepareToWatch, SignalWatch } from "../../platform/system/signal-watch.ts";
import { dropGuard, guard, guarded, onSignal, type FatalSignal } from "./handlers.ts";
import { current, enter, nextTurn } from "../task.ts";

const SIGNALS = ["SIGTERM", "SIGINT", "SIGHUP"] as const;

export function isGuarded(): boolean {
  return guarded;
}

/** Gives signals back their default action. One that arrives meanwhile stops the script as usual. */
export async function unguard(): Promise<void> {
  await yieldNow();
  // A trap that runs meanwhile puts the handlers back.
  while (guarded) await whilePaused(dropGuardWatched);
}

async function dropGuardWatched(): Promise<void> {
  const task = current;
  if (!isPreparedToWatch()) await prepareToWatch();
  const watch = new SignalWatch(SIGNALS, (signal) => {
    // Our handler, a trap or the script's own JavaScript has heard it too.
    if (process.listenerCount(signal) > 0) return;
    enter(task);
    guard();
    onSignal(signal as FatalSignal);
  });
  // The handlers get what came before the watch.
  await nextTurn();
  dropGuard();
  // While libuv removes a handler, another thread takes the signals. One at a time, it can keep up.
  for (const signal of SIGNALS) await watch.end([signal]);
}
