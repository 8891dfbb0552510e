// Source code as the Lisps see it: data that the reader or a macro has made, paired with source locations.

import { Pair, ReadError, SourcePair, Sym, type Reader } from "../../../runtime/index.ts";
import { CompileError, throwCompileError } from "../../source/diagnostics.ts";
import { SourceFile, type Span } from "../../source/source-file.ts";

export interface Form {
  value: unknown;
  span: Span;
}

/** The source file of built-ins that are written in Lisp. An error in one is reported at the script's call. */
export const LIBRARY = new SourceFile("library", "", "");

/** The source file of code that is passed to `eval`. Every error in it is reported at `site`, the call of `eval`. */
export class EvalSource extends SourceFile {
  constructor(readonly site: string) {
    super("eval", "", "");
  }
}

/**
 * A symbol from the library's own code or macro templates, which makes those hygienic: it refers to the built-in even
 * if the script redefines the name, and a local that it binds is invisible to the script.
 */
export class LibrarySym extends Sym {}

const librarySymbols = new Map<string, LibrarySym>();

export function librarySymbol(name: string): Sym {
  if (!librarySymbols.has(name)) librarySymbols.set(name, new LibrarySym(name));
  return librarySymbols.get(name)!;
}

export interface Syntax {
  Reader: new (text: string, source?: SourceFile) => Reader;
  /** What the language calls its errors, by diagnostic code. */
  errorLabels?: Record<string, string>;
}

/** Reads top-level forms lazily, so that the forms before a syntax error can run. */
export function* readForms({ Reader, errorLabels }: Syntax, source: SourceFile): Generator<Form> {
  const reader = new Reader(source.text, source);
  try {
    for (let item; (item = reader.next());) yield { value: item.value, span: source.span(item.start, item.end) };
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    const { code, message, offset, unfinished, hint } = error;
    const span = source.span(offset, offset + 1);
    throw new CompileError({ code, message, span, unfinished, hint, label: errorLabels?.[code] });
  }
}

/** An element keeps its own span only if that lies `within` its list's, so a macro's output is located at its call. */
function elementOf(cell: Pair, within: Span): Form {
  // A symbol that the reader inserts, such as the `vec` of `[a b]`, always refers to the built-in.
  const car = cell instanceof SourcePair && cell.implied ? librarySymbol((cell.car as Sym).name) : cell.car;
  const spanIfWithin = (source: unknown, range: { start: number; end: number } | undefined): Span | undefined =>
    range && source === within.source && range.start >= within.start && range.end <= within.end
      ? within.source.span(range.start, range.end)
      : undefined;
  const span =
    (cell instanceof SourcePair && spanIfWithin(cell.source, cell)) ||
    (car instanceof SourcePair && spanIfWithin(car.source, car.whole));
  return { value: car, span: span || within };
}

/** The form for a value that the macro call at `span` has returned. */
export function expansionAt(value: unknown, span: Span): Form {
  return elementOf(new Pair(value, null), span);
}

export function splitList({ value, span }: Form): { items: Form[]; tail: unknown } {
  const items: Form[] = [];
  let tail = value;
  for (let marker: unknown, nextMark = 8; tail instanceof Pair; tail = tail.cdr) {
    // A macro can return a circular list. This is Brent's cycle detection.
    if (tail === marker) throwCompileError("syntax", "this list has no end", span);
    if (items.push(elementOf(tail, span)) === nextMark) [marker, nextMark] = [tail, 2 * nextMark];
  }
  return { items, tail };
}

/** The elements of a proper list; undefined for anything else. */
export function itemsOf(form: Form): Form[] | undefined {
  const { items, tail } = splitList(form);
  return tail === null ? items : undefined;
}

/** Builds a list whose elements keep their locations. */
export function listOfForms(forms: readonly Form[]): unknown {
  return forms.reduceRight<unknown>(
    (cdr, { value, span }) => Object.assign(new SourcePair(value, span.source, span.start, span.end), { cdr }),
    null,
  );
}

export function nameOf(value: unknown): string | undefined {
  return value instanceof Sym ? value.name : undefined;
}

/** The name of the symbol that a list starts with. */
export function headOf(value: unknown): string | undefined {
  return value instanceof Pair ? nameOf(value.car) : undefined;
}

/** The second element of a list. */
export function firstOperandOf(value: unknown): unknown {
  return value instanceof Pair && value.cdr instanceof Pair ? value.cdr.car : undefined;
}

/** Calls `visit` once for a datum and for everything that its pairs lead to. */
export function visitData(datum: unknown, visit: (value: unknown) => void): void {
  const pending = new Set([datum]);
  for (const value of pending) {
    visit(value);
    if (value instanceof Pair) pending.add(value.car).add(value.cdr);
  }
}
