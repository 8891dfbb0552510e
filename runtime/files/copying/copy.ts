// Copying, as `cp -R` does. `docs/files.md` lists the differences.

import { Failure, systemFailure, type Site } from "../../core/errors/errors.ts";
import { fs, systemError } from "../../platform/node.ts";
import { openStream, standardStream } from "../../streams/opening.ts";
import { copyStream, readBytes } from "../../streams/reading.ts";
import { Channel, Stream } from "../../streams/stream.ts";
import { guard } from "../../tasks/signals/handlers.ts";
import { routeTo } from "../../tasks/context/working-folder.ts";
import { withDrafts } from "../replacing/draft-signals.ts";
import { copyContent, duplicate, forEachEntry, writeToDisk } from "./duplicate.ts";
import { overwriteFromFile, overwriteWith } from "../replacing/in-place.ts";
import { setMode } from "../permissions.ts";
import { replaceableFile, Replacement } from "../replacing/replace.ts";
import { followedStats, isSameFile, lstatOf, statOf, systemPath } from "../stats.ts";
import { inside, isSameEntry, refuseOwnSubfolder, rivalOf, sameFileError, transfer } from "./transfer.ts";
import type { Place, Source } from "./transfer.ts";

/** Copies into `to` if that is a folder, and otherwise over it. A folder that is already there is merged with. */
export async function copyPath(from: string, to: string, at: Site): Promise<void> {
  guard();
  if (standardStream(from) || standardStream(to)) return withDrafts(() => copyThroughStreams(from, to, at));
  return transfer("copy", from, to, at, async (place, target) => {
    const followed = followedStats(place.route);
    if (followed?.isFile() || followed?.isDirectory()) {
      const source = { ...place, stats: followed };
      if (followed.isDirectory()) refuseOwnSubfolder(source, target);
      return copyOver(source, target, at);
    }
    // `cp -R <(ls) f` would make a useless link, and `cp -R fifo /dev/null` would replace the device.
    if (followed && (from.startsWith("/dev/fd/") || isDevice(followedStats(target.route))))
      return copyThroughStreams(from, target.shown, at);
    const stats = fs.lstatSync(systemPath(place.route), { bigint: true });
    // `cp -R /dev/null log` would put a device in place of the file.
    if (isDevice(stats)) throw new Error(`${from} is a device`);
    // The script wanted a file's content. It must not lose the target's for a link that has none.
    if (stats.isSymbolicLink() && lstatOf(target.route)?.isFile())
      throw systemError("ENOENT", `${from} is a link to no file`);
    return copyOver({ ...place, stats }, target, at);
  });
}

function isDevice(stats: Source["stats"] | undefined): boolean {
  return stats !== undefined && (stats.isCharacterDevice() || stats.isBlockDevice());
}

async function copyOver(source: Source, target: Place, at: Site): Promise<void> {
  const { stats } = source;
  const existing = rivalOf(source, target);
  if (existing && isCopyOntoItself(source, target, existing)) throw sameFileError();
  if (stats.isFile()) return copyFileOver(source, target, at);
  if (!existing?.isDirectory()) return duplicate(source, target, false);
  await forEachEntry(source, (entry, name) => copyOver(entry, inside(target, name), at));
}

/** One link may take the place of another, whatever they point at. */
function isCopyOntoItself({ route, stats }: Source, target: Place, existing: Source["stats"]): boolean {
  if (stats.isSymbolicLink() && existing.isSymbolicLink()) return isSameEntry(route, target.route);
  return isSameFile(followedStats(route), followedStats(target.route));
}

async function copyFileOver(source: Source, target: Place, at: Site): Promise<void> {
  // Somebody else's link could have us create a file anywhere.
  if (lstatOf(target.route) && !statOf(target.route))
    throw systemError("ENOENT", `${target.shown} is a link to nothing`);
  const file = replaceableFile(target.route);
  if (file === undefined) return copyThroughStreams(source.shown, target.shown, at);
  // A copy belongs to us, so it must not keep the right to act as its owner.
  const replacement = Replacement.start(file, Number(source.stats.mode) & 0o777);
  if (!replacement) return overwriteFromFile(file, source.route);
  try {
    setMode(replacement.path, 0o600);
    await copyContent(source, replacement.path);
    if (replacement.existing) await writeToDisk(replacement.fd);
    replacement.commit();
  } finally {
    replacement.discard();
  }
}

/** For the standard streams, which are not opened by name, and for devices and pipes, which can keep us waiting. */
async function copyThroughStreams(from: string, to: string, at: Site): Promise<void> {
  const action = `copy ${from} to`;
  let replacement: Replacement | undefined;
  const streams: Stream[] = [];
  try {
    streams.push(await openStream(from, "<", "read", at));
    const file = standardStream(to) ? undefined : replaceableFile(routeTo(to));
    replacement = file === undefined ? undefined : Replacement.start(file);
    // The file has to be overwritten, which must not begin before the source is known to be whole.
    if (file !== undefined && !replacement) return overwriteWith(file, await readBytes(streams[0], at));
    streams.push(
      replacement
        ? new Stream(new Channel(replacement.fd, to), to, "write", false)
        : await openStream(to, ">", action, at),
    );
    await copyStream(streams[0], streams[1], at);
    replacement?.commit();
  } catch (error) {
    throw systemFailure(`${action} ${to}`, (error instanceof Failure && error.details.cause) || error, at);
  } finally {
    replacement?.discard();
    for (const { owner, channel } of streams) if (owner) channel.close();
  }
}
