// Overwriting a file that cannot be replaced, such as the /etc/hosts that a container has mounted. It cannot be atomic,
// but a full disk still leaves the old content: the part that needs new room is written first.

import { fs } from "../../platform/node.ts";
import { writeAll } from "../../platform/real/descriptors.ts";
import { systemPath } from "../stats.ts";

const CHUNK_SIZE = 1_048_576;

/** Gives the new content from `start` up to `end`. */
type ReadRange = (start: number, end: number) => Uint8Array;

export function overwriteWith(file: string, content: Uint8Array): void {
  overwrite(file, content.length, (start, end) => content.subarray(start, end));
}

export function overwriteFromFile(file: string, source: string): void {
  const fd = fs.openSync(systemPath(source), "r");
  try {
    const { size } = fs.fstatSync(fd);
    // The kernel's own files have sizes that say nothing of their content.
    if (size <= CHUNK_SIZE) return overwriteWith(file, fs.readFileSync(fd));
    const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
    overwrite(file, size, (start, end) => chunk.subarray(0, fs.readSync(fd, chunk, 0, end - start, start)));
  } finally {
    fs.closeSync(fd);
  }
}

function overwrite(file: string, size: number, read: ReadRange): void {
  const fd = fs.openSync(systemPath(file), fs.constants.O_WRONLY);
  const copy = (from: number, to: number): void => {
    for (let start = from; start < to; start += CHUNK_SIZE)
      writeAll(fd, read(start, Math.min(start + CHUNK_SIZE, to)), start);
  };
  try {
    const oldSize = fs.fstatSync(fd).size;
    try {
      copy(oldSize, size);
    } catch (error) {
      fs.ftruncateSync(fd, oldSize);
      throw error;
    }
    copy(0, Math.min(oldSize, size));
    fs.ftruncateSync(fd, size);
  } finally {
    fs.closeSync(fd);
  }
}
