// The base of the Lisps' readers. It is in the runtime because programs read data too. The compiler uses the same
// readers, and passes a `source` to have locations recorded.

import { lookalike } from "../../core/text/lookalikes.ts";
import { Pair } from "./data.ts";

const MAX_NESTING = 256;

/** Possible lookalikes in a token. Curly quotes and dashes count only at its start: elsewhere they may be intended. */
const LOOKALIKE = /^[\u2018-\u201f]|^[\u2010-\u2015\u2212]+(?:\w|$)|[\s\u200b\u2060\p{Cc}]/u;

/** A pair that records its source location, for the compiler. */
export class SourcePair extends Pair {
  /** On the first pair of a list: the span of the whole list. */
  whole: { start: number; end: number } | undefined = undefined;
  /** Whether the car comes from a shorthand, as `quote` does in `'x`. */
  implied = false;

  constructor(
    car: unknown,
    /** The compiler's handle for the source text. */
    readonly source: unknown,
    /** The span of the car. */
    readonly start: number,
    readonly end: number,
  ) {
    super(car, null);
  }
}

/** A datum with its span. */
export interface Item {
  value: unknown;
  start: number;
  end: number;
}

export class ReadError extends Error {
  constructor(
    message: string,
    readonly offset: number,
    readonly code: "syntax" | "unbalanced" | "too-deep" | "lookalike",
    /** Whether more input could complete the text. */
    readonly unfinished: boolean = false,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export abstract class Reader {
  offset = 0;
  /** The offset of each opening bracket that is not closed yet. */
  protected readonly open: number[] = [];
  private depth = 0;

  constructor(
    readonly text: string,
    private readonly source?: unknown,
  ) {}

  /** Moves past white space and comments. */
  protected abstract skip(): void;

  /** Reads the datum at `offset`. */
  protected abstract datum(): unknown;

  /** Reads the next datum, or returns undefined at the end. Throws a `ReadError` on a syntax error. */
  next(): Item | undefined {
    this.skip();
    return this.offset < this.text.length ? this.item() : undefined;
  }

  all(): Item[] {
    const items: Item[] = [];
    for (let item; (item = this.next());) items.push(item);
    return items;
  }

  protected peek(ahead: number = 0): string {
    return this.text.charAt(this.offset + ahead);
  }

  protected eat(expected: string): boolean {
    if (!this.text.startsWith(expected, this.offset)) return false;
    this.offset += expected.length;
    return true;
  }

  /** Consumes and returns the text that a sticky pattern matches. */
  protected match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text) ? this.text.slice(this.offset, (this.offset = pattern.lastIndex)) : undefined;
  }

  /** Consumes a symbol or a number. `pattern` must match. */
  protected token(pattern: RegExp): string {
    const start = this.offset;
    const token = this.match(pattern)!;
    this.checkLookalikes(token, start);
    return token;
  }

  /** Rejects a character that only looks like a quote, a dash or a space, unless the text is data read at run time. */
  protected checkLookalikes(word: string, start: number): void {
    const index = this.source === undefined ? -1 : word.search(LOOKALIKE);
    const found = index < 0 ? undefined : lookalike(word[index]);
    if (found) throw new ReadError(`this is ${found.what}`, start + index, "lookalike", false, found.hint);
  }

  protected fail(message: string, offset: number = this.offset): never {
    throw new ReadError(message, offset, "syntax");
  }

  protected neverClosed(what: string, offset: number): never {
    throw new ReadError(`this ${what} is never closed`, offset, "syntax", true);
  }

  /** Throws because the text has ended inside a list. */
  protected unclosedList(): never {
    const { length } = this.open;
    const message = `missing ${length} closing ${length === 1 ? "parenthesis" : "parentheses"}`;
    throw new ReadError(message, this.open[0], "unbalanced", true);
  }

  protected strayCloser(): never {
    throw new ReadError(`unexpected ${this.peek()}`, this.offset, "unbalanced");
  }

  /** Reads the datum that must follow the prefix `what`, such as `'`. */
  protected operand(what: string): Item {
    const start = this.offset - what.length;
    const item = this.next();
    if (!item && this.open.length > 0) this.unclosedList();
    if (!item) throw new ReadError(`nothing follows this ${what}`, start, "syntax", true);
    return item;
  }

  private item(): Item {
    const start = this.offset;
    if (++this.depth > MAX_NESTING + 1)
      throw new ReadError(`this is nested more than ${MAX_NESTING} levels deep`, start, "too-deep");
    const value = this.datum();
    this.depth--;
    if (value instanceof SourcePair) value.whole ??= { start, end: this.offset };
    return { value, start, end: this.offset };
  }

  /** Reads from an opening bracket to `closer`. */
  protected itemsUntil(closer: string): Item[] {
    const items: Item[] = [];
    this.open.push(this.offset++);
    for (this.skip(); !this.eat(closer); this.skip()) items.push(this.next() ?? this.unclosedList());
    this.open.pop();
    return items;
  }

  protected list(items: readonly Item[], tail: unknown = null): unknown {
    return items.reduceRight((rest, { value, start, end }) => {
      if (this.source === undefined) return new Pair(value, rest);
      return Object.assign(new SourcePair(value, this.source, start, end), { cdr: rest });
    }, tail);
  }

  /** Expands a shorthand that began at `start`, as `'x` to `(quote x)`. */
  protected shorthand(head: unknown, start: number, items: readonly Item[]): unknown {
    const list = this.list([{ value: head, start, end: start + 1 }, ...items]);
    if (list instanceof SourcePair) list.implied = true;
    return list;
  }
}
