// Bytes that have been read from a channel and not yet used, and how more arrive. Nothing here belongs to a task.
//
// Pipes and terminals are watched by the event loop, since a read in Node's thread pool cannot be called off: it would
// take a line that was meant for the next child.

import type { Socket, SocketConstructorOpts } from "node:net";
import { codeOf, fs, setBlocking } from "../platform/node.ts";
import { whenReady } from "../platform/real/descriptors.ts";
import type { Channel } from "./stream.ts";

export const CHUNK_SIZE = 65_536;
/** How long a pipe may be silent, after its writers have exited, before we stop waiting for what they left running. */
const LINGER_MS = 500;
/** No pipe holds more chunks than this. */
const CHUNKS_IN_A_PIPE = 16;

let scratch: Buffer | undefined;

export function inputOf(channel: Channel): Input {
  return (channel.input ??= new Input(channel));
}

/** Hands over all of a channel's bytes as they arrive. If `consume` gives a promise, the next ones wait for it. */
export async function drain(channel: Channel, consume: (bytes: Buffer) => unknown): Promise<void> {
  const input = inputOf(channel);
  while (!input.ended) {
    await input.receive().arrived;
    const delivery = input.size > 0 && consume(input.take());
    if (delivery instanceof Promise) await delivery;
  }
}

export class Input {
  /** The unused bytes are those from `start` to `end`. */
  bytes: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  ended = false;
  /** How many lines have been taken. */
  lines = 0;
  /** A byte-order mark may still come. */
  atStart = true;
  /** Turns arriving bytes into UTF-8; it is called with nothing at the end. */
  transcode: ((chunk?: Uint8Array) => Uint8Array) | undefined;
  private socket: Socket | undefined;
  private error: unknown;
  private readonly waiters = new Set<() => void>();
  private writersGone = false;
  private lingerTimer: NodeJS.Timeout | undefined;
  private abandoned = false;
  /** Once the input has been cut off: how many more times it may be read. */
  private readsLeft = Infinity;
  /** Called at the end of the input. */
  onEnd: (() => void) | undefined;

  constructor(private readonly channel: Channel) {}

  get size(): number {
    return this.end - this.start;
  }

  /** Whether `receive` needs the event loop. */
  get watched(): boolean {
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
  take(most: number = this.size): Buffer {
    return this.bytes.subarray(this.start, (this.start += Math.min(most, this.size)));
  }

  putBack(chunk: Uint8Array): void {
    if (chunk.length <= this.start) return this.bytes.set(chunk, (this.start -= chunk.length));
    this.bytes = Buffer.concat([chunk, this.take()]);
    this.start = 0;
    this.end = this.bytes.length;
  }

  /** Reads more from a channel that is not watched. */
  receiveNow(): void {
    const { channel } = this;
    scratch ??= Buffer.allocUnsafe(CHUNK_SIZE);
    const count = whenReady(() => fs.readSync(channel.fd, scratch!, 0, CHUNK_SIZE, channel.position ?? null));
    channel.offset += count;
    if (channel.position !== undefined) channel.position += count;
    this.accept(count > 0 ? scratch.subarray(0, count) : undefined);
  }

  /** Settles when more has arrived or the input has ended. After `cancel`, nothing more is read for this caller. */
  receive(): { arrived: Promise<void>; cancel(): void } {
    let waiter = (): void => {};
    const arrived = new Promise<void>((resolve, reject) => {
      if (this.ended) return resolve();
      if (!this.watched) return resolve(this.receiveNow());
      if (this.readsLeft-- === 0) return resolve(this.endEarly());
      waiter = () => (this.error ? reject(this.error) : resolve());
      (this.socket ??= this.watch()).resume();
      this.waiters.add(waiter);
      this.linger();
    });
    const cancel = (): void => {
      if (this.waiters.delete(waiter) && this.waiters.size === 0) this.rest();
    };
    return { arrived, cancel };
  }

  /** Notes that the processes which were given the other end have exited. */
  expectEnd(): void {
    this.writersGone = true;
    this.linger();
  }

  /** Ends the input after what is in the pipe now, whoever may still be writing. */
  cutOff(): void {
    if (this.ended) return;
    this.readsLeft = CHUNKS_IN_A_PIPE;
    this.stopLingering();
    this.expectEnd();
  }

  /** Stops keeping the process alive, although reading goes on. */
  detach(): void {
    this.socket?.unref();
  }

  /** Whether the end is real, so that nobody holds the other end of the pipe. */
  get exhausted(): boolean {
    return this.ended && !this.abandoned && !this.error && this.readsLeft === Infinity;
  }

  /** Before a file is written: goes back to the first byte that the script has not used. */
  rewindForWriting(): void {
    if (this.channel.kind !== "file") return;
    if (this.size > 0) this.channel.position = this.channel.offset -= this.take().length;
    this.ended = false;
  }

  /** Ends the input. Gives true if that also sees to closing the descriptor. */
  release(): boolean {
    const ownsDescriptor = this.socket !== undefined && this.channel.kind !== "terminal";
    if (!this.abandoned) this.socket?.destroy();
    this.ended = true;
    this.wake();
    return ownsDescriptor;
  }

  private accept(chunk: Uint8Array | undefined): void {
    if (this.abandoned) return void (chunk || this.socket?.destroy());
    const bytes = this.transcode ? this.transcode(chunk) : chunk;
    if (bytes) this.append(bytes);
    if (!chunk) this.ended = true;
  }

  private watch(): Socket {
    const { fd, kind } = this.channel;
    const arrive = (chunk?: Uint8Array): void => {
      try {
        this.accept(chunk);
      } catch (error) {
        fail(error);
      }
      // After a read that filled the buffer, Node reads again without asking whether there is more, if by then anybody
      // wants more. That read would block.
      if (chunk?.length !== CHUNK_SIZE) return this.wake();
      this.stopLingering();
      setImmediate(() => this.wake());
    };
    const fail = (error: unknown): void => {
      if (codeOf(error) !== "ECONNRESET" && codeOf(error) !== "EIO") this.error = error;
      this.ended = true;
      this.wake();
    };
    const callback = (count: number, buffer: Uint8Array): boolean => {
      arrive(buffer.subarray(0, count));
      return this.abandoned;
    };
    // A socket that is still writable keeps its descriptor after the end of input, for us to close.
    const onread = { buffer: (scratch ??= Buffer.allocUnsafe(CHUNK_SIZE)), callback };
    const options = { onread, readable: true, writable: true, allowHalfOpen: true } as SocketConstructorOpts;
    const socket =
      kind === "terminal"
        ? new (process.getBuiltinModule("node:tty").ReadStream)(fd, options)
        : new (process.getBuiltinModule("node:net").Socket)({ ...options, fd });
    // Children share the descriptor, and expect it to block. We read only when there is something to read.
    setBlocking(socket, true);
    return socket.on("end", arrive).on("error", fail);
  }

  private wake(): void {
    const waiters = [...this.waiters];
    this.waiters.clear();
    if (!this.abandoned) this.rest();
    for (const waiter of waiters) waiter();
    if (this.ended) this.onEnd?.();
  }

  private rest(): void {
    this.stopLingering();
    this.socket?.pause();
    if (this.channel.fd !== 0) return;
    // The event loop takes one watcher for a descriptor, and JavaScript may want `process.stdin`. This leaves it open.
    this.socket?.destroy();
    this.socket = undefined;
  }

  private linger(): void {
    if (!this.writersGone || this.waiters.size === 0 || this.lingerTimer) return;
    // Timers run before input in a turn, so after a long computation the data may be there and not yet seen.
    const cut = this.readsLeft !== Infinity;
    const giveUp = (): unknown => this.lingerTimer === timer && (cut ? this.endEarly() : this.abandon());
    const timer = setTimeout(() => setImmediate(giveUp), cut ? 0 : LINGER_MS);
    this.lingerTimer = timer;
  }

  private stopLingering(): void {
    clearTimeout(this.lingerTimer);
    this.lingerTimer = undefined;
  }

  private endEarly(): void {
    this.ended = true;
    this.wake();
  }

  /** What a leftover process writes from now on is dropped; closing the pipe would kill it. */
  private abandon(): void {
    this.abandoned = this.ended = true;
    if (this.socket) setBlocking(this.socket, false);
    this.detach();
    this.wake();
  }
}
