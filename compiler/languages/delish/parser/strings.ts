// The four kinds of string, and the values that are inserted in them.

import type { Expr } from "../syntax.ts";
import { parseParenthesised } from "./math.ts";
import { neverClosed } from "./mistakes.ts";
import { INSERTED_NAME, type Scanner } from "./scanner.ts";

type Part = string | Expr;

export const STRING_START = /["']|\$"""/y;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", e: "\x1b", "\\": "\\", '"': '"', $: "$" };
const PLAIN = /[^"\\$]+/y;

export function parseString(p: Scanner): Expr {
  const start = p.start();
  const quote = ['$"""', '"""', '"', "'"].find((opener) => p.eat(opener))!;
  const parts = quote === "'" || quote === '"""' ? [readRaw(p, quote, start)] : readParts(p, quote, start);
  const dedents = quote === '$"""' && p.text[start + quote.length] === "\n";
  return { kind: "string", parts: dedents ? dedent(parts) : parts, span: p.spanFrom(start) };
}

export function readRaw(p: Scanner, quote: string, start: number): string {
  const end = p.text.indexOf(quote, p.offset);
  if (end < 0) neverClosed(p, quote, start);
  const text = p.text.slice(p.offset, end);
  p.offset = end + quote.length;
  return text;
}

/** Texts and values alternate, and a text comes first and last. */
function readParts(p: Scanner, quote: string, start: number): Part[] {
  const closer = quote.replace("$", "");
  const parts: Part[] = [];
  let text = "";
  while (!p.eat(closer)) {
    if (p.atEnd) neverClosed(p, quote, start);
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

function readEscape(p: Scanner, all: boolean): string | undefined {
  const start = p.offset;
  if (p.peek() !== "\\" || (!all && p.peek(1) !== "$")) return undefined;
  if (p.eat("\\u{")) {
    const code = parseInt(p.match(/[\da-fA-F]+\}/y) ?? "", 16);
    if (code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)) return String.fromCodePoint(code);
    p.fail("`\\u{…}` needs the hexadecimal number of a Unicode character", start);
  }
  const escaped = ESCAPES[p.peek(1)];
  if (escaped) p.offset += 2;
  return escaped;
}

/** `$name`, `${name}` or `$(math)`. Any other `$` is itself, and is left. */
export function parseInsertion(p: Scanner): Expr | undefined {
  const start = p.offset++;
  if (p.peek() === "(") return parseParenthesised(p);
  const braced = p.eat("{");
  const name = p.match(braced ? /\w[\w-]*(?=\})|@(?=\})/y : INSERTED_NAME);
  if (braced && (!name || !p.eat("}"))) {
    p.fail(
      "`${` must be followed by a variable's name and `}`",
      start,
      "write `$(…)` for more, or `\\$` for a plain `$`",
    );
  }
  if (name) return { kind: "variable", name: `$${name}`, span: p.spanFrom(start) };
  p.offset = start;
}

/** Drops the first newline, and the indentation that the lines with something on them, and the last, have in common. */
function dedent(parts: Part[]): Part[] {
  const indents = parts.flatMap((part) =>
    typeof part === "string" ? (part.match(/(?<=\n)[ \t]*(?![ \t\n])/g) ?? []) : [],
  );
  const common = indents.reduce(sharedStart);
  const strip = (_: string, indent: string): string => `\n${indent.slice(sharedStart(indent, common).length)}`;
  return parts.map((part, index) =>
    typeof part === "string" ? part.replace(/\n([ \t]*)/g, strip).slice(index ? 0 : 1) : part,
  );
}

function sharedStart(one: string, other: string): string {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return one.slice(0, length);
}
