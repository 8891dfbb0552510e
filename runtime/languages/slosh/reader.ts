// slosh's syntax, including string interpolation and `$(…)` command lines.

import { float, lookalike, narrow, Reader, symbol, type Item } from "../../index.ts";
import { charsOf } from "./values/graphemes.ts";
import { char, keyword, type Value } from "./values/value.ts";

const TOKEN = /(?:[^ \t\n\r,()[\]{}"'`~#\\;]+(?:(?<=\.)~)?)+/y;
const INTEGER = /^[+-]?\d[\d_]*$/;
const FLOAT = /^[+-]?(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[+-]?\d+)?$/;
const DIGITS: Record<string, RegExp> = { x: /^[\da-f]+$/i, o: /^[0-7]+$/, b: /^[01]+$/ };
const CHAR_NAMES: Record<string, string> = {
  space: " ",
  tab: "\t",
  newline: "\n",
  linefeed: "\n",
  return: "\r",
  backspace: "\b",
};
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };
const UNQUOTES: Record<string, string> = { "~": "unquote", "~@": "unquote-splice", "~.": "unquote-splice!" };

/** The most characters that the reader examines beyond the end of a datum. */
export const MAX_LOOKAHEAD = 1000;

export class SloshReader extends Reader {
  private quasiquoteDepth = 0;

  protected skip(): void {
    for (;;) {
      while (this.match(/[ \t\n\r,]+|(?:;|#!)[^\n]*/y));
      if (this.eat("#;")) this.operand("#;");
      else if (this.peek() === "#" && this.peek(1) === "|") this.skipBlockComment();
      else return;
    }
  }

  private skipBlockComment(): void {
    const start = this.offset;
    let depth = 0;
    do {
      const mark = this.match(/[^]*?(?:#\||\|#)/y) ?? this.neverClosed("comment", start);
      depth += mark.endsWith("|") ? 1 : -1;
    } while (depth > 0);
  }

  protected datum(): Value {
    const start = this.offset;
    const wrap = (head: string, items: Item[]): Value => this.shorthand(symbol(head), start, items);
    switch (this.peek()) {
      case "(":
        return this.parenthesised();
      case "[":
        return wrap("vec", this.itemsUntil("]"));
      case "{": {
        const items = this.itemsUntil("}");
        return items.length % 2 === 0 ? wrap("make-hash", items) : this.fail("a key in this map has no value", start);
      }
      case ")":
      case "]":
      case "}":
        return this.strayCloser();
      case "'":
        return wrap("quote", [this.operand(this.match(/'/y)!)]);
      case "`":
        return wrap("back-quote", [this.operandAtDepth(1, this.match(/`/y)!)]);
      case "~": {
        const sign = this.match(/~[@.]?/y)!;
        return this.quasiquoteDepth > 0
          ? wrap(UNQUOTES[sign], [this.operandAtDepth(-1, sign)])
          : this.fail(`\`${sign}\` is outside any backquote`, start);
      }
      case '"':
        return this.string();
      case "\\":
        return this.char();
      case "#":
        return this.sharp();
      default:
        return this.eat("$(") ? wrap("sh", this.commandLine(start)) : this.atom(this.token(TOKEN), start);
    }
  }

  private operandAtDepth(change: number, sign: string): Item {
    this.quasiquoteDepth += change;
    const item = this.operand(sign);
    this.quasiquoteDepth -= change;
    return item;
  }

  private parenthesised(): Value {
    const items = this.itemsUntil(")");
    const dot = items.findIndex(({ value }) => value === symbol("."));
    if (dot < 0) return this.list(items);
    if (dot === 0 || dot !== items.length - 2)
      this.fail("a `.` must stand before the last of several elements", items[dot].start);
    return this.list(items.slice(0, dot), items[dot + 1].value);
  }

  private atom(token: string, start: number): Value {
    if (INTEGER.test(token)) return narrow(BigInt(token.replace(/[_+]/g, "")));
    if (FLOAT.test(token)) return float(Number(token.replaceAll("_", "")));
    if (token.startsWith(":") && token.length > 1) return keyword(token.slice(1));
    const [first, ...keys] = token.split(".").filter(Boolean);
    if (keys.length === 0) return token === "nil" ? null : symbol(token);
    const here = (value: Value): Item => ({ value, start, end: this.offset });
    const keyOf = (part: string): Value => {
      if (part.startsWith("~")) return symbol(part.slice(1));
      return INTEGER.test(part) || /^:./.test(part)
        ? this.atom(part, start)
        : this.shorthand(symbol("quote"), start, [here(symbol(part))]);
    };
    return keys.reduce(
      (target: Value, part) => this.shorthand(symbol("get"), start, [here(target), here(keyOf(part))]),
      symbol(first),
    );
  }

  private sharp(): Value {
    const start = this.offset++;
    if (this.eat("%")) {
      const text = this.textUntil("%#", false, start).text;
      return this.shorthand(symbol("doc-string"), start, [{ value: text, start, end: this.offset }]);
    }
    if (this.eat('"')) {
      const closer = `${this.match(/[^]/uy) ?? ""}"`;
      const end = this.text.indexOf(closer, this.offset);
      if (end < 0) this.neverClosed("raw string", start);
      return this.text.slice(this.offset, (this.offset = end + closer.length) - closer.length);
    }
    const token = this.match(TOKEN) ?? "";
    if (token === "t" || token === "f") return token === "t";
    const [, base, sign, digits] = /^([xob])([+-]?)(.+)$/.exec(token.replaceAll("_", "")) ?? [];
    if (!base || !DIGITS[base].test(digits)) this.fail(`\`#${token}\` means nothing`, start);
    return narrow(BigInt(`0${base}${digits}`) * (sign === "-" ? -1n : 1n));
  }

  private char(): Value {
    const start = this.offset++;
    const code = this.match(/u\{[^}\s]*\}/y);
    if (code) return char(this.fromHex(code.slice(2, -1), 0x10ffff, start));
    const first =
      charsOf(this.text.slice(this.offset, this.offset + 64))[0] ?? this.fail("nothing follows this `\\`", start);
    this.offset += first.length;
    const name = first + (/\s/.test(first) ? "" : (this.match(TOKEN) ?? ""));
    if (name === first) return char(first);
    if (Object.hasOwn(CHAR_NAMES, name.toLowerCase())) return char(CHAR_NAMES[name.toLowerCase()]);
    if (!/^(?:x..|u[\da-fA-F]+)$/.test(name)) this.fail(`\`\\${name}\` is not a char`, start);
    return char(this.fromHex(name.slice(1), first === "x" ? 0x7f : 0x10ffff, start));
  }

  private fromHex(digits: string, max: number, start: number): string {
    const code = DIGITS.x.test(digits) ? parseInt(digits, 16) : Infinity;
    if (code <= max && (code < 0xd800 || code > 0xdfff)) return String.fromCodePoint(code);
    return this.fail(`this needs the hexadecimal number of a character, up to ${max.toString(16)}`, start);
  }

  private string(): Value {
    const start = this.offset++;
    const items: Item[] = [];
    for (;;) {
      const from = this.offset;
      const { text, closed } = this.textUntil('"', true, start);
      if (closed && items.length === 0) return text;
      if (text !== "") items.push({ value: text, start: from, end: this.offset });
      if (closed) return this.shorthand(symbol("str"), start, items);
      const brace = this.offset - 1;
      const hint = "`{` starts an inserted form, which `}` must follow at once; write `\\{` for a plain brace";
      items.push(/["}]/.test(this.peek()) && !this.isNestedString() ? this.fail(hint, brace) : this.operand("{"));
      if (!this.eat("}")) this.fail(hint, brace);
    }
  }

  /** Whether the `"` after a `{` opens a nested string, rather than closing the outer one. */
  private isNestedString(): boolean {
    return /^"(?:\\[^]|[^"\\])*"\}|^"[^"\n]*\{/.test(this.text.slice(this.offset, this.offset + MAX_LOOKAHEAD));
  }

  /** Reads up to and including `closer`, or a `{` if `interpolates` is set. */
  private textUntil(closer: string, interpolates: boolean, start: number): { text: string; closed: boolean } {
    for (let text = ""; ;) {
      text += this.match(/[^"%\\{]*/y);
      if (this.eat(closer)) return { text, closed: true };
      if (interpolates && this.eat("{")) return { text, closed: false };
      if (this.peek() === "") this.neverClosed("string", start);
      text += this.peek() === "\\" ? this.escape() : this.text[this.offset++];
    }
  }

  private escape(): string {
    const start = this.offset++;
    if (this.eat("x")) return this.fromHex(this.match(/[\da-fA-F]{2}/y) ?? "", 0x7f, start);
    if (this.eat("u"))
      return this.fromHex(this.match(/\{[^}"]*\}|[\da-fA-F]*/y)!.replace(/[{}]/g, ""), 0x10ffff, start);
    const next = this.match(/[^]/y) ?? "";
    return ESCAPES[next] ?? next;
  }

  /** Returns the quote that is open after the character at `offset`. Rejects an unquoted curly quote or the like. */
  private quoteAfter(offset: number, open: string): string {
    const [before, char] = [this.text[offset - 1], this.text[offset]];
    if (before === "\\") return open;
    if (open) return char === open ? "" : open;
    if (char > "~" && /[\s(]/.test(before + char) && lookalike(char))
      this.checkLookalikes(this.text.slice(offset, offset + 3), offset);
    return char === '"' || char === "'" ? char : "";
  }

  /** Reads `$(…)` as the arguments of `sh`. Each `~form` is wrapped in `%words`, so its value is never parsed. */
  private commandLine(start: number): Item[] {
    const items: Item[] = [];
    let from = this.offset;
    const endPiece = (): void => {
      const text = this.text.slice(from, this.offset);
      if (text.trim() !== "") items.push({ value: text, start: from, end: this.offset });
    };
    let quote = "";
    for (let depth = 0; depth > 0 || this.peek() !== ")";) {
      const here = this.offset;
      const ahead = this.text.slice(here, here + 8);
      const port = /[\s(]/.test(this.text[here - 1]) ? /^:\d*[<>](?=[\s)])/.exec(ahead)?.[0] : undefined;
      if (port || /^~[^/\s)]/.test(ahead)) {
        endPiece();
        this.offset += port?.length ?? 1;
        const value = port ? keyword(port.slice(1)) : this.shorthand(symbol("%words"), here, [this.operand("~")]);
        items.push({ value, start: here, end: (from = this.offset) });
      } else {
        const next = this.match(/\\~|[^]/y) ?? this.neverClosed("`$(`", start);
        quote = this.quoteAfter(here, quote);
        depth += next === "(" ? 1 : next === ")" ? -1 : 0;
      }
    }
    endPiece();
    this.offset++;
    return items;
  }
}
