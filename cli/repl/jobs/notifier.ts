// Tells the user when jobs start, stop and end.

import {
  addJob,
  current,
  describeJob,
  jobsOf,
  jobTable,
  reportFailure,
  writeDiagnostic,
} from "../../../runtime/index.ts";
import type { Job, ListedJob } from "../../../runtime/index.ts";

export class JobNotifier {
  private readonly listed = new WeakSet<Job>();
  /** The status line that was last printed for each job. */
  private readonly lastPrinted = new WeakMap<ListedJob, string>();
  private hasWarned = false;

  /** Numbers the jobs that an input has left running, unless the language has already done so. */
  listNewJobs(text: string): void {
    this.hasWarned = false;
    for (const job of jobsOf(current)) {
      if (!job.control.group || job.done || this.listed.has(job)) continue;
      this.listed.add(job);
      addJob(toListedJob(job, text));
    }
  }

  announce(): void {
    for (const [number, job] of jobTable()) {
      const line = describeJob(number, job);
      if (line !== this.lastPrinted.get(job)) writeDiagnostic(`${line}\n`);
      this.lastPrinted.set(job, line);
      if (!job.done || job.staysUntilAwaited) continue;
      jobTable().delete(number);
      if (job.failure) reportFailure(job.failure());
    }
  }

  /** A stopped job may be an editor with unsaved work, so the first try to leave gets a warning. */
  confirmExit(): boolean {
    if (this.hasWarned || stoppedJobs().length === 0) return true;
    writeDiagnostic("There are stopped jobs. Press Ctrl-D again to end them and leave.\n");
    this.hasWarned = true;
    return false;
  }

  /** Nothing could ever resume a job that stayed stopped. */
  hangUp(): void {
    for (const job of stoppedJobs()) {
      job.signal("SIGHUP");
      job.group!.resume();
    }
  }
}

function stoppedJobs(): ListedJob[] {
  return [...jobTable().values()].filter(({ group, done }) => group?.suspendedSteps && !done);
}

function toListedJob(job: Job, text: string): ListedJob {
  const jobs = jobsOf(current);
  return {
    text,
    group: job.control.group,
    id: job.control.id?.(),
    // The shell reports its failure, so a later `wait` for all jobs must not raise it again.
    finished: job.finished.then(() => (jobs.delete(job), job.failure ? 1 : 0)),
    get done() {
      return job.done;
    },
    get failure() {
      return job.failure;
    },
    signal: (signal) => job.control.kill(signal),
  };
}
