// The words that mean something to Delish's grammar.

export const TYPE_NAMES = [
  "String",
  "Identifier",
  "Variable",
  "Arg",
  "Path",
  "Integer",
  "Decimal",
  "DateTime",
  "Boolean",
  "Array",
  "Object",
  "Regex",
  "Stream",
  "Error",
  "Signal",
] as const;

export type CastType = (typeof TYPE_NAMES)[number];

export const RESERVED_KEYWORDS = (
  "if elif else do while for in sub local arg env include out err open close run async redir return break continue " +
  "push pop true false shl shr not and or xor nand nor xnor"
).split(" ");

/** These are keywords only where the grammar fits, and ordinary names elsewhere. */
const CONTEXTUAL_KEYWORDS = "try catch defer trap import as export js quiet timeout retry strict match cd".split(" ");

/** The grammar treats these words specially, unless the script defines a function of that name. */
export const HIDEABLE_WORDS = ["strict", "match", "cd", "exit"] as const;

export type HideableWord = (typeof HIDEABLE_WORDS)[number];

export function keywords(): string[] {
  return [...RESERVED_KEYWORDS, ...CONTEXTUAL_KEYWORDS, ...TYPE_NAMES];
}
