// Deferred blocks, and how a task ends.

import { formatFailure, toFailure, type Failure, type Site } from "../core/errors/errors.ts";
import { wantsColour } from "../core/errors/report.ts";
import { flush, writeDiagnostic } from "../streams/writing.ts";
import { stopJobs } from "./jobs/jobs.ts";
import { guard } from "./signals/handlers.ts";
import { current, Cancellation, throwIfCancelled, type Block } from "./task.ts";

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
  let stop: Cancellation | Failure | undefined;
  current.cancelMaskDepth++;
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
  let stop: Cancellation | Failure | undefined;
  current.cancelMaskDepth++;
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
function noteFailedCleanup(error: unknown): Cancellation | Failure | undefined {
  if (error instanceof Cancellation && error.cause === "exit") return error;
  if (error instanceof Cancellation) return void (current.run.lateStatus ||= error.status);
  const failure = toFailure(error, "");
  if (failure.details.kind === "overflow") return failure;
  report(failure);
  current.run.lateStatus = 1;
}

function endCleanup(stop: Cancellation | Failure | undefined): void {
  current.cancelMaskDepth--;
  throwIfCancelled();
  if (stop) throw stop;
}

export type Ending<T> = { value: T; error?: undefined } | { value?: undefined; error: Failure | Cancellation };

/** Runs a block, and gives what it throws instead of throwing it. */
export async function attempt<T>(body: Block<T>, at: Site): Promise<Ending<T>> {
  try {
    const value = await body();
    flush();
    return { value };
  } catch (error) {
    return { error: error instanceof Cancellation ? error : toFailure(error, at) };
  }
}

/** Ends the current task: stops the jobs that are left, then runs the deferred blocks, whose `exit` wins. */
export async function windUp<T>(ending: Ending<T>): Promise<Ending<T>> {
  current.cancelMaskDepth++;
  const stop = ending.error instanceof Cancellation ? ending.error : undefined;
  const cleanup = await attempt(async () => {
    await stopJobs(stop);
    await runDeferred(current.deferred);
  }, "");
  await stopJobs(stop);
  return cleanup.error instanceof Cancellation || (cleanup.error && !ending.error) ? { error: cleanup.error } : ending;
}
