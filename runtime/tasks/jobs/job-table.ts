// The numbered jobs that `jobs`, `fg` and `bg` know: those that a script has put there, and in an interactive shell
// also the inputs that have been suspended.

import { raise, type Site } from "../../core/errors/errors.ts";
import { printLine, writeDiagnostic } from "../../streams/writing.ts";
import { wait } from "../scheduler.ts";
import { current, runLocal } from "../task.ts";
import type { JobGroup, ListedJob } from "./job-group.ts";

/** Subshells share it, so that `jobs | wc -l` sees the jobs. */
export const jobTable = /* @__PURE__ */ runLocal(() => new Map<number, ListedJob>());

/** 0 if there is none. */
export function newestJob(): number {
  return [...jobTable().keys()].at(-1) ?? 0;
}

/** Returns its number, which is at least `min`. */
export function addJob(job: ListedJob, min: number = 1): number {
  const number = Math.max(min, newestJob() + 1);
  jobTable().set(number, job);
  return number;
}

export function describeJob(number: number, { done, group, id, text }: ListedJob): string {
  return `[${number}] ${done ? "done" : group?.suspendedSteps ? "stopped" : "running"} ${id ?? "-"} ${text}`;
}

/** `jobs`. A job that has ended is listed once. */
export function printJobs(args: string[], at: Site): void {
  if (args.length > 0) raise("expected no arguments", at);
  for (const [number, job] of jobTable()) {
    printLine(describeJob(number, job), at);
    if (job.done && !job.staysUntilAwaited) jobTable().delete(number);
  }
}

/** The number of the job that the arguments of `fg` or `bg` name. */
export function parseJobNumber(args: string[], at: Site): number {
  if (args.length > 1) raise("expected one job's number", at);
  const number = args.length === 0 ? newestJob() : Number(/^%?(\d+)$/.exec(args[0])?.[1]);
  return jobTable().has(number) ? number : raise(`there is no job ${args[0] ?? "in the background"}`, at);
}

/** `bg`: lets a job go on, in case it has been stopped. */
export function resumeJob(number: number, waiter?: JobGroup): void {
  const job = jobTable().get(number)!;
  if (job.group) job.group.resume(waiter);
  else if (!job.done) job.signal("SIGCONT");
}

/** `fg`: waits for a job, forgets it, and returns its status. */
export async function awaitJob(number: number): Promise<number> {
  const { group } = current;
  const job = jobTable().get(number)!;
  if (group && !job.done) writeDiagnostic(`${job.text}\n`);
  resumeJob(number, group);
  try {
    if (group) group.foregroundJob = job;
    const status = await wait(job.finished);
    jobTable().delete(number);
    if (job.failure) throw job.failure();
    return status;
  } finally {
    if (group) group.foregroundJob = undefined;
  }
}
