// Modes, owners, and what they allow.

import type { BigIntStats } from "node:fs";
import { codeOf } from "../core/errors/system-errors.ts";
import type { FileSystem } from "../platform/host.ts";
import { currentUser } from "../platform/system/machine.ts";
import { hostFiles } from "../tasks/host.ts";

const CLASS_BITS: Record<string, number> = { u: 0o4700, g: 0o2070, o: 0o1007, a: 0o7777 };
const RIGHT_BITS: Record<string, number> = { r: 0o444, w: 0o222, x: 0o111, s: 0o6000, t: 0o1000 };

/** What one clause of chmod(1), such as `ug+x`, does to a mode; undefined if it is no clause. */
export function parseModeClause(clause: string): ((mode: number, isFolder: boolean) => number) | undefined {
  const [, classes, operator, rights] = /^([ugoa]*)([-+=])([rwxXst]*)$/.exec(clause) ?? [];
  if (!operator) return undefined;
  const union = (letters: string, bits: Record<string, number>): number =>
    Array.from(letters).reduce((all, letter) => all | (bits[letter] ?? 0), 0);
  const mask = union(classes || "a", CLASS_BITS);
  return (mode, isFolder) => {
    const searchable = isFolder || (mode & 0o111) !== 0;
    const bits = mask & union(searchable ? rights.replaceAll("X", "x") : rights, RIGHT_BITS);
    return (operator === "+" ? mode | bits : operator === "-" ? mode & ~bits : (mode & ~mask) | bits) & 0o7777;
  };
}

/** Whether the mode alone gives this user a right: 4 to read, 2 to write, 1 to execute. */
export function modeAllows(stats: BigIntStats, right: number): boolean {
  const mode = Number(stats.mode);
  const user = process.geteuid!();
  if (user === 0) return right !== 1 || stats.isDirectory() || (mode & 0o111) !== 0;
  const shift = Number(stats.uid) === user ? 6 : process.getgroups!().includes(Number(stats.gid)) ? 3 : 0;
  return ((mode >> shift) & right) !== 0;
}

/** The name of a user or group, or else its number. */
export function accountName(kind: "passwd" | "group", id: number): string {
  try {
    const own = kind === "passwd" && id === process.geteuid!();
    if (own) return currentUser().username;
    const entries = hostFiles().readFile(`/etc/${kind}`).toString().split("\n");
    return entries.map((line) => line.split(":")).find((fields) => fields[2] === String(id))?.[0] ?? String(id);
  } catch {
    return String(id);
  }
}

/** Gives a file or a link the owner and group of `model`, as far as we may. Returns whether it has both. */
export function setOwner(fs: FileSystem, path: string, model: BigIntStats): boolean {
  const change = (user: number): boolean => {
    try {
      fs.lchown(path, user, Number(model.gid));
      return true;
    } catch {
      return false;
    }
  };
  if (change(Number(model.uid))) return true;
  // Only root can give a file away, but its owner can choose among their own groups.
  change(-1);
  return false;
}

export function setMode(fs: FileSystem, path: string, mode: number): void {
  try {
    fs.chmod(path, mode & 0o7777);
  } catch (error) {
    // Some file systems have no modes.
    if (codeOf(error) !== "EPERM" && codeOf(error) !== "ENOTSUP") throw error;
  }
}

/** Lets us fill a folder that we have just made, which a umask such as 177 would not. */
export function allowEntries(fs: FileSystem, folder: string): void {
  const mode = Number(fs.stat(folder).mode);
  if ((mode & 0o700) !== 0o700) setMode(fs, folder, mode | 0o700);
}
