// The folder of the compile and bytecode caches. It is private and bounded, and its files are written atomically.

import { fs } from "../../../runtime/platform/node.ts";
import { makeFolder, nearestExisting } from "../system/files.ts";

const MAX_ENTRIES = 500;
export const MAX_BYTES = 64 * 1024 * 1024;

/** FNV-1a. It only has to spread names, and to notice a damaged file. */
export function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) value = Math.imul(value ^ text.charCodeAt(index), 0x01000193);
  return (value >>> 0).toString(16).padStart(8, "0");
}

export function cacheFolder(): string | undefined {
  const { XDG_CACHE_HOME: base, HOME: home } = process.env;
  return base?.startsWith("/") ? `${base}/deli` : home?.startsWith("/") ? `${home}/.cache/deli` : undefined;
}

/** What is in the cache gets run, so no other user may have access to it. */
export function isPrivate(folder: string): boolean {
  const { uid, mode } = fs.statSync(folder);
  return uid === process.geteuid!() && (mode & 0o077) === 0;
}

/** `sudo` may keep the user's HOME. A private folder of root's there would lock the user out of it for good. */
function isRootInUserHome(folder: string): boolean {
  return process.geteuid!() === 0 && fs.statSync(nearestExisting(folder)).uid !== 0;
}

/** Creates the folder if necessary, and returns whether entries may be written to it. */
export function prepareFolder(folder: string): boolean {
  if (isRootInUserHome(folder)) return false;
  makeFolder(folder, 0o700);
  return isPrivate(folder);
}

/**
 * There is no `fsync`, since the reader of an entry checks that it is complete. A temporary file that a killed process
 * leaves behind is evicted like an entry.
 */
export function writeEntry(file: string, content: string | Uint8Array): void {
  const temporary = `${file}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  try {
    fs.writeFileSync(temporary, content, { mode: 0o600, flag: "wx" });
    fs.renameSync(temporary, file);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/** Removes files until the folder is within both limits. */
export function evictOldest(folder: string): void {
  const files = fs.readdirSync(folder).flatMap((name) => {
    const stats = fs.statSync(`${folder}/${name}`, { throwIfNoEntry: false });
    return stats?.isFile() ? [{ name, size: stats.size, time: stats.mtimeMs }] : [];
  });
  let bytes = 0;
  for (const [index, { name, size }] of files.sort((one, other) => other.time - one.time).entries()) {
    bytes += size;
    if (index >= MAX_ENTRIES || bytes > MAX_BYTES) fs.rmSync(`${folder}/${name}`, { force: true });
  }
}
