// Replacing a file's content so that a reader, a failure or a kill finds either the old or the new: see `drafts.ts`.

import type { BigIntStats } from "node:fs";
import { codeOf, systemError } from "../../core/errors/system-errors.ts";
import { folderName, joinNames } from "../../core/text/paths.ts";
import type { FileSystem, OpenFile } from "../../platform/host.ts";
import { fileFlags } from "../../platform/node.ts";
import { setMode, setOwner } from "../permissions.ts";
import { Draft } from "./drafts.ts";
import { overwriteFromFile, overwriteWith, writeDirectly } from "./in-place.ts";

const MAX_LINKS = 40;
/** Their files are open descriptors or settings of the kernel. */
const KERNEL_FOLDERS = /^\/(?:dev\/fd|proc|sys)(?:\/|$)/;
/** The errors for a file that cannot be replaced but may be writable: a mount point, or one in a read-only folder. */
const IRREPLACEABLE = ["EBUSY", "EXDEV", "EROFS", "EACCES", "EPERM"];

/**
 * The file that writing to a path would replace, at the end of any links, whether or not it exists. It is undefined for
 * what is written to and never replaced: a device, a named pipe, or a file of the kernel's.
 */
export function replaceableFile(fs: FileSystem, path: string): string | undefined {
  if (path === "") throw systemError("ENOENT");
  for (let links = 0; links < MAX_LINKS; links++) {
    const stats = fs.tryLstat(path);
    if (stats?.isDirectory()) throw systemError("EISDIR");
    if (path.endsWith("/")) throw systemError("ENOTDIR");
    if (!stats) return path;
    if (isKernelFolder(fs, folderName(path))) return undefined;
    if (!stats.isSymbolicLink()) return stats.isFile() ? path : undefined;
    const target = fs.readLink(path);
    path = target.startsWith("/") ? target : joinNames(folderName(path), target);
  }
  throw systemError("ELOOP");
}

function isKernelFolder(fs: FileSystem, folder: string): boolean {
  try {
    return KERNEL_FOLDERS.test(fs.realPath(folder));
  } catch {
    // We may not search a folder above it, which is never so for the kernel's.
    return false;
  }
}

/** A file's next content. Fill it, through `file` or `draft.path`, and then commit or discard it. */
export class Replacement {
  private isOpen = true;

  /**
   * Starts replacing a `replaceableFile`. It returns undefined if the file is writable and its folder is not.
   *
   * An existing file keeps its owner and mode, since a private file must not become a public one. A new one gets `mode`
   * less the umask, and with `resetsMode` so does any.
   */
  static start(fs: FileSystem, target: string, mode: number = 0o666, resetsMode?: boolean): Replacement | undefined {
    const existing = fs.tryStat(target);
    if (existing) fs.access(target, fileFlags.W_OK);
    const kept = resetsMode ? undefined : existing;
    const draft = new Draft(fs, target);
    try {
      const file = fs.open(draft.path, fileFlags.O_WRONLY | fileFlags.O_CREAT | fileFlags.O_EXCL, kept ? 0o600 : mode);
      return new Replacement(fs, target, existing, draft, file, Number((kept ?? file.stat()).mode));
    } catch (error) {
      draft.discard();
      if (!existing || !IRREPLACEABLE.includes(codeOf(error)!)) throw error;
    }
  }

  private constructor(
    private readonly fs: FileSystem,
    private readonly target: string,
    readonly existing: BigIntStats | undefined,
    readonly draft: Draft,
    readonly file: OpenFile,
    private readonly mode: number,
  ) {}

  commit(): void {
    const { fs, existing, draft } = this;
    try {
      // Without this a power cut could leave an empty file in place of a good one.
      if (existing) this.file.sync();
      // A network file system may report a full disk only now.
      this.close();
      if (existing) setOwner(fs, draft.path, existing);
      setMode(fs, draft.path, this.mode);
      this.renameOrOverwrite();
    } finally {
      this.discard();
    }
  }

  /** Does nothing after a commit. */
  discard(): void {
    this.draft.discard();
    this.close();
  }

  private renameOrOverwrite(): void {
    const { fs, draft } = this;
    try {
      draft.commit();
    } catch (error) {
      if (!this.existing || !IRREPLACEABLE.includes(codeOf(error)!)) throw error;
      setMode(fs, draft.path, 0o600);
      overwriteFromFile(fs, this.target, draft.path);
    }
  }

  private close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.file.close();
  }
}

/** New content that is ready to take its place. */
export type Prepared = Pick<Replacement, "commit" | "discard">;

/**
 * Does the part of writing a file that needs disk space, so that several files can be replaced together or not at all.
 * It follows links. An existing file keeps its mode, unless `mode` is given.
 */
export function prepareReplacement(fs: FileSystem, path: string, content: Uint8Array, mode?: number): Prepared {
  const target = replaceableFile(fs, path);
  const truncating = fileFlags.O_WRONLY | fileFlags.O_CREAT | fileFlags.O_TRUNC;
  if (target === undefined) return { commit: () => writeDirectly(fs, path, truncating, content), discard() {} };
  const replacement = Replacement.start(fs, target, mode, mode !== undefined);
  if (!replacement) return { commit: () => overwriteWith(fs, target, content), discard() {} };
  try {
    replacement.file.write(content);
    return replacement;
  } catch (error) {
    replacement.discard();
    throw error;
  }
}
