// Running a compiled script from its first statement to its status.

import { Failure, type Listing } from "./errors.ts";
import { delivered } from "./streams/outlet.ts";
import { standardStreams } from "./streams/stream.ts";
import { flush } from "./streams/writing.ts";
import { attempt, report, windUp } from "./tasks/cleanup.ts";
import { newEnvironment, type Variables } from "./tasks/environment.ts";
import { waitForJobs } from "./tasks/jobs.ts";
import { dieBy, fatalSignal, guarded } from "./tasks/signals.ts";
import { current, enter, Stop, stopTask, Task, throwIfStopped, type Block, type Script } from "./tasks/task.ts";

/** A script's top level. It gives a status if it ends early, which stops its jobs instead of waiting for them. */
export type Main = Block<number | void>;

interface Launch {
  args: readonly string[];
  cwd: string | undefined;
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

export function rootTask(listing: Listing, { args, cwd, env, embedded }: Launch): Task {
  const beforeWait = new Set([flush]);
  const script: Script = { listing, args, embedded, finalizers: new Set(), lateStatus: 0, pauses: 0, beforeWait };
  return new Task({ script, cwd, env: newEnvironment(env), stdio: standardStreams() });
}

/** Runs a script as the current task, reports its failure, cleans up, and gives the status. */
export async function runToStatus(main: Main): Promise<number> {
  const { script } = current;
  const ending = await attempt(async () => {
    throwIfStopped();
    return (await main()) ?? (await waitForJobs()) ?? 0;
  }, "");
  if (ending.error instanceof Failure && !ending.error.details.silent) report(ending.error);
  const { value, error } = await windUp(ending);
  if (error instanceof Failure && error !== ending.error) report(error);
  for (const finalize of script.finalizers) finalize();
  script.finalizers.clear();
  return (error instanceof Stop ? error.status : (error?.exit ?? value)) || script.lateStatus;
}

/** Runs a script that has the process to itself. */
export async function runProgram(main: Main, listing: Listing): Promise<void> {
  const args = process.argv.slice(2);
  const root = rootTask(listing, { args, cwd: startingFolder(), env: process.env, embedded: false });
  process.on("beforeExit", () => {
    // Left alone, Node would end here with status 0 and no clean-up.
    process.exitCode = 1;
    if (root.stopping) return;
    enter(root);
    report(new Failure("the script is waiting for something that can never happen", ""));
    stopTask(root, new Stop("exit", 1));
  });
  enter(root);
  let status = await runToStatus(main);
  if (!(await delivered())) status ||= 141;
  // A signal that came since the last wait has not reached its handler yet.
  if (guarded) await new Promise((resume) => setImmediate(resume));
  if (fatalSignal) dieBy(fatalSignal);
  process.exit(status);
}

/** Undefined if it has been removed or its name is not UTF-8. Paths are then left relative to the process's folder. */
function startingFolder(): string | undefined {
  try {
    return process.cwd().includes("\ufffd") ? undefined : process.cwd();
  } catch {
    return undefined;
  }
}
