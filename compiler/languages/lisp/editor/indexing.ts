// Fills an editor's symbol index for a Lisp. Every form is expanded, even after errors and in a staged program, and no
// code is generated.
//
// Symbols are interned and so carry no location: a parameter is declared without one, and a macro's operand loses its
// own. Such a name is matched to its first unclaimed occurrence in the source of the enclosing form.

import { partitionPoint } from "../../../../runtime/core/collections/search.ts";
import { Pair, Sym } from "../../../../runtime/index.ts";
import { definition } from "../../../ir/builders.ts";
import { CompileError } from "../../../source/diagnostics.ts";
import { textOf, type SourceFile, type Span } from "../../../source/source-file.ts";
import { commentBefore, type SymbolIndex } from "../../../source/symbol-index.ts";
import type { Unit } from "../../shared/front-end.ts";
import { constant, sequence } from "../codegen/expressions.ts";
import { GlobalName, type Body, type Expr, type Lambda, type Local, type Scope } from "../codegen/scope.ts";
import type { Expander, IndexHooks } from "../expansion/expander.ts";
import type { MacroEvaluator } from "../expansion/macro-evaluator.ts";
import { LibrarySym, splitList, type Form } from "../syntax.ts";
import { StagingRequired } from "../targets/staged.ts";
import { readWithRecovery } from "./error-recovery.ts";

/** A symbol in the source text. */
interface Occurrence {
  span: Span;
  /** The list that it is an element of. */
  list: Span;
  isClaimed?: boolean;
}

/** A definition or use that has to be matched to an occurrence. */
interface Mention {
  name: string;
  within: Span;
  record(occurrence: Occurrence): void;
  /** A use that has no occurrence `within` its form may come from the template of a macro. */
  isUse?: boolean;
}

/** `macros` receives each top-level form, so that later macros can use it. */
export function indexNames(index: SymbolIndex, script: SourceFile, expander: Expander, macros?: MacroEvaluator): Unit {
  new Indexer(index, script, expander, macros).run();
  return { main: definition(), exports: [] };
}

class Indexer implements IndexHooks {
  private readonly byName = new Map<SourceFile, Map<string, Occurrence[]>>();
  private readonly byOffset = new Map<SourceFile, Map<number, Occurrence>>();
  private readonly unmatched: Mention[] = [];
  private readonly parameterLists = new Map<Body, Span>();
  private readonly macroDefinitions: Span[] = [];
  /** The lists that are being expanded, innermost last. */
  private readonly enclosing: Span[] = [];
  private listsExpanded = 0;

  constructor(
    private readonly index: SymbolIndex,
    private readonly script: SourceFile,
    private readonly expander: Expander,
    private readonly macros: MacroEvaluator | undefined,
  ) {}

  run(): void {
    this.expander.indexer = this;
    this.indexFile(this.script);
    for (const mention of this.unmatched) this.matchByName(mention);
  }

  include(file: SourceFile, span: Span): void {
    const [throughPath, head] = /^(\(\s*\S+\s+)[^\s)]+/.exec(textOf(span)) ?? [];
    if (throughPath) this.index.link(span.source.span(span.start + head.length, span.start + throughPath.length), file);
    if (!this.byName.has(file)) this.indexFile(file);
  }

  private indexFile(source: SourceFile): void {
    const forms = readWithRecovery(this.expander.dialect, source);
    this.collectOccurrences(source, forms);
    for (const form of forms) {
      try {
        const expr = this.expander.expandTop(form);
        this.macros?.addForm(expr);
      } catch (error) {
        if (!isRecoverable(error) && !(error instanceof RangeError)) throw error;
      }
    }
  }

  private collectOccurrences(source: SourceFile, forms: Form[]): void {
    const [byName, byOffset] = [new Map<string, Occurrence[]>(), new Map<number, Occurrence>()];
    const collect = (form: Form, list: Span): void => {
      const { value, span } = form;
      if (value instanceof Pair) for (const item of splitList(form).items) collect(item, span);
      if (!(value instanceof Sym) || textOf(span) !== value.name) return;
      const occurrence = { span, list };
      byOffset.set(span.start, occurrence);
      if (!byName.get(value.name)?.push(occurrence)) byName.set(value.name, [occurrence]);
    };
    for (const form of forms) collect(form, form.span);
    this.byName.set(source, byName);
    this.byOffset.set(source, byOffset);
  }

  expand(form: Form, scope: Scope): Expr {
    const { value, span } = form;
    const isList = value instanceof Pair;
    scope.onDeclare ??= (...declared) => this.recordLocal(...declared);
    if (isList) this.enclosing.push(span);
    const listsBefore = (this.listsExpanded += Number(isList));
    try {
      const expr = this.expander.expandUnindexed(form, scope);
      const variable = value instanceof Sym && (expr.local ?? scope.peek(value) ?? expr.global);
      if (variable) this.recordUse(variable, value, span);
      return expr;
    } catch (error) {
      if (!isRecoverable(error) || (error instanceof CompileError && /^too-/.test(error.problem.code))) throw error;
      // The operands still have names to index, unless one was expanded: repeating that would take exponential time.
      if (!isList || this.listsExpanded > listsBefore) return constant(null);
      return sequence([...this.expander.expandAll(splitList(form).items.slice(1), scope), constant(null)]);
    } finally {
      if (isList) this.enclosing.pop();
    }
  }

  recordUse(variable: Local | GlobalName, symbol: Sym, span: Span): void {
    if (symbol instanceof LibrarySym) return;
    const entry = this.index.symbolFor(variable);
    if (variable instanceof GlobalName && variable.builtin && !entry.script) entry.builtins = [variable.name];
    this.match({ name: symbol.name, within: span, isUse: true, record: (found) => entry.uses.push(found.span) });
  }

  recordSpecialForm(name: string, span: Span): void {
    const entry = this.index.builtin(name);
    const start = span.start + /^\(?\s*/.exec(textOf(span))![0].length;
    const head = this.byOffset.get(span.source)?.get(start);
    if (head && !head.isClaimed && textOf(head.span) === name) entry.uses.push(claim(head).span);
  }

  recordDefinition(global: GlobalName, target: Form, extent: Span, doc?: string): (value: Expr) => void {
    const { name } = global;
    const entry = Object.assign(this.index.symbolFor(global), { script: this.script, builtins: [] });
    let lambda: Lambda | undefined;
    const finish = (span: Span): void => {
      const kind = lambda?.isMacro ? "macro" : lambda ? "function" : "variable";
      const usage = lambda && this.usageOf(name, lambda);
      entry.definitions.push({ name, kind, span, extent, usage, doc: doc?.trim() || commentBefore(extent, ";") });
    };
    const record = ({ span }: Occurrence): void => void this.index.pending.push(() => finish(span));
    this.match({ name: (target.value as Sym).name, within: target.span, record });
    return (value) => {
      lambda = value.lambda;
      if (lambda?.isMacro) this.macroDefinitions.push(extent);
      else this.index.exportsOf(this.script).set(name, entry);
    };
  }

  private usageOf(name: string, { body, max }: Lambda): string {
    const list = max > 0 ? this.parameterLists.get(body) : undefined;
    return `(${name}${list ? ` ${textOf(list).slice(1, -1).replace(/\s+/g, " ")}` : ""})`;
  }

  private recordLocal(scope: Scope, symbol: Sym, nameSpan?: Span): void {
    const [form, local] = [this.enclosing.at(-1), scope.locals.get(symbol)!];
    if (!form || symbol instanceof LibrarySym) return;
    const { name, owner } = local;
    const record = ({ span, list }: Occurrence): void => {
      if (scope.parent?.body !== owner && !this.parameterLists.has(owner)) this.parameterLists.set(owner, list);
      const visible = span.source.span(span.end, form.end);
      this.index.symbolFor(local).definitions.push({ name, kind: "variable", span, visible });
    };
    this.match({ name, within: nameSpan ?? form, record });
  }

  /** A mention with its symbol's exact span is matched at once. The others wait until all of those have been. */
  private match(mention: Mention): void {
    const { source, start, end } = mention.within;
    const exact = this.byOffset.get(source)?.get(start);
    if (exact?.span.end !== end) return void (this.byOffset.has(source) && this.unmatched.push(mention));
    if (!exact.isClaimed) mention.record(claim(exact));
  }

  private matchByName({ name, within, record, isUse }: Mention): void {
    const findUnclaimed = ({ source, start, end }: Span): Occurrence | undefined => {
      const all = this.byName.get(source)?.get(name) ?? [];
      for (let index = lowerBound(all, start); index < all.length && all[index].span.end <= end; index++)
        if (!all[index].isClaimed) return all[index];
    };
    const found = findUnclaimed(within) ?? (isUse ? this.macroDefinitions.map(findUnclaimed).find(Boolean) : undefined);
    if (found) record(claim(found));
  }
}

function claim(occurrence: Occurrence): Occurrence {
  return Object.assign(occurrence, { isClaimed: true });
}

/** The index of the first occurrence at or after `offset`. They are in source order. */
function lowerBound(occurrences: Occurrence[], offset: number): number {
  return partitionPoint(occurrences, ({ span }) => span.start < offset);
}

function isRecoverable(error: unknown): boolean {
  return error instanceof CompileError || error instanceof StagingRequired;
}
