// Blocks that run when a signal arrives.

import { Cancellation, raise, type Site } from "../../core/errors/errors.ts";
import { reportFailure } from "../cleanup.ts";
import { childTask, runLater } from "../jobs/blocks.ts";
import { Job } from "../jobs/job.ts";
import { jobsOf } from "../jobs/jobs.ts";
import { cancelTask } from "../scheduler.ts";
import { current, runLocal, switchTo, type Block, type Task } from "../task.ts";
import { handleSignals } from "./handlers.ts";

const trapListeners = /* @__PURE__ */ runLocal(() => new Map<string, () => void>());

export function trap(signal: NodeJS.Signals, block: Block, at: Site): void {
  if (signal === "SIGKILL" || signal === "SIGSTOP") raise(`${signal} cannot be trapped`, at);
  const { root, run } = current;
  if (run.isEmbedded) return;
  handleSignals();
  const earlier = trapListeners().get(signal);
  const listener = (): void => runTrap(root, block, at);
  trapListeners().set(signal, listener);
  run.signals.trapped.add(signal);
  process.on(signal, listener);
  if (earlier) process.off(signal, earlier);
}

/** The block is a job of the script, so that the script's end waits for it. An error in it ends the script. */
function runTrap(root: Task, block: Block, at: Site): void {
  const task = childTask(root);
  task.isUrgent = true;
  const ended = runLater(task, block, at).then(({ error }) => {
    if (error instanceof Cancellation) {
      if (error !== task.cancellation) cancelTask(root, error);
    } else if (error) {
      reportFailure(error);
      cancelTask(root, new Cancellation("exit", error.exit));
    }
    return {};
  });
  // Ctrl-C also fails the command that is running. The script then ends, but its trap must still finish.
  const stop = (reason: Cancellation): void => void (reason.cause === "signal" && cancelTask(task, reason));
  switchTo(root);
  new Job(ended, { stop, kill: () => {} }, jobsOf(root));
}
