// A channel's read buffer, and how it is filled. Nothing here belongs to a task.
//
// Pipes and terminals are watched by the event loop, since a read in Node's thread pool cannot be cancelled: it would
// take a line that was meant for the next child.

import type { Socket } from "node:net";
import { codeOf } from "../core/errors/system-errors.ts";
import type { Cancellable } from "../platform/host.ts";
import { callAfter, callSoon } from "../platform/system/event-loop.ts";
import { readingSocket, setBlocking } from "../platform/system/sockets.ts";
import type { Channel } from "./stream.ts";

export const CHUNK_SIZE = 65_536;
/** How long a pipe may be silent, after its writers have exited, before we stop waiting for what they left running. */
const LINGER_MS = 500;
/** No pipe holds more chunks than this. */
export const MAX_CHUNKS_IN_PIPE = 16;

/** Every read lands here, and is copied out at once, so all runs can share it. */
let scratch: Buffer | undefined;

export function inputOf(channel: Channel): Input {
  return (channel.input ??= new Input(channel));
}

/** Passes on all of a channel's bytes as they arrive. If `consume` returns a promise, the next ones wait for it. */
export async function drain(channel: Channel, consume: (bytes: Buffer) => unknown): Promise<void> {
  const input = inputOf(channel);
  while (!input.ended) {
    await input.receive().result;
    const delivery = input.size > 0 && consume(input.take());
    if (delivery instanceof Promise) await delivery;
  }
}

export class Input {
  /** The unread bytes are those from `start` to `end`. */
  bytes: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  ended = false;
  /** How many lines have been taken. */
  lines = 0;
  /** A byte-order mark may still come. */
  atStart = true;
  /** Turns arriving bytes into UTF-8. It is called with nothing at the end. */
  transcode: ((chunk?: Uint8Array) => Uint8Array) | undefined;
  onEnd: (() => void) | undefined;
  private socket: Socket | undefined;
  private error: unknown;
  private readonly waiters = new Set<() => void>();
  private haveWritersExited = false;
  private cancelLinger: (() => void) | undefined;
  /** The input has been ended although a leftover process still holds the pipe. */
  private isAbandoned = false;
  /** After `cutOff`: how many more times it may be read. */
  private readsLeft = Infinity;

  constructor(private readonly channel: Channel) {}

  get size(): number {
    return this.end - this.start;
  }

  /** Whether reading may block, so that `receive` needs the event loop. */
  get isWatched(): boolean {
    const { kind } = this.channel;
    return kind === "pipe" || kind === "socket" || kind === "terminal";
  }

  append(chunk: Uint8Array): void {
    if (this.end + chunk.length > this.bytes.length) {
      const needed = this.size + chunk.length;
      const target = 2 * needed <= this.bytes.length ? this.bytes : Buffer.allocUnsafe(this.size + needed);
      this.end = this.bytes.copy(target, 0, this.start, this.end);
      this.start = 0;
      this.bytes = target;
    }
    this.bytes.set(chunk, this.end);
    this.end += chunk.length;
  }

  /** Removes bytes from the front. They are valid only until more arrive. */
  take(max: number = this.size): Buffer {
    return this.bytes.subarray(this.start, (this.start += Math.min(max, this.size)));
  }

  putBack(chunk: Uint8Array): void {
    if (chunk.length <= this.start) return this.bytes.set(chunk, (this.start -= chunk.length));
    this.bytes = Buffer.concat([chunk, this.take()]);
    this.start = 0;
    this.end = this.bytes.length;
  }

  /** Reads more from a channel that is not watched. */
  receiveSync(): void {
    const { channel } = this;
    const count = channel.descriptor.read((scratch ??= Buffer.allocUnsafe(CHUNK_SIZE)), channel.position);
    channel.offset += count;
    if (channel.position !== undefined) channel.position += count;
    this.accept(count > 0 ? scratch.subarray(0, count) : undefined);
  }

  /** Settles when more has arrived or the input has ended. After `cancel`, nothing more is read for this caller. */
  receive(): Cancellable<void> {
    let waiter = (): void => {};
    const result = new Promise<void>((resolve, reject) => {
      if (this.ended) return resolve();
      if (!this.isWatched) return resolve(this.receiveSync());
      if (this.readsLeft-- === 0) return resolve(this.endEarly());
      waiter = () => (this.error ? reject(this.error) : resolve());
      (this.socket ??= this.watch()).resume();
      this.waiters.add(waiter);
      this.linger();
    });
    const cancel = (): void => {
      if (this.waiters.delete(waiter) && this.waiters.size === 0) this.pause();
    };
    return { result, cancel };
  }

  /** Notes that the processes which were given the other end have exited. */
  expectEnd(): void {
    this.haveWritersExited = true;
    this.linger();
  }

  /** Ends the input after what is in the pipe now, whoever may still be writing. */
  cutOff(): void {
    if (this.ended) return;
    this.readsLeft = MAX_CHUNKS_IN_PIPE;
    this.stopLingering();
    this.expectEnd();
  }

  /** Stops keeping the process alive, although reading goes on. */
  unref(): void {
    this.socket?.unref();
  }

  /** Whether it has read a real end of file, so that nobody holds the other end of the pipe. */
  get isExhausted(): boolean {
    return this.ended && !this.isAbandoned && !this.error && this.readsLeft === Infinity;
  }

  /** Before a file is written: goes back to the first byte that the script has not read. */
  rewindForWriting(): void {
    if (this.channel.kind !== "file") return;
    if (this.size > 0) this.channel.position = this.channel.offset -= this.take().length;
    this.ended = false;
  }

  /** Ends the input. Returns true if its socket closes the descriptor, so that the caller must not. */
  release(): boolean {
    const ownsDescriptor = this.socket !== undefined && this.channel.kind !== "terminal";
    if (!this.isAbandoned) this.socket?.destroy();
    this.endEarly();
    return ownsDescriptor;
  }

  /** No chunk means the end of the file. */
  private accept(chunk: Uint8Array | undefined): void {
    if (this.isAbandoned) return void (chunk || this.socket?.destroy());
    const bytes = this.transcode ? this.transcode(chunk) : chunk;
    if (bytes) this.append(bytes);
    if (!chunk) this.ended = true;
  }

  private watch(): Socket {
    const onChunk = (chunk?: Uint8Array): void => {
      try {
        this.accept(chunk);
      } catch (error) {
        onError(error);
      }
      if (chunk?.length !== CHUNK_SIZE) return this.wake();
      // After a read that filled the buffer, Node reads again at once if anybody wants more by then, without polling.
      // That read could block, so the waiters are woken in a later turn.
      this.stopLingering();
      callSoon(() => this.wake());
    };
    const onError = (error: unknown): void => {
      if (codeOf(error) !== "ECONNRESET" && codeOf(error) !== "EIO") this.error = error;
      this.endEarly();
    };
    // Returning false pauses the socket, so that nothing is read until somebody asks again.
    const callback = (count: number, buffer: Uint8Array): boolean => {
      onChunk(buffer.subarray(0, count));
      return this.isAbandoned;
    };
    const onread = { buffer: (scratch ??= Buffer.allocUnsafe(CHUNK_SIZE)), callback };
    return readingSocket(this.channel.descriptor, onread).on("end", onChunk).on("error", onError);
  }

  private wake(): void {
    const waiters = [...this.waiters];
    this.waiters.clear();
    if (!this.isAbandoned) this.pause();
    for (const waiter of waiters) waiter();
    if (this.ended) this.onEnd?.();
  }

  private pause(): void {
    this.stopLingering();
    this.socket?.pause();
    if (this.channel.descriptor.fd !== 0) return;
    // The event loop allows one watcher for a descriptor, and JavaScript may want `process.stdin`. Node keeps 0 open.
    this.socket?.destroy();
    this.socket = undefined;
  }

  /** Once the writers have exited, gives up on a pipe that stays silent. */
  private linger(): void {
    if (!this.haveWritersExited || this.waiters.size === 0 || this.cancelLinger) return;
    const isCutOff = this.readsLeft !== Infinity;
    const giveUp = (): unknown => this.cancelLinger === cancel && (isCutOff ? this.endEarly() : this.abandon());
    // Timers run before input in a turn, so after a long computation the data may be there and not yet seen.
    const cancel = callAfter(isCutOff ? 0 : LINGER_MS, () => callSoon(giveUp));
    this.cancelLinger = cancel;
  }

  private stopLingering(): void {
    this.cancelLinger?.();
    this.cancelLinger = undefined;
  }

  private endEarly(): void {
    this.ended = true;
    this.wake();
  }

  /** What a leftover process writes from now on is read and dropped, since closing the pipe would kill it. */
  private abandon(): void {
    this.isAbandoned = true;
    if (this.socket) setBlocking(this.socket, false);
    this.unref();
    this.endEarly();
  }
}
