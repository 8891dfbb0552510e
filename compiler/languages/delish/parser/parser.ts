// The state of one parse, and the entry points through which the rules in `grammar/` call one another.

import type { Problem } from "../../../source/diagnostics.ts";
import type { SourceFile, Span } from "../../../source/source-file.ts";
import type { HideableWord } from "../syntax/keywords.ts";
import type { Block, Expr, Statement } from "../syntax/nodes.ts";
import { Scanner } from "./scanner.ts";

/** More than are ever shown. Finding a hint may search the whole text, so there has to be a limit. */
const MAX_SYNTAX_ERRORS = 100;

export interface ParseOptions {
  /** How many levels of nesting enclose the text, if it is included. */
  depth?: number;
  /** For an editor: carry on after any number of errors, and after a quote or a bracket that is never closed. */
  isTolerant?: boolean;
  /** The text is under `strict` without saying so, as is one that a strict file includes. */
  isStrict?: boolean;
  /** The words that are hidden by functions in other files of the script. */
  hidden?: ReadonlySet<string>;
}

/** Where an expression stands, as far as that changes how it is read. */
export interface Context {
  /** Directly inside `( )`, where without `strict` the word operators are bitwise. */
  inGroup?: boolean;
  /** Directly inside `[ ]`. */
  inCollection?: "array" | "object";
  /** Before a statement's body, so that a `{` starts the body and not a block literal. */
  inHead?: boolean;
  /** In the head of a `match` or a `cd`, where even `{ $a =>` starts the body. */
  inSubject?: boolean;
  /** A command may stand for whether it succeeds. */
  inCondition?: boolean;
  /** The expression starts a statement, so another statement may follow its last `and` or `or`. */
  inStatement?: boolean;
  inArgument?: boolean;
  /** In an argument of `map` or its like, which gets a block that follows. */
  inHigherOrder?: boolean;
}

export abstract class Parser extends Scanner {
  readonly errors: Problem[] = [];
  /** The operands that `peekOperand` has parsed and no rule has used yet, by where they start. */
  readonly peeked = new Map<number, { operand: Expr; end: number }>();
  /** Likewise for parentheses that touch a name, and have turned out not to be its call's. */
  readonly peekedGroups = new Map<number, Expr>();
  /** The names of the functions that have been defined so far. */
  readonly defined = new Set<string>();
  /** The blocks parsed so far in the unfinished statements. An `error` node keeps those of its statement. */
  readonly pendingBlocks: Block[] = [];
  /** Every block that has found a `}`. If one is missing, their indentation tells which. */
  readonly closedBlocks: Span[] = [];
  statementStart = 0;
  /** An error has made the rest of the text not worth parsing. */
  isHalted = false;
  isStrict: boolean;
  private readonly isTolerant: boolean;
  private readonly hidden: ReadonlySet<string> | undefined;

  constructor(source: SourceFile, { depth = 0, isTolerant = false, isStrict = false, hidden }: ParseOptions) {
    super(source, depth);
    this.isTolerant = isTolerant;
    this.isStrict = isStrict;
    this.hidden = hidden;
  }

  /** `loosest` is the loosest operator that it may have. */
  abstract expression(context?: Context, loosest?: "??" | ".."): Expr;
  /** An expression or a command, directly inside parentheses. */
  abstract enclosed(context: Context): Expr;
  /** The same, with the parentheses. */
  abstract group(): Expr;
  /** The members, indexes and calls that follow `target`. */
  abstract suffixes(target: Expr): Expr;
  /** An `if` or a `match`, as a value. */
  abstract choice(): Expr;
  abstract statement(): Statement;
  /** Whether a statement that is no expression and has no block starts here. */
  abstract startsSimpleStatement(): boolean;
  abstract block(): Block;
  /** A block that may have parameters. */
  abstract functionBody(): Block;

  isSpecial(word: HideableWord): boolean {
    return !this.hidden?.has(word);
  }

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
