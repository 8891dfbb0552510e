// Parses JSON as people write it: with comments, trailing commas and leading zeros. Numbers keep their digits and keys
// their order, which `JSON.parse` would lose.
//
// No library does this: `lossless-json` rejects all three extensions, and `jsonc-parser` rejects leading zeros, is
// slower, and is four times the size.

import { MAX_VALUE_DEPTH, fitsInt64, lookalike, narrow, raise, textLength, type Site } from "../../../index.ts";
import { parseScientific } from "../numbers/decimal.ts";
import { Dict } from "../values/dict.ts";
import { List } from "../values/list.ts";
import { Numeral } from "../numbers/numeral.ts";
import { quoted, type Value } from "../values/value.ts";

const SPACE = /[ \t\r\n\ufeff]+|\/\/[^\r\n]*|\/\*[^]*?\*\//y;
const NUMBER = /-?\d+(\.\d+)?([eE][-+]?\d+)?/y;
// eslint-disable-next-line no-control-regex -- JSON does not allow these characters in a string
const PLAIN_TEXT = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const CONSTANTS = [
  ["true", true],
  ["false", false],
  ["null", null],
] as const;

const QUOTE = 0x22;
const COMMA = 0x2c;
const POINT = 0x2e;
const SLASH = 0x2f;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_ARRAY = 0x5d;
const EXPONENT = 0x65;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

export class JsonError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

function describe(code: number | undefined): string {
  if (code === undefined) return "the end";
  if (code === 0) return "a NUL, as in UTF-16 without a byte-order mark";
  const char = String.fromCodePoint(code);
  return lookalike(char)?.what ?? quoted(char);
}

class Reader {
  private offset = 0;
  private readonly keys = new Array<string>(256).fill("");

  constructor(private readonly text: string) {}

  document(): Value {
    const value = this.value(0);
    return Number.isNaN(this.next()) ? value : this.expected("the end of the text");
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text);
    if (match) this.offset = pattern.lastIndex;
    return match;
  }

  /** Skips white space and comments, and returns the next character's code, or NaN at the end. */
  private next(): number {
    let code = this.text.charCodeAt(this.offset);
    while (code === 32 || code === 10) code = this.text.charCodeAt(++this.offset);
    if (code > 32 && code !== SLASH && code !== 0xfeff) return code;
    while (this.match(SPACE));
    return this.text.charCodeAt(this.offset);
  }

  private eat(code: number): boolean {
    if (this.next() !== code) return false;
    this.offset++;
    return true;
  }

  private expected(what: string): never {
    const code = this.text.codePointAt(this.offset);
    throw new JsonError(`expected ${what}, but found ${describe(code)}`, this.offset);
  }

  private value(depth: number): Value {
    if (depth > MAX_VALUE_DEPTH) throw new JsonError(`it is over ${MAX_VALUE_DEPTH} levels deep`, this.offset);
    switch (this.next()) {
      case QUOTE:
        return this.string();
      case OPEN_ARRAY:
        return this.array(depth);
      case OPEN_OBJECT:
        return this.object(depth);
      default:
        return this.smallInteger() ?? this.constantOrNumber();
    }
  }

  private constantOrNumber(): Value {
    for (const [word, constant] of CONSTANTS) {
      if (!this.text.startsWith(word, this.offset)) continue;
      this.offset += word.length;
      return constant;
    }
    return this.number();
  }

  private array(depth: number): List {
    const items: Value[] = [];
    for (this.offset++; !this.eat(CLOSE_ARRAY);) {
      items.push(this.value(depth + 1));
      if (!this.eat(COMMA) && this.next() !== CLOSE_ARRAY) this.expected('"," or "]"');
    }
    return new List(items);
  }

  private object(depth: number): Dict {
    const fields = new Map<string, Value>();
    for (this.offset++; !this.eat(CLOSE_OBJECT);) {
      const key = this.next() === QUOTE ? this.key() : this.expected("a key in double quotes");
      fields.set(key, this.eat(COLON) ? this.value(depth + 1) : this.expected('":"'));
      if (!this.eat(COMMA) && this.next() !== CLOSE_OBJECT) this.expected('"," or "}"');
    }
    return new Dict(fields);
  }

  /** Reads a key through a small cache. Records mostly repeat their keys, so each is allocated and hashed only once. */
  private key(): string {
    const { text, offset } = this;
    const slot =
      (text.charCodeAt(offset + 1) * 31 + text.charCodeAt(offset + 2) * 7 + text.charCodeAt(offset + 3)) & 255;
    const known = this.keys[slot];
    if (known && text.charCodeAt(offset + known.length + 1) === QUOTE && text.startsWith(known, offset + 1)) {
      this.offset += known.length + 2;
      return known;
    }
    const key = this.string();
    if (this.offset === offset + key.length + 2) this.keys[slot] = key;
    return key;
  }

  private string(): string {
    const { text } = this;
    const start = this.offset;
    let end = start + 1;
    for (let code = text.charCodeAt(end); code >= 32 && code !== BACKSLASH; code = text.charCodeAt(++end)) {
      if (code !== QUOTE) continue;
      this.offset = end + 1;
      return text.slice(start + 1, end);
    }
    this.offset = end;
    while (this.match(ESCAPE)) this.match(PLAIN_TEXT);
    if (text[this.offset] === "\\") throw new JsonError("a backslash starts no known escape", this.offset);
    if (text[this.offset] !== '"') this.expected("the string's closing quote");
    return JSON.parse(text.slice(start, ++this.offset)) as string;
  }

  /** The fast path for an unsigned integer of up to 15 digits. Returns undefined if something else comes next. */
  private smallInteger(): number | undefined {
    const { text, offset } = this;
    let end = offset;
    let value = 0;
    let code = text.charCodeAt(end);
    for (; code >= 48 && code <= 57; code = text.charCodeAt(++end)) value = value * 10 + (code - 48);
    if (end === offset || end > offset + 15 || code === POINT || (code | 32) === EXPONENT) return undefined;
    this.offset = end;
    return value;
  }

  private number(): Value {
    const [text, fraction, exponent] = this.match(NUMBER) ?? this.expected("a value");
    if (!fraction && !exponent) {
      if (text.length < 16) return Number(text) + 0;
      return text.length < 1000 && fitsInt64(BigInt(text)) ? narrow(BigInt(text)) : new Numeral(text);
    }
    const decimal = parseScientific(text);
    if (!decimal) throw new JsonError("the exponent is too large", this.offset - text.length);
    return decimal;
  }
}

/** Throws a `JsonError` for invalid text. */
export function readJson(text: string): Value {
  return new Reader(text).document();
}

export function parseJson(text: string, at: Site, origin?: string): Value {
  try {
    return readJson(text);
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    const lines = text.slice(0, error.offset).split("\n");
    const place = `line ${lines.length}, column ${textLength(lines.at(-1)!) + 1}${origin ? ` of ${origin}` : ""}`;
    raise(`invalid JSON at ${place}: ${error.message}`, at);
  }
}
