// Where the caches are kept: a private folder of bounded size, whose files are replaced whole.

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

/** What is in the cache gets run, so nobody else may be able to put it there. */
export function isPrivate(folder: string): boolean {
  const { uid, mode } = fs.statSync(folder);
  return uid === process.geteuid!() && (mode & 0o077) === 0;
}

/** `sudo` may keep the user's HOME. A private folder of root's there would lock the user out of it for good. */
function isRootVisiting(folder: string): boolean {
  return process.geteuid!() === 0 && fs.statSync(nearestExisting(folder)).uid !== 0;
}

/** Makes the folder if need be, and says whether entries may be put in it. */
export function prepareFolder(folder: string): boolean {
  if (isRootVisiting(folder)) return false;
  makeFolder(folder, 0o700);
  return isPrivate(folder);
}

/**
 * Unlike an output, an entry is not worth waiting for the disk: its reader checks that it arrived whole. A draft that a
 * kill leaves is trimmed like an entry.
 */
export function store(file: string, content: string | Uint8Array): void {
  const draft = `${file}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  try {
    fs.writeFileSync(draft, content, { mode: 0o600, flag: "wx" });
    fs.renameSync(draft, file);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}

/** Removes the oldest files, past the limits. */
export function trim(folder: string): void {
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
