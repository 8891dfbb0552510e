// The numbered jobs that `jobs`, `fg` and `bg` know: those that a script has put there, and in an interactive shell
// also the inputs that have been suspended.

import { raise, type Failure, type Site } from "../../core/errors/errors.ts";
import type { Launched } from "../../processes/launch.ts";
import { printLine, writeDiagnostic } from "../../streams/writing.ts";
import { current, wait, type RunContext } from "../task.ts";

/** What an interactive shell keeps for the tasks of one input, or of one background job. A script has none. */
export interface JobGroup {
  /** Its programs get no input, and the terminal's keys do not reach them. */
  readonly background: boolean;
  /** While it is suspended: the next steps of its tasks. */
  held: (() => void)[] | undefined;
  guest: ListedJob | undefined;
  /** The group of a background job that it starts. */
  fork(): JobGroup;
  launch(start: () => Launched): Launched;
  /** Lets it go on: in the foreground, if another group is going to wait for it. */
  resume(waiter?: JobGroup): void;
}

export interface ListedJob {
  readonly text: string;
  /** The process id of a program of it. */
  readonly id?: number;
  readonly group?: JobGroup;
  readonly done: boolean;
  /** Gives its status. */
  readonly finished: Promise<number>;
  /** The error that it ended with, if nothing has reported that. */
  readonly failure?: () => Failure;
  /** It stays in the table after its end, until it has been waited for. */
  readonly isCollected?: boolean;
  signal(signal: NodeJS.Signals): void;
}

/** Shared with subshells, so that `jobs | wc -l` sees them. */
const tables = /* @__PURE__ */ new WeakMap<RunContext, Map<number, ListedJob>>();

export function jobTable(): Map<number, ListedJob> {
  if (!tables.has(current.run)) tables.set(current.run, new Map());
  return tables.get(current.run)!;
}

/** 0 if there is none. */
export function newestJob(): number {
  return [...jobTable().keys()].at(-1) ?? 0;
}

/** Gives its number, which is at least `least`. */
export function addJob(job: ListedJob, least: number = 1): number {
  const number = Math.max(least, newestJob() + 1);
  jobTable().set(number, job);
  return number;
}

export function describeJob(number: number, { done, group, id, text }: ListedJob): string {
  return `[${number}] ${done ? "done" : group?.held ? "stopped" : "running"} ${id ?? "-"} ${text}`;
}

/** `jobs`. A job that has ended is listed once. */
export function printJobs(args: string[], at: Site): void {
  if (args.length > 0) raise("expected no arguments", at);
  for (const [number, job] of jobTable()) {
    printLine(describeJob(number, job), at);
    if (job.done && !job.isCollected) jobTable().delete(number);
  }
}

/** The number that the arguments of `fg` or `bg` give. */
export function chosenJob(args: string[], at: Site): number {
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

/** `fg`: waits for a job, forgets it, and gives its status. */
export async function awaitJob(number: number): Promise<number> {
  const { group } = current;
  const job = jobTable().get(number)!;
  if (group && !job.done) writeDiagnostic(`${job.text}\n`);
  resumeJob(number, group);
  try {
    if (group) group.guest = job;
    const status = await wait(job.finished);
    jobTable().delete(number);
    if (job.failure) throw job.failure();
    return status;
  } finally {
    if (group) group.guest = undefined;
  }
}
