// Replacing a file's content so that a reader, a failure or a kill finds either the old or the new: see `drafts.ts`.

import type { BigIntStats } from "node:fs";
import { codeOf, fs, systemError } from "../../platform/node.ts";
import { commitDraft, discardDraft, newDraft } from "./drafts.ts";
import { overwriteFromFile, overwriteWith } from "./in-place.ts";
import { folderName, joinNames } from "../../core/text/paths.ts";
import { setMode, setOwner } from "../permissions.ts";
import { lstatOf, readLink, realPath, statOf, systemPath } from "../stats.ts";

const MAX_LINKS = 40;
/** Their files are open descriptors or settings of the kernel. */
const KERNEL_FOLDERS = /^\/(?:dev\/fd|proc|sys)(?:\/|$)/;
/** How the system refuses to replace a file that may still be writable: a mount point, or one in a closed folder. */
const IRREPLACEABLE = ["EBUSY", "EXDEV", "EROFS", "EACCES", "EPERM"];

/**
 * The file that writing to a path would replace, at the end of any links, whether or not it exists. It is undefined for
 * what is written to and never replaced: a device, a named pipe, or a file of the kernel's.
 */
export function replaceableFile(path: string): string | undefined {
  if (path === "") throw systemError("ENOENT");
  for (let links = 0; links < MAX_LINKS; links++) {
    const stats = lstatOf(path);
    if (stats?.isDirectory()) throw systemError("EISDIR");
    if (path.endsWith("/")) throw systemError("ENOTDIR");
    if (!stats) return path;
    if (isKernelFolder(folderName(path))) return undefined;
    if (!stats.isSymbolicLink()) return stats.isFile() ? path : undefined;
    const target = readLink(path);
    path = target.startsWith("/") ? target : joinNames(folderName(path), target);
  }
  throw systemError("ELOOP");
}

function isKernelFolder(folder: string): boolean {
  try {
    return KERNEL_FOLDERS.test(realPath(folder));
  } catch {
    // A folder above it is closed to us, and none of the kernel's is.
    return false;
  }
}

/** A draft of a file's next content. Fill it, through `fd` or `path`, and then commit or discard it. */
export class Replacement {
  private isOpen = true;

  /**
   * Starts replacing what `replaceableFile` has given. It gives undefined if the file is writable and its folder is not.
   *
   * A file that is there keeps its owner and mode, since a private file must not become a public one. A new one gets
   * `mode` less the umask, and with `resetsMode` so does any.
   */
  static start(file: string, mode: number = 0o666, resetsMode: boolean = false): Replacement | undefined {
    const existing = statOf(file);
    if (existing) fs.accessSync(systemPath(file), fs.constants.W_OK);
    const kept = resetsMode ? undefined : existing;
    const path = newDraft(file);
    try {
      const fd = fs.openSync(systemPath(path), "wx", kept ? 0o600 : mode);
      return new Replacement(file, existing, path, fd, kept ? Number(kept.mode) : fs.fstatSync(fd).mode);
    } catch (error) {
      discardDraft(path);
      if (!existing || !IRREPLACEABLE.includes(codeOf(error)!)) throw error;
    }
  }

  private constructor(
    private readonly file: string,
    readonly existing: BigIntStats | undefined,
    readonly path: string,
    readonly fd: number,
    private readonly mode: number,
  ) {}

  commit(): void {
    const { existing, path } = this;
    try {
      // Without this a power cut could leave an empty file in place of a good one.
      if (existing) fs.fdatasyncSync(this.fd);
      // A network file system may report a full disk only now.
      this.close();
      if (existing) setOwner(path, existing);
      setMode(path, this.mode);
      this.renameOrOverwrite();
    } finally {
      this.discard();
    }
  }

  /** Does nothing after a commit. */
  discard(): void {
    discardDraft(this.path);
    this.close();
  }

  private renameOrOverwrite(): void {
    try {
      commitDraft(this.path, this.file);
    } catch (error) {
      if (!this.existing || !IRREPLACEABLE.includes(codeOf(error)!)) throw error;
      setMode(this.path, 0o600);
      overwriteFromFile(this.file, this.path);
    }
  }

  private close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    fs.closeSync(this.fd);
  }
}

/** New content that is ready to take its place. */
export type Prepared = Pick<Replacement, "commit" | "discard">;

/**
 * Does all of creating or replacing a file that takes room, so that several files can be replaced together or not at
 * all. It follows links. An existing file keeps its mode, unless `mode` is given.
 */
export function prepareReplacement(path: string, content: Uint8Array, mode?: number): Prepared {
  const file = replaceableFile(path);
  if (file === undefined) return { commit: () => fs.writeFileSync(systemPath(path), content), discard() {} };
  const replacement = Replacement.start(file, mode, mode !== undefined);
  if (!replacement) return { commit: () => overwriteWith(file, content), discard() {} };
  try {
    fs.writeFileSync(replacement.fd, content);
    return replacement;
  } catch (error) {
    replacement.discard();
    throw error;
  }
}
