// Writing a file that cannot be replaced, such as the /etc/hosts that a container has mounted. It cannot be atomic, but
// a full disk still leaves the old content: the part that needs new room is written first.

import type { FileSystem } from "../../platform/host.ts";
import { fileFlags } from "../../platform/node.ts";

const CHUNK_SIZE = 1_048_576;

/** Returns the new content from `start` up to `end`. */
type ReadRange = (start: number, end: number) => Uint8Array;

/** Opens, writes and closes, with no precaution: for appending, and for devices. */
export function writeDirectly(fs: FileSystem, path: string, flags: number, content: Uint8Array): void {
  const file = fs.open(path, flags);
  try {
    file.write(content);
  } finally {
    file.close();
  }
}

export function overwriteWith(fs: FileSystem, path: string, content: Uint8Array): void {
  overwrite(fs, path, content.length, (start, end) => content.subarray(start, end));
}

export function overwriteFromFile(fs: FileSystem, path: string, from: string): void {
  const size = Number(fs.stat(from).size);
  // The kernel's own files have sizes that say nothing of their content.
  if (size <= CHUNK_SIZE) return overwriteWith(fs, path, fs.readFile(from));
  const source = fs.open(from, fileFlags.O_RDONLY);
  const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
  try {
    overwrite(fs, path, size, (start, end) => chunk.subarray(0, source.read(chunk.subarray(0, end - start), start)));
  } finally {
    source.close();
  }
}

function overwrite(fs: FileSystem, path: string, size: number, read: ReadRange): void {
  const file = fs.open(path, fileFlags.O_WRONLY);
  const copy = (from: number, to: number): void => {
    for (let start = from; start < to; start += CHUNK_SIZE)
      file.write(read(start, Math.min(start + CHUNK_SIZE, to)), start);
  };
  try {
    const oldSize = Number(file.stat().size);
    try {
      copy(oldSize, size);
    } catch (error) {
      file.truncate(oldSize);
      throw error;
    }
    copy(0, Math.min(oldSize, size));
    file.truncate(size);
  } finally {
    file.close();
  }
}
