// A folder that a task works in. It is the folder itself, not its name: after `mv ../w ../old; mkdir ../w` a shell is
// still in the old one, and so is a script.
//
// A process has only one working folder, so each of these pins its own with a descriptor. Linux has a path that goes
// through a descriptor. Elsewhere the name is used, after a check that it still leads to the same folder.

import type { BigIntStats } from "node:fs";
import { systemError } from "../../core/errors/system-errors.ts";
import { isSameFile, statQuietly } from "../../files/stats.ts";
import type { FileSystem } from "../../platform/host.ts";

export class Folder {
  private readonly identity: BigIntStats;
  private holders = 0;
  private pin: ReturnType<FileSystem["pinFolder"]> | undefined;
  /** The pin's path, if that works. */
  private pinnedPath: string | undefined;

  /** Throws the system's error unless `path` leads to a folder. */
  constructor(
    private readonly fs: FileSystem,
    path: string,
    private lastName: string = fs.realPath(path),
  ) {
    this.identity = fs.stat(path);
    if (!this.identity.isDirectory()) throw systemError("ENOTDIR");
  }

  /** Its absolute path now; or the last that it had, if it has been removed or cannot be followed. */
  get name(): string {
    try {
      if (this.pinnedPath && !this.isAt(this.lastName)) this.lastName = this.fs.realPath(this.pinnedPath);
    } catch {
      // It has been removed.
    }
    return this.lastName;
  }

  /** A path that leads to this folder and to no other, for this process and its children. It throws if none does. */
  get systemPath(): string {
    if (this.pinnedPath) return this.pinnedPath;
    if (this.isAt(this.lastName)) return this.lastName;
    throw systemError("ENOENT", `the working folder ${this.lastName} has been moved or removed`);
  }

  is(stats: BigIntStats | undefined): boolean {
    return isSameFile(stats, this.identity);
  }

  /** Pins the folder until `release`. A pin must not outlast its use, since it would block an unmount. */
  hold(path: string = this.lastName): void {
    if (this.holders++ > 0 || !this.isAt(path)) return;
    try {
      this.pin = this.fs.pinFolder(path);
      if (this.pin.path && this.isAt(this.pin.path)) this.pinnedPath = this.pin.path;
    } catch {
      // There is no descriptor to spare, so the name has to serve.
    }
  }

  release(): void {
    if (--this.holders > 0 || !this.pin) return;
    this.lastName = this.name;
    this.pin.release();
    this.pin = this.pinnedPath = undefined;
  }

  private isAt(path: string): boolean {
    return this.is(statQuietly(this.fs, path));
  }
}
