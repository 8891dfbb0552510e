// Literals that are one token, other than strings.

import { DATETIME_FORM, readDateTime } from "../../../../../runtime/languages/delish/values/datetime.ts";
import { parseInteger } from "../../../../../runtime/languages/delish/numbers/integer.ts";
import { regex, regexFault } from "../../../../../runtime/languages/delish/values/simple.ts";
import type { Expr } from "../../syntax/nodes.ts";
import type { Scanner } from "../scanner.ts";

export const NUMBER_START = /-?\d/y;
export const INTEGER = /-?(?:0x[\da-fA-F]+|\d+)/y;
export const PATH = /\.+\/[^\s;,)\]}]*|\/[^\s;,)\]}]+|\.\.?(?![^\s;,)\]}])/y;
const DECIMAL = /-?\d+\.\d+/y;
const DATETIME = new RegExp(DATETIME_FORM, "y");
const REGEX = /r\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])*\//y;

/** A number or a DateTime. */
export function parseNumeric(p: Scanner): Expr {
  const start = p.start();
  const expr = parseDateTimeLiteral(p, start) ?? parseDecimal(p, start) ?? parseIntegerLiteral(p);
  if (p.match(/\w+|\.\d[\w.]*|-\d\d-\d\d\S*/y)) {
    const hint = /^\d{4}-/.test(p.text.slice(start, p.offset))
      ? "a DateTime looks like 2031-04-05T06:07:08"
      : "text needs quotes";
    p.fail(`\`${p.text.slice(start, p.offset)}\` is not a number`, start, hint);
  }
  return expr;
}

function parseDateTimeLiteral(p: Scanner, start: number): Expr | undefined {
  const text = p.match(DATETIME);
  if (text === undefined) return undefined;
  if (!readDateTime(text)) p.fail(`there is no such date and time as ${text}`, start);
  return { kind: "dateTime", text, span: p.spanFrom(start) };
}

function parseDecimal(p: Scanner, start: number): Expr | undefined {
  const text = p.match(DECIMAL);
  if (text === undefined) return undefined;
  if (/\.\d{19}/.test(text)) p.fail("a Decimal can be written with at most 18 digits after its point", start);
  return { kind: "decimal", text, span: p.spanFrom(start) };
}

export function parseIntegerLiteral(p: Scanner): Expr {
  const start = p.offset;
  const text = p.match(INTEGER)!;
  const radix = /^-?0x/.test(text) ? 16 : /^-?0\d/.test(text) ? 8 : 10;
  if (radix === 8 && /[89]/.test(text)) p.fail(`\`${text}\` is not an octal number`, start, "a leading 0 means octal");
  const value =
    parseInteger(text) ?? p.fail("this does not fit in a 64-bit Integer", start, "a Decimal can be of any size");
  return { kind: "integer", value, radix, span: p.spanFrom(start) };
}

export function parseRegex(p: Scanner): Expr {
  const start = p.start();
  const written = p.match(REGEX);
  if (written === undefined) p.failAt("r/", "this `r/` is never closed by a `/`, or has a `[` that is not");
  const text = written.slice(2, -1).replace(/\\./g, (escape) => (escape === "\\/" ? "/" : escape));
  try {
    regex(text);
  } catch (error) {
    p.fail(`this is not a valid pattern: ${regexFault(error)}`, start);
  }
  if (p.match(/[a-z]+/y)) p.fail("a Regex takes no flags", start, "to ignore case, match against the text's `.lower`");
  return { kind: "regex", text, span: p.spanFrom(start) };
}
