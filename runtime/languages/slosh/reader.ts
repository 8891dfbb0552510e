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

/** How many characters past its end can affect how a datum is read. */
export const READER_LOOKS_AHEAD = 1000;

export class SloshReader extends Reader {
  /** How many backquotes are open. */
  private level = 0;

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
        return wrap("back-quote", [this.atLevel(1, this.match(/`/y)!)]);
      case "~": {
        const sign = this.match(/~[@.]?/y)!;
        return this.level > 0
          ? wrap(UNQUOTES[sign], [this.atLevel(-1, sign)])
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

  private atLevel(change: number, sign: string): Item {
    this.level += change;
    const item = this.operand(sign);
    this.level -= change;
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
    if (code) return char(this.fromCode(code.slice(2, -1), 0x10ffff, start));
    const first =
      charsOf(this.text.slice(this.offset, this.offset + 64))[0] ?? this.fail("nothing follows this `\\`", start);
    this.offset += first.length;
    const name = first + (/\s/.test(first) ? "" : (this.match(TOKEN) ?? ""));
    if (name === first) return char(first);
    if (Object.hasOwn(CHAR_NAMES, name.toLowerCase())) return char(CHAR_NAMES[name.toLowerCase()]);
    if (!/^(?:x..|u[\da-fA-F]+)$/.test(name)) this.fail(`\`\\${name}\` is not a char`, start);
    return char(this.fromCode(name.slice(1), first === "x" ? 0x7f : 0x10ffff, start));
  }

  private fromCode(digits: string, most: number, start: number): string {
    const code = DIGITS.x.test(digits) ? parseInt(digits, 16) : Infinity;
    if (code <= most && (code < 0xd800 || code > 0xdfff)) return String.fromCodePoint(code);
    return this.fail(`this needs the hexadecimal number of a character, up to ${most.toString(16)}`, start);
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
      items.push(/["}]/.test(this.peek()) && !this.insertsString() ? this.fail(hint, brace) : this.operand("{"));
      if (!this.eat("}")) this.fail(hint, brace);
    }
  }

  private insertsString(): boolean {
    return /^"(?:\\[^]|[^"\\])*"\}|^"[^"\n]*\{/.test(this.text.slice(this.offset, this.offset + READER_LOOKS_AHEAD));
  }

  /**
   * Reads up to and including `closer`. If `inserts` is set, it also stops after a `{`, which starts an interpolation.
   */
  private textUntil(closer: string, inserts: boolean, start: number): { text: string; closed: boolean } {
    for (let text = ""; ;) {
      text += this.match(/[^"%\\{]*/y);
      if (this.eat(closer)) return { text, closed: true };
      if (inserts && this.eat("{")) return { text, closed: false };
      if (this.peek() === "") this.neverClosed("string", start);
      text += this.peek() === "\\" ? this.escape() : this.text[this.offset++];
    }
  }

  private escape(): string {
    const start = this.offset++;
    if (this.eat("x")) return this.fromCode(this.match(/[\da-fA-F]{2}/y) ?? "", 0x7f, start);
    if (this.eat("u"))
      return this.fromCode(this.match(/\{[^}"]*\}|[\da-fA-F]*/y)!.replace(/[{}]/g, ""), 0x10ffff, start);
    const next = this.match(/[^]/y) ?? "";
    return ESCAPES[next] ?? next;
  }

  /** Returns the quote that is open after the character at `offset`. Outside quotes, a lookalike is an error. */
  private quoteAfter(offset: number, open: string): string {
    const [before, char] = [this.text[offset - 1], this.text[offset]];
    if (before === "\\") return open;
    if (open) return char === open ? "" : open;
    if (char > "~" && /[\s(]/.test(before + char) && lookalike(char))
      this.checkLookalikes(this.text.slice(offset, offset + 3), offset);
    return char === '"' || char === "'" ? char : "";
  }

  /**
   * Reads `$(…)` as the arguments of `sh`. An inserted value is wrapped in `%words`, so it is never parsed as syntax.
   */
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
      const handle = /[\s(]/.test(this.text[here - 1]) ? /^:\d*[<>](?=[\s)])/.exec(ahead)?.[0] : undefined;
      if (handle || /^~[^/\s)]/.test(ahead)) {
        endPiece();
        this.offset += handle?.length ?? 1;
        const value = handle ? keyword(handle.slice(1)) : this.shorthand(symbol("%words"), here, [this.operand("~")]);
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
