// The two ways in which a file operation starts.

import type { BigIntStats } from "node:fs";
import { systemFailure, type Site } from "../core/errors/errors.ts";
import { flush } from "../streams/writing.ts";
import { expectDelay } from "../tasks/yielding.ts";
import { routeTo } from "../tasks/context/working-folder.ts";
import { lstatOf, statOf, systemPath, type SystemPath } from "./stats.ts";

/**
 * Does something to a path, after any output that is being held. An error says "cannot ACTION PATH". The operation gets
 * the path for Node's `fs`, and as text for this folder's functions.
 */
export function onFile<T>(
  action: string,
  path: string,
  at: Site,
  operation: (file: SystemPath, route: string) => T,
): T {
  flush();
  expectDelay();
  try {
    const route = routeTo(path);
    return operation(systemPath(route), route);
  } catch (error) {
    throw systemFailure(`${action} ${path === "" ? '""' : path}`, error, at);
  }
}

/** What is at a path, or undefined if it cannot be reached for any reason, as with test(1). */
export function look(path: string, follow: boolean = true): BigIntStats | undefined {
  flush();
  if (path.includes("\0")) return undefined;
  // A working folder that is lost says nothing about the file, so that error is not caught.
  const route = routeTo(path);
  try {
    return follow ? statOf(route) : lstatOf(route);
  } catch {
    return undefined;
  }
}
