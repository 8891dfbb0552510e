// Patterns for file names: `*`, `?`, `[a-c]`, `[!a]`, and `**/` for any depth of folders. A backslash makes the next
// character plain.

const STAR = 0;

/** A plain code point, a star, or a test of one code point. */
type Token = string | typeof STAR | ((character: string) => boolean);

/** The part of a pattern between two slashes. */
export type Segment = readonly Token[];

/** The pattern that matches just this text. */
export function escapeGlob(text: string): string {
  return text.replace(/[\\*?[\]!^-]/g, "\\$&");
}

export function hasWildcards(pattern: string): boolean {
  return parseSegments(pattern).some((segment) => literalOf(segment) === undefined);
}

export function parseSegments(pattern: string): Segment[] {
  // A `]` that comes first is a member of the set, and a `[` that is never closed is plain.
  const tokens = /\\([^])|\[([!^]|(?![!^]))((?:\\[^]|[^\\])(?:\\[^]|[^\]\\])*)\]|[^]/gu;
  return pattern.split("/").map((segment) =>
    Array.from(segment.matchAll(tokens), ([token, escaped, negation, members]): Token => {
      if (members) return parseSet(members, negation !== "");
      return escaped ?? (token === "*" ? STAR : token === "?" ? () => true : token);
    }),
  );
}

function parseSet(members: string, negated: boolean): Token {
  const ranges = Array.from(members.matchAll(/\\?([^])(?:-\\?([^]))?/gu), ([, low, high = low]) => [
    low.codePointAt(0)!,
    high.codePointAt(0)!,
  ]);
  return (character) => {
    const code = character.codePointAt(0)!;
    return ranges.some(([low, high]) => low <= code && code <= high) !== negated;
  };
}

/** The one name that a segment without wildcards matches. */
export function literalOf(segment: Segment): string | undefined {
  return segment.every((token) => typeof token === "string") ? segment.join("") : undefined;
}

export function isAnyDepth(segment: Segment): boolean {
  return segment.length === 2 && segment.every((token) => token === STAR);
}

/** Only the latest star is ever tried again, so no pattern takes exponential time, as a regular expression could. */
export function matchesName(segment: Segment, name: string): boolean {
  const characters = Array.from(name);
  let next = 0;
  let retry: { next: number; index: number } | undefined;
  for (let index = 0; index < characters.length;) {
    const token = segment[next++];
    if (token === STAR) retry = { next, index };
    else if (typeof token === "function" ? token(characters[index]) : token === characters[index]) index++;
    else if (retry) [next, index] = [retry.next, ++retry.index];
    else return false;
  }
  return segment.slice(next).every((token) => token === STAR);
}
