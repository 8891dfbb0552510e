// Blocking reads and writes on a descriptor that another process, or the host, may have made non-blocking.

import { codeOf, fs } from "../node.ts";

let neverChanged: Int32Array | undefined;

/** Blocks the whole process. */
export function nap(milliseconds: number): void {
  Atomics.wait((neverChanged ??= new Int32Array(new SharedArrayBuffer(4))), 0, 0, milliseconds);
}

/** Node repeats an interrupted write by itself, but not an interrupted read. */
export function whenReady<T>(operation: () => T): T {
  for (;;) {
    try {
      return operation();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN" && codeOf(error) !== "EINTR") throw error;
      nap(1);
    }
  }
}

/** Writes all the bytes, at `position` if there is one, or throws the system's error. */
export function writeAll(fd: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length;) {
    const at = position === undefined ? position : position + done;
    done += whenReady(() => fs.writeSync(fd, bytes, done, bytes.length - done, at));
  }
}

/** Reads to the end, but stops once it has more than `most` bytes, so that an endless file is just one too large. */
export function readAtMost(fd: number, most: number): Buffer {
  const chunks: Buffer[] = [];
  for (let total = 0; total <= most;) {
    const chunk = Buffer.allocUnsafe(64 * 1024);
    const count = whenReady(() => fs.readSync(fd, chunk));
    if (count === 0) break;
    chunks.push(chunk.subarray(0, count));
    total += count;
  }
  return Buffer.concat(chunks);
}
