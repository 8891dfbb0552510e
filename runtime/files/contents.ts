// Reading and writing whole files as text.

import type { Site } from "../errors.ts";
import { fs } from "../node.ts";
import { encodeAppended, encodeReplacement, encodeText } from "../streams/encoding.ts";
import { openStream, standardStream } from "../streams/opening.ts";
import { readText } from "../streams/reading.ts";
import { channelFor, type Stream } from "../streams/stream.ts";
import { write, writeBytes } from "../streams/writing.ts";
import { onFile } from "./access.ts";
import { guardDrafts } from "./draft-signals.ts";
import { prepareReplacement } from "./replace.ts";
import { statOf } from "./system.ts";

export async function readFile(path: string, encoding: string | undefined, at: Site): Promise<string> {
  const stream = await openStream(path, "<", "read", at);
  try {
    return await readText(stream, encoding, at);
  } finally {
    if (stream.owner) stream.channel.close();
  }
}

/** `encoding` is a WHATWG label. Without one the text is UTF-8, whatever the file was. */
export function writeFile(path: string, text: string, at: Site, encoding?: string): void {
  const standard = standardStream(path);
  if (standard) return writeStandard(standard, text, at, encoding);
  onFile("write", path, at, (file, route) => {
    // A named pipe needs no draft, and handlers would leave the script deaf while it waits for a reader.
    if (!statOf(route)?.isFIFO()) guardDrafts();
    prepareReplacement(route, encodeReplacement(file, text, encoding)).commit();
  });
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
