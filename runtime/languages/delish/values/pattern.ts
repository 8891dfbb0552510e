// Compiles a regular expression so that it matches whole code points.
//
// That needs JavaScript's `u` flag, which also rejects much that is harmless and common: `\-`, `\_`, a lone `{`. Such a
// pattern is rewritten into a strict one that means what the original does without the flag.

/** As in `\ud83d[\ude00-\ude4f]`, which matches whole characters already, and with the flag would match none. */
const SPELLED_OUT_PAIR = /\\ud[89ab]..\]?\)?(?:\((?:\?:)?)?\[\\ud[c-f]/i;
/** A range that may include the surrogates, as in `[\u0080-\uffff]`. */
const WIDE_RANGE = /-(?:\\u[d-f]|[\ue000-\uffff])/iu;

const TOKEN =
  /\[(?:\\[^]|[^\]\\])*\]|\\k<[^>]*>|\(\?<[^=!][^>]*>|\(\?[=!]|\{\d+(?:,\d*)?\}|\\(?:[pPu]\{[^}]*\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[a-zA-Z]|\d+|[^])|[^]/gu;
const CLASS_ATOM = /\\(?:[pPu]\{[^}]*\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c\w|[0-3][0-7]{0,2}|[4-7][0-7]?|[^c])|[^]/gu;
/** The escapes that mean the same with the flag, inside a class and outside. */
const PLAIN_ESCAPE = /^\\(?:[bdDsSwWfnrtv^$\\.*+?()[\]{}|/]|[pPuxc].+)$/s;
const SET_ESCAPE = /^\\(?:[dDsSwW]|[pP].+)$/s;

/** Throws JavaScript's SyntaxError for an invalid pattern. */
export function compilePattern(source: string, flags: string = ""): RegExp {
  if (/[uv]/.test(flags) || SPELLED_OUT_PAIR.test(source)) return new RegExp(source, flags);
  let expression: RegExp;
  try {
    expression = new RegExp(WIDE_RANGE.test(source) ? strictForm(source) : source, `${flags}u`);
  } catch {
    expression = new RegExp(strictForm(source), `${flags}u`);
  }
  // V8 tries a match between the halves of a pair even with the flag, and a negative assertion holds there.
  return /\\B|\(\?<?!/.test(source) ? new RegExp(`(?<=^|[^])(?:${expression.source})`, expression.flags) : expression;
}

function strictForm(source: string): string {
  const tokens = source.match(TOKEN)!;
  const isNamedGroup = (token: string): boolean => token.startsWith("(?<");
  const groups = tokens.filter((token, index) => isNamedGroup(token) || (token === "(" && tokens[index + 1] !== "?"));
  /** For each open group, whether it is a lookahead. */
  const open: boolean[] = [];
  const rewrite = (token: string): string => {
    if (token.startsWith("(")) {
      // A lookahead may be repeated only inside a group.
      open.push(token === "(?=" || token === "(?!");
      return open.at(-1) ? `(?:${token}` : token;
    }
    if (token === ")") return open.pop() ? "))" : token;
    if (token.startsWith("[") && token !== "[") return strictClass(token);
    if (/^[{}\]]$/.test(token)) return `\\${token}`;
    if (!token.startsWith("\\") || token === "\\B" || token === "\\") return token;
    if (token.startsWith("\\k<")) return groups.some(isNamedGroup) ? token : `k${strictForm(token.slice(2))}`;
    if (/^\\[1-9]/.test(token) && Number(token.slice(1)) <= groups.length) return token;
    return token === "\\c" ? "\\\\c" : strictEscape(token);
  };
  return tokens.map(rewrite).join("");
}

function strictClass(token: string): string {
  const start = token.startsWith("[^") ? "[^" : "[";
  const atoms = token.slice(start.length, -1).match(CLASS_ATOM) ?? [];
  const strict = (atom: string): string =>
    atom === "-" || atom === "\\" ? `\\${atom}` : atom.startsWith("\\") ? strictEscape(atom) : atom;
  let members = "";
  while (atoms.length > 0) {
    const range = atoms.splice(0, atoms[1] === "-" && atoms.length > 2 ? 3 : 1);
    // In `[\w-.]` the dash is literal.
    const isRange = range.length === 3 && !range.some((atom) => SET_ESCAPE.test(atom));
    const member = isRange ? `${strict(range[0])}-${strict(range[2])}` : range.map(strict).join("");
    members += isRange && impliesAstral(member, start) ? `${member}\\u{10000}-\\u{10ffff}` : member;
  }
  return `${start}${members}]`;
}

/**
 * Without the flag, a range with all the first or second halves of pairs in it matches every character past U+FFFF.
 * `[^\0-\uffff]` would match nothing, so it can only be meant to find those characters.
 */
function impliesAstral(range: string, classStart: string): boolean {
  // In `[\ud83d\ude00-\ud83d\ude4f]` the dash stands between the halves of two different pairs.
  if (!WIDE_RANGE.test(range) || /^\\ud[c-f].*-\\ud[89ab]/i.test(range)) return false;
  const covers = (...units: string[]): boolean => units.every((unit) => new RegExp(`[${range}]`, "u").test(unit));
  return (covers("\ud800", "\udbff") || covers("\udc00", "\udfff")) && !(classStart === "[^" && covers("\0"));
}

function strictEscape(escape: string): string {
  if (/^\\c[\d_]$/.test(escape)) return character(escape.charCodeAt(2) % 32);
  if (PLAIN_ESCAPE.test(escape)) return escape;
  const [, octal, rest] = /^\\([0-3][0-7]{0,2}|[4-7][0-7]?)?(.*)$/s.exec(escape)!;
  if (octal) return character(parseInt(octal, 8)) + rest;
  const [first, ...others] = rest;
  return character(first.codePointAt(0)!) + others.join("");
}

function character(code: number): string {
  return `\\u{${code.toString(16)}}`;
}
