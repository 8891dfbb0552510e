// A file system in memory. It has files and folders, but no links, owners or permissions.

import { constants, type BigIntStats } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { systemError } from "../../runtime/core/errors/system-errors.ts";
import type { Host, OpenFile } from "../../runtime/platform/host.ts";
import { notImitated, type Recorder } from "./recorder.ts";

let lastInode = 0n;

/** A file or a folder, whatever its name is. */
export class MemoryFile {
  content = Buffer.alloc(0);
  private readonly inode = ++lastInode;

  constructor(readonly isFolder: boolean = false) {}

  /** Only those of the fields that the runtime needs for reading and writing. */
  stat(): BigIntStats {
    return {
      dev: 0n,
      ino: this.inode,
      mode: BigInt(this.isFolder ? constants.S_IFDIR | 0o755 : constants.S_IFREG | 0o644),
      size: BigInt(this.content.length),
      isFile: () => !this.isFolder,
      isDirectory: () => this.isFolder,
      isSymbolicLink: () => false,
      isFIFO: () => false,
    } as BigIntStats;
  }
}

/** Reads from the file's start, and writes at its end. */
export class MemoryDescriptor implements OpenFile {
  readonly fd = -1;
  readonly kind = "file";
  private offset = 0;

  constructor(
    private readonly file: MemoryFile,
    readonly name: string,
    private readonly record: Recorder,
  ) {}

  read(buffer: Uint8Array, position?: number): number {
    const bytes = this.file.content.subarray(position ?? this.offset).subarray(0, buffer.length);
    buffer.set(bytes);
    if (position === undefined) this.offset += bytes.length;
    if (bytes.length > 0) this.record(`read ${this.name}`);
    return bytes.length;
  }

  write(bytes: Uint8Array): void {
    this.record(`write ${this.name} ${JSON.stringify(Buffer.from(bytes).toString())}`);
    this.file.content = Buffer.concat([this.file.content, bytes]);
  }

  truncate(size: number): void {
    this.record(`truncate ${this.name}`);
    this.file.content = this.file.content.subarray(0, size);
  }

  stat(): BigIntStats {
    return this.file.stat();
  }

  sync(): void {}

  async syncInBackground(): Promise<void> {}

  close(): void {}
}

export function memoryFiles(folders: string[], record: Recorder): Host["files"] {
  /** By absolute path, without `.` and `..`. */
  const entries = new Map(folders.map((path) => [path, new MemoryFile(true)]));

  const realPath = (path: string): string => resolve("/", path);
  const tryStat = (path: string) => entries.get(realPath(path))?.stat();
  const stat = (path: string) => find(path).stat();

  function find(path: string): MemoryFile {
    const file = entries.get(realPath(path));
    if (!file) throw systemError("ENOENT");
    return file;
  }

  function add(path: string, file: MemoryFile): void {
    if (!find(dirname(path)).isFolder) throw systemError("ENOTDIR");
    entries.set(realPath(path), file);
  }

  function remove(path: string): void {
    if (!entries.delete(realPath(path))) throw systemError("ENOENT");
    record(`remove ${path}`);
  }

  return {
    stat,
    lstat: stat,
    tryStat,
    tryLstat: tryStat,
    access: (path) => void find(path),
    realPath,
    pinFolder: () => ({ path: undefined, release() {} }),

    readFolder(folder) {
      const inside = [...entries].filter(([path]) => dirname(path) === realPath(folder));
      return inside.map(([path, file]) => ({ ...file.stat(), name: basename(path) }));
    },

    readFile(path) {
      const { content } = find(path);
      record(`read ${path}`);
      return content;
    },

    open(path, flags) {
      if (flags & constants.O_CREAT && !tryStat(path)) {
        add(path, new MemoryFile());
        record(`create ${path}`);
      }
      const descriptor = new MemoryDescriptor(find(path), path, record);
      if (flags & constants.O_TRUNC && stat(path).size > 0) descriptor.truncate(0);
      return descriptor;
    },

    rename(from, to) {
      const file = find(from);
      add(to, file);
      entries.delete(realPath(from));
      record(`rename ${from} to ${to}`);
    },

    makeFolder(path) {
      if (tryStat(path)) throw systemError("EEXIST");
      add(path, new MemoryFile(true));
      record(`create folder ${path}`);
    },

    unlink: remove,
    removeFolder: remove,
    chmod: (path, mode) => record(`chmod ${path} ${mode.toString(8)}`),

    ...notImitated("readLink", "link", "symlink", "lchown", "openNamedPipe"),
    ...notImitated("copyTimes", "copyFile", "copyFileInBackground", "copySpecialFile"),
  };
}
