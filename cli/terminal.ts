// What the command itself writes. `process.stdout` is left alone, since touching it makes a pipe non-blocking.

import { codeOf, reasonOf } from "../runtime/platform/node.ts";
import { writeAll } from "../runtime/streams/descriptors.ts";

export class UsageError extends Error {
  asksForHelp = false;

  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export function askForHelp(): never {
  throw Object.assign(new UsageError("help"), { asksForHelp: true });
}

function write(fd: number, text: string): void {
  try {
    writeAll(fd, Buffer.from(text));
  } catch (error) {
    if (codeOf(error) === "EPIPE") process.exit(141);
    if (fd === 1) warn(`deli: cannot write to standard output: ${reasonOf(error)}\n`);
    process.exit(1);
  }
}

export function say(text: string): void {
  write(1, text);
}

export function warn(text: string): void {
  write(2, text);
}

/** Whether standard input is a terminal. */
export function isTyped(): boolean {
  return process.getBuiltinModule("node:tty").isatty(0);
}
