// Delish's tokens. There is no separate lexer, since what a token is depends on where it stands: the words of a
// command are not those of an expression.

import { errorNumbers, signalNumbers } from "../../../../runtime/core/errors/system-names.ts";
import type { Diagnostics } from "../../../source/diagnostics.ts";
import type { SymbolIndex } from "../../../source/symbol-index.ts";
import type { SourceFile, Span } from "../../../source/source-file.ts";
import { Cursor } from "../../shared/cursor.ts";
import { KEYWORDS, TYPE_NAMES, type CastType, type Expr, type Slot, type Statement } from "../syntax.ts";

export const WORD = /[A-Za-z][\w-]*/y;
export const VARIABLE = /\$(?:\w(?:\w|-(?!=))*|@)/y;
/** A variable's name as a string or a command's word takes it. */
export const INSERTED_NAME = /[A-Za-z_](?:[\w-]*\w)?/y;
export const FLAG = /--\w+(?:-\w+)*|-[A-Za-z_]\w*/y;
const BLANKS = /[ \t]+|\\\n/y;
const GAP = /[ \t\n;]+|\\\n|#[^\n]*/y;

const RESERVED = new Set<string>([...KEYWORDS, ...TYPE_NAMES]);

export function isName(word: string): boolean {
  return !RESERVED.has(word) && !isCode(word);
}

export function isCode(word: string): boolean {
  return /^(?:E|SIG)/.test(word) && (errorNumbers().has(word) || signalNumbers().has(word));
}

export function isType(word: string | undefined): word is CastType {
  return TYPE_NAMES.includes(word as CastType);
}

export function slotNamed(word: string | undefined): Slot | undefined {
  return word === "in" ? 0 : word === "out" ? 1 : word === "err" ? 2 : undefined;
}

export interface Surroundings {
  diagnostics: Diagnostics;
  index?: SymbolIndex;
  /** The statements of an included file. */
  include(name: string, span: Span, depth: number): Statement[];
}

export class Scanner extends Cursor {
  /** The operands that have been looked at and not yet taken, by where they start. */
  readonly peeked = new Map<number, { operand: Expr; end: number }>();
  /** Something that was opened runs to the end of the file, so nothing after it can be checked. */
  unclosed = false;
  statementStart = 0;
  /** Where each `{` and its `}` stand. If one is missing, their indentation tells which. */
  readonly blocks: [opened: number, closed: number][] = [];

  constructor(
    source: SourceFile,
    depth: number,
    readonly surroundings: Surroundings,
  ) {
    super(source, depth);
  }

  /** Skips blanks, and gives the next character. */
  next(): string {
    const char = this.peek();
    if (char !== " " && char !== "\t" && char !== "\\") return char;
    this.skip(BLANKS);
    return this.peek();
  }

  /** Skips blanks, line breaks, semicolons and comments. */
  skipGap(): string {
    this.skip(GAP);
    return this.peek();
  }

  /** Takes a pattern as often as it matches. A `*` in the pattern would use stack for each time. */
  skip(pattern: RegExp): void {
    while (this.sees(pattern)) this.offset = pattern.lastIndex;
  }

  /** Where the next token starts. */
  start(): number {
    this.next();
    return this.offset;
  }

  override spanFrom(start: number): Span {
    let end = this.offset;
    while (end > start && (this.text[end - 1] === " " || this.text[end - 1] === "\t")) end--;
    return this.source.span(start, Math.max(start, end));
  }

  get afterBlank(): boolean {
    const char = this.text[this.offset - 1];
    return char === " " || char === "\t" || char === "\n";
  }

  atStatementEnd(): boolean {
    return "\n;#}".includes(this.next());
  }

  /** The next word, without taking it. */
  word(): string | undefined {
    const start = this.start();
    return this.sees(WORD) ? this.text.slice(start, WORD.lastIndex) : undefined;
  }

  eatWord(word: string): boolean {
    return this.word() === word && this.eat(word);
  }

  eatSign(sign: string): boolean {
    this.next();
    return this.eat(sign);
  }

  token(pattern: RegExp): string | undefined {
    this.next();
    return this.match(pattern);
  }

  /** Refuses `token`, which comes next. */
  failAt(token: string, message: string, hint?: string): never {
    const start = this.start();
    this.offset += token.length;
    this.fail(message, start, hint);
  }

  /** Runs `look`, and goes back to where it started. */
  lookAhead<T>(look: () => T): T {
    const { offset, depth } = this;
    try {
      return look();
    } finally {
      this.offset = offset;
      this.depth = depth;
    }
  }
}
