// Text to bytes. A character that the encoding lacks is an error, never a question mark.

import { encodeLossless } from "./raw-bytes.ts";

type Encoder = (text: string) => Buffer;

/** A cache by the encoding's name, which all runs can share. */
const legacyEncoders = /* @__PURE__ */ new Map<string, Encoder>();

/** Encodes with a WHATWG label, such as `latin1`. It adds no byte-order mark. */
export function encodeText(text: string, label: string = "utf-8"): Buffer {
  const encoding = encodingNamed(label);
  if (encoding.startsWith("utf-")) return (unicodeEncoder(encoding) ?? encodeLossless)(text);
  // To WHATWG this is one more name for windows-1252, but whoever asks for it wants no other bytes.
  const [beyondAscii] = (/ascii/i.test(label) && /\P{ASCII}/u.exec(text)) || [];
  if (beyondAscii) throwUnencodable(beyondAscii, label);
  if (!legacyEncoders.has(label)) legacyEncoders.set(label, legacyEncoder(encoding, label));
  return legacyEncoders.get(label)!(text);
}

/** Undefined for UTF-8, which needs none. */
export function unicodeEncoder(encoding: string | undefined): Encoder | undefined {
  if (encoding === "utf-16le") return (text) => Buffer.from(text, "utf16le");
  if (encoding === "utf-16be") return (text) => Buffer.from(text, "utf16le").swap16();
}

/** The standard name for a WHATWG label. */
export function encodingNamed(label: string): string {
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
      for (const byte of table.get(character) ?? throwUnencodable(character, label)) output[length++] = byte;
    return output.subarray(0, length);
  };
}

function throwUnencodable(character: string, label: string): never {
  const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  throw new Error(`${JSON.stringify(character)} (U+${code}) cannot be written as ${label}`);
}
