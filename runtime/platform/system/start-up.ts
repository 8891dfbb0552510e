// Getting back what the caller gave the process, where the first line of the file or Node has changed it.

import { readProc } from "./proc.ts";
import { decodeLossless } from "../../core/text/raw-bytes.ts";

/** Undoes the shell's filtering of the environment: see `compiler/driver/bundling/first-lines.ts`. */
export function restoreEnvironment(): void {
  const saved = process.env.DELI_SAVED_ENV;
  if (saved === undefined) return;
  delete process.env.DELI_SAVED_ENV;
  for (const [, name, value] of saved.matchAll(/([^=\n]+)=([^\n]*)/g))
    process.env[name] = value.replaceAll("\x1e", "\n");
}

/** `args`, which end the command line, with the bytes that Node has replaced because they are not UTF-8. */
export function exactArguments(args: string[]): string[] {
  if (!args.some((arg) => arg.includes("\ufffd"))) return args;
  const words =
    readProc("self", "cmdline")
      ?.split("\0")
      .slice(-args.length - 1, -1) ?? [];
  return args.map((arg, index) => {
    const bytes = Buffer.from(words[index] ?? "", "latin1");
    return bytes.toString() === arg ? decodeLossless(bytes) : arg;
  });
}

/** Node keeps the name once it has been asked, so `pwd` still has an answer after the folder is removed. */
export function rememberFolder(): void {
  try {
    process.cwd();
  } catch {
    // It has been removed already.
  }
}
