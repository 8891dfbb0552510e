// Deferred blocks, and how a task ends.

import { Cancellation, formatFailure, positionOf, toFailure } from "../core/errors/errors.ts";
import type { Failure, Listing, Site } from "../core/errors/errors.ts";
import type { SourcePosition } from "../core/errors/report.ts";
import { wantsColour, wantsStack } from "../platform/real/terminal.ts";
import { flush, writeDiagnostic } from "../streams/writing.ts";
import { throwIfCancelled } from "./scheduler.ts";
import { handleSignals } from "./signals/handlers.ts";
import { current, type Block } from "./task.ts";

/** The listing that a failure's sites refer to. */
export function listingOf(failure: Failure): Listing {
  return failure.listing ?? current.run.listing;
}

export function positionOfFailure(failure: Failure): SourcePosition {
  return positionOf(failure.site, listingOf(failure));
}

export function reportFailure(failure: Failure): void {
  const colour = current.stdio[2].channel.descriptor.fd === 2 && wantsColour();
  writeDiagnostic(formatFailure(failure, listingOf(failure), colour, wantsStack()));
}

export function defer(blocks: Block[], block: Block): void {
  handleSignals();
  blocks.push(block);
}

/** Defers a block to the end of the script or job. */
export function deferToEnd(block: Block): void {
  defer(current.deferred, block);
}

/** `runDeferred`, for blocks of which none is async. */
export function runDeferredNow(blocks: Block[]): void {
  let pending: Cancellation | Failure | undefined;
  current.cancelMaskDepth++;
  for (let block = blocks.pop(); block; block = blocks.pop()) {
    try {
      block();
      flush();
    } catch (error) {
      pending = handleCleanupError(error) ?? pending;
    }
  }
  endCleanup(pending);
}

/** Runs deferred blocks, the last one first. */
export async function runDeferred(blocks: Block[]): Promise<void> {
  let pending: Cancellation | Failure | undefined;
  current.cancelMaskDepth++;
  for (let block = blocks.pop(); block; block = blocks.pop()) {
    try {
      await block();
      flush();
    } catch (error) {
      pending = handleCleanupError(error) ?? pending;
    }
  }
  endCleanup(pending);
}

/**
 * Reports a failure, so that the clean-up can go on. Returns what has to be thrown after the clean-up instead: an
 * `exit`, or a stack overflow, which leaves no room for a report.
 */
function handleCleanupError(error: unknown): Cancellation | Failure | undefined {
  if (error instanceof Cancellation && error.cause === "exit") return error;
  if (error instanceof Cancellation) return void (current.run.lateStatus ||= error.status);
  const failure = toFailure(error, "");
  if (failure.details.kind === "overflow") return failure;
  reportFailure(failure);
  current.run.lateStatus = 1;
}

function endCleanup(pending: Cancellation | Failure | undefined): void {
  current.cancelMaskDepth--;
  throwIfCancelled();
  if (pending) throw pending;
}

/** How a block ended. */
export type BlockResult<T> = { value: T; error?: undefined } | { value?: undefined; error: Failure | Cancellation };

/** Runs a block, and returns what it throws instead of throwing it. */
export async function tryBlock<T>(body: Block<T>, at: Site): Promise<BlockResult<T>> {
  try {
    const value = await body();
    flush();
    return { value };
  } catch (error) {
    return { error: error instanceof Cancellation ? error : toFailure(error, at) };
  }
}

/** Ends the current task: stops its jobs, then runs its deferred blocks. An `exit` in one replaces `result`. */
export async function finishTask<T>(result: BlockResult<T>): Promise<BlockResult<T>> {
  current.cancelMaskDepth++;
  const cancellation = result.error instanceof Cancellation ? result.error : undefined;
  const cleanup = await tryBlock(async () => {
    await current.jobs?.stopAll(cancellation);
    await runDeferred(current.deferred);
  }, "");
  await current.jobs?.stopAll(cancellation);
  return cleanup.error instanceof Cancellation || (cleanup.error && !result.error) ? { error: cleanup.error } : result;
}
