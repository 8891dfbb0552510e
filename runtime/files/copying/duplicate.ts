// Making a whole copy of a file or a tree as a draft, and only then renaming it into place.

import type { BigIntStats } from "node:fs";
import { Cancellation, Failure } from "../../core/errors/errors.ts";
import { withEntryName } from "../../core/errors/system-errors.ts";
import type { FileSystem, OpenFile } from "../../platform/host.ts";
import { fileFlags } from "../../platform/node.ts";
import { processUmask } from "../../platform/system/machine.ts";
import { hostCopier } from "../../tasks/host.ts";
import { wait } from "../../tasks/scheduler.ts";
import { expectDelay, shouldYield, yieldNow } from "../../tasks/yielding.ts";
import { allowEntries, setMode, setOwner } from "../permissions.ts";
import { Draft } from "../replacing/drafts.ts";
import { directPath, isSameFile } from "../stats.ts";
import { inside, ownSubfolderError, type Location, type Source } from "./transfer.ts";

/** Handing a file to another thread takes longer than copying one of this size. */
const MAX_BLOCKING_COPY = 65_536;
/** The system copies a file faster than we do, but cannot be interrupted. */
const MAX_UNINTERRUPTIBLE_COPY = 268_435_456;
const SET_GROUP_ID = 0o2000;
const STICKY = 0o1000;

/** With `preserves`, times, owners and hard links are kept, as a rename would keep them. */
export async function duplicate(fs: FileSystem, source: Source, target: Location, preserves: boolean): Promise<void> {
  const destination = directPath(fs, target.path);
  const draft = new Draft(fs, destination);
  try {
    // The copy is made inside a private folder, since its parts get their modes only afterwards.
    fs.makeFolder(draft.path, 0o700);
    allowEntries(fs, draft.path);
    const copy = `${draft.path}/copy`;
    const copier = new Copier(fs, preserves, fs.lstat(draft.path));
    await copier.create(source, copy);
    if (preserves && source.stats.isFile()) await syncPathToDisk(fs, copy);
    // A read-only folder cannot be moved to another parent, so a folder gets its mode after the rename.
    if (!source.stats.isDirectory()) copier.copyMetadata(source.stats, copy);
    fs.rename(copy, destination);
    if (source.stats.isDirectory()) copier.copyMetadata(source.stats, destination);
  } finally {
    draft.discard();
  }
}

/** Calls `visit` on each entry of a folder, in turn. An error names the entry. */
export async function forEachEntry(
  fs: FileSystem,
  folder: Location,
  visit: (entry: Source, name: string) => Promise<void>,
): Promise<void> {
  for (const { name } of fs.readFolder(folder.path)) {
    const entry = inside(folder, name);
    expectDelay();
    if (shouldYield()) await yieldNow();
    try {
      await visit({ ...entry, stats: fs.lstat(entry.path) }, name);
    } catch (error) {
      throw error instanceof Cancellation || error instanceof Failure ? error : withEntryName(entry.shown, error);
    }
  }
}

class Copier {
  /** The first copy of each file that has several hard links. */
  private readonly firstCopies = new Map<string, string>();
  private readonly umask = processUmask();

  constructor(
    private readonly fs: FileSystem,
    private readonly preserves: boolean,
    private readonly draftFolder: BigIntStats,
  ) {}

  async create(source: Source, copy: string): Promise<void> {
    const { fs } = this;
    const { stats, path } = source;
    if (stats.isDirectory()) return this.createFolder(source, copy);
    if (this.linkToFirstCopy(stats, copy)) return;
    if (stats.isSymbolicLink()) return fs.symlink(fs.readLink(path), copy);
    if (!stats.isFile()) return hostCopier().copySpecialFile(path, copy);
    await copyContent(fs, source, copy);
  }

  copyMetadata(stats: BigIntStats, copy: string): void {
    const { fs, preserves } = this;
    const mode = Number(stats.mode);
    const keptOwner = preserves && setOwner(fs, copy, stats);
    if (preserves) hostCopier().copyTimes(stats, copy);
    if (stats.isSymbolicLink()) return;
    // A copy that belongs to us must not keep set-user-id or set-group-id.
    if (preserves) return setMode(fs, copy, keptOwner || stats.isDirectory() ? mode : mode & 0o1777);
    const inherited = stats.isDirectory() ? (mode & STICKY) | (Number(this.draftFolder.mode) & SET_GROUP_ID) : 0;
    setMode(fs, copy, (mode & 0o777 & ~this.umask) | inherited);
  }

  private async createFolder(source: Source, copy: string): Promise<void> {
    // A mount can lead into the folder by a path that does not go through it.
    if (isSameFile(source.stats, this.draftFolder)) throw ownSubfolderError();
    this.fs.makeFolder(copy, 0o700);
    if (this.umask & 0o700) allowEntries(this.fs, copy);
    await forEachEntry(this.fs, source, async (entry, name) => {
      await this.create(entry, `${copy}/${name}`);
      this.copyMetadata(entry.stats, `${copy}/${name}`);
    });
  }

  private linkToFirstCopy({ dev, ino, nlink }: BigIntStats, copy: string): boolean {
    if (!this.preserves || nlink === 1n) return false;
    const first = this.firstCopies.get(`${dev}:${ino}`);
    try {
      if (first === undefined) this.firstCopies.set(`${dev}:${ino}`, copy);
      else this.fs.link(first, copy);
      return first !== undefined;
    } catch {
      // The file system has no hard links, so it gets two files.
      return false;
    }
  }
}

/** Fills a draft, which it creates if need be. */
export async function copyContent(fs: FileSystem, { path, stats: { size } }: Source, draft: string): Promise<void> {
  // The files of /proc have content although their size is 0, so those are streamed.
  if (size > 0 && size <= MAX_BLOCKING_COPY) return hostCopier().copyFile(path, draft);
  if (size > 0 && size <= MAX_UNINTERRUPTIBLE_COPY)
    return waitUninterrupted(hostCopier().copyFileInBackground(path, draft));
  const abort = new AbortController();
  const copying = hostCopier().copyFileInBackground(path, draft, abort.signal);
  await wait(copying, () => (abort.abort(), copying));
}

/** Without this a power cut could leave an empty file, with the good one gone. */
export function syncToDisk(file: OpenFile): Promise<void> {
  return waitUninterrupted(file.syncInBackground());
}

async function syncPathToDisk(fs: FileSystem, path: string): Promise<void> {
  setMode(fs, path, 0o600);
  const file = fs.open(path, fileFlags.O_RDONLY);
  await syncToDisk(file).finally(() => file.close());
}

/** Waits for work that cannot be cancelled. A task that is cancelled meanwhile unwinds only after it. */
function waitUninterrupted(work: Promise<void>): Promise<void> {
  return wait(work, () => work);
}
