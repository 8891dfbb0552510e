// Parsing a command line.

import type { Site } from "../../../index.ts";
import { fail } from "../values/errors.ts";
import { ParseError, Scanner } from "./scanner.ts";
import { Port, portsOf } from "./syntax.ts";
import type { Assignment, Command, List, Piece, Redirection, Simple, Step, Word } from "./syntax.ts";

const MAX_NESTING = 256;
const MODES = { "<": "<", ">": ">", ">>": ">>", "<>": "<>>", "<<": "<<", "<&": "&", ">&": "&" } as const;

/** `aliases` names the aliases whose expansion produced this line. */
export function parseLine(pieces: readonly Piece[], at: Site, aliases: readonly string[] = []): List {
  try {
    return new Parser(pieces, aliases).line();
  } catch (error) {
    if (error instanceof ParseError) fail("shell", `in the command line, ${error.message}`, at);
    throw error;
  }
}

/** Whether a quote or a parenthesis is open, or the line ends in a backslash or in an operator that needs more. */
export function isUnfinishedLine(line: string): boolean {
  try {
    new Parser([line], []).line();
    return false;
  } catch (error) {
    if (error instanceof ParseError) return error.unfinished;
    throw error;
  }
}

class Parser extends Scanner {
  private depth = 0;

  constructor(
    pieces: readonly Piece[],
    private readonly aliases: readonly string[],
  ) {
    super(pieces);
  }

  line(): List {
    const list = this.list();
    if (!this.atEnd) throw new ParseError("a `)` closes nothing");
    return list;
  }

  protected substitution(): List {
    const list = this.enclosed();
    if (portsOf(list).length > 0) throw new ParseError("a command substitution cannot have a handle");
    return list;
  }

  private enclosed(): List {
    if (++this.depth > MAX_NESTING) throw new ParseError(`parentheses are nested more than ${MAX_NESTING} deep`);
    const list = this.list();
    if (!this.match(/\)/y)) throw new ParseError("a `(` is never closed", true);
    this.depth--;
    return list;
  }

  private list(): List {
    const steps: Step[][] = [];
    for (this.skipSpace(); !this.atEnd && this.peek() !== ")"; this.skipSpace()) {
      const start = this.offset;
      const list = this.chain();
      const text = this.textFrom(start);
      const separator = this.match(/[;&]|(?=\)|$)/y)?.[0];
      if (separator === undefined) throw new ParseError(`\`;\` or another operator has to follow \`${text}\``);
      steps.push(separator === "&" ? [{ kind: "background", list, text }] : list);
    }
    return steps.flat();
  }

  private chain(): Step[] {
    const steps: Step[] = [{ kind: "pipeline", after: ";", commands: this.pipeline() }];
    for (let operator; (operator = this.match(/&&|\|\|/y));) {
      steps.push({ kind: "pipeline", after: operator[0] as "&&" | "||", commands: this.pipeline() });
    }
    return steps;
  }

  private pipeline(): Command[] {
    const commands = [this.command()];
    while (this.match(/\|(?!\|)/y)) commands.push(this.command());
    return commands;
  }

  private command(): Command {
    const redirections: Redirection[] = [];
    const words: Word[] = [];
    const start = (this.skipSpace(), this.offset);
    while (this.redirection(redirections, words)) this.skipSpace();
    if (words.length > 0 || !this.match(/\(/y)) return this.simple(start, redirections, words);
    const list = this.enclosed();
    do this.skipSpace();
    while (this.redirection(redirections, words));
    if (words.length > 0) throw new ParseError("a subshell takes no arguments");
    return { kind: "subshell", list, redirections };
  }

  private simple(start: number, redirections: Redirection[], words: Word[]): Simple {
    const assignments: Assignment[] = [];
    for (; ; this.skipSpace()) {
      if (this.redirection(redirections, words)) continue;
      const name = words.length === 0 ? this.match(/([A-Za-z_]\w*)=/y)?.[1] : undefined;
      const found = name ? [] : this.words();
      if (!found) break;
      if (name) assignments.push({ name, value: this.word() });
      for (const word of found) words.push(word);
    }
    if (this.offset > start) return { kind: "simple", assignments, words, redirections, aliases: this.aliases };
    throw new ParseError(`a command is missing ${this.atEnd ? "at the end" : `before \`${this.peek()}\``}`, this.atEnd);
  }

  /** Parses a redirection, if one starts here. If its target is an inserted list, the other elements go to `words`. */
  private redirection(redirections: Redirection[], words: Word[]): boolean {
    const { insertion } = this;
    if (insertion instanceof Port) {
      this.offset++;
      redirections.push(insertion);
      return true;
    }
    const found = this.match(/&(>>?)|(\d*)(<[<>&]?|>[>&]?)/y);
    if (!found) return false;
    const [written, both, digits, sign = both] = found;
    this.skipSpace();
    const [word, ...others] = this.words() ?? [];
    if (!word) throw new ParseError(`a word has to follow \`${written}\``);
    const slot = digits ? Number(digits) : sign.startsWith("<") ? 0 : 1;
    redirections.push({ slot, mode: MODES[sign as keyof typeof MODES], word });
    if (both) redirections.push({ slot: 2, mode: "&", word: ["1"] });
    for (const other of others) words.push(other);
    return true;
  }
}
