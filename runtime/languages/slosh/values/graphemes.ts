// Splits strings into slosh's chars, which are grapheme clusters.

import { cachingScanner } from "../../../index.ts";
import { Text, type Value } from "./value.ts";

/** A string's chars. If every char is one UTF-16 unit, the string itself serves as the array. */
type Chars = string | readonly string[];

/** No character below U+0300 combines with another, except for a carriage return before a newline. */
const MAY_COMBINE = /\r|[\u0300-\uffff]/;

/** Slow to make and stateless, so all runs share it. */
let segmenter: Intl.Segmenter | undefined;

export function isPlain(text: string): boolean {
  return !MAY_COMBINE.test(text);
}

function split(text: string): Chars {
  if (isPlain(text)) return text;
  const chars: string[] = [];
  // The segmenter takes quadratic time, so it gets the text in pieces. A piece's last two chars may be incomplete.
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

export const charsOf = /* @__PURE__ */ cachingScanner(split);

/** Returns undefined if the value is not a string. */
export function charsIn(value: Value): Chars | undefined {
  if (!(value instanceof Text)) return typeof value === "string" ? charsOf(value) : undefined;
  const chars = value.plain ? value.text : charsOf(value.text);
  value.plain = typeof chars === "string";
  return chars;
}
