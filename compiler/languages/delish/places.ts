// The syntax tree keeps the place of a statement, but not of the name in it. Warnings and editors want that.

import { textOf, type Span } from "../../source/source-file.ts";

/** The first place within `span` where a name is written as a whole, or else all of the span. */
export function placeOf(name: string, span: Span): Span {
  const [text, { source, start }] = [textOf(span), span];
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    const end = at + name.length;
    const startsWord = name.startsWith("$") || !/[\w-]/.test(text.charAt(at - 1));
    if (startsWord && !/^-?\w/.test(text.slice(end, end + 2))) return source.span(start + at, start + end);
  }
  return span;
}
