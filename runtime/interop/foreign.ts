// Calling JavaScript from a script.

import { originOf } from "./embedding.ts";
import { Failure, type Site } from "../core/errors/errors.ts";
import { codeOf, setBlocking } from "../platform/node.ts";
import { flush } from "../streams/writing.ts";
import { report } from "../tasks/cleanup.ts";
import { mirrorEnvironment } from "../tasks/context/environment.ts";
import { yieldNow } from "../tasks/yielding.ts";
import { current, enter, stalled, Cancellation, cancelTask, wait, type Task } from "../tasks/task.ts";
import { mirrorFolder } from "../tasks/context/working-folder.ts";

let processPrepared = false;

/** Runs JavaScript and waits for its promise, if it gives one. The value is boxed, in case it has a `then` of its own. */
export async function callForeign(call: () => unknown, at: Site): Promise<{ value: unknown }> {
  const task = current;
  flush();
  if (stalled) await yieldNow();
  if (!task.run.embedded) {
    prepareProcess(task.root);
    mirrorEnvironment();
    mirrorFolder();
  }
  try {
    const value = call();
    const pending = typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
    return pending ? await wait(Promise.resolve(value).then((settled) => ({ value: settled }))) : { value };
  } catch (error) {
    throw foreignFailure(error, at);
  }
}

export function foreignFailure(error: unknown, at: Site): Failure | Cancellation {
  if (error instanceof Cancellation || error instanceof Failure) return error;
  const message = (error as { message?: unknown } | null | undefined)?.message;
  const text = typeof message === "string" && message !== "" ? message : describeThrown(error);
  const origin = originOf(error);
  // A value that could not cross has no place on the other side.
  if (origin instanceof Failure) origin.site ||= at;
  return origin ?? new Failure(text, at, { code: codeOf(error), cause: error });
}

function describeThrown(thrown: unknown): string {
  if (typeof thrown === "string" || thrown instanceof Error) return String(thrown);
  return process.getBuiltinModule("node:util").inspect(thrown);
}

function prepareProcess(root: Task): void {
  if (processPrepared) return;
  processPrepared = true;
  // Otherwise `console.log` into a slow pipe is queued, so that it comes out of order, or never.
  for (const stream of [process.stdout, process.stderr]) setBlocking(stream, true);
  process.on("uncaughtException", (error) => {
    enter(root);
    const problem = codeOf(error) === "EPIPE" ? new Cancellation("closed pipe", 141) : foreignFailure(error, "");
    if (problem instanceof Failure) report(problem);
    cancelTask(root, problem instanceof Failure ? new Cancellation("exit", problem.exit) : problem);
  });
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}
