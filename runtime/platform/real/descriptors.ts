// Blocking reads and writes on the system's descriptors, even one that another process has made non-blocking.

import type { BigIntStats } from "node:fs";
import { codeOf } from "../../core/errors/system-errors.ts";
import type { Descriptor, DescriptorKind } from "../host.ts";
import { fs } from "../node.ts";
import { blockFor } from "../system/event-loop.ts";

export class SystemDescriptor implements Descriptor {
  constructor(
    readonly fd: number,
    private knownKind?: DescriptorKind,
  ) {}

  get kind(): DescriptorKind {
    return (this.knownKind ??= kindOf(this.fd));
  }

  read(buffer: Uint8Array, position?: number): number {
    return whenReady(() => fs.readSync(this.fd, buffer, 0, buffer.length, position ?? null));
  }

  write(bytes: Uint8Array, position?: number): void {
    writeAll(this.fd, bytes, position);
  }

  stat(): BigIntStats {
    return fs.fstatSync(this.fd, { bigint: true });
  }

  /** The standard descriptors stay open, since the next file to be opened would take their number. */
  close(): void {
    if (this.fd > 2) fs.closeSync(this.fd);
  }
}

export function kindOf(fd: number): DescriptorKind {
  const stats = fs.fstatSync(fd);
  if (stats.isFIFO()) return "pipe";
  if (stats.isSocket()) return "socket";
  if (!stats.isCharacterDevice()) return "file";
  return process.getBuiltinModule("node:tty").isatty(fd) ? "terminal" : "device";
}

/** Node retries an interrupted write by itself, but not an interrupted read. */
function whenReady<T>(operation: () => T): T {
  for (;;) {
    try {
      return operation();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN" && codeOf(error) !== "EINTR") throw error;
      blockFor(1);
    }
  }
}

export function writeAll(fd: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length;) {
    const at = position === undefined ? position : position + done;
    done += whenReady(() => fs.writeSync(fd, bytes, done, bytes.length - done, at));
  }
}

/** Reads to the end, but stops once it has more than `maxBytes`, so that an endless file is merely too large. */
export function readAtMost(fd: number, maxBytes: number): Buffer {
  const chunks: Buffer[] = [];
  for (let total = 0; total <= maxBytes;) {
    const chunk = Buffer.allocUnsafe(64 * 1024);
    const count = whenReady(() => fs.readSync(fd, chunk));
    if (count === 0) break;
    chunks.push(chunk.subarray(0, count));
    total += count;
  }
  return Buffer.concat(chunks);
}
