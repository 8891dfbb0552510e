// The state of one parse, and the entry points through which the rules in `grammar/` call one another.

import type { Problem } from "../../../source/diagnostics.ts";
import type { SourceFile, Span } from "../../../source/source-file.ts";
import type { Block, Expr } from "../syntax/nodes.ts";
import { Scanner } from "./scanner.ts";

/** More than are ever shown. Finding a hint may search the whole text, so there has to be a limit. */
const MAX_SYNTAX_ERRORS = 100;

export interface ParseOptions {
  /** How many levels of nesting enclose the text, if it is included. */
  depth?: number;
  /** For an editor: carry on after any number of errors, and after a quote or a bracket that is never closed. */
  isTolerant?: boolean;
}

/** Where an expression stands, as far as that changes how it is read. */
export interface Context {
  /** Directly inside `( )`, where there is arithmetic. */
  inGroup?: boolean;
  /** Directly inside `[ ]`. */
  inCollection?: boolean;
  /** Before a statement's body, so that a `{` starts the body and not a block literal. */
  inHead?: boolean;
  /** A command may stand for whether it succeeds. */
  inCondition?: boolean;
  inArgument?: boolean;
}

export abstract class Parser extends Scanner {
  readonly errors: Problem[] = [];
  /** The operands that `peekOperand` has parsed and no rule has used yet, by where they start. */
  readonly peeked = new Map<number, { operand: Expr; end: number }>();
  /** The blocks parsed so far in the unfinished statements. An `error` node keeps those of its statement. */
  readonly pendingBlocks: Block[] = [];
  /** Every block that has found a `}`. If one is missing, their indentation tells which. */
  readonly closedBlocks: Span[] = [];
  statementStart = 0;
  /** An error has made the rest of the text not worth parsing. */
  isHalted = false;
  private readonly isTolerant: boolean;

  constructor(source: SourceFile, { depth = 0, isTolerant = false }: ParseOptions) {
    super(source, depth);
    this.isTolerant = isTolerant;
  }

  abstract expression(context?: Context): Expr;
  /** An expression or a command in parentheses. */
  abstract group(): Expr;
  abstract block(): Block;

  /** `isUnclosed` says that a quote or a bracket runs to the end of the file, so that later errors would be its echoes. */
  report(problem: Problem, isUnclosed: boolean): void {
    if (this.isHalted) return;
    const count = this.errors.push(problem);
    this.isHalted = exceedsLimit(problem) || (!this.isTolerant && (isUnclosed || count === MAX_SYNTAX_ERRORS));
  }
}

export function exceedsLimit({ code }: Problem): boolean {
  return code === "too-deep" || code === "too-large";
}
