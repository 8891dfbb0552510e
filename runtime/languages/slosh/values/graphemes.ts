// Strings as sequences of chars.

import { Text, type Value } from "./value.ts";

/** The text of each char. It is the string itself if each is one code unit. */
type Chars = string | readonly string[];

/** Below U+0300 nothing combines, but for a carriage return and the newline after it. */
const COMPLEX = /\r|[\u0300-\uffff]/;
const WORTH_REMEMBERING = 32;

let segmenter: Intl.Segmenter | undefined;
/** The last two long strings looked at, so that indexing one or two in a loop does not scan them each time. */
const remembered: { text: string; chars: Chars }[] = [];

export function isPlain(text: string): boolean {
  return !COMPLEX.test(text);
}

function split(text: string): Chars {
  if (isPlain(text)) return text;
  const chars: string[] = [];
  // The segmenter's time grows with the square of the length, so it is given a piece at a time.
  for (let start = 0, size = 256; start < text.length;) {
    const piece = Array.from(
      (segmenter ??= new Intl.Segmenter()).segment(text.slice(start, start + size)),
      ({ segment }) => segment,
    );
    const whole = start + size >= text.length ? piece : piece.slice(0, -2);
    for (const each of whole) start += chars[chars.push(each) - 1].length;
    size = whole.length === 0 ? 2 * size : 256;
  }
  return chars;
}

export function charsOf(text: string): Chars {
  if (text.length < WORTH_REMEMBERING) return split(text);
  let entry = remembered.find((candidate) => candidate.text === text);
  if (!entry && remembered.unshift((entry = { text, chars: split(text) })) > 2) remembered.pop();
  return entry.chars;
}

/** Undefined for what is no string. */
export function charsIn(value: Value): Chars | undefined {
  if (!(value instanceof Text)) return typeof value === "string" ? charsOf(value) : undefined;
  const chars = value.plain ? value.text : charsOf(value.text);
  value.plain = typeof chars === "string";
  return chars;
}
