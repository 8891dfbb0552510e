// What the Lisps' expanders share. An expander checks a form, expands its macros and resolves its names.

import { Failure, isOverflow, Pair, Sym, type Procedure } from "../../../../runtime/index.ts";
import { CompileError, throwCompileError } from "../../../source/diagnostics.ts";
import type { Node } from "../../../ir/nodes.ts";
import { MAX_NESTING, MAX_EXPANSION_SIZE, MAX_EXPANSIONS } from "../../../source/limits.ts";
import type { Span } from "../../../source/source-file.ts";
import { arityOf, type Arity, type Builtin, type Documented } from "../../shared/builtin.ts";
import type { Naming } from "../../shared/front-end.ts";
import { constant } from "../codegen/expressions.ts";
import { expansionAt, itemsOf, LIBRARY, librarySymbol, listOfForms, type Form } from "../syntax.ts";
import type { Indexer } from "../editor/indexing.ts";
import { GlobalName, Scope, type Code, type Lambda } from "../codegen/scope.ts";
import { isLargerThan } from "./sizes.ts";

/** What an expander sees of the program whose forms it is given. */
export interface World {
  /** The macro that a global holds at this moment. */
  macroIn(global: GlobalName, span: Span): Procedure | undefined;
  callMacro(macro: Procedure, operands: unknown[], span: Span): unknown;
  /** Runs code at once, while the form around it is being expanded. */
  evaluateNow(code: Code, span: Span): unknown;
  /** Whether the global of a built-in or a special form still means that. */
  isUnchanged(name: string): boolean;
  /** Says that the program can only be compiled while it runs. */
  requireRunTime(): void;
}

/** A use of a special form. */
export interface Use<E, S> {
  expander: E;
  scope: S;
  operands: Form[];
  span: Span;
}

/** The key of a declaration is its usage, as for a built-in; the number of operands is checked by it. */
export interface SpecialDeclaration<E, S> extends Documented {
  expand(use: Use<E, S>): Code;
  aliases?: string[];
  internal?: boolean;
  /** The language counts it as a macro. */
  isMacro?: boolean;
  /** The built-in file that has to be loaded first. */
  file?: string;
  /** How help writes its operands, if the key cannot. */
  operands?: string;
  /** For a form that is also a function: the source of that function, which its name gives as a value. */
  source?: string;
}

export type Special<E, S> = SpecialDeclaration<E, S> & Arity & { name: string; group: string; usage: string };

export function specials<E, S>(group: string, declarations: Record<string, SpecialDeclaration<E, S>>): Special<E, S>[] {
  return Object.entries(declarations).flatMap(([usage, declaration]) => {
    const [first, ...parameters] = usage.split(" ");
    return [first, ...(declaration.aliases ?? [])].map((name) => {
      const alias = name === first ? {} : { doc: `Another name for \`${first}\`.`, example: undefined };
      const shown = `(${[name, ...(declaration.operands ? [declaration.operands] : parameters)].join(" ")})`;
      return { ...declaration, ...arityOf(parameters), ...alias, name, group, usage: shown };
    });
  });
}

/** The names of the forms that a script can use. */
export function namesOf<E, S>(forms: Iterable<Special<E, S>>): string[] {
  return [...forms].filter(({ internal }) => !internal).map(({ name }) => name);
}

/** The built-ins by name. A form is a global too, which can be documented and listed; `standIn` makes its value. */
export function tableOf<E, S>(
  forms: Special<E, S>[],
  standIn: (form: Special<E, S>) => Node,
  functions: Builtin[],
): ReadonlyMap<string, Builtin> {
  const asBuiltin = (form: Special<E, S>): Builtin => {
    const { name, group, usage, doc, example, internal, file, min, max, source } = form;
    const common = { name, group, usage, doc, example, internal, file, min, max };
    return source
      ? { ...common, fixed: min, source, compiled: true }
      : { ...common, fixed: 0, variable: true, standIn: () => standIn(form) };
  };
  return new Map([...forms.map(asBuiltin), ...functions].map((builtin) => [builtin.name, builtin]));
}

/** An error that code raises while it runs for the compiler is a mistake in the form that was being expanded. */
export function refuseExpansion(error: Failure | RangeError, span: Span): never {
  const { site, details } = error instanceof Failure ? error : { site: "", details: undefined };
  const message = details?.label ? `${details.label}: ${error.message}` : error.message;
  const notes = [site && `it was raised at ${site}`, details?.hint].filter(Boolean);
  throwCompileError("macro", `while this was being expanded: ${message}`, span, notes.join("; ") || undefined);
}

export const naming: Naming = { character: /[^\s()[\]{}"'`,;~]/ };

/** The library's macros add levels of their own to those that the script has. */
const DEEPEST_EXPANSION = 4 * MAX_NESTING;

function refuseDepth(how: string, span: Span): never {
  const hint = "look for a macro that uses itself without end";
  throwCompileError("too-deep", `with its macros expanded, this is nested ${how}`, span, hint);
}

export abstract class Expander<S extends Scope = Scope> {
  readonly globals = new Map<string, GlobalName>();
  world!: World;
  indexer: Indexer | undefined;
  private readonly libraryFunctions = new Map<string, Lambda>();
  private depth = 0;
  protected expansions = 0;

  constructor(readonly builtins: ReadonlyMap<string, Builtin>) {}

  abstract topScope(): S;
  protected abstract expandSymbol(symbol: Sym, scope: S, span: Span): Code;
  protected abstract expandList(head: Form, operands: Form[], scope: S, span: Span): Code;
  /** Reads the `source` of a built-in. */
  protected abstract readLibrary(text: string): unknown;

  expandTop(form: Form): Code {
    this.expansions = 0;
    return this.expand(form, this.topScope());
  }

  expand(form: Form, scope: S): Code {
    return this.indexer ? this.indexer.watch(form, scope) : this.expandUnwatched(form, scope);
  }

  expandUnwatched(form: Form, scope: S): Code {
    const { value, span } = form;
    if (value instanceof Sym) return this.expandSymbol(value, scope, span);
    if (!(value instanceof Pair)) return this.expandAtom(form);
    const [head, ...operands] = itemsOf(form) ?? this.malformed("a list that is code cannot have a dotted tail", span);
    try {
      if (++this.depth > DEEPEST_EXPANSION) refuseDepth(`more than ${DEEPEST_EXPANSION} levels deep`, span);
      return this.expandList(head, operands, scope, span);
    } catch (error) {
      // Some forms take so much stack that it ends before the limit.
      if (this.depth === 1 && isOverflow(error)) refuseDepth("too deeply", span);
      throw error;
    } finally {
      this.depth--;
    }
  }

  protected expandAtom({ value }: Form): Code {
    return constant(value);
  }

  expandAll(forms: Form[], scope: S): Code[] {
    return forms.map((form) => this.expand(form, scope));
  }

  /** One step of expansion. */
  applyMacro(macro: Procedure, operands: unknown[], span: Span): Form {
    if (++this.expansions > MAX_EXPANSIONS)
      throwCompileError("too-large", `this form uses macros more than ${MAX_EXPANSIONS} times`, span);
    const result = this.world.callMacro(macro, operands, span);
    if (isLargerThan(result, MAX_EXPANSION_SIZE))
      throwCompileError(
        "too-large",
        `this macro gives code that has no end, or over ${MAX_EXPANSION_SIZE} elements`,
        span,
      );
    return expansionAt(result, span);
  }

  expandSpecial<E>(special: Special<E, S>, use: Use<E, S>): Code {
    const { length } = use.operands;
    this.indexer?.useForm(special.name, use.span);
    if (length < special.min || length > special.max) {
      this.malformed(
        `\`${special.name}\` has too ${length < special.min ? "few" : "many"} operands`,
        use.span,
        `write ${special.usage}`,
      );
    }
    return special.expand(use);
  }

  malformed(message: string, span: Span, hint?: string): never {
    throw new CompileError({ code: "syntax", message, span, hint });
  }

  symbolIn({ value, span }: Form, what: string): Sym {
    return value instanceof Sym ? value : this.malformed(`${what} must be a symbol`, span);
  }

  listIn(form: Form, what: string): Form[] {
    return itemsOf(form) ?? this.malformed(`${what} must be a list`, form.span);
  }

  global(name: string): GlobalName {
    const builtin = this.builtins.get(name);
    if (!this.globals.has(name)) this.globals.set(name, new GlobalName(name, builtin?.internal ? undefined : builtin));
    return this.globals.get(name)!;
  }

  libraryFunction({ name, source }: Builtin): Lambda {
    if (!this.libraryFunctions.has(source!)) {
      const form = { value: this.template(source!), span: LIBRARY.span(0) };
      this.libraryFunctions.set(source!, Object.assign(this.expand(form, this.topScope()).lambda!, { name }));
    }
    return this.libraryFunctions.get(source!)!;
  }

  /** Reads text of the library's, in which `$name` stands for a form of `parts` and `$name...` for several. */
  template(text: string, parts: Record<string, Form | Form[]> = {}): unknown {
    const fill = (value: unknown): Form | Form[] => {
      const part = value instanceof Sym ? /^\$(\w+)(?:\.\.\.)?$/.exec(value.name)?.[1] : undefined;
      if (part !== undefined && part in parts) return parts[part];
      const form = { value, span: LIBRARY.span(0) };
      if (value instanceof Sym) return { ...form, value: librarySymbol(value.name) };
      return value instanceof Pair
        ? { ...form, value: listOfForms(itemsOf(form)!.flatMap((item) => fill(item.value))) }
        : form;
    };
    return (fill(this.readLibrary(text)) as Form).value;
  }
}
