// The descriptors that this process was started with.

import type { Terminal } from "../host.ts";
import { fs } from "../node.ts";
import { SystemDescriptor } from "./descriptors.ts";

export const realTerminal: Terminal = {
  descriptor(fd) {
    try {
      if (fd > 2) fs.fstatSync(fd);
      return new SystemDescriptor(fd);
    } catch {
      return undefined;
    }
  },
};

/** Whether standard error is a terminal whose user has not turned colour off. */
export function wantsColour(): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== "dumb" && process.getBuiltinModule("node:tty").isatty(2);
}

/** Whether error reports are to show JavaScript's stack. */
export function wantsStack(): boolean {
  return process.env.DELI_DEBUG === "1";
}
