// Taking the signal handlers down before a computation that cannot pause: see `compiler/passes/checkpoints.ts`.
//
// libuv notes a signal at once, but calls its handler only in the event loop's next turn. If the handler is removed in
// between, the signal vanishes. All that shows is that libuv puts off closing a handle for a turn while it has such a
// signal. So a second handle, a witness, watches each signal while the handlers come down, and is closed last.

import { pause, whilePaused } from "./pauses.ts";
import { dropGuard, guard, guarded, handlers, numberOf } from "./signals.ts";
import { current, enter, nextTurn } from "./task.ts";

/** Node's wrapper of a libuv signal handle. */
interface SignalHandle {
  onsignal(): void;
  start(signal: number): void;
  close(onClosed: () => void): void;
}

type HandleClass = new () => SignalHandle;

/** Its default action is to do nothing, and scripts have no use for it. */
const PROBE = "SIGURG";

/** Null if the engine has none. */
let Handle: HandleClass | null | undefined;

export function isGuarded(): boolean {
  return guarded;
}

/** Gives signals back their default action. One that arrives meanwhile stops the script as usual. */
export async function unguard(): Promise<void> {
  await pause();
  // A trap that runs meanwhile puts the handlers back.
  while (guarded) await whilePaused(dropGuardWatched);
}

async function dropGuardWatched(): Promise<void> {
  const task = current;
  if (Handle === undefined) Handle = await findHandleClass();
  if (!Handle) return dropGuard();
  const witnesses = new Map(Array.from(handlers.keys(), (signal) => [signal, watch(signal, Handle!)]));
  // The handlers get what came before the witnesses.
  await nextTurn();
  dropGuard();
  for (const [signal, witness] of witnesses) witness.close(() => witnesses.delete(signal));
  await nextTurn();
  for (const signal of [...witnesses.keys()]) {
    // A trap, or the script's own JavaScript, has been listening all along.
    if (!guarded && process.listenerCount(signal) > 0) continue;
    enter(task);
    guard();
    handlers.get(signal)!(signal);
  }
}

function watch(signal: NodeJS.Signals, Handle: HandleClass): SignalHandle {
  const handle = Object.assign(new Handle(), { onsignal() {} });
  handle.start(numberOf(signal));
  return handle;
}

/** Node shows a handle only to the listener that it is calling, so this sends the process a signal. */
async function findHandleClass(): Promise<HandleClass | null> {
  if (process.listenerCount(PROBE) > 0) return null;
  const { executionAsyncResource } = process.getBuiltinModule("node:async_hooks");
  let resource: Partial<SignalHandle> | undefined;
  const listener = (): void => void (resource = executionAsyncResource());
  process.on(PROBE, listener).kill(process.pid, PROBE);
  await nextTurn();
  process.off(PROBE, listener);
  return resource?.start && resource.close ? (resource.constructor as HandleClass) : null;
}
