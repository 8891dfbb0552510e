// Copying, as `cp -R` does. `docs/files.md` lists the differences.

import type { BigIntStats } from "node:fs";
import { Failure, systemFailure, type Site } from "../../core/errors/errors.ts";
import { systemError } from "../../core/errors/system-errors.ts";
import type { FileSystem } from "../../platform/host.ts";
import { openStream, standardStream } from "../../streams/opening.ts";
import { copyStream, readBytes } from "../../streams/reading.ts";
import { Channel, Stream } from "../../streams/stream.ts";
import { systemPath } from "../../tasks/context/working-folder.ts";
import { hostFiles } from "../../tasks/host.ts";
import { handleSignals } from "../../tasks/signals/handlers.ts";
import { setMode } from "../permissions.ts";
import { withDrafts } from "../replacing/draft-signals.ts";
import { overwriteFromFile, overwriteWith } from "../replacing/in-place.ts";
import { replaceableFile, Replacement } from "../replacing/replace.ts";
import { isSameFile, statQuietly } from "../stats.ts";
import { copyContent, duplicate, forEachEntry, syncToDisk } from "./duplicate.ts";
import { checkNotOwnSubfolder, existingTarget, inside, isSameEntry, sameFileError, transfer } from "./transfer.ts";
import type { Location, Source } from "./transfer.ts";

/** Copies into `to` if that is a folder, and otherwise over it. A folder is merged into one that is already there. */
export async function copyPath(from: string, to: string, at: Site): Promise<void> {
  handleSignals();
  if (standardStream(from) || standardStream(to)) return withDrafts(() => copyThroughStreams(from, to, at));
  return transfer("copy", from, to, at, async (fs, origin, target) => {
    const followed = statQuietly(fs, origin.path);
    if (followed?.isFile() || followed?.isDirectory()) {
      const source = { ...origin, stats: followed };
      if (followed.isDirectory()) checkNotOwnSubfolder(fs, source, target);
      return copyOver(fs, source, target, at);
    }
    // `cp -R <(ls) f` would make a useless link, and `cp -R fifo /dev/null` would replace the device.
    if (followed && (from.startsWith("/dev/fd/") || isDevice(statQuietly(fs, target.path))))
      return copyThroughStreams(from, target.shown, at);
    const stats = fs.lstat(origin.path);
    // `cp -R /dev/null log` would put a device in place of the file.
    if (isDevice(stats)) throw new Error(`${from} is a device`);
    // The script wanted a file's content, and must not lose the target's to a dangling link.
    if (stats.isSymbolicLink() && fs.tryLstat(target.path)?.isFile())
      throw systemError("ENOENT", `${from} is a link to no file`);
    return copyOver(fs, { ...origin, stats }, target, at);
  });
}

function isDevice(stats: BigIntStats | undefined): boolean {
  return stats !== undefined && (stats.isCharacterDevice() || stats.isBlockDevice());
}

async function copyOver(fs: FileSystem, source: Source, target: Location, at: Site): Promise<void> {
  const existing = existingTarget(fs, source, target);
  if (existing && isCopyOntoItself(fs, source, target.path, existing)) throw sameFileError();
  if (source.stats.isFile()) return copyFileOver(fs, source, target, at);
  if (!existing?.isDirectory()) return duplicate(fs, source, target, false);
  await forEachEntry(fs, source, (entry, name) => copyOver(fs, entry, inside(target, name), at));
}

/** One link may replace another, whatever they point at. */
function isCopyOntoItself(fs: FileSystem, { path, stats }: Source, target: string, existing: BigIntStats): boolean {
  if (stats.isSymbolicLink() && existing.isSymbolicLink()) return isSameEntry(fs, path, target);
  return isSameFile(statQuietly(fs, path), statQuietly(fs, target));
}

async function copyFileOver(fs: FileSystem, source: Source, target: Location, at: Site): Promise<void> {
  // Somebody else's dangling link could make us create a file anywhere.
  if (fs.tryLstat(target.path) && !fs.tryStat(target.path))
    throw systemError("ENOENT", `${target.shown} is a link to nothing`);
  const file = replaceableFile(fs, target.path);
  if (file === undefined) return copyThroughStreams(source.shown, target.shown, at);
  // The copy belongs to us, so it must not keep set-user-id or set-group-id.
  const replacement = Replacement.start(fs, file, Number(source.stats.mode) & 0o777);
  if (!replacement) return overwriteFromFile(fs, file, source.path);
  try {
    setMode(fs, replacement.draft.path, 0o600);
    await copyContent(fs, source, replacement.draft.path);
    if (replacement.existing) await syncToDisk(replacement.file);
    replacement.commit();
  } finally {
    replacement.discard();
  }
}

/** For the standard streams, which are not opened by name, and for devices and pipes, which can keep us waiting. */
async function copyThroughStreams(from: string, to: string, at: Site): Promise<void> {
  const [fs, action] = [hostFiles(), `copy ${from} to`];
  let replacement: Replacement | undefined;
  const streams: Stream[] = [];
  try {
    streams.push(await openStream(from, "<", "read", at));
    const file = standardStream(to) ? undefined : replaceableFile(fs, systemPath(to));
    replacement = file === undefined ? undefined : Replacement.start(fs, file);
    // The file has to be overwritten in place, which must not begin before the source is known to be whole.
    if (file !== undefined && !replacement) return overwriteWith(fs, file, await readBytes(streams[0], at));
    streams.push(
      replacement
        ? new Stream(new Channel(replacement.file, to), to, "write", false)
        : await openStream(to, ">", action, at),
    );
    await copyStream(streams[0], streams[1], at);
    replacement?.commit();
  } catch (error) {
    throw systemFailure(`${action} ${to}`, (error instanceof Failure && error.details.cause) || error, at);
  } finally {
    replacement?.discard();
    for (const { ownsChannel, channel } of streams) if (ownsChannel) channel.close();
  }
}
