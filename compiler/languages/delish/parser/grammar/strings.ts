// The four kinds of string, and the values that are inserted in them.

import { adviceOnExpansion } from "../../shell-advice.ts";
import type { Expr, Quote } from "../../syntax/nodes.ts";
import { throwUnclosed } from "../errors.ts";
import type { Parser } from "../parser.ts";
import { INSERTED_NAME } from "../scanner.ts";

type Part = string | Expr;

export const STRING_START = /["']|\$"""/y;
const QUOTE = /\$?"""|["']/y;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", e: "\x1b", "\\": "\\", '"': '"', $: "$" };
const BYTE_ESCAPE = /\\(?:x[\da-fA-F]{2}|0[0-7]{2})/y;
const PLAIN = /[^"\\$]+/y;

export function parseString(p: Parser): Expr {
  const start = p.start();
  const quote = p.match(QUOTE) as Quote;
  const parts = quote === "'" || quote === '"""' ? [readRaw(p, quote, start)] : readParts(p, quote, start);
  const isIndented = quote === '$"""' && p.text[start + quote.length] === "\n";
  return { kind: "string", quote, parts: isIndented ? dedent(parts) : parts, span: p.spanFrom(start) };
}

export function readRaw(p: Parser, quote: string, start: number): string {
  const end = p.text.indexOf(quote, p.offset);
  if (end < 0) throwUnclosed(p, quote, start);
  const text = p.text.slice(p.offset, end);
  p.offset = end + quote.length;
  return text;
}

function readParts(p: Parser, quote: string, start: number): Part[] {
  const closer = quote.replace("$", "");
  const parts: Part[] = [];
  let text = "";
  while (!p.eat(closer)) {
    if (p.atEnd) throwUnclosed(p, quote, start);
    const value = p.peek() === "$" ? parseInsertion(p) : undefined;
    if (value) {
      parts.push(text, value);
      text = "";
    } else {
      text += p.match(PLAIN) ?? readEscape(p, quote === '"') ?? p.text[p.offset++];
    }
  }
  return [...parts, text];
}

/** Without `allowsAll`, the only escape is `\$`. */
function readEscape(p: Parser, allowsAll: boolean): string | undefined {
  const start = p.offset;
  if (p.peek() !== "\\" || (!allowsAll && p.peek(1) !== "$")) return undefined;
  if (p.eat("\\u{")) {
    const code = parseInt(p.match(/[\da-fA-F]+\}/y) ?? "", 16);
    if (code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)) return String.fromCodePoint(code);
    p.fail("`\\u{…}` needs the hexadecimal number of a Unicode character", start);
  }
  const byte = p.isStrict ? p.match(BYTE_ESCAPE) : undefined;
  if (byte) return String.fromCharCode(parseInt(byte.slice(2), byte[1] === "x" ? 16 : 8));
  const escaped = ESCAPES[p.peek(1)];
  if (escaped) p.offset += 2;
  return escaped;
}

/** `$name`, `${name.a[0]}` or `$(…)`. Any other `$` is plain text, and is not consumed. */
export function parseInsertion(p: Parser): Expr | undefined {
  const start = p.offset++;
  if (p.peek() === "(") return p.group();
  if (p.eat("{")) return parseBraced(p, start);
  if (!p.match(INSERTED_NAME)) return void (p.offset = start);
  const span = p.spanFrom(start);
  return { kind: "variable", name: { kind: "name", text: p.text.slice(start, p.offset), span }, span };
}

function parseBraced(p: Parser, start: number): Expr {
  const bare = p.name(/\w[\w-]*|@/y);
  const value = bare && p.suffixes({ kind: "variable", name: { ...bare, text: `$${bare.text}` }, span: bare.span });
  if (value && p.eat("}")) return Object.assign(value, { span: p.spanFrom(start) });
  const hint = adviceOnExpansion(/^\$\{[^}\n]*\}/.exec(p.text.slice(start, start + 200))?.[0] ?? "");
  p.fail("`${` must be followed by a variable's name, its members and `}`", start, hint);
}

/** Drops the first newline, and the indentation that all non-blank lines and the last line have in common. */
function dedent(parts: Part[]): Part[] {
  const indents = parts.flatMap((part) =>
    typeof part === "string" ? (part.match(/(?<=\n)[ \t]*(?![ \t\n])/g) ?? []) : [],
  );
  const common = indents.reduce(commonPrefix);
  const strip = (_: string, indent: string): string => `\n${indent.slice(commonPrefix(indent, common).length)}`;
  return parts.map((part, index) =>
    typeof part === "string" ? part.replace(/\n([ \t]*)/g, strip).slice(index ? 0 : 1) : part,
  );
}

function commonPrefix(one: string, other: string): string {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return one.slice(0, length);
}
