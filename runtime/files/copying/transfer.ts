// What copying and moving have in common: finding the target, and rejecting one that would destroy the source.

import type { BigIntStats } from "node:fs";
import { systemFailure, type Site } from "../../core/errors/errors.ts";
import { systemError } from "../../core/errors/system-errors.ts";
import { baseName, folderName, joinNames, withoutFinalSlashes } from "../../core/text/paths.ts";
import type { FileSystem } from "../../platform/host.ts";
import { flush } from "../../streams/writing.ts";
import { systemPath } from "../../tasks/context/working-folder.ts";
import { hostFiles } from "../../tasks/host.ts";
import { wait } from "../../tasks/scheduler.ts";
import { handleSignals } from "../../tasks/signals/handlers.ts";
import { withDrafts } from "../replacing/draft-signals.ts";
import { isSameFile, statQuietly } from "../stats.ts";

/** A path in its two forms. */
export interface Location {
  /** For the host: see `systemPath`. */
  path: string;
  /** For messages: as the script would write it. */
  shown: string;
}

export interface Source extends Location {
  stats: BigIntStats;
}

export function inside({ path, shown }: Location, name: string): Location {
  return { path: joinNames(path, name), shown: joinNames(shown, name) };
}

/** Runs a copy or a move, whose target is inside `to` if that is a folder. */
export async function transfer(
  verb: string,
  from: string,
  to: string,
  at: Site,
  work: (fs: FileSystem, source: Location, target: Location) => Promise<void>,
): Promise<void> {
  flush();
  handleSignals();
  // The compiler assumes that this always yields to the event loop, even if there is nothing to do.
  await wait(Promise.resolve());
  try {
    if (from === "" || to === "") throw systemError("ENOENT");
    const fs = hostFiles();
    const [source, given] = [from, to].map((shown) => ({ path: systemPath(shown), shown }));
    const name = baseName(from) === ".." ? "." : baseName(from);
    await withDrafts(() => work(fs, source, statQuietly(fs, given.path)?.isDirectory() ? inside(given, name) : given));
  } catch (error) {
    throw systemFailure(`${verb} ${from} to ${to}`, error, at);
  }
}

/** The entry that the source would replace, if there is one. It throws if only one of the two is a folder. */
export function existingTarget(fs: FileSystem, { stats }: Source, { path }: Location): BigIntStats | undefined {
  const existing = fs.tryLstat(withoutFinalSlashes(path) || path);
  if (existing && existing.isDirectory() !== stats.isDirectory())
    throw systemError(existing.isDirectory() ? "EISDIR" : "ENOTDIR");
  if (path.endsWith("/") && !stats.isDirectory()) throw systemError("ENOTDIR");
  return existing;
}

/** Whether two paths lead to one name in one folder, which two hard links do not. */
export function isSameEntry(fs: FileSystem, one: string, other: string): boolean {
  const [folder, otherFolder] = [one, other].map((path) => statQuietly(fs, folderName(path)));
  return baseName(one) === baseName(other) && isSameFile(folder, otherFolder);
}

export function sameFileError(): Error {
  return new Error("they are the same file");
}

export function ownSubfolderError(): Error {
  return new Error("the target is inside the folder");
}

export function checkNotOwnSubfolder(fs: FileSystem, { stats }: Source, target: Location): void {
  let [path, below]: [string, BigIntStats | undefined] = [folderName(target.path), undefined];
  // The walk upwards ends at the root, which is its own parent.
  for (let folder; (folder = statQuietly(fs, path)) && !isSameFile(folder, below); path += "/..") {
    if (isSameFile(folder, stats)) throw ownSubfolderError();
    below = folder;
  }
}
