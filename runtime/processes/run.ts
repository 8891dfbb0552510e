// The entry point for running commands: as a statement, a test, a capture, a job or a loop over lines.
//
// A command goes from here to `execution.ts` (timeout and retries), `pipeline.ts` (one try: redirections and pipes) and
// `launch.ts` (one program, run by zx).

import { Cancellation, Failure, type Site } from "../core/errors/errors.ts";
import { linesOf } from "../streams/reading.ts";
import { Stream, type Channel } from "../streams/stream.ts";
import { hostProcesses } from "../tasks/host.ts";
import type { JobGroup } from "../tasks/jobs/job-group.ts";
import { Job } from "../tasks/jobs/job.ts";
import { jobsOf } from "../tasks/jobs/jobs.ts";
import { cancelTask, wait } from "../tasks/scheduler.ts";
import { current } from "../tasks/task.ts";
import { commandFailure, type CommandOptions, type Outcome, type Stage } from "./command.ts";
import { closeAndRecycle } from "./descriptors/descriptor-table.ts";
import { Execution, type ExecutionMode } from "./execution.ts";

async function complete(
  stages: readonly Stage[],
  options: CommandOptions,
  mode: ExecutionMode,
  at: Site,
): Promise<Outcome> {
  const execution = new Execution(stages, options, mode, at);
  const outcome = await wait(execution.outcome, (cancellation) => execution.stop(cancellation));
  if (outcome.readerGone) throw new Cancellation("closed pipe", outcome.status);
  return outcome;
}

/** Runs a command, and raises if it fails. */
export async function run(stages: readonly Stage[], at: Site, options: CommandOptions = {}): Promise<void> {
  const outcome = await complete(stages, options, { output: "shown" }, at);
  if (outcome.status !== 0) throw commandFailure(outcome, at);
}

export async function succeeds(stages: readonly Stage[], at: Site, options: CommandOptions = {}): Promise<boolean> {
  return (await complete(stages, options, { output: "shown" }, at)).status === 0;
}

/** Runs a command, and leaves it to the caller what its status means. */
export function runToOutcome(stages: readonly Stage[], at: Site, options: CommandOptions = {}): Promise<Outcome> {
  return complete(stages, options, { output: "shown" }, at);
}

export function captureOutcome(stages: readonly Stage[], at: Site, options: CommandOptions = {}): Promise<Outcome> {
  return complete(stages, options, { output: "captured" }, at);
}

/** Starts a command as a job. `toValue` makes the job's value; without it the output is shown, not captured. */
export async function startCommand<T>(
  stages: readonly Stage[],
  at: Site,
  options: CommandOptions = {},
  toValue?: (outcome: Outcome, at: Site) => T,
): Promise<Job<T>> {
  const { root } = current;
  const execution = new Execution(stages, options, { output: toValue ? "captured" : "shown", background: true }, at);
  const sent = new Set<string | undefined>();
  await wait(execution.started, (cancellation) => execution.stop(cancellation));
  const ending = execution.outcome.then(
    (outcome) => {
      if (outcome.readerGone) cancelTask(root, new Cancellation("closed pipe", outcome.status));
      const isExpected = outcome.status === 0 || execution.isKilled || sent.has(outcome.signal);
      return { value: toValue?.(outcome, at), failure: isExpected ? undefined : () => commandFailure(outcome, at) };
    },
    (error: Failure | Cancellation) =>
      error instanceof Failure ? { failure: () => error } : (cancelTask(root, error), {}),
  );
  return new Job<T>(
    ending,
    {
      stop: (cancellation) => void execution.stop(cancellation),
      kill: (signal) => (sent.add(signal), execution.signal(signal)),
      id: () => execution.id,
      group: execution.group,
    },
    jobsOf(current),
  );
}

/** A command that belongs to no task. */
export interface Detached {
  /** The last program's process id. */
  readonly id: number | undefined;
  readonly group: JobGroup | undefined;
  /** A task must await it through `wait`. */
  readonly outcome: Promise<Outcome>;
  signal(signal: NodeJS.Signals): void;
}

/** Starts programs, with no input, that the script neither waits for nor stops, and that Ctrl-C does not reach. */
export async function startDetached(
  stages: readonly Stage[],
  at: Site,
  options: CommandOptions = {},
): Promise<Detached> {
  const execution = new Execution(stages, options, { output: "shown", background: true, detached: true }, at);
  await wait(execution.started, (cancellation) => execution.stop(cancellation));
  return execution;
}

/** The lines of a command's output, while it runs. Leaving early stops it; reaching the end raises if it failed. */
export function commandLines(
  stages: readonly Stage[],
  at: Site,
  options: CommandOptions = {},
): AsyncIterableIterator<string> {
  let pipe: Channel | undefined;
  let lines: AsyncIterator<string> | undefined;
  const execution = new Execution(stages, options, { output: (channel) => (pipe = channel) }, at);
  execution.outcome.catch(() => {});

  const stop = async (): Promise<IteratorResult<string>> => {
    current.cancelMaskDepth++;
    try {
      await wait(execution.stop(current.cancellation ?? Cancellation.kill()));
    } finally {
      current.cancelMaskDepth--;
      pipe?.close();
    }
    return { done: true, value: undefined };
  };
  const fail = async (error: unknown): Promise<never> => {
    await stop();
    throw error;
  };
  const checkEnd = async (step: IteratorResult<string>): Promise<IteratorResult<string>> => {
    const outcome = await wait(execution.outcome).catch(fail);
    closeAndRecycle(hostProcesses(), pipe!);
    if (outcome.status !== 0) throw commandFailure(outcome, at);
    return step;
  };
  const onStep = (step: IteratorResult<string>): IteratorResult<string> | Promise<IteratorResult<string>> =>
    step.done ? checkEnd(step) : step;
  const begin = async (): Promise<IteratorResult<string>> => {
    await wait(execution.started);
    return (lines = linesOf(new Stream(pipe!, "", "read", false), at)).next();
  };
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    next: () => (lines ? lines.next() : begin()).then(onStep, fail),
    return: () => stop(),
  };
}
