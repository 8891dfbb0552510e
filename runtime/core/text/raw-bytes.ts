// File names are bytes, and need not be UTF-8. In a string, each byte that is no part of a UTF-8 character is held as a
// lone surrogate from U+DC80 to U+DCFF, as in Python. No real text has those, so the name converts back exactly.

/** The `u` flag keeps this from matching the second half of a valid surrogate pair. */
const RAW_BYTE = /([\udc80-\udcff])/u;
const RAW_BYTE_BASE = 0xdc00;

export function hasRawBytes(text: string): boolean {
  return RAW_BYTE.test(text);
}

/** Decodes UTF-8, and keeps what is not UTF-8 as raw bytes. */
export function decodeLossless(bytes: Buffer): string {
  const { isUtf8 } = process.getBuiltinModule("node:buffer");
  if (isUtf8(bytes)) return bytes.toString();
  let text = "";
  for (let start = 0; start < bytes.length;) {
    const length = [1, 2, 3, 4].find((count) => isUtf8(bytes.subarray(start, start + count)));
    text += length ? bytes.toString("utf8", start, start + length) : String.fromCharCode(RAW_BYTE_BASE + bytes[start]);
    start += length ?? 1;
  }
  return text;
}

/** Encodes as UTF-8, with each raw byte as itself. */
export function encodeLossless(text: string): Buffer {
  if (!hasRawBytes(text)) return Buffer.from(text);
  const parts = text.split(RAW_BYTE);
  return Buffer.concat(parts.map((part, index) => (index % 2 ? Buffer.of(byteOf(part)) : Buffer.from(part))));
}

/** Escapes raw bytes for a message, as in `caf\xe9.txt`. */
export function escapeRawBytes(text: string): string {
  return text.replace(new RegExp(RAW_BYTE, "gu"), (raw) => `\\x${byteOf(raw).toString(16)}`);
}

function byteOf(raw: string): number {
  return raw.charCodeAt(0) - RAW_BYTE_BASE;
}
