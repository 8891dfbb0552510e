// Bytes to text. Bytes that are not text are an error, never a replacement character.

import { Failure, raise, type Site } from "../errors/errors.ts";

/** Where bytes come from, for messages. */
export interface Origin {
  name: string;
  /** The line on which they start. */
  line: number;
}

/** The encoding that a byte-order mark announces, and the mark's length. */
export function byteOrderMark(bytes: Uint8Array): { encoding: string; length: number } | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return { encoding: "utf-8", length: 3 };
  if (isUtf32(bytes)) return undefined;
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { encoding: "utf-16le", length: 2 };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { encoding: "utf-16be", length: 2 };
}

/** Its little-endian mark starts like that of UTF-16. */
export function isUtf32(bytes: Uint8Array): boolean {
  return /^(?:255,254,0,0|0,0,254,255)$/.test(bytes.subarray(0, 4).join());
}

/** A whole text, in the encoding that its byte-order mark announces, or else in `otherwise`. */
export function decodeMarked(bytes: Buffer, origin: Origin, at: Site, otherwise: string = "utf-8"): string {
  const { encoding = otherwise, length = 0 } = byteOrderMark(bytes) ?? {};
  return encoding === "utf-8"
    ? decodeUtf8(bytes, length, bytes.length, origin, at)
    : decodeAs(encoding, bytes.subarray(length), origin, at);
}

export function decodeUtf8(bytes: Buffer, start: number, end: number, origin: Origin, at: Site): string {
  const text = bytes.toString("utf8", start, end);
  if (!text.includes("\ufffd")) return text;
  if (isUtf32(bytes.subarray(start))) raise(`${origin.name} is UTF-32 text`, at, "convert it to UTF-8");
  const { isUtf8 } = process.getBuiltinModule("node:buffer");
  for (let from = start, line = origin.line; from < end; line++) {
    const to = Math.min(bytes.indexOf(10, from) + 1 || end, end);
    if (!isUtf8(bytes.subarray(from, to))) throw notText(origin.name, line, "UTF-8", at);
    from = to;
  }
  return text;
}

/** Decodes with a WHATWG label, such as `latin1`. */
export function decodeAs(label: string, bytes: Buffer, origin: Origin, at: Site): string {
  const decode = (fatal: boolean): string => {
    const decoder = new TextDecoder(label, { fatal, ignoreBOM: true });
    // Some versions of Node read windows-1252 as ISO-8859-1 unless they are streaming.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  };
  let lenient: string;
  try {
    lenient = decode(false);
  } catch {
    raise(`there is no encoding named "${label}"`, at, 'use a WHATWG label, such as "latin1" or "shift_jis"');
  }
  try {
    return lenient.includes("\ufffd") ? decode(true) : lenient;
  } catch {
    const line = origin.line + lenient.slice(0, lenient.indexOf("\ufffd")).split("\n").length - 1;
    throw notText(origin.name, line, label, at);
  }
}

/** Turns chunks of UTF-16 into UTF-8. Bad input becomes a byte that UTF-8 never has, which fails on its own line. */
export function utf16Transcoder(encoding: string): (chunk?: Uint8Array) => Uint8Array {
  let rest: Buffer = Buffer.alloc(0);
  return (chunk) => {
    if (!chunk) return Buffer.from(rest.length > 0 ? [0xff] : []);
    const bytes = Buffer.concat([rest, chunk]);
    const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    const text = (encoding === "utf-16be" ? units.swap16() : units).toString("utf16le").replace(/[\ud800-\udbff]$/, "");
    rest = bytes.subarray(2 * text.length);
    const pieces = text.split(/\p{Surrogate}/u);
    return Buffer.concat(pieces.flatMap((piece) => [Buffer.from([0xff]), Buffer.from(piece)]).slice(1));
  };
}

function notText(name: string, line: number, encoding: string, at: Site): Failure {
  const hint = "if it is text in another encoding, convert it to UTF-8, or in Delish read it with `--encoding`";
  return new Failure(`line ${line} of ${name} is not valid ${encoding} text`, at, { hint });
}
