// Resolving Flesh's names, and telling calls from lists, special forms and macros.

import { EMPTY, Pair, seq, Sym, type Procedure } from "../../../runtime/index.ts";
import { FleshReader, fullName, Operands, toCode, toData } from "../../../runtime/languages/flesh/index.ts";
import { apply, array, literal } from "../../ir/builders.ts";
import { NEVER } from "../../ir/types.ts";
import type { SourceFile, Span } from "../../source/source-file.ts";
import type { Builtin } from "../shared/builtin.ts";
import * as c from "../lisp/codegen/expressions.ts";
import { Expander, type Special, type Use } from "../lisp/expansion/expander.ts";
import { expansionAt, formsOf, headOf, itemsOf, LibrarySym, type Form } from "../lisp/syntax.ts";
import { Body, type Code, type GlobalName, type Lambda } from "../lisp/codegen/scope.ts";
import { bound, emptyList, library, listFrom } from "./dialect.ts";
import { FleshScope, OuterLocal } from "./scope.ts";

export type FleshUse = Use<FleshExpander, FleshScope>;
export type FleshSpecial = Special<FleshExpander, FleshScope>;

/** Reads a whole file, since none of it runs unless all can be read. */
export function readForms(source: SourceFile): Form[] {
  return [...formsOf(new FleshReader(source.text, source), source)];
}

/** What a whole program has to learn from its forms, beyond the globals that they read and write. */
class Mentions {
  /** The operands of `help`, `get-doc` and `set-doc`, and the globals that are removed. */
  readonly byName = new Set<GlobalName>();
  /** The symbols that are words of commands. */
  readonly words = new Set<GlobalName>();
  /** The words that `load` takes for the names of programs, as they are unless the script defines them. */
  readonly programs = new Set<GlobalName>();
  /** The script may write a file, or change the working folder. */
  changesFiles = false;
}

/** Expands a `call` of a file in place. `args` gives the list of the arguments. */
export type Inliner = (path: string, args: Code, span: Span, atTop: boolean) => Code;

export class FleshExpander extends Expander<FleshScope> {
  readonly mentions = new Mentions();
  /** How many `defmacro`s have been expanded. */
  macrosMade = 0;
  /** The form that is being expanded is at the top level. Expanding anything inside it ends that. */
  atTop = false;
  inline: Inliner | undefined;
  /** Whether a call of this name can be compiled as one of the built-in, whatever happens to its global later. */
  keeps: (name: string) => boolean = () => false;
  /** The code that cannot give a function. */
  private readonly data = new WeakSet<Code>();

  constructor(
    builtins: ReadonlyMap<string, Builtin>,
    readonly specials: ReadonlyMap<string, FleshSpecial>,
  ) {
    super(builtins);
  }

  topScope(): FleshScope {
    return new FleshScope(undefined, new Body(false));
  }

  protected readLibrary(text: string): unknown {
    return new FleshReader(text).next()!.value;
  }

  /** A parameter that the usage shows as optional is `undefined` if it is left out. */
  override libraryFunction(builtin: Builtin): Lambda {
    return Object.assign(super.libraryFunction(builtin), { min: builtin.min });
  }

  override global(name: string): GlobalName {
    return super.global(fullName(name));
  }

  override expandTop(form: Form, scope: FleshScope = this.topScope()): Code {
    this.expansions = 0;
    return this.expandAt(form, scope, true);
  }

  override expand(form: Form, scope: FleshScope): Code {
    return this.expandAt(form, scope, false);
  }

  private expandAt(form: Form, scope: FleshScope, atTop: boolean): Code {
    this.atTop = atTop;
    return super.expand(form, scope);
  }

  expandBody(forms: Form[], scope: FleshScope): Code {
    return c.sequence(this.expandAll(forms, scope));
  }

  protected override expandAtom({ value }: Form): Code {
    if (typeof value === "function") return c.constant(value);
    return this.asData(value === null || value === EMPTY ? () => emptyList() : c.constant(value));
  }

  private asData(code: Code): Code {
    this.data.add(code);
    return code;
  }

  protected expandSymbol(name: Sym, scope: FleshScope, span: Span): Code {
    const local = scope.find(name);
    if (local instanceof OuterLocal)
      return this.library("%outer", [c.readLocal(local.accessors, span), c.constant(local.index)], span);
    if (local) return c.readLocal(local, span);
    // Only the settings are the script's own even to the library.
    if (name instanceof LibrarySym && !name.name.startsWith("CFG_"))
      return c.builtinValue(this.builtins.get(name.name)!);
    return this.readGlobal(name, span);
  }

  readGlobal({ name }: Sym, span: Span): Code {
    if (this.isSpecial(name)) {
      const refusal = library("undefinedSymbol", "impure", { returnType: NEVER });
      return (target) => apply(refusal, [literal(name), target.at(span), literal("a special form is not a value")]);
    }
    const global = this.global(name);
    return global.name === name
      ? c.readGlobal(global, span)
      : (target) => bound(target.peekGlobal(global), name, target.at(span));
  }

  /** Assigns the nearest local, or else the global. */
  write(name: Sym, value: Code, scope: FleshScope, span: Span): Code {
    const local = scope.find(name);
    this.indexer?.use(local ?? this.global(name.name), name, span);
    if (local instanceof OuterLocal)
      return this.library("%set-outer", [c.readLocal(local.accessors, span), c.constant(local.index), value], span);
    return local ? c.writeLocal(local, value, span) : c.writeGlobal(this.global(name.name), value, span);
  }

  isSpecial(name: string): boolean {
    return this.specials.has(name) && !this.specials.get(name)!.internal;
  }

  /** The special form that a list with this first element is. */
  specialOf(head: unknown, scope: FleshScope): FleshSpecial | undefined {
    if (!(head instanceof Sym) || scope.peek(head)) return undefined;
    return head instanceof LibrarySym || this.isSpecial(head.name) ? this.specials.get(head.name) : undefined;
  }

  protected expandList(head: Form, operands: Form[], scope: FleshScope, span: Span): Code {
    const { atTop } = this;
    const special = this.specialOf(head.value, scope);
    if (special) return this.expandSpecial(special, { expander: this, scope, operands, span });
    const callee = this.expand(head, scope);
    const global = head.value instanceof Sym ? callee.global : undefined;
    const macro = global && this.world.macroIn(global, span);
    if (macro) return this.expandAt(this.useMacro(macro, operands, span), scope, atTop);

    const args = this.expandAll(operands, scope);
    if (this.data.has(callee)) return this.asData(listOf([callee, ...args]));
    const builtin = global && this.world.isUnchanged(global.name) ? global.builtin : undefined;
    const path = builtin?.name === "call" ? operands[0]?.value : undefined;
    if (typeof path === "string" && this.inline) return this.inline(path, listOf(args.slice(1)), span, atTop);
    const kept = builtin?.primitive && !builtin.variable && this.keeps(builtin.name);
    return c.application(kept ? c.builtinValue(builtin) : callee, args, span);
  }

  private useMacro(macro: Procedure, operands: Form[], span: Span): Form {
    const given = new Operands(seq(operands.map(({ value }) => toData(value))));
    return expansionAt(toCode(this.applyMacro(macro, [given], span).value), span);
  }

  /** An operand that is a name, which may be quoted. */
  nameIn(form: Form): Sym {
    const items =
      form.value instanceof Pair && ["q", "quote"].includes(headOf(form.value)!) ? itemsOf(form) : undefined;
    return this.symbolIn(items?.length === 2 ? items[1] : form, "the name");
  }

  /** Calls one of the library's functions. */
  library(name: string, args: Code[], span: Span): Code {
    return c.application(c.builtinValue(this.builtins.get(name)!), args, span);
  }
}

/** A JavaScript array. */
export function arrayOf(elements: Code[]): Code {
  return (target) => array(elements.map((element) => element(target)));
}

function listOf(elements: Code[]): Code {
  return (target) => listFrom(arrayOf(elements)(target));
}

/** Runs some steps, and gives `()`. */
export function forEffect(...steps: Code[]): Code {
  return c.sequence([...steps, emptyList]);
}
