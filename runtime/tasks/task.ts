// A task is one line of execution: the script itself, a job, a block in a pipeline, a trap.
//
// Library code finds its task in `current`. That is sound because a task gives way only in `wait`, and every
// resumption gets a turn of the event loop to itself: all the `await`s from one `wait` to the next are microtasks, which
// finish before any other turn starts. It costs far less than an AsyncLocalStorage.

import type { Listing, Site } from "../core/errors/errors.ts";
import type { Channel, Stream } from "../streams/stream.ts";
import type { Environment } from "./context/environment.ts";
import type { Folder } from "./context/folder.ts";
import type { JobGroup } from "./jobs/job-table.ts";
import type { Job } from "./jobs/jobs.ts";

/** Unwinds a task, running its clean-up. Scripts cannot catch it. */
export class Cancellation {
  constructor(
    readonly cause: "exit" | "signal" | "closed pipe" | "kill",
    readonly status: number,
    readonly signal?: NodeJS.Signals,
    /** Where the script said `exit`. */
    readonly site: Site = "",
  ) {}
}

export type Block<T = unknown> = () => T | Promise<T>;

export interface GensymCounter {
  /** Keeps the symbols that macros make while a script is compiled apart from those that it makes while it runs. */
  readonly prefix: string;
  count: number;
}

/** What all the tasks of one run of a script share. */
export interface RunContext {
  readonly listing: Listing;
  readonly args: readonly string[];
  /** The process belongs to a host, so its folder, environment, signals and status are not ours. */
  readonly embedded: boolean;
  /** The working folder of the tasks that have not changed theirs. Undefined while that is the process's. */
  startFolder?: Folder;
  /** Last steps, after the deferred blocks, such as removing temporary files. */
  readonly finalizers: Set<() => void>;
  /** Replaces a status of 0, once something has gone wrong that did not end the script. */
  lateStatus: number;
  /** How many tasks have let the event loop turn without giving way to the others. */
  pauses: number;
  /** How many blocks are running as jobs. */
  blocksRunning: number;
  /** How many times it has written to a stream. */
  writes: number;
  /** Numbers the symbols that `gensym` makes. */
  gensyms: GensymCounter;
  /** Runs whenever a task is about to wait. */
  readonly beforeWait: Set<() => void>;
}

/** What a task inherits from the one that starts it. */
export interface TaskContext {
  run: RunContext;
  /** Undefined for the script's `startFolder`. */
  readonly cwd: Folder | undefined;
  env: Environment;
  stdio: readonly [Stream, Stream, Stream];
}

export class Task implements TaskContext {
  readonly run: RunContext;
  cwd: Folder | undefined;
  env: Environment;
  stdio: readonly [Stream, Stream, Stream];
  /** What its commands have as the descriptors from 3 on. */
  descriptors: readonly (Channel | undefined)[] = [];
  /** The task that `exit` ends. */
  readonly root: Task;
  /** How many jobs it is inside. */
  depth = 0;
  /** The jobs that are running, or that failed and have not been waited for, oldest first. */
  readonly jobs = new Set<Job>();
  readonly deferred: Block[] = [];
  /** While changes are to be undone later: how to undo each one. */
  journal: Map<object, () => void> | undefined;
  cancellation: Cancellation | undefined;
  /** Above zero during clean-up, which a stop does not interrupt. */
  cancelMaskDepth = 0;
  /** Runs even while another task has only paused. */
  urgent = false;
  group: JobGroup | undefined;
  interrupt: ((stop: Cancellation) => void) | undefined;
  onFirstWait: (() => void) | undefined;
  private heldFolder: Folder | undefined;

  constructor({ run, cwd, env, stdio }: TaskContext, root?: Task) {
    this.run = run;
    this.cwd = cwd;
    this.env = env;
    this.stdio = stdio;
    this.root = root ?? this;
  }

  /** Sets the working folder, and keeps track of it until the next move or `releaseFolder`. */
  moveTo(folder: Folder | undefined, route?: string): void {
    folder?.hold(route);
    this.releaseFolder();
    this.cwd = this.heldFolder = folder;
  }

  releaseFolder(): void {
    this.heldFolder?.release();
    this.heldFolder = undefined;
  }
}

export let current: Task;

export function enter(task: Task): void {
  current = task;
}

/** While output is waiting for its reader: settles when it no longer is. */
export let stalled: Promise<unknown> | undefined;

/** Keeps tasks from going on after a wait or pause until `delivery`, much as a blocking write would. */
export function holdTasks(delivery: Promise<void>): void {
  const all: Promise<unknown> = Promise.all([stalled, delivery]).then(() => stalled === all && (stalled = undefined));
  stalled = all;
}

/** Settles at the end of a turn of the event loop, after the handlers of the signals that it found. */
export function nextTurn(): Promise<void> {
  return new Promise((resume) => setImmediate(resume));
}

/** Settles once the handlers of all the signals that have arrived have run. */
export async function hearSignals(): Promise<void> {
  // The first turn may be the rest of this one, which is past the point where signals are read.
  await nextTurn();
  await nextTurn();
}

/** Runs `step` as `task`, in a turn of its own. */
export function schedule(task: Task, step: () => void): void {
  setImmediate(() => {
    if (task.run.pauses > 0 && !task.urgent) return schedule(task, step);
    if (task.group?.held) return task.group.held.push(() => schedule(task, step));
    current = task;
    step();
  });
}

/**
 * Lets other tasks run until `work` settles. If the task is stopped meanwhile, `cancel` ends the work, and once that
 * is done the stop is thrown.
 */
export function wait<T>(work: Promise<T>, cancel?: (stop: Cancellation) => unknown): Promise<T> {
  const task = current;
  return new Promise((resolve, reject) => {
    const interrupt = (stop: Cancellation): void => {
      task.interrupt = undefined;
      const resume = (): void => schedule(task, () => reject(stop));
      Promise.resolve(cancel?.(stop)).then(resume, resume);
    };
    const settle = (step: () => void): void => {
      if (task.interrupt !== interrupt) return;
      const delivery = task.urgent ? undefined : (stalled ?? task.stdio[1].channel.sink?.congestion);
      if (delivery) return void delivery.then(() => settle(step));
      task.interrupt = undefined;
      schedule(task, () => (task.cancellation && task.cancelMaskDepth === 0 ? reject(task.cancellation) : step()));
    };
    work.then(
      (value) => settle(() => resolve(value)),
      (error) => settle(() => reject(error)),
    );
    for (const prepare of task.run.beforeWait) prepare();
    task.interrupt = interrupt;
    task.onFirstWait?.();
    task.onFirstWait = undefined;
    if (task.cancellation && task.cancelMaskDepth === 0) interrupt(task.cancellation);
  });
}

/** Makes a task unwind, at once if it is waiting and otherwise at its next wait. Its jobs stop with it. */
export function cancelTask(task: Task, stop: Cancellation): void {
  task.cancellation ??= stop;
  if (task.cancelMaskDepth > 0) return;
  task.interrupt?.(task.cancellation);
  for (const job of task.jobs) job.stop(stop);
}

export function throwIfCancelled(): void {
  if (current.cancellation && current.cancelMaskDepth === 0) throw current.cancellation;
}

export function exit(status: number, at?: Site): never {
  throw new Cancellation("exit", status, undefined, at);
}
