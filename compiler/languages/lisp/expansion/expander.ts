// The base expander. It turns a form into an `Expr`: it checks syntax, expands macros and resolves names.

import { Failure, isOverflow, Pair, Seq, SourcePair, Sym, type Procedure } from "../../../../runtime/index.ts";
import { CompileError, throwCompileError } from "../../../source/diagnostics.ts";
import { MAX_EXPANSION_SIZE, MAX_EXPANSIONS, MAX_NESTING } from "../../../source/limits.ts";
import type { SourceFile, Span } from "../../../source/source-file.ts";
import type { Builtin } from "../../shared/builtin.ts";
import type { Naming } from "../../shared/front-end.ts";
import type { Dialect } from "../codegen/dialect.ts";
import * as ex from "../codegen/expressions.ts";
import type { Lisp } from "../codegen/generator.ts";
import { GlobalName, type Expr, type Lambda, type Local, type Scope } from "../codegen/scope.ts";
import { expansionAt, itemsOf, LIBRARY, librarySymbol, listOfForms, type Form } from "../syntax.ts";
import type { SpecialForm } from "./special-forms.ts";

/** The library's macros add levels to those that the script has. */
const MAX_EXPANSION_DEPTH = 4 * MAX_NESTING;

export const naming: Naming = { character: /[^\s()[\]{}"'`,;~]/ };

/** Where macros live and run: a `MacroEvaluator` at compile time, or a `Session` at run time. */
export interface MacroEnvironment {
  /** The macro that a global holds at this point in the program. */
  macroIn(global: GlobalName, span: Span): Procedure | undefined;
  callMacro(macro: Procedure, operands: unknown[], span: Span): unknown;
  /** Runs an expression in the middle of expanding the form around it. */
  evaluateNow(expr: Expr, span: Span): unknown;
  /** Whether the name of a built-in or special form still has its original meaning. */
  isUnchanged(name: string): boolean;
  /** Gives up on compiling the program before it runs. In a session, this does nothing. */
  requireStaging(): void;
}

/** How the expander reports names to an editor's index. */
export interface IndexHooks {
  /** Expands a form with `expandUnindexed`, and recovers from errors. */
  expand(form: Form, scope: Scope): Expr;
  /** `span` is that of the symbol, or of a form around it. */
  recordUse(variable: Local | GlobalName, symbol: Sym, span: Span): void;
  recordSpecialForm(name: string, span: Span): void;
  /** `target` is the name in the defining form. Call the result with the value, once that is expanded. */
  recordDefinition(global: GlobalName, target: Form, extent: Span, doc?: string): (value: Expr) => void;
  /** Indexes the file that the form at `span` loads, unless that has been done. */
  include(file: SourceFile, span: Span): void;
}

/** Values for the placeholders of a template. */
export type Substitutions = Record<string, Form | Form[]>;

export abstract class Expander<
  S extends Scope = Scope,
  F extends SpecialForm<never> = SpecialForm<never>,
> implements Lisp {
  /** The globals that have been mentioned so far. */
  readonly globals = new Map<string, GlobalName>();
  env!: MacroEnvironment;
  indexer: IndexHooks | undefined;
  /** How many forms that create a macro have been expanded. */
  macroCount = 0;
  /** How many macro calls the current top-level form has made. */
  protected expansions = 0;
  private readonly expandedBuiltins = new Map<string, Lambda>();
  private depth = 0;

  constructor(
    readonly dialect: Dialect,
    readonly builtins: ReadonlyMap<string, Builtin>,
    readonly specialForms: ReadonlyMap<string, F>,
  ) {}

  abstract newTopScope(): S;
  protected abstract expandSymbol(symbol: Sym, scope: S, span: Span): Expr;
  protected abstract expandList(head: Form, operands: Form[], scope: S, span: Span): Expr;

  expandTop(form: Form): Expr {
    this.expansions = 0;
    return this.expand(form, this.newTopScope());
  }

  expand(form: Form, scope: S): Expr {
    return this.indexer ? this.indexer.expand(form, scope) : this.expandUnindexed(form, scope);
  }

  expandUnindexed(form: Form, scope: S): Expr {
    const { value, span } = form;
    if (value instanceof Sym) return this.expandSymbol(value, scope, span);
    if (!(value instanceof Pair)) return this.expandAtom(form);
    const [head, ...operands] = itemsOf(form) ?? this.malformed("a list that is code cannot have a dotted tail", span);
    try {
      if (++this.depth > MAX_EXPANSION_DEPTH) throwTooDeep(`more than ${MAX_EXPANSION_DEPTH} levels deep`, span);
      return this.expandList(head, operands, scope, span);
    } catch (error) {
      // Some forms use so many frames that the stack overflows below the limit.
      if (this.depth === 1 && isOverflow(error)) throwTooDeep("too deeply", span);
      throw error;
    } finally {
      this.depth--;
    }
  }

  protected expandAtom({ value }: Form): Expr {
    return ex.constant(value);
  }

  expandAll(forms: Form[], scope: S): Expr[] {
    return forms.map((form) => this.expand(form, scope));
  }

  expandSequence(forms: Form[], scope: S): Expr {
    return ex.sequence(forms.map((form) => this.expand(form, scope)));
  }

  /** One step of macro expansion. */
  applyMacro(macro: Procedure, operands: unknown[], span: Span): Form {
    if (++this.expansions > MAX_EXPANSIONS)
      throwCompileError("too-large", `this form uses macros more than ${MAX_EXPANSIONS} times`, span);
    const result = this.env.callMacro(macro, operands, span);
    if (!isLargerThan(result, MAX_EXPANSION_SIZE)) return expansionAt(result, span);
    const message = `this macro gives code that has no end, or over ${MAX_EXPANSION_SIZE} elements`;
    throwCompileError("too-large", message, span);
  }

  expandSpecial<Context extends { operands: Form[]; span: Span }>(form: SpecialForm<Context>, cx: Context): Expr {
    const { name, min, max, usage } = form;
    const { length } = cx.operands;
    this.indexer?.recordSpecialForm(name, cx.span);
    if (length < min || length > max)
      this.malformed(`\`${name}\` has too ${length < min ? "few" : "many"} operands`, cx.span, `write ${usage}`);
    return form.expand(cx);
  }

  /** Throws a syntax error. */
  malformed(message: string, span: Span, hint?: string): never {
    throw new CompileError({ code: "syntax", label: this.dialect.errorLabels?.syntax, message, span, hint });
  }

  expectSymbol({ value, span }: Form, what: string): Sym {
    return value instanceof Sym ? value : this.malformed(`${what} must be a symbol`, span);
  }

  expectList(form: Form, what: string): Form[] {
    return itemsOf(form) ?? this.malformed(`${what} must be a list`, form.span);
  }

  global(name: string): GlobalName {
    const builtin = this.builtins.get(name);
    if (!this.globals.has(name)) this.globals.set(name, new GlobalName(name, builtin?.internal ? undefined : builtin));
    return this.globals.get(name)!;
  }

  /** Calls a built-in, even if the script has redefined its name. */
  callBuiltin(name: string, args: Expr[], span: Span): Expr {
    return ex.call(ex.builtinValue(this.builtins.get(name)!), args, span);
  }

  expandBuiltin({ name, source }: Builtin): Lambda {
    if (!this.expandedBuiltins.has(source!)) {
      const form = { value: this.fillTemplate(source!), span: LIBRARY.span(0) };
      this.expandedBuiltins.set(source!, Object.assign(this.expand(form, this.newTopScope()).lambda!, { name }));
    }
    return this.expandedBuiltins.get(source!)!;
  }

  /** Reads library code. `$name` becomes a form, `$name...` several, and any other symbol a `LibrarySym`. */
  fillTemplate(text: string, substitutions: Substitutions = {}): unknown {
    const fill = (value: unknown): Form | Form[] => {
      const key = value instanceof Sym ? /^\$(\w+)(?:\.\.\.)?$/.exec(value.name)?.[1] : undefined;
      if (key !== undefined && key in substitutions) return substitutions[key];
      const form = { value, span: LIBRARY.span(0) };
      if (value instanceof Sym) return { ...form, value: librarySymbol(value.name) };
      return value instanceof Pair
        ? { ...form, value: listOfForms(itemsOf(form)!.flatMap((item) => fill(item.value))) }
        : form;
    };
    return (fill(new this.dialect.Reader(text).next()!.value) as Form).value;
  }
}

/** Reports an error that a macro has thrown as a compile error in the form that was being expanded. */
export function throwMacroError(error: Failure | RangeError, span: Span): never {
  const { site, details } = error instanceof Failure ? error : { site: "", details: undefined };
  const message = details?.label ? `${details.label}: ${error.message}` : error.message;
  const notes = [site && `it was raised at ${site}`, details?.hint].filter(Boolean);
  throwCompileError("macro", `while this was being expanded: ${message}`, span, notes.join("; ") || undefined);
}

function throwTooDeep(how: string, span: Span): never {
  const hint = "look for a macro that uses itself without end";
  throwCompileError("too-deep", `with its macros expanded, this is nested ${how}`, span, hint);
}

/** Counts shared structure once per occurrence, as expanding it would. A list from the source counts as one element. */
function isLargerThan(data: unknown, max: number): boolean {
  const pending = [data];
  for (let count = 0; pending.length > 0;) {
    const next = pending.pop();
    if (next instanceof Pair) {
      if (next instanceof SourcePair) continue;
      if (++count > max) return true;
      pending.push(next.car, next.cdr);
    } else if (typeof next === "object") {
      const elements = next instanceof Seq ? next.toArray() : next instanceof Map ? [...next].flat() : next;
      if (!Array.isArray(elements)) continue;
      if ((count += elements.length) > max) return true;
      for (const element of elements) pending.push(element);
    }
  }
  return false;
}
