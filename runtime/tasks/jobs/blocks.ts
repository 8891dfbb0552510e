// Running blocks of the script as tasks of their own.

import { Cancellation, raise, type Failure, type Site } from "../../core/errors/errors.ts";
import { flush } from "../../streams/writing.ts";
import { finishTask, tryBlock, type BlockResult } from "../cleanup.ts";
import { cancelTask, schedule, throwIfCancelled, wait } from "../scheduler.ts";
import { handleSignals } from "../signals/handlers.ts";
import { current, switchTo, Task, type Block } from "../task.ts";
import { shouldYield, yieldNow } from "../yielding.ts";
import { Job, type JobResult } from "./job.ts";
import { jobsOf, waitForJobs } from "./jobs.ts";

const MAX_JOB_DEPTH = 1000;
const MAX_JOBS = 50_000;

export function childTask(parent: Task): Task {
  const task = new Task(parent, parent.root);
  task.depth = parent.depth;
  task.journal = parent.journal;
  task.isUrgent = parent.isUrgent;
  task.descriptors = parent.descriptors;
  task.group = parent.group;
  return task;
}

/** A job lives until those that it has started end, so an endless chain of jobs would fill the memory. */
export function countNesting(task: Task, at: Site): void {
  if (++task.depth > MAX_JOB_DEPTH)
    raise(`jobs are nested more than ${MAX_JOB_DEPTH} deep`, at, "look for a job that starts itself without end");
}

function jobTask(at: Site): Task {
  if (current.run.runningBlocks >= MAX_JOBS)
    raise(`more than ${MAX_JOBS} jobs are running`, at, "`async N for` runs only N passes at a time");
  const task = childTask(current);
  countNesting(task, at);
  return task;
}

/** Runs the current task to its end: the block, the jobs that it started, its clean-up. */
async function runTask<T>(body: Block<T>, at: Site): Promise<BlockResult<T>> {
  const task = current;
  const result = await tryBlock(async () => {
    throwIfCancelled();
    const value = await body();
    await waitForJobs();
    return value;
  }, at);
  return finishTask(result).finally(() => task.releaseFolder());
}

/** Runs a block as `task`, starting in a later turn. Any code may call this, whatever task is current. */
export function runLater<T>(task: Task, body: Block<T>, at: Site): Promise<BlockResult<T>> {
  task.moveTo(task.cwd);
  return new Promise((resolve) => schedule(task, () => resolve(runTask(body, at))));
}

/** Runs a block as `task` until it first waits or ends, and then returns to the current task. */
async function runNow<T>(task: Task, body: Block<T>, at: Site, onEnd: (result: BlockResult<T>) => void): Promise<void> {
  const parent = current;
  flush();
  task.moveTo(task.cwd);
  // Nested jobs would overflow the stack. After an `await` it is empty, and the turn is still the same.
  if (parent.depth > 0) await undefined;
  task.run.runningBlocks++;
  await new Promise<void>((resume) => {
    task.onFirstWait = resume;
    switchTo(task);
    void runTask(body, at)
      .then((result) => (task.run.runningBlocks--, onEnd(result)))
      .then(resume);
  });
  switchTo(parent);
  throwIfCancelled();
}

export async function startBlock<T>(body: Block<T>, at: Site): Promise<Job<T>> {
  handleSignals();
  const task = jobTask(at);
  task.group = task.group?.fork();
  let finish!: (result: JobResult<T>) => void;
  const job = new Job<T>(
    new Promise((resolve) => (finish = resolve)),
    {
      stop: (cancellation) => cancelTask(task, cancellation),
      kill: () => cancelTask(task, Cancellation.kill()),
      group: task.group,
    },
    jobsOf(current),
  );
  await runNow(task, body, at, ({ value, error }) => {
    if (!(error instanceof Cancellation)) return finish({ value, failure: error && (() => error) });
    if (error !== task.cancellation) cancelTask(task.root, error);
    finish({});
  });
  return job;
}

/** Runs `pass` for each item, at most `limit` at a time. After a failure it starts no more, and lets the rest finish. */
export async function inParallel<T>(
  limit: number,
  items: Iterable<T> | AsyncIterable<T>,
  pass: (item: T) => unknown,
  at: Site,
): Promise<void> {
  handleSignals();
  const running = new Set<Task>();
  let problem: Failure | Cancellation | undefined;
  let onPassEnd: (() => void) | undefined;
  const passEnded = (): Promise<void> => new Promise((resolve) => (onPassEnd = resolve));
  const recordError = (error: Failure | Cancellation | undefined): void => {
    if (!(error instanceof Cancellation)) return void (problem ??= error);
    if (!(problem instanceof Cancellation)) problem = error;
    for (const task of running) cancelTask(task, error);
  };
  const waitUntilAtMost = async (count: number): Promise<void> => {
    while (running.size > count) await wait(passEnded(), recordError);
  };

  const starting = await tryBlock(async () => {
    for await (const item of items) {
      if (problem) break;
      const task = jobTask(at);
      running.add(task);
      await runNow(
        task,
        () => pass(item),
        at,
        ({ error }) => {
          running.delete(task);
          recordError(error);
          onPassEnd?.();
        },
      );
      await waitUntilAtMost(limit - 1);
      // Passes that never wait would otherwise keep the event loop from turning.
      if (shouldYield()) await yieldNow();
      if (problem) break;
    }
  }, at);
  recordError(starting.error);
  recordError((await tryBlock(() => waitUntilAtMost(0), at)).error);
  // Only a cancellation leaves passes running here, and their clean-up comes before ours.
  current.cancelMaskDepth++;
  await waitUntilAtMost(0);
  current.cancelMaskDepth--;
  if (problem) throw problem;
}
