// A job is a command or a block that runs beside the task that started it.

import type { Cancellation, Failure } from "../../core/errors/errors.ts";
import type { JobGroup } from "./job-group.ts";

/** How to reach the work behind a job. */
export interface JobControl {
  /** Ends the work for certain. */
  stop(cancellation: Cancellation): void;
  /** Sends it a signal that the script has chosen. */
  kill(signal: NodeJS.Signals): void;
  /** The process id of a command's last program. */
  id?(): number | undefined;
  group?: JobGroup;
  /**
   * Lets the work outlive its task, unless that task is cancelled from outside. The task waits for this instead of for
   * the job. It is `early` after an `exit` or an error, and may be called more than once.
   */
  detach?(early: boolean): Promise<unknown>;
}

export interface JobResult<T> {
  value?: T;
  /** Makes the error that waiting for the job raises, if it failed. */
  failure?: () => Failure;
}

/** A task's jobs that are running, or that failed and have not been waited for, oldest first. */
export interface JobSet extends Set<Job> {
  /** Waits for those that have started so far, and raises the failure of the oldest that has one. */
  waitForAll(): Promise<void>;
  /** A job that may outlive its task is left running, unless the task was cancelled from outside. */
  stopAll(cancellation?: Cancellation): Promise<void>;
}

export class Job<T = unknown> implements JobResult<T> {
  readonly type = "Job";
  done = false;
  value: T | undefined;
  failure: (() => Failure) | undefined;
  readonly finished: Promise<void>;

  /** `siblings` is the `jobs` of the task that owns it. It stays there until it succeeds or is collected. */
  constructor(
    work: Promise<JobResult<T>>,
    readonly control: JobControl,
    readonly siblings: Set<Job>,
  ) {
    siblings.add(this);
    this.finished = work.then(({ value, failure }) => {
      this.done = true;
      this.value = value;
      this.failure = failure;
      if (!failure) siblings.delete(this);
    });
  }

  stop(cancellation: Cancellation): void {
    if (!this.done) this.control.stop(cancellation);
  }

  toString(): string {
    return `<job, ${this.done ? "done" : "running"}>`;
  }
}
