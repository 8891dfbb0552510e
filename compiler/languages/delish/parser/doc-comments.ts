// The comments that become help and documentation.

import { textOf, type Span } from "../../../source/source-file.ts";

function proseOf(comments: Span[]): string {
  const lines = comments.map((comment) => textOf(comment).replace(/^#+ ?/, "").trimEnd());
  return lines.join("\n").replace(/^\n+|\n+$/g, "");
}

function isShebang({ source, start }: Span): boolean {
  return source.text.startsWith("#!", start);
}

/** A script's description: the comment block at the top of its file, after the `#!` line. */
export function descriptionIn(comments: Span[]): string {
  const first = comments[0]?.start === 0 && isShebang(comments[0]) ? 1 : 0;
  const end = comments.findIndex(({ source, start }, index) => {
    const gap = source.text.slice(comments[index - 1]?.end ?? 0, start);
    return !(index > first ? /^\n[ \t]*$/ : /^\s*$/).test(gap);
  });
  return proseOf(comments.slice(first, end < 0 ? undefined : end));
}

/** The unindented comment lines directly above `offset`. `comments` must end with the last one before it. */
export function docAbove(comments: Span[], offset: number): string | undefined {
  let first = comments.length;
  for (let below = offset; first > 0; below = comments[--first].start) {
    const { source, start, end } = comments[first - 1];
    if (end + 1 !== below || source.position(start).column > 0 || isShebang(comments[first - 1])) break;
  }
  return proseOf(comments.slice(first)) || undefined;
}

/** The text of a comment at the end of a line. */
export function docBeside(comment: Span | undefined): string | undefined {
  return comment && textOf(comment).replace(/^#+/, "").trim();
}
