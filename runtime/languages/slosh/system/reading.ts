// `read` and `read-all`.

import {
  peekInLine,
  ReadError,
  readLine,
  readText,
  skipText,
  unread,
  type Item,
  type Site,
  type Stream,
} from "../../../index.ts";
import { fail, wrongType } from "../values/errors.ts";
import { asStream } from "./handles.ts";
import { MAX_LOOKAHEAD, SloshReader } from "../reader.ts";
import { stringOf, type Value } from "../values/value.ts";

function asSource(value: Value, who: string, at: Site): string {
  return stringOf(value) ?? wrongType(who, "a string or a file handle", value, at);
}

function catchReadError<T>(read: () => T): T | ReadError {
  try {
    return read();
  } catch (error) {
    if (error instanceof ReadError) return error;
    throw error;
  }
}

function endValueOrFail(error: ReadError | undefined, end: Value, at: Site): Value {
  return end === undefined ? fail("read", `read: ${error?.message ?? "there is nothing more to read"}`, at) : end;
}

export function readFromString(source: Value, end: Value, at: Site): Value {
  const item = catchReadError(() => new SloshReader(asSource(source, "read", at)).next());
  return item === undefined || item instanceof ReadError ? endValueOrFail(item, end, at) : item.value;
}

/** Reads a datum that ends well inside a long line, so that the whole line is not decoded again for each datum. */
function readInLine(stream: Stream, at: Site): Item | undefined {
  for (let size = 2 * MAX_LOOKAHEAD, text; (text = peekInLine(stream, size, at)); size *= 2) {
    const reader = new SloshReader(text);
    const item = catchReadError(() => reader.next());
    if (!item || item instanceof ReadError || item.end + MAX_LOOKAHEAD >= text.length) continue;
    const taken = text.slice(0, item.end);
    return taken.includes("\ufffd") ? undefined : (skipText(stream, taken), item);
  }
}

export async function readFromHandle(handle: Value, end: Value, at: Site): Promise<Value> {
  const stream = asStream(handle, "read", at);
  const near = readInLine(stream, at);
  if (near) return near.value;
  for (let text = ""; ;) {
    // Each attempt parses from the start, so a file's text is doubled each time. Reading ahead in a pipe could block.
    const wanted = stream.channel.kind === "file" ? 2 * text.length : 0;
    let line: string | null;
    do text += (line = await readLine(stream, at, true)) ?? "";
    while (line !== null && text.length < wanted);
    const item = catchReadError(() => new SloshReader(text).next());
    if (item instanceof ReadError && !item.unfinished) {
      unread(stream, text.slice(item.offset).replace(/^.*\n?/, ""));
      return endValueOrFail(item, end, at);
    }
    if (item && !(item instanceof ReadError)) return (unread(stream, text.slice(item.end)), item.value);
    if (line === null) return endValueOrFail(item, end, at);
  }
}

export function readAllFromString(source: Value, at: Site): Value[] {
  const items = catchReadError(() => new SloshReader(asSource(source, "read-all", at)).all());
  return items instanceof ReadError ? fail("read", `read-all: ${items.message}`, at) : items.map(({ value }) => value);
}

export async function readAllFromHandle(handle: Value, at: Site): Promise<Value[]> {
  return readAllFromString(await readText(asStream(handle, "read-all", at), undefined, at), at);
}
