// A stretch of a task whose changes are undone afterwards. The compiler restores variables; this restores the rest.

import { Failure, type Site } from "../../core/errors/errors.ts";
import { current, Cancellation } from "../task.ts";

/** Starts a subshell, and gives the function that undoes it. */
export function enterSubshell(): () => void {
  const task = current;
  const { cwd, env, journal: outer } = task;
  cwd?.hold();
  const journal = (task.journal = new Map<object, () => void>());
  return () => {
    for (const undo of journal.values()) undo();
    journal.clear();
    Object.assign(task, { env, journal: outer }).moveTo(cwd);
    cwd?.release();
  };
}

/** Takes what a subshell threw. Its own `exit` ends there, and becomes a failure unless the status is 0. */
export function absorbExit(error: unknown, at: Site): void {
  if (!(error instanceof Cancellation) || error.cause !== "exit" || error === current.cancellation) throw error;
  if (error.status !== 0) throw new Failure(`the block exited with status ${error.status}`, at, { exit: error.status });
}
