// Calling JavaScript from a script.

import { Cancellation, Failure, type Site } from "../core/errors/errors.ts";
import { codeOf } from "../core/errors/system-errors.ts";
import { setBlocking } from "../platform/system/sockets.ts";
import { flush } from "../streams/writing.ts";
import { reportFailure } from "../tasks/cleanup.ts";
import { cancelTask, wait } from "../tasks/scheduler.ts";
import { current, runLocal, switchTo } from "../tasks/task.ts";
import { yieldNow } from "../tasks/yielding.ts";
import { originOf } from "./embedding.ts";
import { mirrorEnvironment, mirrorFolder } from "./mirroring.ts";

/** Calls JavaScript, and waits for its promise if it returns one. The value is boxed, in case it has its own `then`. */
export async function callForeign(call: () => unknown, at: Site): Promise<{ value: unknown }> {
  const { run } = current;
  flush();
  if (run.backpressure) await yieldNow();
  if (!run.isEmbedded) {
    prepareProcessOnce();
    mirrorEnvironment();
    mirrorFolder();
  }
  try {
    const value = call();
    const isPromise = typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
    return isPromise ? await wait(Promise.resolve(value).then((settled) => ({ value: settled }))) : { value };
  } catch (error) {
    throw foreignFailure(error, at);
  }
}

/** Converts a JavaScript exception to the error that the script sees. */
export function foreignFailure(error: unknown, at: Site): Failure | Cancellation {
  if (error instanceof Cancellation || error instanceof Failure) return error;
  const message = (error as { message?: unknown } | null | undefined)?.message;
  const text = typeof message === "string" && message !== "" ? message : describeThrown(error);
  const origin = originOf(error);
  // A failure to convert a value for JavaScript has no site of its own.
  if (origin instanceof Failure) origin.site ||= at;
  return origin ?? new Failure(text, at, { code: codeOf(error), cause: error });
}

function describeThrown(thrown: unknown): string {
  if (typeof thrown === "string" || thrown instanceof Error) return String(thrown);
  return process.getBuiltinModule("node:util").inspect(thrown);
}

/** Imported JavaScript uses the real process and not the run's host, so a script that owns the process prepares it. */
const prepareProcessOnce = /* @__PURE__ */ runLocal((): void => {
  const { root } = current;
  // Otherwise `console.log` into a slow pipe is queued, so that it comes out of order, or never.
  for (const stream of [process.stdout, process.stderr]) setBlocking(stream, true);
  process.on("uncaughtException", (error) => {
    switchTo(root);
    const problem = codeOf(error) === "EPIPE" ? new Cancellation("closed pipe", 141) : foreignFailure(error, "");
    if (problem instanceof Failure) reportFailure(problem);
    cancelTask(root, problem instanceof Failure ? new Cancellation("exit", problem.exit) : problem);
  });
});

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}
