// Reading and writing whole files as text.

import type { Site } from "../core/errors/errors.ts";
import { encodeText } from "../core/text/encoding.ts";
import { flagsOf, openStream, standardStream } from "../streams/opening.ts";
import { readText } from "../streams/reading.ts";
import { channelFor, type Stream } from "../streams/stream.ts";
import { write, writeBytes } from "../streams/writing.ts";
import { onFile } from "./access.ts";
import { encodeAppended, encodeReplacement } from "./byte-order-marks.ts";
import { withDrafts } from "./replacing/draft-signals.ts";
import { writeDirectly } from "./replacing/in-place.ts";
import { prepareReplacement } from "./replacing/replace.ts";
import { statQuietly } from "./stats.ts";

export async function readFile(path: string, encoding: string | undefined, at: Site): Promise<string> {
  const stream = await openStream(path, "<", "read", at);
  try {
    return await readText(stream, encoding, at);
  } finally {
    if (stream.ownsChannel) stream.channel.close();
  }
}

/**
 * `encoding` is a WHATWG label; without one the text is UTF-8, whatever the file was. It returns `result`: as a promise
 * if it had to catch signals, which an embedded run never does.
 */
export function writeFile<T>(path: string, text: string, result: T, at: Site, encoding?: string): T | Promise<T> {
  const standard = standardStream(path);
  const replace = (): void =>
    onFile("write", path, at, (fs, file) =>
      prepareReplacement(fs, file, encodeReplacement(fs, file, text, encoding)).commit(),
    );
  if (standard) writeStandard(standard, text, at, encoding);
  // A named pipe or a device needs no draft, and a signal must be able to end the wait for it.
  else if (onFile("write", path, at, statQuietly)?.isFile() === false) replace();
  else return withDrafts(replace)?.then(() => result) ?? result;
  return result;
}

/** The file's byte-order mark overrides `encoding`, as it does for reading. */
export function appendFile(path: string, text: string, at: Site, encoding?: string): void {
  const standard = standardStream(path);
  if (standard) return writeStandard(standard, text, at, encoding);
  onFile("append to", path, at, (fs, file) =>
    writeDirectly(fs, file, flagsOf(">>"), encodeAppended(fs, file, text, encoding)),
  );
}

function writeStandard(stream: Stream, text: string, at: Site, encoding: string | undefined): void {
  if (encoding === undefined) return write(stream, text, at);
  const channel = channelFor(stream, "write", at);
  onFile("write", stream.path, at, () => writeBytes(channel, encodeText(text, encoding), at));
}
