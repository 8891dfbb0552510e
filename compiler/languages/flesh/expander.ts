// Resolves Flesh's names, and tells calls from list literals, special forms and macros.

import { EMPTY, seq, Sym, type Procedure } from "../../../runtime/index.ts";
import { fullName, MacroOperands, toCode, toData } from "../../../runtime/languages/flesh/index.ts";
import { apply, literal } from "../../ir/builders.ts";
import { NEVER } from "../../ir/types.ts";
import type { SourceFile, Span } from "../../source/source-file.ts";
import * as ex from "../lisp/codegen/expressions.ts";
import { Body, type Expr, type GlobalName, type Lambda } from "../lisp/codegen/scope.ts";
import { Expander } from "../lisp/expansion/expander.ts";
import type { FormContext, SpecialForm } from "../lisp/expansion/special-forms.ts";
import { expansionAt, LibrarySym, readForms, type Form } from "../lisp/syntax.ts";
import type { Builtin } from "../shared/builtin.ts";
import { emptyList, FLESH, listFrom, primitive } from "./dialect.ts";
import { FleshScope, OuterLocal } from "./scope.ts";

export type FleshContext = FormContext<FleshExpander, FleshScope>;
export type FleshForm = SpecialForm<FleshContext>;

/** Reads eagerly, because no part of a file runs if it has a syntax error. */
export function readAllForms(source: SourceFile): Form[] {
  return [...readForms(FLESH, source)];
}

/** What whole-program compilation has to know about the forms, beyond the globals that they read and write. */
class Mentions {
  /** The operands of `help`, `get-doc` and `set-doc`, and the globals that are removed. */
  readonly byName = new Set<GlobalName>();
  /** The symbols that are words of commands. */
  readonly words = new Set<GlobalName>();
  /** The symbols that `load` assumes to name external programs, which holds unless the script defines them. */
  readonly programs = new Set<GlobalName>();
  /** The script may write a file, or change the working folder. */
  changesFiles = false;
}

export class FleshExpander extends Expander<FleshScope, FleshForm> {
  readonly mentions = new Mentions();
  /** The current form is at the top level. Read this before expanding an operand, which clears it. */
  isTopLevel = false;
  /** Expands a `call` of a file in place. `args` evaluates to the list of arguments. */
  inlineFile: ((path: string, args: Expr, span: Span, isTopLevel: boolean) => Expr) | undefined;
  /** Whether a call can go straight to the built-in of this name, without reading its global. */
  canBindEarly: (name: string) => boolean = () => false;
  /** The expressions that cannot evaluate to a function. A list that starts with one is a list literal. */
  private readonly nonFunctions = new WeakSet<Expr>();

  newTopScope(): FleshScope {
    return new FleshScope(undefined, new Body());
  }

  /** Flesh has no syntax for optional parameters. One that the usage shows as optional is `undefined` if omitted. */
  override expandBuiltin(builtin: Builtin): Lambda {
    return Object.assign(super.expandBuiltin(builtin), { min: builtin.min });
  }

  override global(name: string): GlobalName {
    return super.global(fullName(name));
  }

  override expandTop(form: Form, scope: FleshScope = this.newTopScope()): Expr {
    this.expansions = 0;
    return this.expand(form, scope, true);
  }

  override expand(form: Form, scope: FleshScope, isTopLevel: boolean = false): Expr {
    this.isTopLevel = isTopLevel;
    return super.expand(form, scope);
  }

  protected override expandAtom({ value }: Form): Expr {
    if (typeof value === "function") return ex.constant(value);
    return this.markNonFunction(value === null || value === EMPTY ? () => emptyList() : ex.constant(value));
  }

  private markNonFunction(expr: Expr): Expr {
    this.nonFunctions.add(expr);
    return expr;
  }

  protected expandSymbol(name: Sym, scope: FleshScope, span: Span): Expr {
    const local = scope.resolve(name);
    if (local instanceof OuterLocal) return this.callBuiltin("%outer", accessorArguments(local, span), span);
    if (local) return ex.readLocal(local, span);
    // Hygiene does not apply to the settings: the library has to see the script's values.
    if (name instanceof LibrarySym && !name.name.startsWith("CFG_"))
      return ex.builtinValue(this.builtins.get(name.name)!);
    return this.readGlobal(name, span);
  }

  readGlobal({ name }: Sym, span: Span): Expr {
    if (this.isSpecial(name)) {
      const fail = primitive("undefinedSymbol", "impure", { returnType: NEVER });
      return (gen) => apply(fail, [literal(name), gen.at(span), literal("a special form is not a value")]);
    }
    const global = this.global(name);
    if (global.name === name) return ex.readGlobal(global, span);
    // An error has to show the name as the script spells it.
    return (gen) => FLESH.checkBound(gen.peekGlobal(global), name, gen.at(span));
  }

  /** Assigns the nearest local, or else the global. */
  assign(name: Sym, value: Expr, scope: FleshScope, span: Span): Expr {
    const local = scope.resolve(name);
    this.indexer?.recordUse(local ?? this.global(name.name), name, span);
    if (local instanceof OuterLocal)
      return this.callBuiltin("%set-outer", [...accessorArguments(local, span), value], span);
    return local ? ex.writeLocal(local, value, span) : ex.writeGlobal(this.global(name.name), value, span);
  }

  isSpecial(name: string): boolean {
    return this.specialForms.has(name) && !this.specialForms.get(name)!.internal;
  }

  /** The special form that the head of a list refers to, if any. */
  findSpecialForm(head: unknown, scope: FleshScope): FleshForm | undefined {
    if (!(head instanceof Sym) || scope.peek(head)) return undefined;
    return head instanceof LibrarySym || this.isSpecial(head.name) ? this.specialForms.get(head.name) : undefined;
  }

  protected expandList(head: Form, operands: Form[], scope: FleshScope, span: Span): Expr {
    const { isTopLevel } = this;
    const special = this.findSpecialForm(head.value, scope);
    if (special) return this.expandSpecial(special, { expander: this, scope, operands, span });
    const callee = this.expand(head, scope);
    const global = head.value instanceof Sym ? callee.global : undefined;
    const macro = global && this.env.macroIn(global, span);
    if (macro) return this.expand(this.expandMacro(macro, operands, span), scope, isTopLevel);

    const args = this.expandAll(operands, scope);
    if (this.nonFunctions.has(callee)) return this.markNonFunction(listOf([callee, ...args]));
    const builtin = global && this.env.isUnchanged(global.name) ? global.builtin : undefined;
    const path = builtin?.name === "call" ? operands[0]?.value : undefined;
    if (typeof path === "string" && this.inlineFile)
      return this.inlineFile(path, listOf(args.slice(1)), span, isTopLevel);
    const isEarlyBound = builtin?.primitive && !builtin.variable && this.canBindEarly(builtin.name);
    return ex.call(isEarlyBound ? ex.builtinValue(builtin) : callee, args, span);
  }

  private expandMacro(macro: Procedure, operands: Form[], span: Span): Form {
    const data = new MacroOperands(seq(operands.map(({ value }) => toData(value))));
    return expansionAt(toCode(this.applyMacro(macro, [data], span).value), span);
  }
}

function accessorArguments({ accessors, index }: OuterLocal, span: Span): Expr[] {
  return [ex.readLocal(accessors, span), ex.constant(index)];
}

export function listOf(elements: Expr[]): Expr {
  return (gen) => listFrom(ex.array(elements)(gen));
}
