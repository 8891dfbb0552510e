// Copying and moving files and folders. A target is never seen half made: see `replace.ts`.

import type { Stats } from "node:fs";
import { systemFailure, type Site } from "../errors.ts";
import { codeOf, fs, paths, systemError } from "../node.ts";
import { openStream, standardStream } from "../streams/opening.ts";
import { copyStream } from "../streams/reading.ts";
import type { Stream } from "../streams/stream.ts";
import { flush } from "../streams/writing.ts";
import { locate } from "../tasks/environment.ts";
import { guard } from "../tasks/signals.ts";
import { wait } from "../tasks/task.ts";
import { baseName, folderName, joinNames } from "./names.ts";
import { draftNameFor, followLinks, inherit, isReplaceable } from "./replace.ts";

/** The system copies a file faster than we do, but cannot be interrupted. */
const LARGEST_UNINTERRUPTIBLE_COPY = 268_435_456;

interface Transfer {
  signal: AbortSignal;
  /** Times and owners are kept, as a rename would keep them. */
  moving: boolean;
}

/** Copies into `to` if that is a folder, and otherwise over it. A folder that is already there is merged with. */
export function copyPath(from: string, to: string, at: Site): Promise<void> {
  if (standardStream(from) || standardStream(to)) return copyStandard(from, to, at);
  return transfer("copy", from, to, at, async (source, target, signal) => {
    const stats = fs.statSync(source);
    if (stats.isDirectory()) refuseOwnSubfolder(source, target);
    await copyOver(source, stats, target, { signal, moving: false });
  });
}

/** A standard stream is not opened by its name, so the bytes go through the script's own streams. */
async function copyStandard(from: string, to: string, at: Site): Promise<void> {
  guard();
  const action = `copy ${from} to`;
  let draft: string | undefined;
  const streams: Stream[] = [];
  try {
    streams.push(await openStream(from, "<", "read", at));
    const existing = fs.statSync(locate(to), { throwIfNoEntry: false });
    const inPlace = standardStream(to) || (existing && !isReplaceable(locate(to), existing));
    const target = inPlace ? undefined : followLinks(locate(to));
    draft = target && draftNameFor(target);
    if (draft) fs.closeSync(fs.openSync(draft, "wx", existing ? 0o600 : 0o666));
    streams.push(await openStream(draft ?? to, ">", action, at));
    await copyStream(streams[0], streams[1], at);
    if (draft && existing) inherit(draft, existing, existing.mode);
    if (draft) fs.renameSync(draft, target!);
  } catch (error) {
    if (draft) fs.rmSync(draft, { force: true });
    throw systemFailure(`${action} ${to}`, error, at);
  } finally {
    for (const { owner, channel } of streams) if (owner) channel.close();
  }
}

export function movePath(from: string, to: string, at: Site): Promise<void> {
  return transfer("move", from, to, at, async (source, target, signal) => {
    const stats = fs.lstatSync(source);
    if (stats.isDirectory()) refuseOwnSubfolder(source, target);
    try {
      return fs.renameSync(source, target);
    } catch (error) {
      if (codeOf(error) !== "EXDEV") throw error;
    }
    await copyThroughDraft(source, stats, target, undefined, { signal, moving: true });
    await fs.promises.rm(source, { recursive: true });
  });
}

async function transfer(
  verb: string,
  from: string,
  to: string,
  at: Site,
  work: (source: string, target: string, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  flush();
  guard();
  try {
    const [source, given] = [locate(from), locate(to)];
    const intoFolder = fs.statSync(given, { throwIfNoEntry: false })?.isDirectory();
    const name = baseName(from) === ".." ? "." : baseName(from);
    const abort = new AbortController();
    const working = work(source, intoFolder ? joinNames(given, name) : given, abort.signal);
    await wait(working, () => (abort.abort(), working));
  } catch (error) {
    throw systemFailure(`${verb} ${from} to ${to}`, error, at);
  }
}

function refuseOwnSubfolder(source: string, target: string): void {
  const place = paths.join(fs.realpathSync.native(folderName(target)), baseName(target));
  if (place.startsWith(joinNames(fs.realpathSync.native(source), "")))
    throw new Error("the target is inside the folder");
}

async function copyOver(source: string, stats: Stats, target: string, how: Transfer): Promise<void> {
  const link = stats.isSymbolicLink();
  const existing = (link ? fs.lstatSync : fs.statSync)(target, { throwIfNoEntry: false });
  if (existing?.ino === stats.ino && existing.dev === stats.dev) throw new Error("they are the same file");
  if (existing && existing.isDirectory() !== stats.isDirectory()) {
    throw systemError(existing.isDirectory() ? "EISDIR" : "ENOTDIR");
  }
  if (existing?.isDirectory()) {
    for (const name of await fs.promises.readdir(source)) {
      await copyOver(`${source}/${name}`, fs.lstatSync(`${source}/${name}`), `${target}/${name}`, how);
    }
  } else if (existing && !link && !isReplaceable(target, existing)) {
    await copyContent(source, target, "w", how);
  } else {
    await copyThroughDraft(source, stats, link || stats.isDirectory() ? target : followLinks(target), existing, how);
  }
}

async function copyThroughDraft(
  source: string,
  stats: Stats,
  target: string,
  replaced: Stats | undefined,
  how: Transfer,
): Promise<void> {
  const draft = draftNameFor(target);
  try {
    await copyAnew(source, stats, draft, how);
    // As with cp, a file that is overwritten keeps its own mode: a private file must not become a public one.
    if (replaced?.isFile() && stats.isFile()) inherit(draft, replaced, replaced.mode);
    // Without this a power cut could leave an empty file, with the good one gone.
    if (stats.isFile() && (replaced || how.moving)) await writeToDisk(draft);
    how.signal.throwIfAborted();
    fs.renameSync(draft, target);
  } catch (error) {
    await fs.promises.rm(draft, { recursive: true, force: true }).catch(() => {});
    throw error;
  }
}

async function writeToDisk(file: string): Promise<void> {
  // A mode that forbids reading is no reason to fail.
  const handle = await fs.promises.open(file, "r").catch(() => undefined);
  await handle?.datasync().finally(() => handle.close());
}

async function copyAnew(source: string, stats: Stats, target: string, how: Transfer): Promise<void> {
  const { promises, constants } = fs;
  how.signal.throwIfAborted();
  if (stats.isSymbolicLink()) return promises.symlink(await promises.readlink(source), target);
  if (stats.isDirectory()) {
    await promises.mkdir(target, 0o700);
    for (const name of await promises.readdir(source)) {
      await copyAnew(`${source}/${name}`, fs.lstatSync(`${source}/${name}`), `${target}/${name}`, how);
    }
  } else if (!stats.isFile()) {
    throw new Error(`${source} is not a file, a folder or a link`);
  } else if (stats.size > 0 && stats.size <= LARGEST_UNINTERRUPTIBLE_COPY) {
    await promises.copyFile(source, target, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
  } else {
    // The files of /proc have content although their size is 0.
    await copyContent(source, target, "wx", how);
  }
  // A copy belongs to us, so it must not keep the right to act as its owner.
  inherit(target, how.moving ? stats : undefined, how.moving || stats.isDirectory() ? stats.mode : stats.mode & 0o777);
  if (how.moving) await promises.utimes(target, stats.atimeMs / 1000, stats.mtimeMs / 1000);
}

function copyContent(source: string, target: string, flags: string, { signal }: Transfer): Promise<void> {
  const { pipeline } = process.getBuiltinModule("node:stream/promises");
  const reading = fs.createReadStream(source, { highWaterMark: 1 << 20 });
  return pipeline(reading, fs.createWriteStream(target, { flags, mode: 0o600 }), { signal });
}
