import type { Socket } from "node:net";

const CONGESTED_BYTES = 131_072;

/**
 * Writes to a pipe without blocking. That is needed wherever this process also has to run for the pipe to empty, as
 * with a block in a pipeline whose output is captured.
 */
export class Sink {
  protected readonly socket: Socket;
  protected error: Error | undefined;
  private lastWrite: Promise<void> = Promise.resolve();

  /** Takes over `fd`, and makes it non-blocking. */
  constructor(fd: number) {
    this.socket = new (process.getBuiltinModule("node:net").Socket)({ fd, readable: false, writable: true });
    this.socket.on("error", (error) => (this.error ??= error));
  }

  /** The writer should wait for `drained`. A broken pipe counts, so that the writer soon finds out. */
  get congested(): boolean {
    return this.socket.writableLength > CONGESTED_BYTES || this.socket.errored !== null;
  }

  /** Settles when the reader has caught up, if it is far behind. */
  get congestion(): Promise<void> | undefined {
    return this.socket.writableLength > CONGESTED_BYTES && !this.socket.destroyed ? this.lastWrite : undefined;
  }

  /** Queues bytes that the caller will not change. Throws what an earlier write met with. */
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
