// Resolving slosh's names, and telling calls from special forms and macros.

import type { Procedure, Sym } from "../../../runtime/index.ts";
import { candidatesIn, SloshReader, type Namespace } from "../../../runtime/languages/slosh/index.ts";
import { throwCompileError } from "../../source/diagnostics.ts";
import type { SourceFile, Span } from "../../source/source-file.ts";
import type { Builtin } from "../shared/builtin.ts";
import * as c from "../lisp/codegen/expressions.ts";
import { Expander, type Special, type Use } from "../lisp/expansion/expander.ts";
import { LibrarySym, type Form } from "../lisp/syntax.ts";
import type { Code, GlobalName } from "../lisp/codegen/scope.ts";
import { finishBody } from "./forms/functions.ts";
import { unknownNameHint } from "./diagnostics/hints.ts";
import { SloshBody, SloshScope } from "./scope.ts";

export type SloshUse = Use<SloshExpander, SloshScope>;

export type SloshSpecial = Special<SloshExpander, SloshScope> & {
  /** For one of the library's macros: what it expands to. */
  rewrite?(use: SloshUse): unknown;
};

export class SloshExpander extends Expander<SloshScope> {
  namespace: Namespace = { name: "", imports: [] };
  /** The text for the next `def`. */
  doc: string | undefined;
  /** The script's own globals, in the order in which they became known. */
  readonly declared = new Set<string>();
  /** The built-in files that have been loaded. */
  readonly libraries = new Set<string>();
  /** The files that are being loaded. */
  readonly loading: SourceFile[] = [];
  /** How many `macro` forms have been expanded. */
  macrosMade = 0;
  /** Finds the file that `load` means. */
  findFile!: (path: string, span: Span) => SourceFile | undefined;

  constructor(
    builtins: ReadonlyMap<string, Builtin>,
    readonly specials: ReadonlyMap<string, SloshSpecial>,
  ) {
    super(builtins);
  }

  topScope(): SloshScope {
    return new SloshScope(undefined, new SloshBody(false), {});
  }

  override expandTop(form: Form): Code {
    this.expansions = 0;
    return this.expandAlone(form);
  }

  /** Expands a form that sees no locals, and has its own deferred forms. */
  expandAlone(form: Form): Code {
    const scope = this.topScope();
    return finishBody(this, scope, this.expand(form, scope), form.span);
  }

  protected readLibrary(text: string): unknown {
    return new SloshReader(text).next()!.value;
  }

  isKnown(name: string): boolean {
    const builtin = this.builtins.get(name);
    return (
      this.declared.has(name) ||
      (builtin !== undefined && !builtin.internal && (!builtin.file || this.libraries.has(builtin.file)))
    );
  }

  findGlobal({ name }: Sym): GlobalName | undefined {
    const full = candidatesIn(this.namespace, name).find((candidate) => this.isKnown(candidate));
    return full === undefined ? undefined : this.global(full);
  }

  /** A local, or else a target of a `let` that a function mentions early. */
  findLocal(name: Sym, scope: SloshScope): ReturnType<SloshScope["find"]> {
    const coming = scope.peek(name) ? undefined : scope.findComing(name);
    return coming ? Object.assign(coming, { captured: true, early: true }) : scope.find(name);
  }

  knownGlobal(name: Sym, span: Span): GlobalName {
    return this.findGlobal(name) ?? this.unknown(name, span);
  }

  private unknown(symbol: Sym, span: Span): never {
    throwCompileError(
      "unknown-variable",
      `\`${symbol.name}\` is not defined`,
      span,
      unknownNameHint(this, symbol.name, span),
    );
  }

  /** `[a b]` reads as a list too, which would make `vec` the first parameter, target or test. */
  override listIn(form: Form, what: string): Form[] {
    const items = super.listIn(form, what);
    const head = items[0]?.value;
    if (head instanceof LibrarySym && head.name === "vec")
      this.malformed(`${what} must be a list`, form.span, "write `(…)` instead of `[…]`");
    return items;
  }

  protected expandSymbol(name: Sym, scope: SloshScope, span: Span): Code {
    const local = this.findLocal(name, scope);
    if (local) return c.readLocal(local, span);
    // The reader also supplies symbols that name nothing, such as the `unquote` of `~x`.
    const builtin = name instanceof LibrarySym ? this.builtins.get(name.name) : undefined;
    return builtin ? c.builtinValue(builtin) : c.readGlobal(this.knownGlobal(name, span), span);
  }

  /** What a list that starts with `callee` is, if it is no call. */
  formOf({ builtin, global }: Code, span: Span): SloshSpecial | Procedure | undefined {
    const macro: (Procedure & { form?: string }) | undefined = global && this.world.macroIn(global, span);
    const original = builtin ?? (global && this.world.isUnchanged(global.name) ? global.builtin : undefined);
    return this.specials.get(macro?.form ?? original?.name ?? "") ?? macro;
  }

  protected expandList(head: Form, operands: Form[], scope: SloshScope, span: Span): Code {
    const callee = this.expand(head, scope);
    const form = this.formOf(callee, span);
    if (typeof form === "function")
      return this.expand(
        this.applyMacro(
          form,
          operands.map(({ value }) => value),
          span,
        ),
        scope,
      );
    if (form) return this.expandSpecial(form, { expander: this, scope, operands, span });
    const { global } = callee;
    const kept =
      global?.builtin?.compiled && this.world.isUnchanged(global.name) ? c.builtinValue(global.builtin) : callee;
    return c.application(kept, this.expandAll(operands, scope), span);
  }

  /** Calls one of the library's functions. */
  library(name: string, args: Code[], span: Span): Code {
    return c.application(c.builtinValue(this.builtins.get(name)!), args, span);
  }
}
