// Writing text to a file that may already announce its encoding with a byte-order mark.

import { byteOrderMark, isUtf32 } from "../core/text/decoding.ts";
import { encodeText, encodingNamed } from "../core/text/encoding.ts";
import { encodeLossless } from "../core/text/raw-bytes.ts";
import type { Descriptor, FileSystem } from "../platform/host.ts";
import { fileFlags } from "../platform/node.ts";

const MARK = "\ufeff";

/** The whole new content of a file. UTF-16 gets a mark, since it cannot be read without one; UTF-8 keeps one. */
export function encodeReplacement(fs: FileSystem, file: string, text: string, label: string | undefined): Buffer {
  if (label === undefined) return encodeLossless(text);
  const old = byteOrderMark(firstBytes(fs, file))?.encoding;
  const encoding = /^utf-16$/i.test(label) && old === "utf-16be" ? old : encodingNamed(label);
  const isMarked = encoding.startsWith("utf-16") || encoding === old;
  return encodeText(isMarked && !text.startsWith(MARK) ? MARK + text : text, isMarked ? encoding : label);
}

/** Text for the end of a file, in the encoding that the file's mark announces, or else in `label`. */
export function encodeAppended(fs: FileSystem, file: string, text: string, label: string | undefined): Buffer {
  const encoding = markedEncoding(fs, file);
  if (label === undefined || fs.tryStat(file)?.size) return encodeText(text, encoding ?? label);
  return encodeReplacement(fs, file, text, label);
}

/** The encoding that a file's mark announces. It throws if that is one that we cannot write. */
export function markedEncoding(fs: FileSystem, file: string): string | undefined {
  const start = firstBytes(fs, file);
  if (isUtf32(start)) throw new Error("it is UTF-32 text");
  return byteOrderMark(start)?.encoding;
}

/** Empty for all but a plain file that we may read, since reading a pipe would take what was meant for another. */
function firstBytes(fs: FileSystem, file: string): Buffer {
  const bytes = Buffer.alloc(4);
  let opened: Descriptor | undefined;
  try {
    const stats = fs.tryStat(file);
    if (stats?.isFile() && stats.size > 0) opened = fs.open(file, fileFlags.O_RDONLY);
    return bytes.subarray(0, opened?.read(bytes) ?? 0);
  } catch {
    return bytes.subarray(0, 0);
  } finally {
    opened?.close();
  }
}
