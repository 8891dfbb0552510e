// Removing files and folders, as rm(1) does.

import type { BigIntStats } from "node:fs";
import type { Site } from "../core/errors/errors.ts";
import { codeOf, isMissing, systemError, withEntryName } from "../core/errors/system-errors.ts";
import { baseName, withoutFinalSlashes } from "../core/text/paths.ts";
import type { FileSystem } from "../platform/host.ts";
import { onFile } from "./access.ts";
import { directPath } from "./stats.ts";

/** Removes a file or a link, and with `recursive` a folder. It is no error if nothing is there. */
export function removePath(path: string, recursive: boolean, at: Site): void {
  onFile("remove", path, at, (fs, file) => {
    const stats = entryAt(fs, file);
    if (!stats) return;
    if (!stats.isDirectory()) return fs.unlink(file);
    if (!recursive) throw systemError("EISDIR", "it is a folder, which needs -r");
    if (isSpecialName(path)) throw new Error("`.`, `..` and `/` are never removed");
    removeTree(fs, directPath(fs, file), path);
  });
}

/** Whether a path names a folder by something other than its entry in another. */
export function isSpecialName(path: string): boolean {
  return [".", "..", "/"].includes(baseName(path));
}

/**
 * The entry that a removal or a move would take away, if there is one. A final slash demands a real folder: on a link
 * it would make the system act on what the link points at.
 */
export function entryAt(fs: FileSystem, path: string): BigIntStats | undefined {
  const bare = withoutFinalSlashes(path) || path;
  let stats: BigIntStats | undefined;
  try {
    stats = fs.tryLstat(bare);
  } catch (error) {
    if (!isMissing(error)) throw error;
  }
  if (!stats || bare === path || stats.isDirectory()) return stats;
  throw systemError("ENOTDIR", stats.isSymbolicLink() ? "it is a link, not a folder" : "it is not a folder");
}

/** Removes all that it can of a folder, and then throws the first error, in which the folder is called `shown`. */
export function removeTree(fs: FileSystem, folder: string, shown: string): void {
  let firstError: unknown;
  const tryRemoving = (relative: string, isFolder: boolean): void => {
    try {
      if (isFolder) removeFolder(relative);
      else fs.unlink(folder + relative);
    } catch (error) {
      if (codeOf(error) !== "ENOENT")
        firstError ??= relative ? withEntryName(withoutFinalSlashes(shown) + relative, error) : error;
    }
  };
  const removeFolder = (relative: string): void => {
    const path = folder + relative;
    try {
      for (const entry of fs.readFolder(path)) tryRemoving(`${relative}/${entry.name}`, entry.isDirectory());
    } catch (unreadable) {
      // A folder that cannot be read can still be removed if it is empty.
      try {
        return fs.removeFolder(path);
      } catch {
        throw unreadable;
      }
    }
    fs.removeFolder(path);
  };
  tryRemoving("", true);
  if (firstError) throw firstError;
}

/** Removes a file or folder that we have made ourselves. It never throws. */
export function removeQuietly(fs: FileSystem, path: string): void {
  const makeWritable = (folder: string): void => {
    fs.chmod(folder, 0o700);
    for (const entry of fs.readFolder(folder)) if (entry.isDirectory()) makeWritable(`${folder}/${entry.name}`);
  };
  try {
    if (!fs.tryLstat(path)?.isDirectory()) return fs.unlink(path);
    // An unpacked archive often holds read-only folders.
    makeWritable(path);
    removeTree(fs, path, path);
  } catch {
    // The script has moved or removed it itself.
  }
}
