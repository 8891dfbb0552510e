// System calls on paths that may hold raw bytes: see `raw-bytes.ts`. They throw the system's errors.

import type { BigIntStats, Dirent } from "node:fs";
import { codeOf, fs } from "../platform/node.ts";
import { decodeLossless, encodeLossless, hasRawBytes } from "../core/text/raw-bytes.ts";
import { baseName, folderName, joinNames } from "../core/text/paths.ts";

/** A path as Node's `fs` must be given it. */
export type SystemPath = string | Buffer;

export function systemPath(path: string): SystemPath {
  return hasRawBytes(path) ? encodeLossless(path) : path;
}

export function isMissing(error: unknown): boolean {
  return codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR";
}

/** What is at a path, following links; undefined if nothing is. */
export function statOf(path: string): BigIntStats | undefined {
  return fs.statSync(systemPath(path), { bigint: true, throwIfNoEntry: false });
}

/** As `statOf`, but also undefined for whatever keeps the path from being followed, such as a ring of links. */
export function followedStats(path: string): BigIntStats | undefined {
  try {
    return statOf(path);
  } catch {
    return undefined;
  }
}

/** What is at a path, which may be a link; undefined if nothing is. */
export function lstatOf(path: string): BigIntStats | undefined {
  return fs.lstatSync(systemPath(path), { bigint: true, throwIfNoEntry: false });
}

export function isSameFile(one: BigIntStats | undefined, other: BigIntStats | undefined): boolean {
  return one !== undefined && one.ino === other?.ino && one.dev === other.dev;
}

export function readLink(path: string): string {
  return decodeLossless(fs.readlinkSync(systemPath(path), "buffer"));
}

/** The absolute path without links. */
export function realPath(path: string): string {
  const real = fs.realpathSync.native(systemPath(path));
  return real.includes("\ufffd") ? decodeLossless(fs.realpathSync.native(systemPath(path), "buffer")) : real;
}

/** The same entry by the real path of its folder. The given path may go through something that is about to be removed. */
export function directPath(path: string): string {
  try {
    return joinNames(realPath(folderName(path)), baseName(path));
  } catch {
    // A folder above it is closed to us.
    return path;
  }
}

export type FolderEntry = Pick<Dirent, "name" | "isDirectory" | "isSymbolicLink">;

export function readFolder(path: string): FolderEntry[] {
  const folder = systemPath(path);
  if (typeof folder === "string") {
    const entries = fs.readdirSync(folder, { withFileTypes: true });
    // Node has put this character for each byte that it could not decode.
    if (!entries.some(({ name }) => name.includes("\ufffd"))) return entries;
  }
  return fs.readdirSync(folder, "buffer").flatMap((bytes) => {
    const name = decodeLossless(bytes);
    const stats = lstatOf(`${path}/${name}`);
    return stats ? { name, isDirectory: () => stats.isDirectory(), isSymbolicLink: () => stats.isSymbolicLink() } : [];
  });
}
