// What the Lisps' readers share. A reader is part of the runtime, since programs read data too; the compiler uses the
// same one, and asks it to note where things are.

import { lookalike } from "../../core/text/lookalikes.ts";
import { Pair } from "./data.ts";

const DEEPEST = 256;

/** Inside a word, a curly quote or a dash may be meant. */
const SUSPECT = /^[\u2018-\u201f]|^[\u2010-\u2015\u2212]+(?:\w|$)|[\s\u200b\u2060\p{Cc}]/u;

/** A pair of a list that has been read for the compiler. */
export class SourcePair extends Pair {
  /** For the first pair of a list: where the whole list is. */
  whole: { start: number; end: number } | undefined = undefined;
  /** Its car is not in the text, which has a shorthand for it. */
  implied = false;

  constructor(
    car: unknown,
    /** What the compiler knows the text by. */
    readonly source: unknown,
    /** Where the car is. */
    readonly start: number,
    readonly end: number,
  ) {
    super(car, null);
  }
}

export interface Item {
  value: unknown;
  start: number;
  end: number;
}

export class ReadFault extends Error {
  constructor(
    message: string,
    readonly offset: number,
    readonly code: "syntax" | "unbalanced" | "too-deep" | "lookalike",
    /** More text could put it right. */
    readonly unfinished: boolean = false,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export abstract class Reader {
  offset = 0;
  /** Where each list that is being read was opened. */
  protected readonly open: number[] = [];
  private depth = 0;

  constructor(
    readonly text: string,
    private readonly source?: unknown,
  ) {}

  /** Moves past white space and comments. */
  protected abstract skip(): void;

  /** Reads the datum that starts here. */
  protected abstract datum(): unknown;

  /** The next datum, or undefined at the end. It throws a `ReadFault`. */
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

  /** Takes the text that a sticky pattern matches. */
  protected match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text) ? this.text.slice(this.offset, (this.offset = pattern.lastIndex)) : undefined;
  }

  /** Takes a symbol or a number, which must come next. */
  protected token(pattern: RegExp): string {
    const start = this.offset;
    const token = this.match(pattern)!;
    this.refuseLookalikes(token, start);
    return token;
  }

  /** In source, though not in data, a word has none of the characters that only look like a quote or a space. */
  protected refuseLookalikes(word: string, start: number): void {
    const index = this.source === undefined ? -1 : word.search(SUSPECT);
    const found = index < 0 ? undefined : lookalike(word[index]);
    if (found) throw new ReadFault(`this is ${found.what}`, start + index, "lookalike", false, found.hint);
  }

  protected fail(message: string, offset: number = this.offset): never {
    throw new ReadFault(message, offset, "syntax");
  }

  protected neverClosed(what: string, offset: number): never {
    throw new ReadFault(`this ${what} is never closed`, offset, "syntax", true);
  }

  /** The text has ended inside a list. */
  protected unclosedList(): never {
    const { length } = this.open;
    const message = `missing ${length} closing ${length === 1 ? "parenthesis" : "parentheses"}`;
    throw new ReadFault(message, this.open[0], "unbalanced", true);
  }

  protected strayCloser(): never {
    throw new ReadFault(`unexpected ${this.peek()}`, this.offset, "unbalanced");
  }

  /** A datum that must come next, after `what`. */
  protected operand(what: string): Item {
    const start = this.offset - what.length;
    const item = this.next();
    if (!item && this.open.length > 0) this.unclosedList();
    if (!item) throw new ReadFault(`nothing follows this ${what}`, start, "syntax", true);
    return item;
  }

  private item(): Item {
    const start = this.offset;
    if (++this.depth > DEEPEST + 1)
      throw new ReadFault(`this is nested more than ${DEEPEST} levels deep`, start, "too-deep");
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

  /** The list that a shorthand from `start` to here stands for. */
  protected shorthand(head: unknown, start: number, items: readonly Item[]): unknown {
    const list = this.list([{ value: head, start, end: start + 1 }, ...items]);
    if (list instanceof SourcePair) list.implied = true;
    return list;
  }
}
