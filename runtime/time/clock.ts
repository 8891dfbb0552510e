import { wait } from "../tasks/task.ts";

/** Node's timers overflow past this, and then fire at once. */
const LONGEST_TIMER_MS = 0x7fffffff;

export interface Timer {
  elapsed: Promise<void>;
  /** After this, `elapsed` never settles. */
  cancel(): void;
}

export function startTimer(milliseconds: number): Timer {
  const deadline = performance.now() + milliseconds;
  let handle: NodeJS.Timeout | undefined;
  const elapsed = new Promise<void>((resolve) => {
    // Node counts from the start of the current turn, so a timer can fire early.
    const check = (): void => {
      const left = deadline - performance.now();
      if (left <= 0) resolve();
      else handle = setTimeout(check, Math.min(Math.ceil(left), LONGEST_TIMER_MS));
    };
    check();
  });
  return { elapsed, cancel: () => clearTimeout(handle) };
}

export function sleep(seconds: number): Promise<void> {
  const timer = startTimer(seconds * 1000);
  return wait(timer.elapsed, timer.cancel);
}
