// Syntax colouring. It uses only tokens, since what is being typed seldom parses.

const STYLES = { comment: "2", string: "32", number: "33", variable: "34", keyword: "35", builtin: "36" };

/** A pattern for each kind of token; their flags are ignored. A `word` is coloured if it is a keyword or a built-in. */
export type Tokens = Partial<Record<"comment" | "string" | "variable" | "number", RegExp>> & { word: RegExp };

export const QUOTED = /"(?:\\[^]|[^"\\])*"?|'[^']*'?/;

export const LISP_TOKENS: Tokens = {
  comment: /;.*/,
  string: /"(?:\\[^]|[^"\\])*"?/,
  number: /[-+]?\d[\w.]*(?![^\s()[\]{}])/,
  word: /\\.|[^\s()[\]{}"';,`~]+/,
};

export function createColourer(tokens: Tokens, keywords: string[], builtins: string[]): (text: string) => string {
  const alternatives = Object.entries(tokens).map(([kind, { source }]) => `(?<${kind}>${source})`);
  const pattern = new RegExp(alternatives.join("|"), "g");
  const words = new Map([
    ...builtins.map((name) => [name, STYLES.builtin] as const),
    ...keywords.map((name) => [name, STYLES.keyword] as const),
  ]);
  return (text) =>
    text.replace(pattern, (token: string, ...rest: unknown[]) => {
      const groups = rest.at(-1) as Record<string, string | undefined>;
      const kind = Object.keys(groups).find((each) => groups[each] !== undefined)!;
      const style = kind === "word" ? words.get(token) : STYLES[kind as keyof typeof STYLES];
      return style ? `\x1b[${style}m${token}\x1b[0m` : token;
    });
}
