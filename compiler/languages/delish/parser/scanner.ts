// Delish's tokens. There is no separate lexer, since what a token is depends on where it stands: the words of a
// command are not those of an expression.

import { errorNumbers, signalNumbers } from "../../../../runtime/core/errors/system-names.ts";
import type { Span } from "../../../source/source-file.ts";
import { Cursor } from "../../shared/cursor.ts";
import { RESERVED_KEYWORDS, TYPE_NAMES, type CastType } from "../syntax/keywords.ts";
import type { Name, Slot, Token } from "../syntax/nodes.ts";

export const WORD = /[A-Za-z][\w-]*/y;
export const VARIABLE = /\$(?:\w(?:\w|-(?!=))*|@)/y;
/** A variable's name in a string or a command's word, where it cannot end in `-`. */
export const INSERTED_NAME = /[A-Za-z_](?:[\w-]*\w)?/y;
export const FLAG = /--\w+(?:-\w+)*|-[A-Za-z_]\w*/y;
/** The `=` of an assignment. In `--to=~/notes` it comes before a Path. */
export const EQUALS = /=(?![=>]|~(?!\/))/y;
const BLANKS = /[ \t]+|\\\n/y;
const BETWEEN_STATEMENTS = /[ \t\n;]+|\\\n/y;
const BETWEEN_LINES = /[ \t\n]+|\\\n/y;
const COMMENT = /#[^\n]*/y;

const RESERVED = new Set<string>([...RESERVED_KEYWORDS, ...TYPE_NAMES]);

export function canNameFunction(word: string): boolean {
  return !RESERVED.has(word) && !isCode(word);
}

/** Whether a word names an error or a signal. */
export function isCode(word: string): boolean {
  return /^(?:E|SIG)/.test(word) && (errorNumbers().has(word) || signalNumbers().has(word));
}

export function isType(word: string | undefined): word is CastType {
  return TYPE_NAMES.includes(word as CastType);
}

export function slotNamed(word: string | undefined): Slot | undefined {
  return word === "in" ? 0 : word === "out" ? 1 : word === "err" ? 2 : undefined;
}

export class Scanner extends Cursor {
  readonly comments: Span[] = [];
  /** Directly inside `( )`, line breaks and comments are blanks. */
  inParentheses = false;
  /** The last run of line breaks and comments that was skipped as blanks. */
  private readonly gap = { start: 0, end: -1 };

  /** Skips blanks, and returns the next character. */
  next(): string {
    let char = this.peek();
    if (char === " " || char === "\t" || char === "\\") char = (this.skip(BLANKS), this.peek());
    if (!this.inParentheses || (char !== "\n" && char !== "#")) return char;
    this.gap.start = this.offset;
    char = this.skipLines();
    this.gap.end = this.offset;
    return char;
  }

  /** Runs `parse` inside parentheses, or inside something that is not. */
  enclosedBy<T>(isParenthesis: boolean, parse: () => T): T {
    const { inParentheses } = this;
    this.inParentheses = isParenthesis;
    try {
      return parse();
    } finally {
      this.inParentheses = inParentheses;
    }
  }

  /** Skips blanks, line breaks and comments, and returns the next character. */
  skipLines(): string {
    return this.skipGap(BETWEEN_LINES);
  }

  /** Moves on to `pattern` if it comes next, on this line or a later one. */
  skipLinesTo(pattern: RegExp): boolean {
    const { offset } = this;
    this.skipLines();
    if (this.sees(pattern)) return true;
    this.offset = offset;
    return false;
  }

  /** Skips comments and `separators`, and returns the next character. */
  skipGap(separators: RegExp = BETWEEN_STATEMENTS): string {
    do this.skip(separators);
    while (this.comment());
    return this.peek();
  }

  /** Consumes a pattern as often as it matches. A `*` in the pattern would use stack for each repetition. */
  private skip(pattern: RegExp): void {
    while (this.sees(pattern)) this.offset = pattern.lastIndex;
  }

  /** Consumes the comment that starts here, if one does. Backtracking may pass it again, but it is listed once. */
  comment(): Span | undefined {
    if (this.peek() !== "#" || !this.sees(COMMENT)) return undefined;
    const span = this.source.span(this.offset, (this.offset = COMMENT.lastIndex));
    if (span.start >= (this.comments.at(-1)?.end ?? 0)) this.comments.push(span);
    return span;
  }

  /** Skips blanks, and returns where the next token starts. */
  start(): number {
    this.next();
    return this.offset;
  }

  /** Leaves out the blanks that a rule has skipped while it looked for more. An escaped blank is part of a word. */
  override spanFrom(start: number): Span {
    let end = this.offset === this.gap.end ? this.gap.start : this.offset;
    while (end > start) {
      const char = this.text[end - 1];
      const isEscaped = this.text[end - 2] === "\\";
      if (isEscaped ? char !== "\n" : char !== " " && char !== "\t") break;
      end -= isEscaped ? 2 : 1;
    }
    return this.source.span(start, Math.max(start, end));
  }

  get isAfterBlank(): boolean {
    const char = this.text[this.offset - 1];
    return char === " " || char === "\t" || char === "\n";
  }

  isAtStatementEnd(): boolean {
    return "\n;#}".includes(this.next());
  }

  peekWord(): string | undefined {
    const start = this.start();
    return this.sees(WORD) ? this.text.slice(start, WORD.lastIndex) : undefined;
  }

  eatWord(word: string): boolean {
    this.next();
    return this.sees(word) && this.peekWord() === word && this.eat(word);
  }

  eatSign(sign: string): boolean {
    this.next();
    return this.eat(sign);
  }

  /** Skips blanks, and consumes what the pattern matches. */
  token<Text extends string>(pattern: RegExp): Token<Text> | undefined {
    const start = this.start();
    const text = this.match(pattern) as Text | undefined;
    return text === undefined ? undefined : { text, span: this.source.span(start, this.offset) };
  }

  /** Consumes the name that starts here, if one does. */
  name(pattern: RegExp): Name | undefined {
    const start = this.offset;
    const text = this.match(pattern);
    return text === undefined ? undefined : { kind: "name", text, span: this.source.span(start, this.offset) };
  }

  /** Throws a syntax error at `token`, which comes next. */
  failAt(token: string, message: string, hint?: string): never {
    const start = this.start();
    this.offset += token.length;
    this.fail(message, start, hint);
  }

  /** Runs `scan`, and backtracks to where it started. */
  lookAhead<T>(scan: () => T): T {
    const { offset, depth } = this;
    try {
      return scan();
    } finally {
      this.offset = offset;
      this.depth = depth;
    }
  }
}
