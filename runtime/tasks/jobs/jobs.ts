// Waiting for the current task's jobs, and stopping them.

import { Cancellation } from "../../core/errors/errors.ts";
import { flush } from "../../streams/writing.ts";
import { wait } from "../scheduler.ts";
import { current } from "../task.ts";
import type { Job } from "./job.ts";

/** Waits for one job. Its failure is then the caller's to raise, and `waitForJobs` no longer does. */
export async function collectJob(job: Job): Promise<void> {
  await wait(job.finished);
  job.siblings.delete(job);
}

function leave({ control }: Job, early: boolean): Promise<unknown> | undefined {
  // Buffered output may be meant for the job.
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

/** A job that may outlive its task is left running, unless the task was cancelled from outside. */
export async function stopJobs(cancellation?: Cancellation): Promise<void> {
  const isForced = ((cancellation ?? current.cancellation)?.cause ?? "exit") !== "exit";
  const stop = (job: Job): Promise<unknown> => (job.stop(cancellation ?? Cancellation.kill()), job.finished);
  const running = [...current.jobs].filter((job) => !job.done);
  if (running.length > 0) await wait(Promise.all(running.map((job) => (!isForced && leave(job, true)) || stop(job))));
}
