// Glob patterns: `*`, `?`, `[a-c]`, `[!a]`, and `**/` for any depth of folders. A backslash escapes the next character.
//
// `picomatch` is not used. It would add 60 KB to a script, differs from shells (`[b]` matches the name `[b]`, and `(`,
// `|` and `+` are special), and compiles to a regular expression that backtracks for long on `*a*a*a*a*a*a*b`.

const STAR = 0;

/** A literal code point, a star, or a predicate on one code point. */
type Token = string | typeof STAR | ((character: string) => boolean);

/** The part of a pattern between two slashes. */
export type Segment = readonly Token[];

/** Returns the pattern that matches exactly this text. */
export function escapeGlob(text: string): string {
  return text.replace(/[\\*?[\]!^-]/g, "\\$&");
}

export function hasWildcards(pattern: string): boolean {
  return parseSegments(pattern).some((segment) => literalOf(segment) === undefined);
}

export function parseSegments(pattern: string): Segment[] {
  // A `]` that comes first is a member of the set, and a `[` that is never closed is literal.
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

/** The name that a segment matches, or undefined if it has wildcards. */
export function literalOf(segment: Segment): string | undefined {
  return segment.every((token) => typeof token === "string") ? segment.join("") : undefined;
}

export function isAnyDepth(segment: Segment): boolean {
  return segment.length === 2 && segment.every((token) => token === STAR);
}

/** Backtracks only to the latest star, so no pattern takes exponential time. */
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
