// Blocks that run when a signal arrives.

import { raise, type Site } from "../../core/errors/errors.ts";
import { childTask, runLater } from "../jobs/blocks.ts";
import { report } from "../cleanup.ts";
import { Job } from "../jobs/jobs.ts";
import { guard, trappedSignals } from "./handlers.ts";
import { current, enter, Cancellation, cancelTask, type Block, type Task } from "../task.ts";

const listeners = /* @__PURE__ */ new Map<string, () => void>();

export function trap(signal: NodeJS.Signals, block: Block, at: Site): void {
  if (signal === "SIGKILL" || signal === "SIGSTOP") raise(`${signal} cannot be trapped`, at);
  if (current.run.embedded) return;
  guard();
  const { root } = current;
  const earlier = listeners.get(signal);
  const listener = (): void => runTrap(root, block, at);
  listeners.set(signal, listener);
  trappedSignals.add(signal);
  process.on(signal, listener);
  if (earlier) process.off(signal, earlier);
}

/** The block is a job of the script, so that the script's end waits for it. An error in it ends the script. */
function runTrap(root: Task, block: Block, at: Site): void {
  const task = childTask(root);
  task.urgent = true;
  const ended = runLater(task, block, at).then(({ error }) => {
    if (error instanceof Cancellation) {
      if (error !== task.cancellation) cancelTask(root, error);
    } else if (error) {
      report(error);
      cancelTask(root, new Cancellation("exit", error.exit));
    }
    return {};
  });
  // Ctrl-C also fails the command that is running. The script then ends, but its trap must still finish.
  const stop = (reason: Cancellation): void => void (reason.cause === "signal" && cancelTask(task, reason));
  enter(root);
  new Job(ended, { stop, kill: () => {} });
}
