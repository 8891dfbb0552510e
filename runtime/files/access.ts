// How a built-in starts a file operation. Both ways flush first, since another process could otherwise see the effect
// before output that came earlier.

import type { BigIntStats } from "node:fs";
import { systemFailure, type Site } from "../core/errors/errors.ts";
import type { FileSystem } from "../platform/host.ts";
import { flush } from "../streams/writing.ts";
import { systemPath } from "../tasks/context/working-folder.ts";
import { hostFiles } from "../tasks/host.ts";
import { expectDelay } from "../tasks/yielding.ts";

/** Calls `operation` with the host's file system and the path to give it. An error says "cannot ACTION PATH". */
export function onFile<T>(action: string, path: string, at: Site, operation: (fs: FileSystem, file: string) => T): T {
  flush();
  expectDelay();
  try {
    return operation(hostFiles(), systemPath(path));
  } catch (error) {
    throw systemFailure(`${action} ${path === "" ? '""' : path}`, error, at);
  }
}

/** What is at a path, or undefined if it cannot be reached for any reason, as with test(1). */
export function probe(path: string, followsLinks: boolean = true): BigIntStats | undefined {
  flush();
  if (path.includes("\0")) return undefined;
  // Losing the working folder says nothing about the file, so that error is not caught.
  const file = systemPath(path);
  try {
    return followsLinks ? hostFiles().tryStat(file) : hostFiles().tryLstat(file);
  } catch {
    return undefined;
  }
}
