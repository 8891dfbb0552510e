// Moving, as `mv` does.

import type { Site } from "../../core/errors/errors.ts";
import { codeOf, fs, systemError } from "../../platform/node.ts";
import { duplicate } from "./duplicate.ts";
import { baseName, folderName } from "../../core/text/paths.ts";
import { entryAt, isSpecialName, removeTree } from "../remove.ts";
import { directPath, followedStats, isSameFile, readFolder, realPath, systemPath } from "../stats.ts";
import { isSameEntry, refuseOwnSubfolder, rivalOf, sameFileError, transfer } from "./transfer.ts";
import type { Place, Source } from "./transfer.ts";

/** Moves into `to` if that is a folder, and otherwise over it. */
export function movePath(from: string, to: string, at: Site): Promise<void> {
  return transfer("move", from, to, at, async (place, target) => {
    const stats = entryAt(place.route) ?? fs.lstatSync(systemPath(place.route), { bigint: true });
    const source = { ...place, stats };
    if (isSpecialName(from)) throw new Error("`.`, `..` and `/` are never moved");
    const existing = rivalOf(source, target);
    if (existing && isMoveOntoItself(source, target, existing)) throw sameFileError();
    if (stats.isDirectory()) refuseOwnSubfolder(source, target);
    try {
      return fs.renameSync(systemPath(source.route), systemPath(target.route));
    } catch (error) {
      if (codeOf(error) !== "EXDEV") throw error;
    }
    if (existing?.isDirectory() && readFolder(target.route).length > 0) throw systemError("ENOTEMPTY");
    const route = directPath(source.route);
    await duplicate(source, target, true);
    if (stats.isDirectory()) removeTree(route, source.shown);
    else fs.unlinkSync(systemPath(route));
  });
}

function isMoveOntoItself({ route, stats }: Source, target: Place, existing: Source["stats"]): boolean {
  if (isSameFile(stats, existing)) return !changesOnlyCase(route, target.route);
  // A link put in place of the file that it points at would point at itself, and the file would be gone.
  if (!stats.isSymbolicLink() || !isSameFile(followedStats(route), existing)) return false;
  return existing.nlink === 1n || isSameEntry(realPath(route), target.route);
}

/** On a file system that ignores case, `a` and `A` are one entry, and can still be renamed. */
function changesOnlyCase(from: string, to: string): boolean {
  const [oldName, newName] = [baseName(from), baseName(to)];
  if (oldName.toLowerCase() !== newName.toLowerCase()) return false;
  return !readFolder(folderName(to)).some(({ name }) => name === newName);
}
