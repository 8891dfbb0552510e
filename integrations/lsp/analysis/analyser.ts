// Runs the compiler in a process of its own. A macro is the script's code: it may take all the time or all the memory
// that there is, and a thread that runs out of memory can take its process along.

import { fork, type ChildProcess } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Analysis, Request } from "./analysis.ts";

const WORKER = fileURLToPath(new URL("lsp-worker.js", import.meta.url));
const MAX_SECONDS = 30;
const MAX_MEGABYTES = 1024;

/** Each request that is under way has a process. One process is kept, with its compiler loaded, for the next. */
export class Analyser {
  private readonly workers = new Set<ChildProcess>();
  private idle: ChildProcess | undefined;

  constructor() {
    process.on("exit", () => this.workers.forEach(end));
  }

  /** Rejects with the reason, in words for the user, if the compiler does not finish. */
  analyse(request: Request, signal: AbortSignal): Promise<Analysis> {
    const worker = this.idle ?? this.start();
    this.idle = undefined;
    return new Promise((resolve, reject) => {
      const settle = (outcome: Analysis | Error): void => {
        clearTimeout(timer);
        signal.removeEventListener("abort", ended);
        worker.off("message", settle).off("exit", ended).off("error", settle);
        if (outcome instanceof Error || this.idle) end(worker);
        else this.idle = worker;
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      const ended = (): void => settle(new Error("the compiler ran out of memory, or was ended"));
      const overdue = (): void => settle(new Error(`the compiler took more than ${MAX_SECONDS} seconds`));
      const timer = setTimeout(overdue, MAX_SECONDS * 1000);
      signal.addEventListener("abort", ended);
      worker.on("message", settle).on("exit", ended).on("error", settle);
      worker.send(request);
    });
  }

  private start(): ChildProcess {
    const worker = fork(WORKER, [String(process.pid)], {
      execArgv: [`--max-old-space-size=${MAX_MEGABYTES}`],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    const forget = (): void => {
      this.workers.delete(worker);
      if (this.idle === worker) this.idle = undefined;
    };
    this.workers.add(worker);
    return worker.on("exit", forget).on("error", forget);
  }
}

/** A busy process would not get round to a signal that it can handle. */
function end(worker: ChildProcess): void {
  worker.kill("SIGKILL");
}
