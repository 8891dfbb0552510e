// The two ways in which a file operation starts.

import { systemFailure, type Site } from "../errors.ts";
import { codeOf, fs } from "../node.ts";
import { flush } from "../streams/writing.ts";
import { locate } from "../tasks/environment.ts";
import type { BigIntStats } from "node:fs";

/** Does something to a path, after any output that is being held. An error says "cannot ACTION PATH". */
export function onFile<T>(action: string, path: string, at: Site, operation: (file: string) => T): T {
  flush();
  try {
    if (path.includes("\0")) throw new Error("a path cannot hold a NUL character");
    return operation(locate(path));
  } catch (error) {
    throw systemFailure(`${action} ${path === "" ? '""' : path}`, error, at);
  }
}

export function isMissing(error: unknown): boolean {
  return codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR";
}

/** What is at a path, or undefined if it cannot be reached for any reason, as with test(1). */
export function look(path: string, follow: boolean = true): BigIntStats | undefined {
  flush();
  try {
    return (follow ? fs.statSync : fs.lstatSync)(locate(path), { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
