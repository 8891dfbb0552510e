// Flesh's syntax: lists, strings in three kinds of quote, booleans, numbers and symbols.

import { float, narrow, Reader, symbol, type Num } from "../../index.ts";

const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", e: "\x1b" };
const MAX_CODE_POINT = 0x10ffff;

/** Returns undefined if the token is not a number. */
export function parseNumber(token: string): Num | undefined {
  if (/^-?\d+$/.test(token)) return narrow(BigInt(token));
  return /^-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?$/.test(token) ? float(Number(token)) : undefined;
}

export class FleshReader extends Reader {
  protected skip(): void {
    while (this.match(/[^\S\u00a0\u202f]+|[;#][^\n]*/y));
  }

  protected datum(): unknown {
    const first = this.peek();
    if (first === "(") return this.list(this.itemsUntil(")"));
    if (first === ")") this.strayCloser();
    if ("\"'`".includes(first)) return this.string(first);
    const token = this.token(/(?:[^\s();]+|[\u00a0\u202f])+/y);
    return token === "true" || token === "false" ? token === "true" : (parseNumber(token) ?? symbol(token));
  }

  private string(quote: string): string {
    const start = this.offset++;
    for (let text = ""; ; text += this.eat("\\") ? this.escape() : this.text[this.offset++]) {
      text += this.match(/[^"'`\\]*/y);
      if (this.eat(quote)) {
        // A curly closing quote leaves the string open until the next straight one. A quote is legal inside a word, so
        // the rest of the file could then parse without an error.
        if (/[^\s();]/.test(this.peek()) && /\u201d.*\n/.test(text)) this.fail("this string runs into a word", start);
        return text;
      }
      if (this.peek() === "") this.neverClosed("string", start);
    }
  }

  /** Reads the escape sequence that follows a backslash. */
  private escape(): string {
    const simple = this.match(/[ntre\\"'`]/y);
    if (simple) return ESCAPES[simple] ?? simple;
    const coded = this.match(/x[\da-fA-F]{2}|u\{[\da-fA-F]+\}/y) ?? "";
    const code = parseInt(coded.replace(/^x|^u\{/, ""), 16);
    return code <= MAX_CODE_POINT ? String.fromCodePoint(code) : `\\${coded}`;
  }
}
