// Output. Writes are synchronous, so they stay in order with those of children and cannot be lost at exit. The
// exceptions are in `sink.ts` and `nonblocking-writer.ts`.
//
// A system call for each line would be slow, so a burst of output is buffered. A run buffers for one channel at a time,
// and flushes before anything that could reveal the delay: a wait, a write elsewhere, a file operation, the end.

import { Cancellation, systemFailure, type Site } from "../core/errors/errors.ts";
import { codeOf } from "../core/errors/system-errors.ts";
import { encodeLossless } from "../core/text/raw-bytes.ts";
import { wallTime } from "../platform/system/event-loop.ts";
import { current } from "../tasks/task.ts";
import { channelFor, type Channel, type Stream } from "./stream.ts";

/** Scripts that write less often than this are never buffered. */
const UNBUFFERED_WRITES = 1000;
const BUFFER_SIZE = 32_768;

/** Writes the start of a line, which may stay in the buffer until the rest follows. */
export function printTo(stream: Stream, text: string, at: Site): void {
  const channel = channelFor(stream, "write", at);
  const { output } = current.run;
  if (output.channel !== channel) flush();
  output.channel = channel;
  output.site = at;
  output.text += text;
  if (output.text.length >= BUFFER_SIZE || channel.kind === "terminal") flush();
}

/** In a burst, this flushes once a millisecond. */
export function write(stream: Stream, text: string, at: Site): void {
  printTo(stream, text, at);
  const { output } = current.run;
  if (++output.writes <= UNBUFFERED_WRITES) return flush();
  const now = wallTime();
  if (now === output.lastFlush) return;
  output.lastFlush = now;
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
  const { output } = current.run;
  const { channel, text, site } = output;
  if (!channel) return;
  output.channel = undefined;
  output.text = "";
  writeBytes(channel, (channel.encode ?? encodeLossless)(text), site);
}

/** Writes at once, on behalf of the current task. */
export function writeBytes(channel: Channel, bytes: Uint8Array, at: Site): void {
  try {
    send(channel, bytes);
  } catch (error) {
    const code = codeOf(error);
    // A terminal that has hung up is no longer a tty, and so looks like any device.
    const hasHungUp = code === "EIO" && (channel.kind === "terminal" || channel.kind === "device");
    const isReaderGone = code === "EPIPE" || code === "ECONNRESET" || hasHungUp;
    if (!isReaderGone || !channel.isStandard) throw systemFailure(`write to ${channel.name}`, error, at);
    // Clean-up that prints must go on, although nobody is listening.
    if (current.cancelMaskDepth === 0) throw new Cancellation("closed pipe", 141);
  }
}

/** Writes all the bytes, or throws the system's error. It needs no task. */
export function send(channel: Channel, bytes: Uint8Array): void {
  if (channel.sink) return channel.sink.write(bytes);
  if (channel.nonblocking?.isActive) return channel.nonblocking.write(bytes);
  channel.input?.rewindForWriting();
  channel.descriptor.write(bytes, channel.position);
  channel.offset += bytes.length;
  if (channel.position !== undefined) channel.position += bytes.length;
}

/** Writes the runtime's own message to standard error. It never throws, since there is nowhere left to report that. */
export function writeDiagnostic(text: string): void {
  for (const step of [flush, () => send(current.stdio[2].channel, Buffer.from(text))]) {
    try {
      step();
    } catch {
      current.run.lateStatus ||= 1;
    }
  }
}
