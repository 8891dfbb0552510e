// The real file system, through Node's `fs`.

import { systemError } from "../../core/errors/system-errors.ts";
import { decodeLossless, encodeLossless, hasRawBytes } from "../../core/text/raw-bytes.ts";
import type { Cancellable, Descriptor, FileSystem, FolderEntry, OpenFile } from "../host.ts";
import { fs } from "../node.ts";
import { readAtMost, SystemDescriptor } from "./descriptors.ts";

/** Linux's flag for a descriptor that needs no right to read the folder. Node has no name for it. */
const O_PATH = 0o10000000;

/** Node takes a path that is not UTF-8 only as a Buffer. */
export function raw(path: string): string | Buffer {
  return hasRawBytes(path) ? encodeLossless(path) : path;
}

export const realFiles: FileSystem = {
  stat: (path) => fs.statSync(raw(path), { bigint: true }),
  lstat: (path) => fs.lstatSync(raw(path), { bigint: true }),
  tryStat: (path) => fs.statSync(raw(path), { bigint: true, throwIfNoEntry: false }),
  tryLstat: (path) => fs.lstatSync(raw(path), { bigint: true, throwIfNoEntry: false }),
  access: (path, mode) => fs.accessSync(raw(path), mode),
  readFolder,
  readLink: (path) => decodeLossless(fs.readlinkSync(raw(path), "buffer")),
  realPath,
  readFile,
  pinFolder,
  open: (path, flags, mode) => new SystemFile(fs.openSync(raw(path), flags, mode)),
  openNamedPipe,
  makeFolder: (path, mode) => fs.mkdirSync(raw(path), mode),
  removeFolder: (path) => fs.rmdirSync(raw(path)),
  unlink: (path) => fs.unlinkSync(raw(path)),
  rename: (from, to) => fs.renameSync(raw(from), raw(to)),
  link: (existing, path) => fs.linkSync(raw(existing), raw(path)),
  symlink: (target, path) => fs.symlinkSync(raw(target), raw(path)),
  chmod: (path, mode) => fs.chmodSync(raw(path), mode),
  lchown: (path, user, group) => fs.lchownSync(raw(path), user, group),
};

class SystemFile extends SystemDescriptor implements OpenFile {
  truncate(size: number): void {
    fs.ftruncateSync(this.fd, size);
  }

  sync(): void {
    fs.fdatasyncSync(this.fd);
  }

  syncInBackground(): Promise<void> {
    return new Promise((resolve, reject) => fs.fdatasync(this.fd, (error) => (error ? reject(error) : resolve())));
  }
}

function readFolder(path: string): FolderEntry[] {
  if (!hasRawBytes(path)) {
    const entries = fs.readdirSync(path, { withFileTypes: true });
    // Node puts U+FFFD for each byte that it cannot decode, and only then is the slower way needed.
    if (!entries.some(({ name }) => name.includes("\ufffd"))) return entries;
  }
  return fs.readdirSync(raw(path), "buffer").flatMap((bytes) => {
    const name = decodeLossless(bytes);
    const stats = realFiles.tryLstat(`${path}/${name}`);
    return stats ? { name, isDirectory: () => stats.isDirectory(), isSymbolicLink: () => stats.isSymbolicLink() } : [];
  });
}

function realPath(path: string): string {
  const real = fs.realpathSync.native(raw(path));
  return real.includes("\ufffd") ? decodeLossless(fs.realpathSync.native(raw(path), "buffer")) : real;
}

function readFile(path: string, maxBytes: number = Infinity): Buffer {
  const fd = fs.openSync(raw(path), "r");
  try {
    return readAtMost(fd, maxBytes);
  } finally {
    fs.closeSync(fd);
  }
}

function pinFolder(path: string): ReturnType<FileSystem["pinFolder"]> {
  const fd = fs.openSync(raw(path), process.platform === "linux" ? O_PATH : "r");
  const release = (): void => fs.closeSync(fd);
  try {
    // A child has descriptors of its own by the time that it changes folder, so `/proc/self` would not do.
    return { path: `/proc/${fs.readlinkSync("/proc/self")}/fd/${fd}`, release };
  } catch {
    return { path: undefined, release };
  }
}

function openNamedPipe(path: string, flags: number): Cancellable<Descriptor> {
  let otherEnd: number | undefined;
  let isOpening = true;
  const result = new Promise<Descriptor>((resolve, reject) => {
    fs.open(raw(path), flags, (error, fd) => {
      isOpening = false;
      if (otherEnd !== undefined) fs.closeSync(otherEnd);
      if (error) return reject(error);
      if (otherEnd === undefined) return resolve(new SystemDescriptor(fd));
      fs.closeSync(fd);
      reject(systemError("ECANCELED"));
    });
  });
  // The thread that is blocked in `open` would keep the process from ending. Opening the other end frees it.
  const cancel = (): void => {
    if (isOpening) otherEnd ??= fs.openSync(raw(path), fs.constants.O_RDWR | fs.constants.O_NONBLOCK);
  };
  return { result, cancel };
}
