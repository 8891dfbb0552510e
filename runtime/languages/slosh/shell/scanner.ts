// Scans the words of a command line. Inserted values are stored apart from the text, so they are never parsed as
// syntax.

import { Words, type Atom, type List, type Piece, type Port, type Word } from "./syntax.ts";

/** Marks the position of an inserted value in the text. */
const PLACEHOLDER = "\0";
const ESCAPES: Record<string, string> = {
  n: "\n",
  r: "\r",
  t: "\t",
  e: "\x1b",
  a: "\x07",
  b: "\b",
  f: "\f",
  v: "\v",
  '"': '"',
  "\\": "\\",
  $: "$",
  "\n": "",
};

export class ParseError extends Error {
  constructor(
    message: string,
    /** Whether more input could complete the line. */
    readonly unfinished: boolean = false,
  ) {
    super(message);
  }
}

export function quoted(text: string): Atom {
  return { kind: "quoted", text };
}

export abstract class Scanner {
  protected offset = 0;
  private readonly text: string = "";
  private readonly insertions = new Map<number, Words | Port>();

  constructor(pieces: readonly Piece[]) {
    for (const [index, piece] of pieces.entries()) {
      const isText = typeof piece === "string";
      // An insertion already ends a word, and inside quotes a space next to it would become part of the text.
      if (index > 0 && isText === (typeof pieces[index - 1] === "string")) this.text += " ";
      if (!isText) this.insertions.set(this.text.length, piece);
      this.text += isText ? piece : PLACEHOLDER;
    }
  }

  /** Parses the list after `$(`, and its closing parenthesis. */
  protected abstract substitution(): List;

  protected get atEnd(): boolean {
    return this.offset >= this.text.length;
  }

  protected get insertion(): Words | Port | undefined {
    return this.insertions.get(this.offset);
  }

  protected peek(): string {
    return this.text.charAt(this.offset);
  }

  /** Consumes the text that a sticky pattern matches. */
  protected match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text);
    if (found) this.offset = pattern.lastIndex;
    return found;
  }

  protected skipSpace(): void {
    while (this.match(/[ \t\n\r\f\v]+|\\\n/y));
  }

  /** The text since `start`, as a person would have typed it. */
  protected textFrom(start: number): string {
    const shown = (placeholder: string, index: number): string => {
      const insertion = this.insertions.get(start + index);
      return insertion ? textOf(insertion) : placeholder;
    };
    return this.text.slice(start, this.offset).replaceAll(PLACEHOLDER, shown).trim();
  }

  /** Scans one written word, or all the words of an inserted value. */
  protected words(): Word[] | undefined {
    const { insertion, offset } = this;
    if (insertion instanceof Words) {
      this.offset++;
      return insertion.texts.map((text) => [quoted(text)]);
    }
    const word = this.word();
    return this.offset > offset ? [word] : undefined;
  }

  protected word(): Word {
    const atoms: Atom[] = [];
    for (let next; !this.insertion && (next = this.match(/[^ \t\n\r\f\v;&|()<>]/uy)?.[0]);) {
      if (next === "'") atoms.push(quoted(this.singleQuoted()));
      else if (next === '"') this.doubleQuoted(atoms);
      else if (next === "$") atoms.push(this.expansion());
      else if (next !== "\\") atoms.push(next);
      else if (this.insertion) atoms.push(quoted(next));
      else if (!this.match(/\n/y)) atoms.push(quoted(this.character("nothing follows the last `\\`")));
    }
    return atoms;
  }

  /** The next character, or the text of an insertion. */
  private character(ifMissing: string): string {
    const { insertion } = this;
    const next = this.match(/[^]/uy);
    if (!next) throw new ParseError(ifMissing, true);
    return insertion ? textOf(insertion) : next[0];
  }

  private singleQuoted(): string {
    let text = "";
    while (!this.match(/'/y)) text += this.character("a `'` is never closed");
    return text;
  }

  private doubleQuoted(atoms: Atom[]): void {
    let text = "";
    while (!this.match(/"/y)) {
      if (this.match(/\$/y)) {
        atoms.push(quoted(text), this.expansion());
        text = "";
      } else {
        text += this.match(/\\/y) ? this.escape() : this.character('a `"` is never closed');
      }
    }
    atoms.push(quoted(text));
  }

  private escape(): string {
    const next = this.peek();
    if (Object.hasOwn(ESCAPES, next)) return (this.offset++, ESCAPES[next]);
    if (next !== "x" && next !== "u") return "\\";
    const [, byte, point = byte] = this.match(/x([\da-fA-F]{2})|u\{([\da-fA-F]{1,6})\}/y) ?? [];
    const code = parseInt(point, 16);
    if (code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)) return String.fromCodePoint(code);
    throw new ParseError(next === "x" ? "`\\x` needs two hex digits" : "`\\u` needs a character's hex code in braces");
  }

  /** Scans the variable or command substitution after a `$`. */
  private expansion(): Atom {
    if (this.match(/\(/y)) return { kind: "output", list: this.substitution() };
    const [, bare, name = bare] = this.match(/(\w+)|\{(\w+)\}/y) ?? [];
    if (name) return { kind: "variable", name };
    if (this.peek() !== "{") return quoted("$");
    throw new ParseError("`${` needs a name and then `}`", this.match(/\{\w*$/y) !== null);
  }
}

function textOf(insertion: Words | Port): string {
  return insertion instanceof Words ? insertion.texts.join(" ") : insertion.text;
}
