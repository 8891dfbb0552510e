// Text to bytes. A character that the encoding lacks is an error, never a question mark.

import type { SystemPath } from "../files/stats.ts";
import { fs } from "../platform/node.ts";
import { encodeLossless } from "../core/text/raw-bytes.ts";
import { byteOrderMark, isUtf32 } from "../core/text/decoding.ts";

type Encoder = (text: string) => Buffer;

const MARK = "\ufeff";

const legacyEncoders = /* @__PURE__ */ new Map<string, Encoder>();

/** Encodes with a WHATWG label, such as `latin1`. It adds no byte-order mark. */
export function encodeText(text: string, label: string = "utf-8"): Buffer {
  const encoding = encodingNamed(label);
  if (encoding.startsWith("utf-")) return (unicodeEncoder(encoding) ?? encodeLossless)(text);
  // To WHATWG this is one more name for windows-1252, but whoever asks for it wants no other bytes.
  const [beyondAscii] = (/ascii/i.test(label) && /\P{ASCII}/u.exec(text)) || [];
  if (beyondAscii) refuseCharacter(beyondAscii, label);
  if (!legacyEncoders.has(label)) legacyEncoders.set(label, legacyEncoder(encoding, label));
  return legacyEncoders.get(label)!(text);
}

/** The whole of a file. UTF-16 gets a byte-order mark, since it cannot be read without one; UTF-8 keeps one. */
export function encodeReplacement(file: SystemPath, text: string, label: string | undefined): Buffer {
  if (label === undefined) return encodeLossless(text);
  const old = byteOrderMark(firstBytes(file))?.encoding;
  const encoding = /^utf-16$/i.test(label) && old === "utf-16be" ? old : encodingNamed(label);
  const marked = encoding.startsWith("utf-16") || encoding === old;
  return encodeText(marked && !text.startsWith(MARK) ? MARK + text : text, marked ? encoding : label);
}

/** Text for the end of a file, in the encoding that the file's byte-order mark announces, or else in `label`. */
export function encodeAppended(file: SystemPath, text: string, label: string | undefined): Buffer {
  const encoding = markedEncoding(file);
  const isEmpty = (): boolean => !fs.statSync(file, { throwIfNoEntry: false })?.size;
  if (label === undefined || !isEmpty()) return encodeText(text, encoding ?? label);
  return encodeReplacement(file, text, label);
}

/** The encoding that a file's byte-order mark announces. It throws if that is one that we cannot write. */
export function markedEncoding(file: SystemPath): string | undefined {
  const start = firstBytes(file);
  if (isUtf32(start)) throw new Error("it is UTF-32 text");
  return byteOrderMark(start)?.encoding;
}

/** Undefined for UTF-8, which needs none. */
export function unicodeEncoder(encoding: string | undefined): Encoder | undefined {
  if (encoding === "utf-16le") return (text) => Buffer.from(text, "utf16le");
  if (encoding === "utf-16be") return (text) => Buffer.from(text, "utf16le").swap16();
}

/** Empty for all but a plain file that we may read, since reading a pipe would take what was meant for another. */
function firstBytes(file: SystemPath): Buffer {
  const bytes = Buffer.alloc(4);
  let fd: number | undefined;
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (stats?.isFile() && stats.size > 0) fd = fs.openSync(file, "r");
    return bytes.subarray(0, fd === undefined ? 0 : fs.readSync(fd, bytes));
  } catch {
    return bytes.subarray(0, 0);
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}

function encodingNamed(label: string): string {
  try {
    return label === "utf-8" ? label : new TextDecoder(label).encoding;
  } catch {
    throw new Error(`there is no encoding named "${label}"; use a WHATWG label, such as "latin1" or "utf-16le"`);
  }
}

/** Node can only decode these, so the table comes from decoding every byte, and every pair that starts no character. */
function legacyEncoder(encoding: string, label: string): Encoder {
  const decoder = new TextDecoder(encoding);
  const table = new Map<string, number[]>();
  const learn = (...bytes: number[]): boolean => {
    // Some versions of Node read windows-1252 as ISO-8859-1 unless they are streaming.
    const start = decoder.decode(Uint8Array.from(bytes), { stream: true });
    const character = start + decoder.decode();
    if (/^[^\ufffd]$/u.test(character) && !table.has(character)) table.set(character, bytes);
    return start !== "";
  };
  const bytes = Array.from({ length: 256 }, (_, byte) => byte);
  for (const lead of bytes.filter((byte) => !learn(byte))) for (const trail of bytes) learn(lead, trail);
  return (text) => {
    const output = Buffer.allocUnsafe(2 * text.length);
    let length = 0;
    for (const character of text)
      for (const byte of table.get(character) ?? refuseCharacter(character, label)) output[length++] = byte;
    return output.subarray(0, length);
  };
}

function refuseCharacter(character: string, label: string): never {
  const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  throw new Error(`${JSON.stringify(character)} (U+${code}) cannot be written as ${label}`);
}
