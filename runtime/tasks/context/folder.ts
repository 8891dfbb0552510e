// A folder that a task works in. It is the folder itself, not its name: after `mv ../w ../old; mkdir ../w` a shell is
// still in the old one, and so is a script.
//
// A process has only one working folder, so each of these keeps a descriptor instead. Linux lets a path go through a
// descriptor. Elsewhere the name is used, once it has been checked that it still leads to the same folder.

import type { BigIntStats } from "node:fs";
import { followedStats, isSameFile, realPath, systemPath } from "../../files/stats.ts";
import { fs, systemError } from "../../platform/node.ts";

/** Linux's flag for a descriptor that needs no right to read the folder. Node has no name for it. */
const O_PATH = 0o10000000;

export class Folder {
  private readonly identity: BigIntStats;
  private holders = 0;
  private fd: number | undefined;
  /** A path through `fd`. */
  private link: string | undefined;

  /** `route` is a path to the folder, which must be one that can be entered. Otherwise it throws the system's error. */
  constructor(
    route: string,
    private lastName: string = realPath(route),
  ) {
    this.identity = fs.statSync(systemPath(route), { bigint: true });
    if (!this.identity.isDirectory()) throw systemError("ENOTDIR");
  }

  /** Its absolute path now; or the last that it had, if it has been removed or cannot be followed. */
  get name(): string {
    try {
      if (this.link && !this.isAt(this.lastName)) this.lastName = realPath(this.link);
    } catch {
      // It has been removed.
    }
    return this.lastName;
  }

  /** A path that leads to this folder and to no other, for this process and its children. It throws if none does. */
  get route(): string {
    if (this.link) return this.link;
    if (this.isAt(this.lastName)) return this.lastName;
    throw systemError("ENOENT", `the working folder ${this.lastName} has been moved or removed`);
  }

  is(stats: BigIntStats | undefined): boolean {
    return isSameFile(stats, this.identity);
  }

  /** Keeps track of the folder until `release`. The descriptor must not outlast its use: it would block an unmount. */
  hold(route: string = this.lastName): void {
    if (this.holders++ > 0 || !this.isAt(route)) return;
    try {
      this.fd = fs.openSync(systemPath(route), process.platform === "linux" ? O_PATH : "r");
      // A child has descriptors of its own by the time that it changes folder, so `self` would not do.
      const link = `/proc/${fs.readlinkSync("/proc/self")}/fd/${this.fd}`;
      if (this.isAt(link)) this.link = link;
    } catch {
      // There is no /proc, or no descriptor to spare. The name serves instead.
    }
  }

  release(): void {
    if (--this.holders > 0 || this.fd === undefined) return;
    this.lastName = this.name;
    fs.closeSync(this.fd);
    this.fd = this.link = undefined;
  }

  private isAt(path: string): boolean {
    return this.is(followedStats(path));
  }
}
