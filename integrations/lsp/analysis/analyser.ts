// Runs the compiler in a process of its own. A macro may loop forever or exhaust the heap, and a worker thread
// that runs out of memory can crash its whole process.

import { fork, type ChildProcess } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Analysis, Request } from "./analysis.ts";

const WORKER = fileURLToPath(new URL("lsp-worker.js", import.meta.url));
const MAX_SECONDS = 30;
const MAX_MEGABYTES = 1024;

/** Each running request has a process. One process is kept, with its compiler loaded, for the next. */
export class Analyser {
  private readonly workers = new Set<ChildProcess>();
  private idle: ChildProcess | undefined;

  constructor() {
    process.on("exit", () => this.workers.forEach(kill));
  }

  /** Rejects with the reason, in words for the user, if the compiler does not finish. */
  analyse(request: Request, signal: AbortSignal): Promise<Analysis> {
    const worker = this.idle ?? this.start();
    this.idle = undefined;
    return new Promise((resolve, reject) => {
      const complete = (outcome: Analysis | Error): void => {
        clearTimeout(timer);
        signal.removeEventListener("abort", onEnd);
        worker.off("message", complete).off("exit", onEnd).off("error", complete);
        if (outcome instanceof Error || this.idle) kill(worker);
        else this.idle = worker;
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      const onEnd = (): void => complete(new Error("the compiler ran out of memory, or was ended"));
      const onTimeout = (): void => complete(new Error(`the compiler took more than ${MAX_SECONDS} seconds`));
      const timer = setTimeout(onTimeout, MAX_SECONDS * 1000);
      signal.addEventListener("abort", onEnd);
      worker.on("message", complete).on("exit", onEnd).on("error", complete);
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

/** A busy process would never run the handler of a catchable signal. */
function kill(worker: ChildProcess): void {
  worker.kill("SIGKILL");
}
