// Filling the index for a Lisp. Every form is expanded, whatever is wrong with the others and whether or not the program
// is staged, and no code is made.
//
// The expander knows names as symbols, which have no place of their own: a parameter is declared without one, and the
// operand of a macro loses it. Such a name is put at its first occurrence, in the form around it, that is still free.

import { Pair, Sym } from "../../../../runtime/index.ts";
import { CompileError } from "../../../source/diagnostics.ts";
import { definition } from "../../../ir/builders.ts";
import { commentBefore, type SymbolIndex, type ScriptSymbol } from "../../../source/symbol-index.ts";
import { textOf, type SourceFile, type Span } from "../../../source/source-file.ts";
import type { Unit } from "../../shared/front-end.ts";
import type { AheadOfTime } from "../expansion/macro-evaluator.ts";
import { constant, sequence } from "../codegen/expressions.ts";
import type { Expander } from "../expansion/expander.ts";
import { LibrarySym, splitList, type Form } from "../syntax.ts";
import { NeedsRunTime } from "../targets/incremental-compiler.ts";
import { salvageForms, type ReaderOf } from "./error-recovery.ts";
import { GlobalName, type Body, type Code, type Lambda, type Local, type Scope } from "../codegen/scope.ts";

interface Occurrence {
  span: Span;
  /** The list that it is an element of. */
  list: Span;
  taken?: boolean;
}

/** A name whose place is still to be found. */
interface Unplaced {
  name: string;
  within: Span;
  place(occurrence: Occurrence): void;
  /** If it is not there, the template of a macro may have supplied it. */
  isUse?: boolean;
}

export class Indexer {
  private readonly occurrences = new Map<SourceFile, Map<string, Occurrence[]>>();
  private readonly exact = new Map<SourceFile, Map<number, Occurrence>>();
  private readonly unplaced: Unplaced[] = [];
  private readonly parameterLists = new Map<Body, Span>();
  private readonly macros: Span[] = [];
  /** The lists that are being expanded, the innermost last. */
  private readonly open: Span[] = [];
  private listsExpanded = 0;
  private world: AheadOfTime | undefined;

  constructor(
    private readonly index: SymbolIndex,
    private readonly script: SourceFile,
    private readonly expander: Expander,
    private readonly readerOf: ReaderOf,
  ) {
    expander.indexer = this;
  }

  /** Indexes the script. `world` is given each top-level form, so that later macros can use it. */
  run(world?: AheadOfTime): Unit {
    this.world = world;
    this.expandAll(this.read(this.script));
    for (const unplaced of this.unplaced) this.place(unplaced);
    return { main: definition(), exports: [] };
  }

  /** Indexes a file that `span` names, unless that has been done. */
  include(file: SourceFile, span: Span): void {
    const operand = this.pathOperand(span);
    if (operand) this.index.link(operand, file);
    if (!this.occurrences.has(file)) this.expandAll(this.read(file));
  }

  private pathOperand(span: Span): Span | undefined {
    const [found, head] = /^(\(\s*\S+\s+)[^\s)]+/.exec(textOf(span)) ?? [];
    return found ? span.source.span(span.start + head.length, span.start + found.length) : undefined;
  }

  private expandAll(forms: Form[]): void {
    for (const form of forms) {
      try {
        const code = this.expander.expandTop(form);
        this.world?.add(code);
      } catch (error) {
        if (!isSetback(error) && !(error instanceof RangeError)) throw error;
      }
    }
  }

  private read(source: SourceFile): Form[] {
    const forms = salvageForms(source, this.readerOf);
    const [byName, byStart] = [new Map<string, Occurrence[]>(), new Map<number, Occurrence>()];
    const collect = (form: Form, list: Span): void => {
      const { value, span } = form;
      if (value instanceof Pair) for (const item of splitList(form).items) collect(item, span);
      if (!(value instanceof Sym) || textOf(span) !== value.name) return;
      const occurrence = { span, list };
      byStart.set(span.start, occurrence);
      if (!byName.get(value.name)?.push(occurrence)) byName.set(value.name, [occurrence]);
    };
    for (const form of forms) collect(form, form.span);
    this.occurrences.set(source, byName);
    this.exact.set(source, byStart);
    return forms;
  }

  /** Has a form expanded, and stands in for it if that fails. */
  watch(form: Form, scope: Scope): Code {
    const { value, span } = form;
    const isList = value instanceof Pair;
    scope.watcher ??= (...declared) => this.declare(...declared);
    if (isList) this.open.push(span);
    const before = (this.listsExpanded += Number(isList));
    try {
      const code = this.expander.expandUnwatched(form, scope);
      const named = value instanceof Sym && (code.local ?? scope.peek(value) ?? code.global);
      if (named) this.use(named, value, span);
      return code;
    } catch (error) {
      if (!isSetback(error) || (error instanceof CompileError && /^too-/.test(error.problem.code))) throw error;
      // Going through the operands a second time would double the work at each level.
      if (!isList || this.listsExpanded > before) return constant(null);
      return sequence([...this.expander.expandAll(splitList(form).items.slice(1), scope), constant(null)]);
    } finally {
      if (isList) this.open.pop();
    }
  }

  /** `span` is that of the symbol, or of a form around it. */
  use(named: Local | GlobalName, symbol: Sym, span: Span): void {
    if (symbol instanceof LibrarySym) return;
    const thing = this.thingOf(named);
    this.at({ name: symbol.name, within: span, isUse: true, place: (found) => thing.uses.push(found.span) });
  }

  /** A special form that the language tells by its name alone. */
  useForm(name: string, span: Span): void {
    const thing = this.index.builtin(name);
    const start = span.start + /^\(?\s*/.exec(textOf(span))![0].length;
    const head = this.exact.get(span.source)?.get(start);
    if (head && !head.taken && textOf(head.span) === name) thing.uses.push(Object.assign(head, { taken: true }).span);
  }

  /** `target` is the name in the defining form. It gives the function to tell of the value, once that is expanded. */
  define(global: GlobalName, target: Form, extent: Span, doc?: string): (value: Code) => void {
    const { name } = global;
    const thing = Object.assign(this.index.symbolFor(global), { script: this.script, builtins: [] });
    let lambda: Lambda | undefined;
    const finish = (span: Span): void => {
      const kind = lambda?.isMacro ? "macro" : lambda ? "function" : "variable";
      const usage = lambda && this.usageOf(name, lambda);
      thing.definitions.push({ name, kind, span, extent, usage, doc: doc?.trim() || commentBefore(extent, ";") });
    };
    const place = ({ span }: Occurrence): void => void this.index.pending.push(() => finish(span));
    this.at({ name: (target.value as Sym).name, within: target.span, place });
    return (value) => {
      lambda = value.lambda;
      if (lambda?.isMacro) this.macros.push(extent);
      else this.index.exportsOf(this.script).set(name, thing);
    };
  }

  private usageOf(name: string, { body, max }: Lambda): string {
    const list = max > 0 ? this.parameterLists.get(body) : undefined;
    return `(${name}${list ? ` ${textOf(list).slice(1, -1).replace(/\s+/g, " ")}` : ""})`;
  }

  private declare(scope: Scope, symbol: Sym, given?: Span): void {
    const [form, local] = [this.open.at(-1), scope.locals.get(symbol)!];
    if (!form || symbol instanceof LibrarySym) return;
    const { name, owner } = local;
    const place = ({ span, list }: Occurrence): void => {
      if (scope.parent?.body !== owner && !this.parameterLists.has(owner)) this.parameterLists.set(owner, list);
      const visible = span.source.span(span.end, form.end);
      this.index.symbolFor(local).definitions.push({ name, kind: "variable", span, visible });
    };
    this.at({ name, within: given ?? form, place });
  }

  private thingOf(named: Local | GlobalName): ScriptSymbol {
    const thing = this.index.symbolFor(named);
    if (named instanceof GlobalName && named.builtin && !thing.script) thing.builtins = [named.name];
    return thing;
  }

  /** Places a name at once if its span is its own. */
  private at(unplaced: Unplaced): void {
    const { source, start, end } = unplaced.within;
    const own = this.exact.get(source)?.get(start);
    if (own?.span.end !== end) return void (this.exact.has(source) && this.unplaced.push(unplaced));
    if (!own.taken) unplaced.place(Object.assign(own, { taken: true }));
  }

  private place({ name, within, place, isUse }: Unplaced): void {
    const free = ({ source, start, end }: Span): Occurrence | undefined => {
      const all = this.occurrences.get(source)?.get(name) ?? [];
      for (let at = firstFrom(all, start); at < all.length && all[at].span.end <= end; at++)
        if (!all[at].taken) return all[at];
    };
    const found = free(within) ?? (isUse ? this.macros.map(free).find(Boolean) : undefined);
    if (found) place(Object.assign(found, { taken: true }));
  }
}

/** The index of the first that starts at an offset or after it. They are in the order of the text. */
function firstFrom(occurrences: Occurrence[], offset: number): number {
  let low = 0;
  for (let high = occurrences.length; low < high;) {
    const middle = (low + high) >> 1;
    if (occurrences[middle].span.start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A mistake in the script, or something that only the running program could do. */
function isSetback(error: unknown): boolean {
  return error instanceof CompileError || error instanceof NeedsRunTime;
}
