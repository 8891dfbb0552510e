// Waiting for a task's jobs, and stopping them.

import { Cancellation } from "../../core/errors/errors.ts";
import { flush } from "../../streams/writing.ts";
import { wait } from "../scheduler.ts";
import { current, type Task } from "../task.ts";
import type { Job, JobSet } from "./job.ts";

/** Waits for one job. Its failure is then the caller's to raise, and `waitForJobs` no longer does. */
export async function collectJob(job: Job): Promise<void> {
  await wait(job.finished);
  job.siblings.delete(job);
}

function detach({ control }: Job, early: boolean): Promise<unknown> | undefined {
  // Buffered output may be meant for the job.
  if (control.detach) flush();
  return control.detach?.(early);
}

class TaskJobs extends Set<Job> implements JobSet {
  async waitForAll(): Promise<void> {
    if (this.size === 0) return;
    await wait(Promise.all(Array.from(this, (job) => detach(job, false) ?? job.finished)));
    for (const job of this) {
      if (!job.failure) continue;
      this.delete(job);
      throw job.failure();
    }
  }

  async stopAll(cancellation?: Cancellation): Promise<void> {
    const isForced = ((cancellation ?? current.cancellation)?.cause ?? "exit") !== "exit";
    const stop = (job: Job): Promise<unknown> => (job.stop(cancellation ?? Cancellation.kill()), job.finished);
    const running = [...this].filter((job) => !job.done);
    if (running.length > 0)
      await wait(Promise.all(running.map((job) => (!isForced && detach(job, true)) || stop(job))));
  }
}

export function jobsOf(task: Task): JobSet {
  return (task.jobs ??= new TaskJobs());
}

export function waitForJobs(): Promise<void> | undefined {
  return current.jobs?.waitForAll();
}
