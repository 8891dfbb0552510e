// The functions of Stream.

import { closeStream, readText, splitLines, write, type Site, type Stream } from "../../../index.ts";
import { parseJson } from "../json/parse.ts";
import { List } from "../values/list.ts";
import type { Value } from "../values/value.ts";

export async function streamLines(stream: Stream, encoding: string | undefined, at: Site): Promise<List> {
  return new List(splitLines(await readText(stream, encoding, at)));
}

export async function streamJson(stream: Stream, at: Site): Promise<Value> {
  return parseJson(await readText(stream, undefined, at), at, stream.channel.name);
}

export function writeText(stream: Stream, text: string, at: Site): null {
  write(stream, text, at);
  return null;
}

export function close(stream: Stream, at: Site): null {
  closeStream(stream, at);
  return null;
}
