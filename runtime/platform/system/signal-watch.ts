// Catching signals for a while, and then giving them back their default action without losing one.
//
// `process.off` cannot do that. libuv notes a signal at once, but calls its handler only in the event loop's next turn,
// and if the handler is removed in between, the signal vanishes. The only trace is that libuv delays closing a handle
// by a turn while it has such a signal. So a watch uses handles of its own, and sees when they close.

import { nextPoll, nextTurn } from "./event-loop.ts";
import { systemSignalNumber } from "./machine.ts";

/** Node's wrapper of a libuv signal handle. */
interface Handle {
  onsignal(): void;
  start(signal: number): void;
  close(onClosed?: () => void): void;
}

/** A signal that is harmless to send ourselves: it does nothing by default, and scripts have no use for it. */
const PROBE = "SIGURG";

/** Null if the engine has none, and a watch then catches nothing. */
let handleClass: (new () => Handle) | null | undefined;

export function isPreparedToWatch(): boolean {
  return handleClass !== undefined;
}

/** Finds Node's handle class, before the first watch. Only a running listener can see a handle, so this sends a signal. */
export async function prepareToWatch(): Promise<void> {
  const { executionAsyncResource } = process.getBuiltinModule("node:async_hooks");
  let resource: Partial<Handle> | undefined;
  const listener = (): void => void (resource = executionAsyncResource());
  if (process.listenerCount(PROBE) === 0) process.on(PROBE, listener).kill(process.pid, PROBE);
  await nextPoll();
  process.off(PROBE, listener);
  handleClass = resource?.start && resource.close ? (resource.constructor as new () => Handle) : null;
}

export class SignalWatch {
  private readonly handles = new Map<NodeJS.Signals, Handle>();

  constructor(
    signals: readonly NodeJS.Signals[],
    private readonly onSignal: (signal: NodeJS.Signals) => void,
  ) {
    if (!handleClass) return;
    for (const signal of signals) {
      const handle = Object.assign(new handleClass(), { onsignal: () => onSignal(signal) });
      handle.start(systemSignalNumber(signal));
      this.handles.set(signal, handle);
    }
  }

  /** Stops catching some of its signals, or all. When it settles, `onSignal` has had each one that was caught. */
  async end(signals: readonly NodeJS.Signals[] = [...this.handles.keys()]): Promise<void> {
    // From this point in a turn, a handle is closed before the next turn unless it has a signal.
    await nextTurn();
    const closing = new Set(signals.filter((signal) => this.handles.has(signal)));
    for (const signal of closing) this.release(signal, () => closing.delete(signal));
    await nextTurn();
    for (const signal of [...closing]) this.onSignal(signal);
  }

  /** Stops catching a signal at once. One that has just arrived is lost. */
  release(signal: NodeJS.Signals, onClosed?: () => void): void {
    this.handles.get(signal)?.close(onClosed);
    this.handles.delete(signal);
  }
}
