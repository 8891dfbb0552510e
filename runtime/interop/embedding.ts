// Scripts inside a JavaScript host, and script functions that JavaScript calls.

import { hideCredentials } from "../core/errors/credentials.ts";
import { Failure, placeOf, toFailure, type Listing } from "../core/errors/errors.ts";
import { reasonOf } from "../platform/node.ts";
import { rootTask, runToStatus, type Main } from "../tasks/program.ts";
import { formatPlace } from "../core/errors/report.ts";
import { flush } from "../streams/writing.ts";
import { runLater } from "../tasks/jobs/blocks.ts";
import { attempt } from "../tasks/cleanup.ts";
import type { Variables } from "../tasks/context/environment.ts";
import { Folder } from "../tasks/context/folder.ts";
import { waitForJobs } from "../tasks/jobs/jobs.ts";
import { current, enter, schedule, Cancellation, cancelTask, Task, type Block } from "../tasks/task.ts";

export interface MainOptions {
  cwd?: string | URL;
  env?: Variables;
  signal?: AbortSignal;
}

/** What each error that was handed to JavaScript stands for, in case it comes back. */
const origins = /* @__PURE__ */ new WeakMap<object, Failure | Cancellation>();

/** Runs a whole script afresh, and gives its status. */
export async function runEmbedded(
  main: Main,
  listing: Listing,
  args: readonly string[] = [],
  { cwd, env = process.env, signal }: MainOptions = {},
): Promise<number> {
  if (!Array.isArray(args)) throw new TypeError(`The arguments of ${listing.file} must be an array of strings.`);
  const folder = holdFolder(cwd ?? ".", listing);
  const root = rootTask(listing, {
    args: args.map(String),
    env: cwd === undefined ? { ...env } : { ...env, PWD: folder.name },
    embedded: true,
  });
  root.run.startFolder = folder;
  const abort = (): void => cancelTask(root, new Cancellation("signal", 143, "SIGTERM"));
  if (signal?.aborted) abort();
  signal?.addEventListener("abort", abort);
  try {
    return await new Promise<number>((resolve) => schedule(root, () => resolve(runToStatus(main))));
  } finally {
    signal?.removeEventListener("abort", abort);
    folder.release();
  }
}

function holdFolder(place: string | URL, { file }: Listing): Folder {
  const path = typeof place === "string" ? place : process.getBuiltinModule("node:url").fileURLToPath(place);
  try {
    const folder = new Folder(path || ".");
    folder.hold(path || ".");
    return folder;
  } catch (error) {
    throw new Error(`cannot run ${file} in ${path}: ${reasonOf(error)}`, { cause: error });
  }
}

function moduleTask(listing: Listing): Task {
  const root = rootTask(listing, { args: [], env: process.env, embedded: true });
  const endWithHost = (): void => {
    if (root.deferred.length > 0) schedule(root, () => void runToStatus(waitForJobs));
  };
  hostEndings.add({ root, endWithHost });
  if (hostEndings.size === 1) {
    process.on("beforeExit", () => hostEndings.forEach((ending) => ending.endWithHost()));
    process.on("exit", () => hostEndings.forEach(({ root }) => root.run.finalizers.forEach((step) => step())));
  }
  return root;
}

/** The modules whose outermost deferred blocks and temporary files wait for the host's end. */
const hostEndings = /* @__PURE__ */ new Set<{ root: Task; endWithHost(): void }>();

/** Runs the top level of a module that never waits, and gives its exports. */
export function loadModuleNow<T>(main: () => T, listing: Listing): T {
  const outer = current;
  enter(moduleTask(listing));
  try {
    const exports = main();
    flush();
    return exports;
  } catch (error) {
    throw toHostError(error instanceof Cancellation ? error : toFailure(error, ""), listing);
  } finally {
    enter(outer);
  }
}

export function loadModule<T>(main: Block<T>, listing: Listing): Promise<T> {
  return new Promise((resolve, reject) => {
    schedule(moduleTask(listing), async () => {
      const { value, error } = await attempt(main, "");
      if (error) reject(toHostError(error, listing));
      else resolve(value as T);
    });
  });
}

/** Makes script code callable from JavaScript. Each call is a task with the surroundings that the caller's has then. */
export function forHost<A extends unknown[], T>(body: (...args: A) => T | Promise<T>): (...args: A) => Promise<T> {
  const owner = current;
  return async (...args) => {
    const { value, error } = await runLater(new Task(owner), () => body(...args), "");
    if (error) throw toHostError(error, owner.run.listing);
    return value as T;
  };
}

function toHostError(origin: Failure | Cancellation, listing: Listing): Error {
  const failed = origin instanceof Failure;
  const { file, line, column } = failed ? origin.place : placeOf(origin.site, listing);
  const message = failed ? hideCredentials(origin.message) : `${file} ended with status ${origin.status}`;
  const cause = failed ? origin.details.cause : undefined;
  const error = new Error(message, cause === undefined ? undefined : { cause });
  const sites = [origin.site, ...(failed ? origin.calls.slice(0, 16) : [])];
  const frames = sites.map((site) => `\n    at ${formatPlace(placeOf(site, failed ? origin.listing : listing))}`);
  error.stack = `Error: ${message}${frames.join("")}`;
  origins.set(error, origin);
  return Object.assign(error, { exit: failed ? origin.exit : origin.status, file, line, column });
}

/** The failure or `exit` that an error from JavaScript began as, if it began in a script. */
export function originOf(error: unknown): Failure | Cancellation | undefined {
  return origins.get(error as object);
}
