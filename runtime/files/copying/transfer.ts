// What copying and moving have in common: finding the target, and refusing one that would destroy the source.

import type { BigIntStats } from "node:fs";
import { systemFailure, type Site } from "../../core/errors/errors.ts";
import { systemError } from "../../platform/node.ts";
import { flush } from "../../streams/writing.ts";
import { guard } from "../../tasks/signals/handlers.ts";
import { wait } from "../../tasks/task.ts";
import { routeTo } from "../../tasks/context/working-folder.ts";
import { withDrafts } from "../replacing/draft-signals.ts";
import { baseName, folderName, joinNames, withoutFinalSlashes } from "../../core/text/paths.ts";
import { followedStats, isSameFile, lstatOf } from "../stats.ts";

/** A path in its two forms. */
export interface Place {
  /** For the system: see `routeTo`. */
  route: string;
  /** As the script would write it. */
  shown: string;
}

export interface Source extends Place {
  stats: BigIntStats;
}

export function inside({ route, shown }: Place, name: string): Place {
  return { route: joinNames(route, name), shown: joinNames(shown, name) };
}

/** Runs a copy or a move, whose target is inside `to` if that is a folder. */
export async function transfer(
  verb: string,
  from: string,
  to: string,
  at: Site,
  work: (source: Place, target: Place) => Promise<void>,
): Promise<void> {
  flush();
  guard();
  // The compiler is told that this lets the event loop turn, however little there is to do.
  await wait(Promise.resolve());
  try {
    if (from === "" || to === "") throw systemError("ENOENT");
    const [source, given] = [from, to].map((shown) => ({ route: routeTo(shown), shown }));
    const name = baseName(from) === ".." ? "." : baseName(from);
    await withDrafts(() => work(source, followedStats(given.route)?.isDirectory() ? inside(given, name) : given));
  } catch (error) {
    throw systemFailure(`${verb} ${from} to ${to}`, error, at);
  }
}

/** The entry that the source would take the place of, if there is one. It throws if only one of them is a folder. */
export function rivalOf({ stats }: Source, { route }: Place): BigIntStats | undefined {
  const existing = lstatOf(withoutFinalSlashes(route) || route);
  if (existing && existing.isDirectory() !== stats.isDirectory())
    throw systemError(existing.isDirectory() ? "EISDIR" : "ENOTDIR");
  if (route.endsWith("/") && !stats.isDirectory()) throw systemError("ENOTDIR");
  return existing;
}

/** Whether two routes lead to one name in one folder, which two hard links do not. */
export function isSameEntry(one: string, other: string): boolean {
  const [folder, otherFolder] = [one, other].map((route) => followedStats(folderName(route)));
  return baseName(one) === baseName(other) && isSameFile(folder, otherFolder);
}

export function sameFileError(): Error {
  return new Error("they are the same file");
}

export function ownSubfolderError(): Error {
  return new Error("the target is inside the folder");
}

export function refuseOwnSubfolder({ stats }: Source, target: Place): void {
  let [route, below]: [string, BigIntStats | undefined] = [folderName(target.route), undefined];
  // The root is its own parent.
  for (let folder; (folder = followedStats(route)) && !isSameFile(folder, below); route += "/..") {
    if (isSameFile(folder, stats)) throw ownSubfolderError();
    below = folder;
  }
}
