// Running a compiled script from its first statement to its status.

import { Cancellation, Failure, type Listing } from "../core/errors/errors.ts";
import { nextPoll } from "../platform/system/event-loop.ts";
import { exactArguments, rememberFolder, restoreEnvironment } from "../platform/system/start-up.ts";
import { inheritedStreams } from "../streams/stream.ts";
import { flush } from "../streams/writing.ts";
import { finishTask, reportFailure, tryBlock } from "./cleanup.ts";
import { newEnvironment, type Variables } from "./context/variables.ts";
import { hostTerminal } from "./host.ts";
import { waitForJobs } from "./jobs/jobs.ts";
import { newRunContext, type GensymCounter, type RunOptions } from "./run-context.ts";
import { cancelTask, throwIfCancelled } from "./scheduler.ts";
import { dieBy } from "./signals/handlers.ts";
import { current, switchTo, Task, type Block } from "./task.ts";

/** A script's top level. It returns a status if it ends early, and its jobs are then stopped instead of waited for. */
export type Main = Block<number | void>;

/** Starts a new run, and returns its first task. */
export function rootTask(options: RunOptions, variables: Variables): Task {
  const run = newRunContext(options);
  run.beforeWait.add(flush);
  return new Task({ run, cwd: undefined, env: newEnvironment(variables), stdio: inheritedStreams(hostTerminal(run)) });
}

/** Runs a script as the current task, reports its failure, cleans up, and returns the status. */
export async function runToStatus(main: Main): Promise<number> {
  const root = current;
  const { run } = root;
  const result = await tryBlock(async () => {
    throwIfCancelled();
    return (await main()) ?? (await waitForJobs()) ?? 0;
  }, "");
  if (result.error instanceof Failure && !result.error.details.silent) reportFailure(result.error);
  const cancellationBefore = root.cancellation;
  const { value, error } = await finishTask(result);
  if (error instanceof Failure && error !== result.error) reportFailure(error);
  await runLateTraps(root);
  for (const finalize of run.finalizers) finalize();
  run.finalizers.clear();
  root.releaseFolder();
  // A trap's `exit` during clean-up sets the status, unless the clean-up has an `exit` or a failure of its own.
  const last = root.cancellation === cancellationBefore || error !== result.error ? error : root.cancellation;
  return (last instanceof Cancellation ? last.status : (last?.exit ?? value)) || run.lateStatus;
}

/** A signal that came since the last wait has not reached its handler yet. If it is trapped, this waits for the trap. */
async function runLateTraps(root: Task): Promise<void> {
  const { areHandled, trapped } = root.run.signals;
  if (!areHandled && trapped.size === 0) return;
  await nextPoll();
  switchTo(root);
  await root.jobs?.stopAll();
}

/** What the `deli` command adds to a run. A compiled file has none of it. */
type LaunchOptions = Pick<RunOptions, "isTracing" | "launcher">;

/** Runs a script that has the process to itself, and exits. */
export async function runProgram(main: Main, listing: Listing, options?: LaunchOptions): Promise<void> {
  restoreEnvironment();
  const args = exactArguments(process.argv.slice(2));
  rememberFolder();
  const root = rootTask({ ...options, listing, args, host: {}, isEmbedded: false }, process.env);
  const outputs = root.stdio.map(({ channel }) => channel);
  process.on("beforeExit", () => {
    // The event loop is empty. Left alone, Node would end here with status 0 and no clean-up.
    process.exitCode = 1;
    if (root.cancellation) return;
    switchTo(root);
    reportFailure(new Failure("the script is waiting for something that can never happen", ""));
    cancelTask(root, new Cancellation("exit", 1));
  });
  switchTo(root);
  let status = await runToStatus(main);
  for (const { nonblocking } of outputs) if (nonblocking && !(await nonblocking.delivered())) status ||= 141;
  const cancellationBefore = root.cancellation;
  await runLateTraps(root);
  if (root.cancellation !== cancellationBefore) status = root.cancellation!.status;
  if (root.run.signals.fatal) dieBy(root.run.signals.fatal);
  process.exit(status);
}

/** Calls synchronous code in a run of its own, which is how the compiler runs a macro. */
export function inScratchTask<T>(listing: Listing, gensyms: GensymCounter, body: () => T): T {
  const outer = current;
  switchTo(rootTask({ listing, args: [], host: {}, isEmbedded: true }, {}));
  current.run.gensyms = gensyms;
  try {
    return body();
  } finally {
    switchTo(outer);
  }
}

/**
 * The absolute path by which this process was started: `deli`, a compiled file, or the main file of the program that
 * embeds the script. It is Node's own if there is no such file, as with `node -e` or `node -`.
 */
export function programPath(): string {
  const isInline = process.execArgv.some((option) => /^(?:-e|-p|-pe|--eval|--print)(?:=|$)/.test(option));
  const path = current.run.launcher ?? (isInline ? undefined : process.argv[1]);
  return path?.startsWith("/") ? path : process.execPath;
}
