// Error recovery, for a file that is being edited.

import { CompileError } from "../../../source/diagnostics.ts";
import { Scanner, type Token } from "./scanner.ts";
import type { Expr } from "../syntax.ts";

/** Skips invalid tokens, and makes the parser skip invalid statements. */
export class RecoveringScanner extends Scanner {
  /** Where to resume after each invalid statement, by its start, so that none is parsed twice. */
  private readonly resumeOffsets = new Map<number, number>();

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
    this.lookahead.length = 0;
    this.offset = this.lexer.offset = offset;
    return this;
  }

  /** An invalid statement is dropped, and a `;` may be missing. */
  override readonly parseWithRecovery = (parseStatement: (p: Scanner) => Expr): Expr[] => {
    const { depth } = this;
    const items: Expr[] = [];
    while (!this.atSequenceEnd()) {
      if (this.takeSign(";", "}")) continue;
      const { start } = this.token();
      try {
        if (!this.resumeOffsets.has(start)) items.push(parseStatement(this));
      } catch (error) {
        if (!(error instanceof CompileError)) throw error;
        this.depth = depth;
        this.resumeOffsets.set(start, this.findResumeOffset(start));
      }
      if (this.resumeOffsets.has(start)) this.moveTo(this.resumeOffsets.get(start)!);
    }
    // A block that is never closed reaches the end of the file.
    if (this.token().kind === "end") this.offset = this.text.length;
    return items;
  };

  private atSequenceEnd(): boolean {
    return this.token().kind === "end" || (this.depth > 0 && this.isSign("}"));
  }

  /**
   * An invalid statement ends at `;`, `}` or the end of the line, or before a line with a definition that it ran into.
   */
  private findResumeOffset(start: number): number {
    const nextDefinition = this.text.slice(start, this.offset).search(/\n(?:fn|macro) /);
    if (nextDefinition >= 0) return start + nextDefinition;
    if (this.token().start === start) this.take();
    const atLineEnd = (): boolean => this.text.slice(this.offset, this.token().start).includes("\n");
    while (!this.atSequenceEnd() && !this.isSign(";") && !atLineEnd()) this.take();
    return this.offset;
  }
}
