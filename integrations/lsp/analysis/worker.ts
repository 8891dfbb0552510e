// The process that analyses scripts for the server. Its argument is the server's process id.

import { isMainThread, Worker, workerData } from "node:worker_threads";
import type { Request } from "./analysis.ts";

if (isMainThread) {
  process.on("message", async (request: Request) => {
    const { analyse } = await import("./analysis.ts");
    process.send!(await analyse(request));
  });
  new Worker(new URL(import.meta.url), { workerData: Number(process.argv[2]) }).unref();
} else {
  // If the server is killed while a macro keeps the main thread busy, only another thread can notice.
  setInterval(() => process.ppid !== workerData && process.kill(process.pid, "SIGKILL"), 500);
}
