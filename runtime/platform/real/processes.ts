// Real programs, through Node's `child_process`.

import type { StdioOptions } from "node:child_process";
import type { Processes } from "../host.ts";
import { openPipe, recyclePipe } from "./pipes.ts";
import { isAlive, killWithDescendants, orphansOf, signalAll, withDescendants } from "./process-tree.ts";

export const realProcesses: Processes = {
  spawn(program, args, { cwd, env, stdio, detached, signal }) {
    const fds: StdioOptions = stdio.map((each) => (each === "ignore" ? each : each.fd));
    // Entering `.` needs a permission that inheriting it does not.
    const options = { cwd: cwd === "." ? undefined : cwd, env, stdio: fds, detached, signal };
    return process.getBuiltinModule("node:child_process").spawn(program, args, options);
  },
  openPipe,
  recyclePipe,
  signal: signalAll,
  isAlive,
  withDescendants,
  killWithDescendants,
  orphansOf,
};
