// Parsing as much as can be parsed of a file that is being typed.

import { CompileError } from "../../../source/diagnostics.ts";
import { Scanner, type Token } from "./scanner.ts";
import type { Expr } from "../syntax.ts";

/** It passes over what is no token, and has the parser pass over what is no statement. */
export class Salvager extends Scanner {
  /** Where to go on after each statement that is known to be broken, so that none is parsed twice. */
  private readonly sequels = new Map<number, number>();

  protected override scan(): Token {
    for (;;) {
      try {
        return super.scan();
      } catch (error) {
        if (!(error instanceof CompileError)) throw error;
        this.lexer.offset = error.problem.span.start + 1;
      }
    }
  }

  moveTo(offset: number): this {
    this.ahead.length = 0;
    this.offset = this.lexer.offset = offset;
    return this;
  }

  /** A broken statement is left out, and a `;` may be missing. */
  override readonly salvage = (parseStatement: (p: Scanner) => Expr): Expr[] => {
    const { depth } = this;
    const items: Expr[] = [];
    while (!this.atSequenceEnd()) {
      if (this.takeSign(";", "}")) continue;
      const { start } = this.token();
      try {
        if (!this.sequels.has(start)) items.push(parseStatement(this));
      } catch (error) {
        if (!(error instanceof CompileError)) throw error;
        this.depth = depth;
        this.sequels.set(start, this.sequelOf(start));
      }
      if (this.sequels.has(start)) this.moveTo(this.sequels.get(start)!);
    }
    // A block that is never closed reaches the end of the file.
    if (this.token().kind === "end") this.offset = this.text.length;
    return items;
  };

  private atSequenceEnd(): boolean {
    return this.token().kind === "end" || (this.depth > 0 && this.isSign("}"));
  }

  /** A broken statement reaches to a `;`, a `}` or the end of the line. It gives back a `fn` that it has swallowed. */
  private sequelOf(start: number): number {
    const swallowed = this.text.slice(start, this.offset).search(/\n(?:fn|macro) /);
    if (swallowed >= 0) return start + swallowed;
    if (this.token().start === start) this.take();
    const atLineEnd = (): boolean => this.text.slice(this.offset, this.token().start).includes("\n");
    while (!this.atSequenceEnd() && !this.isSign(";") && !atLineEnd()) this.take();
    return this.offset;
  }
}
