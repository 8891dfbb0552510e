// Running a compiled script from its first statement to its status.

import { Failure, type Listing } from "../core/errors/errors.ts";
import { exactArguments, rememberFolder, restoreEnvironment } from "../platform/system/start-up.ts";
import { delivered } from "../streams/nonblocking-writer.ts";
import { standardStreams } from "../streams/stream.ts";
import { flush } from "../streams/writing.ts";
import { attempt, report, windUp } from "./cleanup.ts";
import { newEnvironment, type Variables } from "./context/environment.ts";
import { stopJobs, waitForJobs } from "./jobs/jobs.ts";
import { dieBy, fatalSignal, guarded, trappedSignals } from "./signals/handlers.ts";
import {
  current,
  enter,
  hearSignals,
  Cancellation,
  cancelTask,
  Task,
  throwIfCancelled,
  type Block,
  type RunContext,
} from "./task.ts";

/** A script's top level. It gives a status if it ends early, which stops its jobs instead of waiting for them. */
export type Main = Block<number | void>;

interface Launch {
  args: readonly string[];
  env: Variables;
  embedded: boolean;
}

/** The command that is running the script, unless that is a compiled file. */
let launcher: string | undefined;

export function noteLauncher(path: string): void {
  launcher = path;
}

/**
 * The absolute path by which this process's program was started: `deli`, a compiled file, or the main file of a host
 * that embeds the script. It is Node's if there is no such file, as with `node -e` or `node -`.
 */
export function programPath(): string {
  const isInline = process.execArgv.some((option) => /^(?:-e|-p|-pe|--eval|--print)(?:=|$)/.test(option));
  const path = launcher ?? (isInline ? undefined : process.argv[1]);
  return path?.startsWith("/") ? path : process.execPath;
}

export function rootTask(listing: Listing, { args, env, embedded }: Launch): Task {
  const counts = { lateStatus: 0, pauses: 0, blocksRunning: 0, writes: 0, gensyms: { prefix: "", count: 0 } };
  const run: RunContext = {
    listing,
    args,
    embedded,
    finalizers: new Set(),
    beforeWait: new Set([flush]),
    ...counts,
  };
  return new Task({ run, cwd: undefined, env: newEnvironment(env), stdio: standardStreams() });
}

/** Runs a script as the current task, reports its failure, cleans up, and gives the status. */
export async function runToStatus(main: Main): Promise<number> {
  const root = current;
  const { run } = root;
  const ending = await attempt(async () => {
    throwIfCancelled();
    return (await main()) ?? (await waitForJobs()) ?? 0;
  }, "");
  if (ending.error instanceof Failure && !ending.error.details.silent) report(ending.error);
  const stoppedBefore = root.cancellation;
  const { value, error } = await windUp(ending);
  if (error instanceof Failure && error !== ending.error) report(error);
  await runLateTraps(root);
  for (const finalize of run.finalizers) finalize();
  run.finalizers.clear();
  root.releaseFolder();
  // A trap's `exit` during clean-up gives the status, unless the clean-up has an `exit` or a failure of its own.
  const last = root.cancellation === stoppedBefore || error !== ending.error ? error : root.cancellation;
  return (last instanceof Cancellation ? last.status : (last?.exit ?? value)) || run.lateStatus;
}

/** A signal that came since the last wait has not reached its handler yet. If it is trapped, this waits for the trap. */
async function runLateTraps(root: Task): Promise<void> {
  if (root.run.embedded || (!guarded && trappedSignals.size === 0)) return;
  await hearSignals();
  enter(root);
  await stopJobs();
}

/** Runs a script that has the process to itself. */
export async function runProgram(main: Main, listing: Listing): Promise<void> {
  restoreEnvironment();
  const args = exactArguments(process.argv.slice(2));
  rememberFolder();
  const root = rootTask(listing, { args, env: process.env, embedded: false });
  process.on("beforeExit", () => {
    // Left alone, Node would end here with status 0 and no clean-up.
    process.exitCode = 1;
    if (root.cancellation) return;
    enter(root);
    report(new Failure("the script is waiting for something that can never happen", ""));
    cancelTask(root, new Cancellation("exit", 1));
  });
  enter(root);
  let status = await runToStatus(main);
  if (!(await delivered())) status ||= 141;
  const stoppedBefore = root.cancellation;
  await runLateTraps(root);
  if (root.cancellation !== stoppedBefore) status = root.cancellation!.status;
  if (fatalSignal) dieBy(fatalSignal);
  process.exit(status);
}
