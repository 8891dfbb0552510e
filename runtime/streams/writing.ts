// Output. Writes are synchronous, so they stay in order with those of children and cannot be lost at exit. The one
// exception is in `outlet.ts`.
//
// A system call for each line would be slow, so a burst of output is gathered. One channel at most holds text, and it
// is flushed before anything that could show the delay: a wait, a write elsewhere, a file operation, the end.

import { systemFailure, type Site } from "../core/errors/errors.ts";
import { codeOf } from "../platform/node.ts";
import { encodeLossless } from "../core/text/raw-bytes.ts";
import { current, Cancellation } from "../tasks/task.ts";
import { writeAll } from "../platform/real/descriptors.ts";
import { outletOf } from "./nonblocking-writer.ts";
import { channelFor, type Channel, type Stream } from "./stream.ts";

/** Scripts that write less than this are never buffered. */
const UNBUFFERED_WRITES = 1000;
const BUFFER_SIZE = 32_768;

let held = "";
let holder: Channel | undefined;
let heldAt: Site = "";
let lastFlush = 0;

/** Writes the start of a line, which may be held until the rest follows. */
export function printTo(stream: Stream, text: string, at: Site): void {
  const channel = channelFor(stream, "write", at);
  if (holder !== channel) flush();
  holder = channel;
  heldAt = at;
  held += text;
  if (held.length >= BUFFER_SIZE || channel.kind === "terminal") flush();
}

export function write(stream: Stream, text: string, at: Site): void {
  printTo(stream, text, at);
  if (++current.run.writes <= UNBUFFERED_WRITES) return flush();
  const now = Date.now();
  if (now === lastFlush) return;
  lastFlush = now;
  flush();
}

export function printLineTo(stream: Stream, text: string, at: Site): void {
  write(stream, `${text}\n`, at);
}

export function print(text: string, at: Site): void {
  printTo(current.stdio[1], text, at);
}

export function printLine(text: string, at: Site): void {
  write(current.stdio[1], `${text}\n`, at);
}

export function flush(): void {
  if (!holder) return;
  const channel = holder;
  const text = held;
  holder = undefined;
  held = "";
  writeBytes(channel, (channel.encode ?? encodeLossless)(text), heldAt);
}

/** Writes at once, on behalf of the current task. */
export function writeBytes(channel: Channel, bytes: Uint8Array, at: Site): void {
  try {
    send(channel, bytes);
  } catch (error) {
    const code = codeOf(error);
    // A terminal that has been closed no longer admits to being one.
    const hungUp = code === "EIO" && (channel.kind === "terminal" || channel.kind === "device");
    const readerGone = code === "EPIPE" || code === "ECONNRESET" || hungUp;
    if (!readerGone || !channel.standard) throw systemFailure(`write to ${channel.name}`, error, at);
    // Clean-up that prints must go on, although nobody is listening.
    if (current.cancelMaskDepth === 0) throw new Cancellation("closed pipe", 141);
  }
}

/** Writes all the bytes, or throws the system's error. */
export function send(channel: Channel, bytes: Uint8Array): void {
  if (channel.sink) return channel.sink.write(bytes);
  const outlet = outletOf(channel);
  if (outlet) return outlet.write(bytes);
  channel.input?.rewindForWriting();
  writeAll(channel.fd, bytes, channel.position);
  channel.offset += bytes.length;
  if (channel.position !== undefined) channel.position += bytes.length;
}

/** Writes the runtime's own words to standard error. It never fails, since there is nowhere left to say so. */
export function writeDiagnostic(text: string): void {
  for (const step of [flush, () => send(current.stdio[2].channel, Buffer.from(text))]) {
    try {
      step();
    } catch {
      current.run.lateStatus ||= 1;
    }
  }
}
