// Open files, pipes and the standard streams.

import {
  closeStream,
  current,
  expandHome,
  Failure,
  fileFlags,
  flush,
  openFile,
  readLine,
  Stream,
  write,
  type Site,
} from "../../../index.ts";
import { asOption, asString, fail, wrongType } from "../values/errors.ts";
import { joinTexts } from "../values/print.ts";
import { Io, Keyword, Text, type Value } from "../values/value.ts";

const STANDARD = ["stdin", "stdout", "stderr"];
const WRITING = ["write", "append", "truncate", "create", "create-new"];

export class Handle extends Io {
  constructor(readonly stream: Stream) {
    super();
  }
}

export function asStream(value: Value, who: string, at: Site): Stream {
  return value instanceof Handle ? value.stream : wrongType(who, "a file handle", value, at);
}

export function asPath(value: Value, who: string, at: Site): string {
  return expandHome(asString(value, who, at));
}

function flagsFor(options: string[]): number {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_APPEND, O_TRUNC, O_CREAT, O_EXCL } = fileFlags;
  if (!options.some((option) => WRITING.includes(option))) return O_RDONLY;
  const extra: Record<string, number> = {
    append: O_APPEND,
    truncate: O_TRUNC,
    create: O_CREAT,
    "create-new": O_CREAT | O_EXCL,
  };
  return options.reduce((flags, option) => flags | (extra[option] ?? 0), options.includes("read") ? O_RDWR : O_WRONLY);
}

export async function openHandle(path: Value, given: Value[], at: Site): Promise<Handle | null> {
  const options = given.map((option) => asOption(option, ["read", ...WRITING, "on-error-nil"], "fopen", at));
  if (path instanceof Keyword) {
    // The handle gets a separate stream, so that closing it does not affect `prn` or child processes.
    const {
      channel,
      path: name,
      access,
      number,
    } = current.stdio[STANDARD.indexOf(asOption(path, STANDARD, "fopen", at))];
    return new Handle(new Stream(channel, name, access, false, number));
  }
  const file = asPath(path, "fopen", at);
  try {
    return new Handle(await openFile(file, flagsFor(options), at));
  } catch (error) {
    if (error instanceof Failure && options.includes("on-error-nil")) return null;
    throw error;
  }
}

export function closeHandle(handle: Value, at: Site): boolean {
  const stream = asStream(handle, "fclose", at);
  if (stream.open) closeStream(stream, at);
  return true;
}

export function flushHandle(handle: Value, at: Site): boolean {
  const { open, channel } = asStream(handle, "fflush", at);
  if (!open) fail("io", `cannot flush ${channel.name}: the stream is closed`, at);
  flush();
  return true;
}

export function fpr(handle: Value, values: Value[], at: Site): null {
  write(asStream(handle, "fpr", at), joinTexts(values, true), at);
  return null;
}

export function fprn(handle: Value, values: Value[], at: Site): null {
  write(asStream(handle, "fprn", at), `${joinTexts(values, true)}\n`, at);
  return null;
}

export async function nextLine(handle: Value, at: Site): Promise<Text | null> {
  const line = await readLine(asStream(handle, "read-line", at), at, true);
  return line === null ? null : new Text(line);
}
