// Node's event loop and real time, for the runtime's own scheduling. The time that a script sees is its host's `Clock`.

import type { Cancellable } from "../host.ts";

/** Node's timers overflow past this, and then fire at once. */
const MAX_TIMER_MS = 0x7fffffff;

/** Calls back at the end of a turn of the event loop. The callback's microtasks run before any other callback. */
export function callSoon(callback: () => void): void {
  setImmediate(callback);
}

/** Settles at the end of a turn of the event loop, after the handlers of the signals that it found. */
export function nextTurn(): Promise<void> {
  return new Promise((resume) => setImmediate(resume));
}

/** Settles once the event loop has polled: handlers have then seen all signals and input that had arrived. */
export async function nextPoll(): Promise<void> {
  // The first turn may be the rest of this one, which has polled already.
  await nextTurn();
  await nextTurn();
}

/** In milliseconds, with fractions. The first call loads a module of Node's. */
export function monotonicTime(): number {
  return performance.now();
}

/** In whole milliseconds since 1970. It costs a script nothing at start-up, unlike `monotonicTime`. */
export function wallTime(): number {
  return Date.now();
}

/** Calls back in a later turn, even for 0. Returns the function that cancels it. */
export function callAfter(milliseconds: number, callback: () => void): () => void {
  const timeout = setTimeout(callback, milliseconds);
  return () => clearTimeout(timeout);
}

/** After `cancel`, the result never settles. */
export function startTimer(milliseconds: number): Cancellable<void> {
  const deadline = monotonicTime() + milliseconds;
  let cancel: (() => void) | undefined;
  const result = new Promise<void>((resolve) => {
    // Node counts from the start of the current turn, so a timer can fire early.
    const check = (): void => {
      const left = deadline - monotonicTime();
      if (left <= 0) resolve();
      else cancel = callAfter(Math.min(Math.ceil(left), MAX_TIMER_MS), check);
    };
    check();
  });
  return { result, cancel: () => cancel?.() };
}

let neverNotified: Int32Array | undefined;

/** Blocks the whole process. */
export function blockFor(milliseconds: number): void {
  Atomics.wait((neverNotified ??= new Int32Array(new SharedArrayBuffer(4))), 0, 0, milliseconds);
}
