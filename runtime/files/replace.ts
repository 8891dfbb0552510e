// Replacing a file so that a reader, a failure or a kill finds either the old content or the new. The new content is
// made under another name in the same folder, and renamed.

import type { Stats } from "node:fs";
import { codeOf, fs, systemError } from "../node.ts";
import { folderName, joinNames } from "./names.ts";

const MOST_LINKS = 40;

/** The file at the end of a chain of links, whether or not it exists. */
export function followLinks(file: string): string {
  for (let links = 0; links < MOST_LINKS; links++) {
    if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
    const target = fs.readlinkSync(file);
    file = target.startsWith("/") ? target : joinNames(folderName(file), target);
  }
  throw systemError("ELOOP");
}

/** A device, a named pipe, an open descriptor or a setting of the kernel is written to, never replaced. */
export function isReplaceable(path: string, stats: Stats): boolean {
  return stats.isFile() && !/^\/(?:dev\/fd\/|dev\/std(?:in|out|err)$|proc\/|sys\/)/.test(path);
}

/** An unused name in the same folder, and so on the same file system. */
export function draftNameFor(file: string): string {
  return joinNames(folderName(file), `.deli-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

/** Gives a draft the owner of the file that it replaces, where we are allowed to, and then `mode`. */
export function inherit(draft: string, owner: Stats | undefined, mode: number): void {
  try {
    if (owner) fs.chownSync(draft, owner.uid, owner.gid);
  } catch {
    // Only root can give a file away.
  }
  try {
    fs.chmodSync(draft, mode & 0o7777);
  } catch (error) {
    // Some file systems have no modes.
    if (codeOf(error) !== "EPERM" && codeOf(error) !== "ENOTSUP") throw error;
  }
}

/** New content that is ready to take its place. */
export interface Replacement {
  commit(): void;
  /** Does nothing after a commit. */
  discard(): void;
}

/** Does all of `replaceFile` that takes room, so that several files can be replaced together or not at all. */
export function prepareReplacement(path: string, content: string | Uint8Array, mode?: number): Replacement {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  if (existing?.isDirectory()) throw systemError("EISDIR");
  if (existing && !isReplaceable(path, existing))
    return { commit: () => fs.writeFileSync(path, content), discard() {} };
  const file = followLinks(path);
  if (existing) fs.accessSync(file, fs.constants.W_OK);
  const keptMode = mode === undefined ? existing?.mode : undefined;
  const draft = draftNameFor(file);
  const discard = (): void => fs.rmSync(draft, { force: true });
  const fd = fs.openSync(draft, "wx", mode ?? (existing ? 0o600 : 0o666));
  try {
    try {
      fs.writeFileSync(fd, content);
      // Without this a power cut could leave an empty file in place of a good one.
      if (existing) fs.fdatasyncSync(fd);
    } finally {
      fs.closeSync(fd);
    }
    if (keptMode !== undefined) inherit(draft, existing, keptMode);
  } catch (error) {
    discard();
    throw error;
  }
  return { commit: () => fs.renameSync(draft, file), discard };
}

/** Creates or replaces a file, following links. An existing file keeps its mode, unless `mode` is given. */
export function replaceFile(path: string, content: string | Uint8Array, mode?: number): void {
  const replacement = prepareReplacement(path, content, mode);
  try {
    replacement.commit();
  } catch (error) {
    replacement.discard();
    throw error;
  }
}
