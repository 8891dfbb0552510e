// Code as the Lisps see it: data, each piece with its place.

import { Pair, ReadFault, SourcePair, Sym, type Reader } from "../../../runtime/index.ts";
import { CompileError, throwCompileError } from "../../source/diagnostics.ts";
import { SourceFile, type Span } from "../../source/source-file.ts";

export interface Form {
  value: unknown;
  span: Span;
}

/** The source of the library's own code. An error there belongs to the place that called it. */
export const LIBRARY = new SourceFile("library", "", "");

/** The source of code that was given to `eval`, all of which is at the place of that. */
export class EvaluatedSource extends SourceFile {
  constructor(readonly site: string) {
    super("eval", "", "");
  }
}

/**
 * A symbol of the library's code or macros. It means the library's own function or form whatever the script has
 * defined, and as a local it is out of the script's sight.
 */
export class LibrarySym extends Sym {}

const librarySymbols = new Map<string, LibrarySym>();

export function librarySymbol(name: string): Sym {
  if (!librarySymbols.has(name)) librarySymbols.set(name, new LibrarySym(name));
  return librarySymbols.get(name)!;
}

/** The forms of a reader whose `source` is a SourceFile, one at a time. `labels` name its faults by their codes. */
export function* formsOf(reader: Reader, source: SourceFile, labels: Record<string, string> = {}): Generator<Form> {
  for (;;) {
    let item;
    try {
      item = reader.next();
    } catch (error) {
      if (!(error instanceof ReadFault)) throw error;
      const { code, message, offset, unfinished, hint } = error;
      throw new CompileError({
        code,
        message,
        span: source.span(offset, offset + 1),
        unfinished,
        hint,
        label: labels[code],
      });
    }
    if (!item) return;
    yield { value: item.value, span: source.span(item.start, item.end) };
  }
}

/** A piece keeps its own place only within that of the whole: what a macro has supplied is at the macro's use. */
function placed(cell: Pair, within: Span): Form {
  // What the reader supplies, such as the `vec` of `[a b]`, is always the library's.
  const car = cell instanceof SourcePair && cell.implied ? librarySymbol((cell.car as Sym).name) : cell.car;
  const fits = (source: unknown, place: { start: number; end: number } | undefined): Span | undefined =>
    place && source === within.source && place.start >= within.start && place.end <= within.end
      ? within.source.span(place.start, place.end)
      : undefined;
  const span =
    (cell instanceof SourcePair && fits(cell.source, cell)) ||
    (car instanceof SourcePair && fits(car.source, car.whole));
  return { value: car, span: span || within };
}

/** What a macro has given for a use of it. */
export function expansionAt(value: unknown, span: Span): Form {
  return placed(new Pair(value, null), span);
}

export function splitList({ value, span }: Form): { items: Form[]; tail: unknown } {
  const items: Form[] = [];
  let tail = value;
  for (let marker: unknown, nextMark = 8; tail instanceof Pair; tail = tail.cdr) {
    // A macro can make a ring.
    if (tail === marker) throwCompileError("syntax", "this list has no end", span);
    if (items.push(placed(tail, span)) === nextMark) [marker, nextMark] = [tail, 2 * nextMark];
  }
  return { items, tail };
}

/** The elements of a proper list; undefined for anything else. */
export function itemsOf(form: Form): Form[] | undefined {
  const { items, tail } = splitList(form);
  return tail === null ? items : undefined;
}

/** A list whose elements keep their places. */
export function listOfForms(forms: readonly Form[], tail: unknown = null): unknown {
  return forms.reduceRight(
    (cdr, { value, span }) => Object.assign(new SourcePair(value, span.source, span.start, span.end), { cdr }),
    tail,
  );
}

export function nameOf(value: unknown): string | undefined {
  return value instanceof Sym ? value.name : undefined;
}

/** The name of the symbol that a list starts with. */
export function headOf(value: unknown): string | undefined {
  return value instanceof Pair ? nameOf(value.car) : undefined;
}

/** Calls `visit` for a datum and for each inside it. */
export function visitData(datum: unknown, visit: (value: unknown) => void): void {
  const pending = new Set([datum]);
  for (const value of pending) {
    visit(value);
    if (value instanceof Pair) pending.add(value.car).add(value.cdr);
  }
}
