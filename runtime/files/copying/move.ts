// Moving, as `mv` does.

import type { BigIntStats } from "node:fs";
import type { Site } from "../../core/errors/errors.ts";
import { codeOf, systemError } from "../../core/errors/system-errors.ts";
import { baseName, folderName } from "../../core/text/paths.ts";
import type { FileSystem } from "../../platform/host.ts";
import { entryAt, isSpecialName, removeTree } from "../remove.ts";
import { directPath, isSameFile, statQuietly } from "../stats.ts";
import { duplicate } from "./duplicate.ts";
import { checkNotOwnSubfolder, existingTarget, isSameEntry, sameFileError, transfer, type Source } from "./transfer.ts";

/** Moves into `to` if that is a folder, and otherwise over it. */
export function movePath(from: string, to: string, at: Site): Promise<void> {
  return transfer("move", from, to, at, async (fs, origin, target) => {
    const stats = entryAt(fs, origin.path) ?? fs.lstat(origin.path);
    const source = { ...origin, stats };
    if (isSpecialName(from)) throw new Error("`.`, `..` and `/` are never moved");
    const existing = existingTarget(fs, source, target);
    if (existing && isMoveOntoItself(fs, source, target.path, existing)) throw sameFileError();
    if (stats.isDirectory()) checkNotOwnSubfolder(fs, source, target);
    try {
      return fs.rename(source.path, target.path);
    } catch (error) {
      if (codeOf(error) !== "EXDEV") throw error;
    }
    // Across file systems a move is a copy, and the source goes only once that is whole.
    if (existing?.isDirectory() && fs.readFolder(target.path).length > 0) throw systemError("ENOTEMPTY");
    const original = directPath(fs, source.path);
    await duplicate(fs, source, target, true);
    if (stats.isDirectory()) removeTree(fs, original, source.shown);
    else fs.unlink(original);
  });
}

function isMoveOntoItself(fs: FileSystem, { path, stats }: Source, target: string, existing: BigIntStats): boolean {
  if (isSameFile(stats, existing)) return !changesOnlyCase(fs, path, target);
  // A link put in place of the file that it points at would point at itself, and the file would be gone.
  if (!stats.isSymbolicLink() || !isSameFile(statQuietly(fs, path), existing)) return false;
  return existing.nlink === 1n || isSameEntry(fs, fs.realPath(path), target);
}

/** On a file system that ignores case, `a` and `A` are one entry, and can still be renamed. */
function changesOnlyCase(fs: FileSystem, from: string, to: string): boolean {
  const [oldName, newName] = [baseName(from), baseName(to)];
  if (oldName.toLowerCase() !== newName.toLowerCase()) return false;
  return !fs.readFolder(folderName(to)).some(({ name }) => name === newName);
}
