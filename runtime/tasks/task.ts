// A task is one line of execution: the script itself, a job, a block in a pipeline, a trap.
//
// Library code finds its task in `current`, the runtime's one pointer to the state of a run. That is sound because tasks
// switch only in `wait`, and every resumption gets a turn of the event loop to itself: all the `await`s from one `wait`
// to the next are microtasks, which finish before any other turn starts. An AsyncLocalStorage would slow every `await`.

import type { Cancellation } from "../core/errors/errors.ts";
import type { Channel, Stream } from "../streams/stream.ts";
import type { Folder } from "./context/folder.ts";
import type { Environment } from "./context/variables.ts";
import type { JobGroup } from "./jobs/job-group.ts";
import type { JobSet } from "./jobs/job.ts";
import type { RunContext } from "./run-context.ts";

/** Code of the script that the runtime calls. */
export type Block<T = unknown> = () => T | Promise<T>;

/** What a task inherits from the one that starts it. */
export interface TaskContext {
  run: RunContext;
  /** Undefined for the run's `startFolder`. */
  readonly cwd: Folder | undefined;
  env: Environment;
  stdio: readonly [Stream, Stream, Stream];
}

export class Task implements TaskContext {
  readonly run: RunContext;
  cwd: Folder | undefined;
  env: Environment;
  stdio: readonly [Stream, Stream, Stream];
  /** The descriptors from 3 on that its commands get. */
  descriptors: readonly (Channel | undefined)[] = [];
  /** The task that `exit` ends. */
  readonly root: Task;
  /** How many jobs it is nested in. */
  depth = 0;
  /** Created lazily by `jobsOf`, so that the code that ends jobs is bundled only into scripts that start one. */
  jobs: JobSet | undefined;
  readonly deferred: Block[] = [];
  /** Inside a subshell: how to undo the changes to each object. */
  journal: Map<object, () => void> | undefined;
  /** Set once the task has been cancelled. */
  cancellation: Cancellation | undefined;
  /** Above zero during clean-up, which a cancellation does not interrupt. */
  cancelMaskDepth = 0;
  /** It runs even while another task has yielded or output is queued, as a trap must. */
  isUrgent = false;
  group: JobGroup | undefined;
  /** While it waits: ends the wait early. */
  interrupt: ((cancellation: Cancellation) => void) | undefined;
  onFirstWait: (() => void) | undefined;
  private heldFolder: Folder | undefined;

  constructor({ run, cwd, env, stdio }: TaskContext, root?: Task) {
    this.run = run;
    this.cwd = cwd;
    this.env = env;
    this.stdio = stdio;
    this.root = root ?? this;
  }

  /** Sets the working folder, and holds it until the next move or `releaseFolder`. */
  moveTo(folder: Folder | undefined, path?: string): void {
    folder?.hold(path);
    this.releaseFolder();
    this.cwd = this.heldFolder = folder;
  }

  releaseFolder(): void {
    this.heldFolder?.release();
    this.heldFolder = undefined;
  }
}

export let current: Task;

export function switchTo(task: Task): void {
  current = task;
}

/** Declares state that each run has its own copy of, made on first use. The result is the function that gets it. */
export function runLocal<T>(create: () => T): (run?: RunContext) => T {
  return ({ locals } = current.run) => {
    if (!locals.has(create)) locals.set(create, create());
    return locals.get(create) as T;
  };
}
