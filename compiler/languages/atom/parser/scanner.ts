// Atom's scanner. The longest match wins, and on a tie the earlier kind in `KINDS`.

import { CompileError } from "../../../source/diagnostics.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import { Cursor } from "../../shared/cursor.ts";
import type { Expr } from "../syntax.ts";

export const KEYWORDS =
  "fn macro if else for in while to nil true truth false and nand or nor not is neg bytes kb mb gb".split(" ");

const KINDS = [
  ["sign", /:=|->|!=|<=|>=|[()[\]{},;:\\?@~+*/%=<>'`-]/y],
  ["integer", /[+-]?(?:0|[1-9]\d*)/y],
  ["float", /[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y],
  ["name", /[A-Za-z_./+*$-][\w./+*$-]*/y],
] as const;

const ESCAPES: Record<string, string> = {
  "\\": "\\",
  '"': '"',
  n: "\n",
  r: "\r",
  t: "\t",
  a: "\x07",
  b: "\b",
  v: "\v",
};

export interface Token {
  /** A `sign` is an operator, a punctuation mark or a keyword. */
  kind: (typeof KINDS)[number][0] | "string" | "end";
  /** For a string, its value. */
  text: string;
  start: number;
  end: number;
}

/** `offset` is the end of the last token that was consumed. */
export class Scanner extends Cursor {
  /** The greatest depth reached so far within the operand that is being parsed. */
  deepest = 0;
  protected readonly lookahead: Token[] = [];
  protected readonly lexer: Cursor;
  /** Present for an editor: parses the statements of a sequence, and skips those with errors. */
  readonly parseWithRecovery?: (parseStatement: (p: Scanner) => Expr) => Expr[];

  constructor(source: SourceFile) {
    super(source);
    this.lexer = new Cursor(source);
  }

  override deepen(): void {
    super.deepen();
    this.deepest = Math.max(this.deepest, this.depth);
  }

  token(distance: number = 0): Token {
    while (this.lookahead.length <= distance) this.lookahead.push(this.scan());
    return this.lookahead[distance];
  }

  protected scan(): Token {
    return scan(this.lexer);
  }

  take(): Token {
    this.offset = this.token().end;
    return this.lookahead.shift()!;
  }

  isSign(sign: string, distance: number = 0): boolean {
    const { kind, text } = this.token(distance);
    return kind === "sign" && text === sign;
  }

  takeSign<Sign extends string>(...signs: Sign[]): Sign | undefined {
    const { kind, text } = this.token();
    return kind === "sign" && signs.includes(text as Sign) ? (this.take().text as Sign) : undefined;
  }

  expect(sign: string): void {
    if (!this.takeSign(sign)) this.expected(`\`${sign}\``);
  }

  name(): string {
    return this.token().kind === "name" ? this.take().text : this.expected("a name");
  }

  expected(what: string, hint?: string, isFlag: boolean = false): never {
    const { kind, start, end, text } = this.token();
    const found = kind === "end" ? "the end of the file" : kind === "string" ? "a string" : `\`${text}\``;
    const spacingHint =
      !isFlag && /^[+-]./.test(text) && kind !== "string" && kind !== "sign"
        ? "an operator needs a space on each side"
        : undefined;
    const span = kind === "end" ? this.source.span(this.offset) : this.source.span(start, end);
    const message = `expected ${what}, but found ${found}`;
    throw new CompileError({ code: "syntax", message, span, hint: spacingHint ?? hint, unfinished: kind === "end" });
  }
}

function scan(lexer: Cursor): Token {
  while (lexer.match(/[ \t\n\r\f\v]+|#[^\n]*/y));
  const start = lexer.offset;
  if (lexer.atEnd) return { kind: "end", text: "", start, end: start };
  if (lexer.eat('"')) return { kind: "string", text: scanString(lexer, start), start, end: lexer.offset };
  let longest: Token | undefined;
  for (const [kind, pattern] of KINDS) {
    if (lexer.sees(pattern) && pattern.lastIndex > (longest?.end ?? start)) {
      const text = lexer.text.slice(start, pattern.lastIndex);
      longest = { kind: KEYWORDS.includes(text) ? "sign" : kind, text, start, end: pattern.lastIndex };
    }
  }
  if (!longest) {
    lexer.checkForLookalike();
    lexer.fail(`\`${lexer.match(/[^]/uy)}\` can only stand inside a string`, start);
  }
  lexer.offset = longest.end;
  return longest;
}

function scanString(lexer: Cursor, start: number): string {
  for (let text = ""; ; lexer.offset += 2) {
    text += lexer.match(/[^"\\]*/y);
    if (lexer.eat('"')) return text;
    if (lexer.peek(1) === "") {
      const span = lexer.source.span(start, start + 1);
      throw new CompileError({ code: "syntax", message: "this string is never closed", span, unfinished: true });
    }
    text += ESCAPES[lexer.peek(1)] ?? `\\${lexer.peek(1)}`;
  }
}
