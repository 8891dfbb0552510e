// Telling files apart, and finding where they really are.

import type { BigIntStats } from "node:fs";
import { baseName, folderName, joinNames } from "../core/text/paths.ts";
import type { FileSystem } from "../platform/host.ts";

/** What a path leads to. Undefined if it cannot be followed for any reason, such as a loop of links. */
export function statQuietly(fs: FileSystem, path: string): BigIntStats | undefined {
  try {
    return fs.tryStat(path);
  } catch {
    return undefined;
  }
}

export function isSameFile(one: BigIntStats | undefined, other: BigIntStats | undefined): boolean {
  return one !== undefined && one.ino === other?.ino && one.dev === other.dev;
}

/** The same entry by the real path of its folder. The given path may go through something that is about to be removed. */
export function directPath(fs: FileSystem, path: string): string {
  try {
    return joinNames(fs.realPath(folderName(path)), baseName(path));
  } catch {
    // We may not search a folder above it.
    return path;
  }
}
