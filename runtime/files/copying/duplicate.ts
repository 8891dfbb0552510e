// Making a whole copy of a file or a tree as a draft, and only then putting it in its place.

import type { BigIntStats } from "node:fs";
import { Failure } from "../../core/errors/errors.ts";
import { fs } from "../../platform/node.ts";
import { encodeLossless } from "../../core/text/raw-bytes.ts";
import { shouldYield, expectDelay, yieldNow } from "../../tasks/yielding.ts";
import { Cancellation, wait } from "../../tasks/task.ts";
import { discardDraft, newDraft } from "../replacing/drafts.ts";
import { concerning } from "../entry-errors.ts";
import { allowEntries, setMode, setOwner } from "../permissions.ts";
import { directPath, isSameFile, lstatOf, readFolder, readLink, systemPath } from "../stats.ts";
import { inside, ownSubfolderError, type Place, type Source } from "./transfer.ts";

/** Handing a file to another thread takes longer than copying one of this size. */
const LARGEST_BLOCKING_COPY = 65_536;
/** The system copies a file faster than we do, but cannot be interrupted. */
const LARGEST_UNINTERRUPTIBLE_COPY = 268_435_456;
const SET_GROUP_ID = 0o2000;

/** With `preserving`, times, owners and hard links are kept, as a rename would keep them. */
export async function duplicate(source: Source, target: Place, preserving: boolean): Promise<void> {
  const route = directPath(target.route);
  const draft = newDraft(route);
  try {
    // The copy is made inside a private folder, since parts of it have their modes only later.
    fs.mkdirSync(systemPath(draft), 0o700);
    allowEntries(draft);
    const copy = `${draft}/copy`;
    const copier = new Copier(preserving, lstatOf(draft)!);
    await copier.create(source, copy);
    if (preserving && source.stats.isFile()) await writeFileToDisk(copy);
    // A read-only folder cannot be moved to another parent, so it gets its mode afterwards.
    if (!source.stats.isDirectory()) copier.finish(source.stats, copy);
    fs.renameSync(systemPath(copy), systemPath(route));
    if (source.stats.isDirectory()) copier.finish(source.stats, route);
  } finally {
    discardDraft(draft);
  }
}

/** Calls `visit` on each entry of a folder, in turn. An error names the entry. */
export async function forEachEntry(
  folder: Place,
  visit: (entry: Source, name: string) => Promise<void>,
): Promise<void> {
  for (const { name } of readFolder(folder.route)) {
    const entry = inside(folder, name);
    expectDelay();
    if (shouldYield()) await yieldNow();
    try {
      await visit({ ...entry, stats: fs.lstatSync(systemPath(entry.route), { bigint: true }) }, name);
    } catch (error) {
      throw error instanceof Cancellation || error instanceof Failure ? error : concerning(entry.shown, error);
    }
  }
}

class Copier {
  /** The first copy of each file that has several names. */
  private readonly linked = new Map<string, string>();
  private readonly umask = process.umask();

  constructor(
    private readonly preserving: boolean,
    private readonly draft: BigIntStats,
  ) {}

  async create(source: Source, copy: string): Promise<void> {
    const { stats } = source;
    if (stats.isDirectory()) return this.createFolder(source, copy);
    if (this.linkToEarlierCopy(stats, copy)) return;
    if (stats.isSymbolicLink()) return fs.symlinkSync(systemPath(readLink(source.route)), systemPath(copy));
    if (!stats.isFile()) return createSpecialFile(source.route, copy);
    await copyContent(source, copy);
  }

  /** Gives a copy its mode, and what else it keeps. */
  finish(stats: BigIntStats, copy: string): void {
    const mode = Number(stats.mode);
    const ownerKept = this.preserving && setOwner(copy, stats);
    if (this.preserving) fs.lutimesSync(systemPath(copy), inSeconds(stats.atimeNs), inSeconds(stats.mtimeNs));
    if (stats.isSymbolicLink()) return;
    // A copy that belongs to us must not keep the right to act as its owner.
    if (this.preserving) return setMode(copy, ownerKept || stats.isDirectory() ? mode : mode & 0o1777);
    const inherited = stats.isDirectory() ? (mode & 0o1000) | (Number(this.draft.mode) & SET_GROUP_ID) : 0;
    setMode(copy, (mode & 0o777 & ~this.umask) | inherited);
  }

  private async createFolder(source: Source, copy: string): Promise<void> {
    // A mount can lead into the folder by a path that does not go through it.
    if (isSameFile(source.stats, this.draft)) throw ownSubfolderError();
    fs.mkdirSync(systemPath(copy), 0o700);
    if (this.umask & 0o700) allowEntries(copy);
    await forEachEntry(source, async (entry, name) => {
      await this.create(entry, `${copy}/${name}`);
      this.finish(entry.stats, `${copy}/${name}`);
    });
  }

  private linkToEarlierCopy({ dev, ino, nlink }: BigIntStats, copy: string): boolean {
    if (!this.preserving || nlink === 1n) return false;
    const earlier = this.linked.get(`${dev}:${ino}`);
    try {
      if (earlier === undefined) this.linked.set(`${dev}:${ino}`, copy);
      else fs.linkSync(systemPath(earlier), systemPath(copy));
      return earlier !== undefined;
    } catch {
      // The file system has no hard links, so it gets two files.
      return false;
    }
  }
}

/** Node reads a negative number as the present, but not a negative string. */
function inSeconds(nanoseconds: bigint): string {
  return String(Number(nanoseconds) / 1e9);
}

/** Fills a draft, which it creates if need be. */
export async function copyContent({ route, stats: { size } }: Source, draft: string): Promise<void> {
  const [from, to] = [systemPath(route), systemPath(draft)];
  // The files of /proc have content although their size is 0.
  if (size > 0 && size <= LARGEST_BLOCKING_COPY) return fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
  if (size > 0 && size <= LARGEST_UNINTERRUPTIBLE_COPY)
    return toItsEnd(fs.promises.copyFile(from, to, fs.constants.COPYFILE_FICLONE));
  const { pipeline } = process.getBuiltinModule("node:stream/promises");
  const abort = new AbortController();
  const [reading, writing] = [fs.createReadStream(from, { highWaterMark: 1 << 20 }), fs.createWriteStream(to)];
  const copying = pipeline(reading, writing, { signal: abort.signal });
  await wait(copying, () => (abort.abort(), copying));
}

/** Without this a power cut could leave an empty file, with the good one gone. */
export function writeToDisk(fd: number): Promise<void> {
  return toItsEnd(new Promise((resolve, reject) => fs.fdatasync(fd, (error) => (error ? reject(error) : resolve()))));
}

async function writeFileToDisk(draft: string): Promise<void> {
  setMode(draft, 0o600);
  const fd = fs.openSync(systemPath(draft), "r");
  await writeToDisk(fd).finally(() => fs.closeSync(fd));
}

/** Waits for work that cannot be called off. A task that is stopped meanwhile unwinds only after it. */
function toItsEnd(work: Promise<void>): Promise<void> {
  return wait(work, () => work);
}

/** Node cannot make a named pipe, a socket file or a device. `xargs` can pass on a name that is not UTF-8. */
function createSpecialFile(source: string, copy: string): void {
  const { stderr } = process.getBuiltinModule("node:child_process").spawnSync("xargs", ["-0", "cp", "-R", "--"], {
    input: encodeLossless(`${source}\0${copy}\0`),
    env: { PATH: `/usr/bin:/bin:${process.env.PATH}` },
    encoding: "buffer",
  });
  if (lstatOf(copy)) return;
  const reason = /: ([^:\n]+)\n/.exec(stderr?.toString() ?? "")?.[1] ?? "that needs the programs xargs and cp";
  throw new Error(`a special file cannot be made: ${reason.toLowerCase()}`);
}
