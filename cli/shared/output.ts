// The command's own output. It avoids `process.stdout`, since merely reading that property makes a pipe non-blocking.

import { codeOf, reasonOf } from "../../runtime/core/errors/system-errors.ts";
import { kindOf, writeAll } from "../../runtime/platform/real/descriptors.ts";

/** Thrown by an option parser that meets `-h` or `--help`. */
export class HelpRequest extends Error {}

function write(fd: number, text: string): void {
  try {
    writeAll(fd, Buffer.from(text));
  } catch (error) {
    if (codeOf(error) === "EPIPE") process.exit(141);
    if (fd === 1) writeStderr(`deli: cannot write to standard output: ${reasonOf(error)}\n`);
    process.exit(1);
  }
}

export function writeStdout(text: string): void {
  write(1, text);
}

export function writeStderr(text: string): void {
  write(2, text);
}

export function isStdinTerminal(): boolean {
  return process.getBuiltinModule("node:tty").isatty(0);
}

export function isStderrTerminal(): boolean {
  return kindOf(2) === "terminal";
}
