// Removing files and folders, as rm(1) does.

import type { BigIntStats } from "node:fs";
import type { Site } from "../core/errors/errors.ts";
import { codeOf, fs, systemError } from "../platform/node.ts";
import { onFile } from "./access.ts";
import { concerning } from "./entry-errors.ts";
import { baseName, withoutFinalSlashes } from "../core/text/paths.ts";
import { directPath, isMissing, lstatOf, readFolder, systemPath } from "./stats.ts";

/** Removes a file or a link, and with `recursive` a folder. Nothing there is no error. */
export function removePath(path: string, recursive: boolean, at: Site): void {
  onFile("remove", path, at, (file, route) => {
    const stats = entryAt(route);
    if (!stats) return;
    if (!stats.isDirectory()) return fs.unlinkSync(file);
    if (!recursive) throw systemError("EISDIR", "it is a folder, which needs -r");
    if (isSpecialName(path)) throw new Error("`.`, `..` and `/` are never removed");
    removeTree(directPath(route), path);
  });
}

/** Whether a path names a folder by something other than its entry in another. */
export function isSpecialName(path: string): boolean {
  return [".", "..", "/"].includes(baseName(path));
}

/**
 * The entry that a removal or a move would take away, if there is one. A final slash demands a real folder: on a link
 * it would make the system reach through to what the link points at.
 */
export function entryAt(route: string): BigIntStats | undefined {
  const bare = withoutFinalSlashes(route) || route;
  let stats: BigIntStats | undefined;
  try {
    stats = lstatOf(bare);
  } catch (error) {
    if (!isMissing(error)) throw error;
  }
  if (!stats || bare === route || stats.isDirectory()) return stats;
  throw systemError("ENOTDIR", stats.isSymbolicLink() ? "it is a link, not a folder" : "it is not a folder");
}

/** Removes all that it can of a folder, and then throws the first error. `shown` is the folder's name for that. */
export function removeTree(folder: string, shown: string): void {
  let firstError: unknown;
  const attempt = (inner: string, remove: (path: string, inner: string) => void): void => {
    try {
      remove(folder + inner, inner);
    } catch (error) {
      if (codeOf(error) !== "ENOENT")
        firstError ??= inner ? concerning(withoutFinalSlashes(shown) + inner, error) : error;
    }
  };
  const removeFile = (path: string): void => fs.unlinkSync(systemPath(path));
  const removeFolder = (path: string, inner: string): void => {
    try {
      for (const entry of readFolder(path))
        attempt(`${inner}/${entry.name}`, entry.isDirectory() ? removeFolder : removeFile);
    } catch (unreadable) {
      // A folder that cannot be read can still be removed if it is empty.
      try {
        return fs.rmdirSync(systemPath(path));
      } catch {
        throw unreadable;
      }
    }
    fs.rmdirSync(systemPath(path));
  };
  attempt("", removeFolder);
  if (firstError) throw firstError;
}

/** Removes a file or folder that we have made ourselves. It never fails. */
export function discard(route: string): void {
  const makeWritable = (folder: string): void => {
    fs.chmodSync(systemPath(folder), 0o700);
    for (const entry of readFolder(folder)) if (entry.isDirectory()) makeWritable(`${folder}/${entry.name}`);
  };
  try {
    if (!lstatOf(route)?.isDirectory()) return fs.unlinkSync(systemPath(route));
    // An unpacked archive often holds read-only folders.
    makeWritable(route);
    removeTree(route, route);
  } catch {
    // The script has moved or removed it itself.
  }
}
