// A subshell is a stretch of a task whose changes are undone afterwards. Generated code restores the variables; this
// restores the folder, the environment and the objects in the journal.

import { Cancellation, Failure, type Site } from "../../core/errors/errors.ts";
import { current } from "../task.ts";

/** Starts a subshell, and returns the function that undoes it. */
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

/** Handles what a subshell threw. Its own `exit` ends only the subshell, and becomes a failure unless the status is 0. */
export function absorbExit(error: unknown, at: Site): void {
  if (!(error instanceof Cancellation) || error.cause !== "exit" || error === current.cancellation) throw error;
  if (error.status !== 0) throw new Failure(`the block exited with status ${error.status}`, at, { exit: error.status });
}
