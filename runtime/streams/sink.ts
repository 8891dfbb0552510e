// Writing to a pipe without blocking. That is needed wherever this process also has to run for the pipe to empty, as
// with a block in a pipeline whose output is captured.

import type { Socket } from "node:net";
import type { Descriptor } from "../platform/host.ts";
import { writingSocket } from "../platform/system/sockets.ts";

const CONGESTED_BYTES = 131_072;

export class Sink {
  protected readonly socket: Socket;
  protected error: Error | undefined;
  private lastWrite: Promise<void> = Promise.resolve();

  /** Takes over the descriptor, and makes it non-blocking. */
  constructor(descriptor: Descriptor) {
    this.socket = writingSocket(descriptor).on("error", (error) => (this.error ??= error));
  }

  /** The writer should wait for `drained`. A broken pipe counts too, so that the writer soon finds out. */
  get isCongested(): boolean {
    return this.socket.writableLength > CONGESTED_BYTES || this.socket.errored !== null;
  }

  /** While the reader is far behind: settles when it has caught up. */
  get congestion(): Promise<void> | undefined {
    return this.socket.writableLength > CONGESTED_BYTES && !this.socket.destroyed ? this.lastWrite : undefined;
  }

  /** Queues bytes, which the caller must not change afterwards. Throws the error of an earlier write. */
  write(bytes: Uint8Array): void {
    const error = this.error ?? this.socket.errored;
    if (error) throw error;
    this.lastWrite = new Promise((resolve) => this.socket.write(bytes, () => resolve()));
  }

  drained(): Promise<void> {
    return this.lastWrite;
  }

  close(): void {
    this.socket.destroy();
  }
}
