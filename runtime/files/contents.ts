// Reading and writing whole files as text.

import type { Site } from "../core/errors/errors.ts";
import { fs } from "../platform/node.ts";
import { encodeAppended, encodeReplacement, encodeText } from "../streams/encoding.ts";
import { openStream, standardStream } from "../streams/opening.ts";
import { readText } from "../streams/reading.ts";
import { channelFor, type Stream } from "../streams/stream.ts";
import { write, writeBytes } from "../streams/writing.ts";
import { onFile } from "./access.ts";
import { withDrafts } from "./replacing/draft-signals.ts";
import { prepareReplacement } from "./replacing/replace.ts";
import { followedStats } from "./stats.ts";

export async function readFile(path: string, encoding: string | undefined, at: Site): Promise<string> {
  const stream = await openStream(path, "<", "read", at);
  try {
    return await readText(stream, encoding, at);
  } finally {
    if (stream.owner) stream.channel.close();
  }
}

/**
 * `encoding` is a WHATWG label; without one the text is UTF-8, whatever the file was. It gives `result`, or in a script
 * that has the process to itself a promise of that.
 */
export function writeFile<T>(path: string, text: string, result: T, at: Site, encoding?: string): T | Promise<T> {
  const standard = standardStream(path);
  const replace = (): void =>
    onFile("write", path, at, (file, route) =>
      prepareReplacement(route, encodeReplacement(file, text, encoding)).commit(),
    );
  if (standard) writeStandard(standard, text, at, encoding);
  // A named pipe or a device needs no draft, and a signal must be able to end the wait for it.
  else if (onFile("write", path, at, (_, route) => followedStats(route)?.isFile() === false)) replace();
  else return withDrafts(replace)?.then(() => result) ?? result;
  return result;
}

/** The file's byte-order mark overrides `encoding`, as it does for reading. */
export function appendFile(path: string, text: string, at: Site, encoding?: string): void {
  const standard = standardStream(path);
  if (standard) return writeStandard(standard, text, at, encoding);
  onFile("append to", path, at, (file) => fs.appendFileSync(file, encodeAppended(file, text, encoding)));
}

function writeStandard(stream: Stream, text: string, at: Site, encoding: string | undefined): void {
  if (encoding === undefined) return write(stream, text, at);
  const channel = channelFor(stream, "write", at);
  onFile("write", stream.path, at, () => writeBytes(channel, encodeText(text, encoding), at));
}
