// Characters that word processors, web pages and old editors put in place of plain ones.

const KINDS: [pattern: RegExp, what: string, hint: string][] = [
  [/[\u2018-\u201f]/, "a curly quote", "write a straight one: \" or '"],
  [/[\u00a0\u202f\u2007]/, "a no-break space", "write an ordinary space"],
  [/[\u2000-\u200b\u2028\u2029\u2060\u3000\ufeff]/, "an unusual or invisible space", "write an ordinary space"],
  [/[\u2010-\u2015\u2212]/, "a typographic dash", "write `-` or `--`"],
  [/[^\P{Cc}\t\n\r]/u, "a control character", "remove it"],
];

/** Names such a character for an error message, with a hint. Returns undefined for any other character. */
export function lookalike(char: string): { what: string; hint: string } | undefined {
  const [, name, hint] = KINDS.find(([pattern]) => pattern.test(char)) ?? [];
  const code = char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  return hint === undefined ? undefined : { what: `${name} (U+${code})`, hint };
}
