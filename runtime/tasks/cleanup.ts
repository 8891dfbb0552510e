// Deferred blocks, and how a task ends.

import { formatFailure, toFailure, type Failure, type Site } from "../errors.ts";
import { wantsColour } from "../report.ts";
import { flush, writeDiagnostic } from "../streams/writing.ts";
import { stopJobs } from "./jobs.ts";
import { guard } from "./signals.ts";
import { current, Stop, throwIfStopped, type Block } from "./task.ts";

export function report(failure: Failure): void {
  writeDiagnostic(formatFailure(failure, current.stdio[2].channel.fd === 2 && wantsColour()));
}

export function defer(blocks: Block[], block: Block): void {
  guard();
  blocks.push(block);
}

/** Defers a block to the end of the script or job. */
export function deferToEnd(block: Block): void {
  defer(current.deferred, block);
}

/** Runs deferred blocks, last first, when none of them can wait. */
export function runDeferredNow(blocks: Block[]): void {
  let stop: Stop | Failure | undefined;
  current.shields++;
  for (let block = blocks.pop(); block; block = blocks.pop()) {
    try {
      block();
      flush();
    } catch (error) {
      stop = noteFailedCleanup(error) ?? stop;
    }
  }
  endCleanup(stop);
}

export async function runDeferred(blocks: Block[]): Promise<void> {
  let stop: Stop | Failure | undefined;
  current.shields++;
  for (let block = blocks.pop(); block; block = blocks.pop()) {
    try {
      await block();
      flush();
    } catch (error) {
      stop = noteFailedCleanup(error) ?? stop;
    }
  }
  endCleanup(stop);
}

/**
 * A failure is reported and the clean-up goes on. An `exit` takes effect after it, and so does running out of stack,
 * which leaves no room for a report.
 */
function noteFailedCleanup(error: unknown): Stop | Failure | undefined {
  if (error instanceof Stop && error.cause === "exit") return error;
  if (error instanceof Stop) return void (current.script.lateStatus ||= error.status);
  const failure = toFailure(error, "");
  if (failure.details.kind === "overflow") return failure;
  report(failure);
  current.script.lateStatus = 1;
}

function endCleanup(stop: Stop | Failure | undefined): void {
  current.shields--;
  throwIfStopped();
  if (stop) throw stop;
}

export type Ending<T> = { value: T; error?: undefined } | { value?: undefined; error: Failure | Stop };

/** Runs a block, and gives what it throws instead of throwing it. */
export async function attempt<T>(body: Block<T>, at: Site): Promise<Ending<T>> {
  try {
    const value = await body();
    flush();
    return { value };
  } catch (error) {
    return { error: error instanceof Stop ? error : toFailure(error, at) };
  }
}

/** Ends the current task: stops the jobs that are left, then runs the deferred blocks, whose `exit` wins. */
export async function windUp<T>(ending: Ending<T>): Promise<Ending<T>> {
  current.shields++;
  const stop = ending.error instanceof Stop ? ending.error : undefined;
  const cleanup = await attempt(async () => {
    await stopJobs(stop);
    await runDeferred(current.deferred);
  }, "");
  await stopJobs(stop);
  return cleanup.error instanceof Stop || (cleanup.error && !ending.error) ? { error: cleanup.error } : ending;
}
