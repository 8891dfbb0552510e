// Running blocks of the script as tasks of their own.

import { raise, type Failure, type Site } from "../../core/errors/errors.ts";
import { flush } from "../../streams/writing.ts";
import { attempt, windUp, type Ending } from "../cleanup.ts";
import { Job, waitForJobs } from "./jobs.ts";
import { shouldYield, yieldNow } from "../yielding.ts";
import { guard } from "../signals/handlers.ts";
import {
  current,
  enter,
  schedule,
  Cancellation,
  cancelTask,
  Task,
  throwIfCancelled,
  wait,
  type Block,
} from "../task.ts";

const DEEPEST_JOB = 1000;
const MAX_JOBS = 50_000;

export function childTask(parent: Task): Task {
  const task = new Task(parent, parent.root);
  task.depth = parent.depth;
  task.journal = parent.journal;
  task.urgent = parent.urgent;
  task.descriptors = parent.descriptors;
  task.group = parent.group;
  return task;
}

/** Each job stays until those that it has started end, so jobs that go on starting jobs would fill the memory. */
export function countNesting(task: Task, at: Site): void {
  if (++task.depth > DEEPEST_JOB)
    raise(`jobs are nested more than ${DEEPEST_JOB} deep`, at, "look for a job that starts itself without end");
}

function jobTask(at: Site): Task {
  if (current.run.blocksRunning >= MAX_JOBS)
    raise(`more than ${MAX_JOBS} jobs are running`, at, "`async N for` runs only N passes at a time");
  const task = childTask(current);
  countNesting(task, at);
  return task;
}

/** The whole life of the current task: the block, the jobs that it started, its clean-up. */
async function live<T>(body: Block<T>, at: Site): Promise<Ending<T>> {
  const task = current;
  const ending = await attempt(async () => {
    throwIfCancelled();
    const value = await body();
    await waitForJobs();
    return value;
  }, at);
  return windUp(ending).finally(() => task.releaseFolder());
}

/** Runs a block as `task`, starting in a later turn. Any code may call this, whatever task is current. */
export function runLater<T>(task: Task, body: Block<T>, at: Site): Promise<Ending<T>> {
  task.moveTo(task.cwd);
  return new Promise((resolve) => schedule(task, () => resolve(live(body, at))));
}

/** Runs a block as `task` until it first waits or ends, and then returns to the current task. */
async function runNow<T>(task: Task, body: Block<T>, at: Site, onEnd: (ending: Ending<T>) => void): Promise<void> {
  const parent = current;
  flush();
  task.moveTo(task.cwd);
  // This goes on with an empty stack, in the same turn.
  if (parent.depth > 0) await undefined;
  task.run.blocksRunning++;
  await new Promise<void>((resume) => {
    task.onFirstWait = resume;
    enter(task);
    void live(body, at)
      .then((ending) => (task.run.blocksRunning--, onEnd(ending)))
      .then(resume);
  });
  enter(parent);
  throwIfCancelled();
}

export async function startBlock<T>(body: Block<T>, at: Site): Promise<Job<T>> {
  guard();
  const task = jobTask(at);
  task.group = task.group?.fork();
  let finish!: (outcome: { value?: T; failure?: () => Failure }) => void;
  const job = new Job<T>(new Promise((resolve) => (finish = resolve)), {
    stop: (stop) => cancelTask(task, stop),
    kill: () => cancelTask(task, new Cancellation("kill", 143)),
    group: task.group,
  });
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
  guard();
  const running = new Set<Task>();
  let problem: Failure | Cancellation | undefined;
  let onPassEnd: (() => void) | undefined;
  const passEnded = (): Promise<void> => new Promise((resolve) => (onPassEnd = resolve));
  const note = (error: Failure | Cancellation | undefined): void => {
    if (!(error instanceof Cancellation)) return void (problem ??= error);
    if (!(problem instanceof Cancellation)) problem = error;
    for (const task of running) cancelTask(task, error);
  };
  const drainTo = async (most: number): Promise<void> => {
    while (running.size > most) await wait(passEnded(), note);
  };

  const starting = await attempt(async () => {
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
          note(error);
          onPassEnd?.();
        },
      );
      await drainTo(limit - 1);
      // Passes that never wait would otherwise keep the event loop from turning.
      if (shouldYield()) await yieldNow();
      if (problem) break;
    }
  }, at);
  note(starting.error);
  note((await attempt(() => drainTo(0), at)).error);
  // Only a stop leaves passes running here, and their clean-up comes before ours.
  current.cancelMaskDepth++;
  await drainTo(0);
  current.cancelMaskDepth--;
  if (problem) throw problem;
}
