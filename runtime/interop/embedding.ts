// Scripts inside a JavaScript program, the embedder, and the script functions that JavaScript calls.

import { hideCredentials } from "../core/errors/credentials.ts";
import { Cancellation, Failure, positionOf, toFailure, type Listing } from "../core/errors/errors.ts";
import { formatPosition } from "../core/errors/report.ts";
import { reasonOf } from "../core/errors/system-errors.ts";
import type { FileSystem, Host } from "../platform/host.ts";
import { realFiles } from "../platform/real/files.ts";
import { flush } from "../streams/writing.ts";
import { tryBlock } from "../tasks/cleanup.ts";
import { Folder } from "../tasks/context/folder.ts";
import type { Variables } from "../tasks/context/variables.ts";
import { runLater } from "../tasks/jobs/blocks.ts";
import { waitForJobs } from "../tasks/jobs/jobs.ts";
import { rootTask, runToStatus, type Main } from "../tasks/program.ts";
import { cancelTask, schedule } from "../tasks/scheduler.ts";
import { current, switchTo, Task, type Block } from "../tasks/task.ts";

export interface MainOptions {
  cwd?: string | URL;
  env?: Variables;
  signal?: AbortSignal;
}

const MAX_STACK_FRAMES = 16;

/** The failure or `exit` behind each error that was handed to JavaScript, in case that throws it back. */
const origins = /* @__PURE__ */ new WeakMap<object, Failure | Cancellation>();

/** Runs a whole script afresh, and returns its status. `options` come from users, so the host is a parameter apart. */
export async function runEmbedded(
  main: Main,
  listing: Listing,
  args: readonly string[] = [],
  { cwd, env = process.env, signal }: MainOptions = {},
  host: Partial<Host> = {},
): Promise<number> {
  if (!Array.isArray(args)) throw new TypeError(`The arguments of ${listing.file} must be an array of strings.`);
  const folder = holdFolder(host.files ?? realFiles, cwd ?? ".", listing);
  const variables = cwd === undefined ? { ...env } : { ...env, PWD: folder.name };
  const root = rootTask({ listing, args: args.map(String), host, isEmbedded: true }, variables);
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

function holdFolder(fs: FileSystem, cwd: string | URL, { file }: Listing): Folder {
  const path = typeof cwd === "string" ? cwd : process.getBuiltinModule("node:url").fileURLToPath(cwd);
  try {
    const folder = new Folder(fs, path || ".");
    folder.hold(path || ".");
    return folder;
  } catch (error) {
    throw new Error(`cannot run ${file} in ${path}: ${reasonOf(error)}`, { cause: error });
  }
}

/** The root tasks of the imported scripts. Their deferred blocks and temporary files wait for the end of the process. */
const moduleRoots = /* @__PURE__ */ new Set<Task>();

function moduleTask(listing: Listing): Task {
  const root = rootTask({ listing, args: [], host: {}, isEmbedded: true }, process.env);
  if (moduleRoots.add(root).size === 1) {
    process.on("beforeExit", () => {
      for (const each of moduleRoots) if (each.deferred.length > 0) schedule(each, () => void runToStatus(waitForJobs));
    });
    process.on("exit", () => moduleRoots.forEach(({ run }) => run.finalizers.forEach((finalize) => finalize())));
  }
  return root;
}

/** `loadModule`, for a top level that is not async. */
export function loadModuleSync<T>(main: () => T, listing: Listing): T {
  const outer = current;
  switchTo(moduleTask(listing));
  try {
    const exports = main();
    flush();
    return exports;
  } catch (error) {
    throw toJsError(error instanceof Cancellation ? error : toFailure(error, ""), listing);
  } finally {
    switchTo(outer);
  }
}

/** Runs the top level of an imported script, and returns its exports. */
export function loadModule<T>(main: Block<T>, listing: Listing): Promise<T> {
  return new Promise((resolve, reject) => {
    schedule(moduleTask(listing), async () => {
      const { value, error } = await tryBlock(main, "");
      if (error) reject(toJsError(error, listing));
      else resolve(value as T);
    });
  });
}

/** Makes script code callable from JavaScript. Each call is a new task, in the context that the current task has by then. */
export function asJsCallback<A extends unknown[], T>(body: (...args: A) => T | Promise<T>): (...args: A) => Promise<T> {
  const owner = current;
  return async (...args) => {
    const { value, error } = await runLater(new Task(owner), () => body(...args), "");
    if (error) throw toJsError(error, owner.run.listing);
    return value as T;
  };
}

function toJsError(origin: Failure | Cancellation, ownListing: Listing): Error {
  const isFailure = origin instanceof Failure;
  // JavaScript may throw it on into another script, whose listing its sites do not refer to.
  const listing = isFailure ? (origin.listing ??= ownListing) : ownListing;
  const { file, line, column } = positionOf(origin.site, listing);
  const message = isFailure ? hideCredentials(origin.message) : `${file} ended with status ${origin.status}`;
  const cause = isFailure ? origin.details.cause : undefined;
  const error = new Error(message, cause === undefined ? undefined : { cause });
  const sites = [origin.site, ...(isFailure ? origin.calls.slice(0, MAX_STACK_FRAMES) : [])];
  error.stack = `Error: ${message}${sites.map((site) => `\n    at ${formatPosition(positionOf(site, listing))}`).join("")}`;
  origins.set(error, origin);
  return Object.assign(error, { exit: isFailure ? origin.exit : origin.status, file, line, column });
}

/** The failure or `exit` that an error from JavaScript began as, if it began in a script. */
export function originOf(error: unknown): Failure | Cancellation | undefined {
  return origins.get(error as object);
}
