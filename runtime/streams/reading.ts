// Reading streams, on behalf of the current task.

import { systemFailure, type Site } from "../core/errors/errors.ts";
import { encodeLossless } from "../core/text/raw-bytes.ts";
import { shouldYield, yieldNow } from "../tasks/yielding.ts";
import { wait } from "../tasks/task.ts";
import { byteOrderMark, decodeAs, decodeUtf8, utf16Transcoder } from "../core/text/decoding.ts";
import { inputOf, type Input } from "./input.ts";
import { Channel, channelFor, Stream } from "./stream.ts";
import { flush, writeBytes } from "./writing.ts";

const NEWLINE = 10;
const RETURN = 13;

export function textStream(text: string): Stream {
  const channel = new Channel(-1, "the text", false, "memory");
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
    if (input.watched) {
      const { arrived, cancel } = input.receive();
      await wait(arrived, cancel);
    } else {
      input.receiveNow();
      if (shouldYield()) await yieldNow();
    }
  } catch (error) {
    throw systemFailure(`read ${channel.name}`, error, at);
  }
}

/** A terminal has more to give after Ctrl-D, and a file may have grown. */
function rearm(channel: Channel): void {
  if (channel.fd === 0 ? channel.kind === "terminal" : channel.kind === "file") inputOf(channel).ended = false;
}

/** Acts on a byte-order mark, once the start of the input is there. Gives whether there was one. */
function obeyMark(input: Input): boolean {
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

/** Takes the bytes up to `stop` as a line, and the line ending too if `stop` is at one. With `whole` it gives both. */
function takeLine(channel: Channel, input: Input, stop: number, at: Site, whole: boolean = false): string {
  const { bytes, start } = input;
  const terminated = stop < input.end;
  input.start = terminated ? stop + 1 : stop;
  const end = terminated && stop > start && bytes[stop - 1] === RETURN ? stop - 1 : stop;
  return decodeUtf8(bytes, start, whole ? input.start : end, { name: channel.name, line: ++input.lines }, at);
}

/** The next line without its ending, unless it is wanted `whole`; null at the end. */
export async function readLine(stream: Stream, at: Site, whole: boolean = false): Promise<string | null> {
  const channel = channelFor(stream, "read", at);
  const input = inputOf(channel);
  for (let skipped = 0; ;) {
    const newline = newlineAfter(input, skipped);
    if (newline < 0 && !input.ended) {
      const { size, lines } = input;
      await fill(channel, at);
      skipped = lines === input.lines ? Math.min(size, input.size) : 0;
    } else if (obeyMark(input)) {
      skipped = 0;
    } else if (input.size > 0) {
      return takeLine(channel, input, newline < 0 ? input.end : newline, at, whole);
    } else {
      rearm(channel);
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

/** Takes the start of what `peekInLine` has given. */
export function skipText({ channel }: Stream, text: string): void {
  inputOf(channel).take(Buffer.byteLength(text));
}

/** The lines of a stream, as they arrive. */
export function linesOf(stream: Stream, at: Site): AsyncIterableIterator<string> {
  const channel = channelFor(stream, "read", at);
  const input = inputOf(channel);
  const slowly = async (): Promise<IteratorResult<string>> => {
    const value = await readLine(stream, at);
    return value === null ? { done: true, value } : { done: false, value };
  };
  // Not an async generator, which would take several times as long for each line.
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    next() {
      if (shouldYield()) return yieldNow().then(slowly);
      const newline = input.atStart || !stream.open ? -1 : newlineAfter(input, 0);
      if (newline < 0) return slowly();
      try {
        return Promise.resolve({ done: false, value: takeLine(channel, input, newline, at) });
      } catch (error) {
        return Promise.reject(error);
      }
    },
  };
}

/** All the rest, as text. A byte-order mark overrides `encoding`. */
export async function readText(stream: Stream, encoding: string | undefined, at: Site): Promise<string> {
  const channel = channelFor(stream, "read", at);
  const input = inputOf(channel);
  while (!input.ended) await fill(channel, at);
  const marked = obeyMark(input) || input.transcode !== undefined;
  rearm(channel);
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

/** All the rest, undecoded. */
export async function readBytes(stream: Stream, at: Site): Promise<Buffer> {
  const channel = channelFor(stream, "read", at);
  const input = inputOf(channel);
  while (!input.ended) await fill(channel, at);
  rearm(channel);
  return input.take();
}

/** Copies all the rest of one stream to another, as bytes. */
export async function copyStream(from: Stream, to: Stream, at: Site): Promise<void> {
  const source = channelFor(from, "read", at);
  const target = channelFor(to, "write", at);
  const input = inputOf(source);
  input.atStart = false;
  flush();
  for (;;) {
    if (input.size > 0) writeBytes(target, target.sink ? Buffer.from(input.take()) : input.take(), at);
    if (target.sink) await wait(target.sink.drained());
    if (input.ended) return rearm(source);
    await fill(source, at);
  }
}
