// Reading streams, on behalf of the current task.

import { systemFailure, type Site } from "../core/errors/errors.ts";
import { byteOrderMark, decodeAs, decodeUtf8, utf16Transcoder } from "../core/text/decoding.ts";
import { encodeLossless } from "../core/text/raw-bytes.ts";
import { wait, waitFor } from "../tasks/scheduler.ts";
import { shouldYield, yieldNow } from "../tasks/yielding.ts";
import { inputOf, type Input } from "./input.ts";
import { Channel, channelFor, noDescriptor, Stream } from "./stream.ts";
import { flush, writeBytes } from "./writing.ts";

const NEWLINE = 10;
const RETURN = 13;

export function textStream(text: string): Stream {
  const channel = new Channel(noDescriptor("memory"), "the text");
  const input = inputOf(channel);
  input.append(encodeLossless(text));
  input.ended = true;
  input.atStart = false;
  return new Stream(channel, "", "read", true);
}

async function fill(channel: Channel, at: Site): Promise<void> {
  const input = inputOf(channel);
  flush();
  try {
    if (input.isWatched) return await waitFor(input.receive());
    input.receiveSync();
    if (shouldYield()) await yieldNow();
  } catch (error) {
    throw systemFailure(`read ${channel.name}`, error, at);
  }
}

/** Clears the end of file, since a terminal may have more after Ctrl-D, and a file may grow. */
function clearEndOfFile(channel: Channel): void {
  if (channel.kind === (channel.descriptor.fd === 0 ? "terminal" : "file")) inputOf(channel).ended = false;
}

/** Skips and obeys a byte-order mark, once the start of the input has arrived. Returns whether there was one. */
function consumeByteOrderMark(input: Input): boolean {
  const mark = input.atStart ? byteOrderMark(input.bytes.subarray(input.start, input.end)) : undefined;
  input.atStart = false;
  if (!mark) return false;
  input.take(mark.length);
  if (mark.encoding !== "utf-8") {
    input.transcode = utf16Transcoder(mark.encoding);
    input.append(input.transcode(input.take()));
    if (input.ended) input.append(input.transcode());
  }
  return true;
}

function newlineAfter(input: Input, skipped: number): number {
  const index = input.bytes.indexOf(NEWLINE, input.start + skipped);
  return index < input.end ? index : -1;
}

/** Takes the line that ends at `stop`, which is a newline or the end of the input. */
function takeLine(channel: Channel, input: Input, stop: number, at: Site, withEnding: boolean = false): string {
  const { bytes, start } = input;
  const terminated = stop < input.end;
  input.start = terminated ? stop + 1 : stop;
  const end = terminated && stop > start && bytes[stop - 1] === RETURN ? stop - 1 : stop;
  return decodeUtf8(bytes, start, withEnding ? input.start : end, { name: channel.name, line: ++input.lines }, at);
}

/** The next line, or null at the end. */
export async function readLine(stream: Stream, at: Site, withEnding: boolean = false): Promise<string | null> {
  const channel = channelFor(stream, "read", at);
  const input = inputOf(channel);
  for (let skipped = 0; ;) {
    const newline = newlineAfter(input, skipped);
    if (newline < 0 && !input.ended) {
      const { size, lines } = input;
      await fill(channel, at);
      skipped = lines === input.lines ? Math.min(size, input.size) : 0;
    } else if (consumeByteOrderMark(input)) {
      skipped = 0;
    } else if (input.size > 0) {
      return takeLine(channel, input, newline < 0 ? input.end : newline, at, withEnding);
    } else {
      clearEndOfFile(channel);
      return null;
    }
  }
}

/** Makes text that has been read the next to be read again. */
export function unread({ channel }: Stream, text: string): void {
  const input = inputOf(channel);
  input.putBack(Buffer.from(text));
  input.lines -= text.split("\n").length - 1;
}

/** The next `size` bytes, if they have arrived and are all on one line. What is not text is replaced. */
export function peekInLine(stream: Stream, size: number, at: Site): string | undefined {
  const input = inputOf(channelFor(stream, "read", at));
  const bytes = input.bytes.subarray(input.start, input.start + size);
  return input.atStart || input.size < size || bytes.includes(NEWLINE) ? undefined : bytes.toString();
}

/** Consumes a prefix of what `peekInLine` has returned. */
export function skipText({ channel }: Stream, text: string): void {
  inputOf(channel).take(Buffer.byteLength(text));
}

/** The lines of a stream, as they arrive. */
export function linesOf(stream: Stream, at: Site): AsyncIterableIterator<string> {
  const channel = channelFor(stream, "read", at);
  const input = inputOf(channel);
  const nextSlowly = async (): Promise<IteratorResult<string>> => {
    const value = await readLine(stream, at);
    return value === null ? { done: true, value } : { done: false, value };
  };
  // Not an async generator, which would take several times as long for each line.
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    next() {
      if (shouldYield()) return yieldNow().then(nextSlowly);
      const newline = input.atStart || !stream.open ? -1 : newlineAfter(input, 0);
      if (newline < 0) return nextSlowly();
      try {
        return Promise.resolve({ done: false, value: takeLine(channel, input, newline, at) });
      } catch (error) {
        return Promise.reject(error);
      }
    },
  };
}

/** Reads to the end. A byte-order mark overrides `encoding`. */
export async function readText(stream: Stream, encoding: string | undefined, at: Site): Promise<string> {
  const channel = channelFor(stream, "read", at);
  const input = inputOf(channel);
  while (!input.ended) await fill(channel, at);
  const marked = consumeByteOrderMark(input) || input.transcode !== undefined;
  clearEndOfFile(channel);
  const origin = { name: channel.name, line: input.lines + 1 };
  const bytes = input.take();
  try {
    if (encoding === undefined || marked) return decodeUtf8(bytes, 0, bytes.length, origin, at);
    return decodeAs(encoding, bytes, origin, at);
  } catch (error) {
    // Nothing is lost: the script may catch this and try another encoding.
    input.putBack(bytes);
    throw systemFailure(`read ${channel.name}`, error, at);
  }
}

/** Reads to the end, without decoding. */
export async function readBytes(stream: Stream, at: Site): Promise<Buffer> {
  const channel = channelFor(stream, "read", at);
  const input = inputOf(channel);
  while (!input.ended) await fill(channel, at);
  clearEndOfFile(channel);
  return input.take();
}

/** Copies one stream to another until its end, as bytes. */
export async function copyStream(from: Stream, to: Stream, at: Site): Promise<void> {
  const source = channelFor(from, "read", at);
  const target = channelFor(to, "write", at);
  const input = inputOf(source);
  input.atStart = false;
  flush();
  for (;;) {
    if (input.size > 0) writeBytes(target, target.sink ? Buffer.from(input.take()) : input.take(), at);
    if (target.sink) await wait(target.sink.drained());
    if (input.ended) return clearEndOfFile(source);
    await fill(source, at);
  }
}
