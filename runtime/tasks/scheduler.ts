// Switching between tasks, and cancelling them.

import { Cancellation, type Site } from "../core/errors/errors.ts";
import type { Cancellable } from "../platform/host.ts";
import { callSoon } from "../platform/system/event-loop.ts";
import type { RunContext } from "./run-context.ts";
import { current, switchTo, type Task } from "./task.ts";

/** Runs `step` as `task`, in a turn of its own. */
export function schedule(task: Task, step: () => void): void {
  callSoon(() => {
    if (task.run.yieldedTasks > 0 && !task.isUrgent) return schedule(task, step);
    if (task.group?.suspendedSteps) return task.group.suspendedSteps.push(() => schedule(task, step));
    switchTo(task);
    step();
  });
}

/**
 * Lets other tasks run until `work` settles. If the task is cancelled meanwhile, `cancel` ends the work, and once its
 * result has settled the cancellation is thrown.
 */
export function wait<T>(work: Promise<T>, cancel?: (cancellation: Cancellation) => unknown): Promise<T> {
  const task = current;
  return new Promise((resolve, reject) => {
    const interrupt = (cancellation: Cancellation): void => {
      task.interrupt = undefined;
      const resume = (): void => schedule(task, () => reject(cancellation));
      Promise.resolve(cancel?.(cancellation)).then(resume, resume);
    };
    const settle = (step: () => void): void => {
      if (task.interrupt !== interrupt) return;
      const queued = task.isUrgent ? undefined : (task.run.backpressure ?? task.stdio[1].channel.sink?.congestion);
      if (queued) return void queued.then(() => settle(step));
      task.interrupt = undefined;
      schedule(task, () => (mustUnwind(task) ? reject(task.cancellation) : step()));
    };
    work.then(
      (value) => settle(() => resolve(value)),
      (error) => settle(() => reject(error)),
    );
    for (const prepare of task.run.beforeWait) prepare();
    task.interrupt = interrupt;
    task.onFirstWait?.();
    task.onFirstWait = undefined;
    if (mustUnwind(task)) interrupt(task.cancellation!);
  });
}

export function waitFor<T>({ result, cancel }: Cancellable<T>): Promise<T> {
  return wait(result, cancel);
}

/** Keeps the run's tasks from resuming until `delivered` settles, much as a blocking write would. */
export function applyBackpressure(run: RunContext, delivered: Promise<void>): void {
  const all: Promise<unknown> = Promise.all([run.backpressure, delivered]).then(() => {
    if (run.backpressure === all) run.backpressure = undefined;
  });
  run.backpressure = all;
}

/** Makes a task unwind, at once if it is waiting and otherwise at its next wait. Its jobs are stopped with it. */
export function cancelTask(task: Task, cancellation: Cancellation): void {
  task.cancellation ??= cancellation;
  if (task.cancelMaskDepth > 0) return;
  task.interrupt?.(task.cancellation);
  for (const job of task.jobs ?? []) job.stop(cancellation);
}

function mustUnwind(task: Task): boolean {
  return task.cancellation !== undefined && task.cancelMaskDepth === 0;
}

export function throwIfCancelled(): void {
  if (mustUnwind(current)) throw current.cancellation;
}

export function exit(status: number, at?: Site): never {
  throw new Cancellation("exit", status, undefined, at);
}
