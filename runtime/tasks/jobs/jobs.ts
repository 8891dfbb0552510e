// Jobs: commands and blocks that run beside the task that started them.

import type { Failure } from "../../core/errors/errors.ts";
import { flush } from "../../streams/writing.ts";
import type { JobGroup } from "./job-table.ts";
import { current, Cancellation, wait, type Task } from "../task.ts";

/** How to reach the work behind a job. */
export interface JobControl {
  /** Ends the work for certain. */
  stop(stop: Cancellation): void;
  /** Sends it the script's own signal. */
  kill(signal: NodeJS.Signals): void;
  /** The process id of a command's last program. */
  id?(): number | undefined;
  group?: JobGroup;
  /**
   * Lets the work go on after its task, unless that is stopped from outside. The task waits for this, and not for the
   * job. It is `early` after an `exit` or an error, and may be called more than once.
   */
  leave?(early: boolean): Promise<unknown>;
}

export class Job<T = unknown> {
  readonly type = "Job";
  done = false;
  value: T | undefined;
  /** Makes the error that waiting for the job raises, if it failed. */
  failure: (() => Failure) | undefined;
  readonly finished: Promise<void>;
  private readonly siblings: Set<Job>;

  constructor(
    work: Promise<{ value?: T; failure?: () => Failure }>,
    readonly control: JobControl,
    owner: Task = current,
  ) {
    this.siblings = owner.jobs;
    this.siblings.add(this);
    this.finished = work.then(({ value, failure }) => {
      this.done = true;
      this.value = value;
      this.failure = failure;
      if (!failure) this.siblings.delete(this);
    });
  }

  stop(stop: Cancellation): void {
    if (!this.done) this.control.stop(stop);
  }

  /** Waits for the job. From then on its failure is the caller's business, and no later wait for all raises it. */
  async collect(): Promise<void> {
    await wait(this.finished);
    this.siblings.delete(this);
  }

  toString(): string {
    return `<job, ${this.done ? "done" : "running"}>`;
  }
}

function leave({ control }: Job, early: boolean): Promise<unknown> | undefined {
  // Output that is being held may be for the job.
  if (control.leave) flush();
  return control.leave?.(early);
}

/** Waits for the jobs that this task has started so far, and raises the failure of the oldest that has one. */
export async function waitForJobs(): Promise<void> {
  const { jobs } = current;
  if (jobs.size === 0) return;
  await wait(Promise.all(Array.from(jobs, (job) => leave(job, false) ?? job.finished)));
  for (const job of jobs) {
    if (!job.failure) continue;
    jobs.delete(job);
    throw job.failure();
  }
}

export async function stopJobs(stop?: Cancellation): Promise<void> {
  const forced = ((stop ?? current.cancellation)?.cause ?? "exit") !== "exit";
  const end = (job: Job): Promise<unknown> => (job.stop(stop ?? new Cancellation("kill", 143)), job.finished);
  const running = [...current.jobs].filter((job) => !job.done);
  if (running.length > 0) await wait(Promise.all(running.map((job) => (!forced && leave(job, true)) || end(job))));
}
