// A position in source text, with the operations that the hand-written parsers share.

import { lookalike } from "../../../runtime/core/text/lookalikes.ts";
import { CompileError, throwCompileError } from "../../source/diagnostics.ts";
import { MAX_NESTING } from "../../source/limits.ts";
import type { SourceFile, Span } from "../../source/source-file.ts";

export class Cursor {
  offset = 0;
  readonly text: string;

  constructor(
    readonly source: SourceFile,
    /** The nesting depth here, including that of the files which include this one. */
    public depth: number = 0,
  ) {
    this.text = source.text;
  }

  get atEnd(): boolean {
    return this.offset >= this.text.length;
  }

  /** Empty at the end. */
  peek(ahead: number = 0): string {
    return this.text.charAt(this.offset + ahead);
  }

  /** A pattern must be sticky. */
  sees(expected: string | RegExp): boolean {
    if (typeof expected === "string") return this.text.startsWith(expected, this.offset);
    expected.lastIndex = this.offset;
    return expected.test(this.text);
  }

  eat(expected: string): boolean {
    if (!this.sees(expected)) return false;
    this.offset += expected.length;
    return true;
  }

  /** Consumes and returns the text that a sticky pattern matches. */
  match(pattern: RegExp): string | undefined {
    return this.sees(pattern) ? this.text.slice(this.offset, (this.offset = pattern.lastIndex)) : undefined;
  }

  spanFrom(start: number): Span {
    return this.source.span(start, Math.max(start, this.offset));
  }

  /** Throws a syntax error. It is `unfinished` if more input could fix it. */
  fail(message: string, start: number = this.offset, hint?: string, unfinished?: boolean): never {
    throw new CompileError({ code: "syntax", message, span: this.spanFrom(start), hint, unfinished });
  }

  nested<T>(parse: () => T): T {
    try {
      this.deepen();
      return parse();
    } finally {
      this.depth--;
    }
  }

  deepen(): void {
    if (++this.depth <= MAX_NESTING) return;
    throwCompileError("too-deep", `this is nested more than ${MAX_NESTING} levels deep`, this.spanFrom(this.offset));
  }

  /** Throws if the next character is a typographic substitute for an ASCII one, such as a curly quote. */
  checkForLookalike(): void {
    const found = lookalike(this.peek());
    if (!found) return;
    throwCompileError("lookalike", `this is ${found.what}`, this.source.span(this.offset, this.offset + 1), found.hint);
  }
}
