// Literals that are one token, other than strings.

import { DATETIME_FORM, readDateTime } from "../../../../../runtime/languages/delish/values/datetime.ts";
import {
  Decimal,
  parseScientific,
  withoutFinalZeros,
} from "../../../../../runtime/languages/delish/numbers/decimal.ts";
import { parseInteger } from "../../../../../runtime/languages/delish/numbers/integer.ts";
import { regex, regexFault } from "../../../../../runtime/languages/delish/values/simple.ts";
import type { Expr } from "../../syntax/nodes.ts";
import type { Scanner } from "../scanner.ts";

export const NUMBER_START = /-?\d/y;
export const INTEGER = /-?(?:0x[\da-fA-F]+|\d+)/y;
export const PATH = /\.+\/[^\s;,)\]}]*|\/[^\s;,)\]}]+|(?:\.\.?|~)(?![^\s;,)\]}])|~\/[^\s;,)\]}]*/y;
const WITH_PREFIX = /-?0(?:x[\da-fA-F]+(?:_[\da-fA-F]+)*|o\d+)/y;
const DIGITS = /-?\d+(?:_\d+)*(?:\.\d+(?:_\d+)*)?/y;
const EXPONENT = /[eE][-+]?\d+/y;
const UNIT = /(?:ms|[smhd]|[KMGT]i?B)(?!\w)/y;
/** In seconds or bytes. */
const UNITS: Record<string, number> = {
  ...{ ms: 0.001, s: 1, m: 60, h: 3600, d: 86_400 },
  ...{ KB: 1e3, MB: 1e6, GB: 1e9, TB: 1e12, KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30, TiB: 2 ** 40 },
};
const DATETIME = new RegExp(DATETIME_FORM, "y");
const REGEX = /r\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])*\//y;

/** A number or a DateTime. */
export function parseNumeric(p: Scanner): Expr {
  const start = p.start();
  const expr = parseDateTimeLiteral(p, start) ?? parseNumber(p, start);
  if (!p.match(/\w+|\.\d[\w.]*|-\d\d-\d\d\S*/y)) return expr;
  const text = p.text.slice(start, p.offset);
  p.fail(`\`${text}\` is not a number`, start, hintForNumber(text));
}

function hintForNumber(text: string): string {
  if (/^\d{4}-/.test(text)) return "a DateTime looks like 2031-04-05T06:07:08";
  if (/^(?:\d+[dhms]){2,}$/.test(text)) return `add the parts: \`(${text.match(/\d+\D/g)!.join(" + ")})\``;
  return /^[\d.]+[a-z]+$/i.test(text) && !/\..*\./.test(text)
    ? `the units are ${Object.keys(UNITS).join(" ")}, and text needs quotes`
    : "text needs quotes";
}

function parseDateTimeLiteral(p: Scanner, start: number): Expr | undefined {
  const text = p.match(DATETIME);
  if (text === undefined) return undefined;
  if (!readDateTime(text)) p.fail(`there is no such date and time as ${text}`, start);
  return { kind: "dateTime", text, span: p.spanFrom(start) };
}

function parseNumber(p: Scanner, start: number): Expr {
  const prefixed = p.match(WITH_PREFIX);
  if (prefixed) return integerOf(p, prefixed.replace(/[o_]/g, ""), start);
  const digits = p.match(DIGITS)!.replaceAll("_", "");
  const [exponent = "", unit] = [p.match(EXPONENT), p.match(UNIT)];
  if (!exponent && !unit) return digits.includes(".") ? decimalOf(p, digits, start) : integerOf(p, digits, start);
  const count = parseScientific(digits + exponent) ?? p.fail("this exponent is too large", start);
  const size = parseScientific(String(unit ? UNITS[unit] : 1))!;
  const text = withoutFinalZeros(new Decimal(count.units * size.units, count.scale + size.scale));
  return text.endsWith(".0") ? integerOf(p, text.slice(0, -2), start) : decimalOf(p, text, start);
}

function decimalOf(p: Scanner, text: string, start: number): Expr {
  if (/\.\d{19}/.test(text)) p.fail("a Decimal can be written with at most 18 digits after its point", start);
  return { kind: "decimal", text, span: p.spanFrom(start) };
}

/** Plain digits, as in a member or a key. */
export function parseIntegerLiteral(p: Scanner): Expr {
  const start = p.offset;
  return integerOf(p, p.match(INTEGER)!, start);
}

function integerOf(p: Scanner, text: string, start: number): Expr {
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
  const flags = p.match(/[a-z]+/y) ?? "";
  if (/[^ims]|(.).*\1/.test(flags)) {
    const hint = flags.includes("g") ? "`replace` already changes every match" : undefined;
    p.fail("a Regex takes only the flags `i`, `m` and `s`, each once", start, hint);
  }
  try {
    regex(text, flags);
  } catch (error) {
    p.fail(`this is not a valid pattern: ${regexFault(error)}`, start);
  }
  return { kind: "regex", text, flags, span: p.spanFrom(start) };
}
