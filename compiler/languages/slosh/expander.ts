// Resolves slosh's names, and tells calls from special forms and macros.

import type { Procedure, Sym } from "../../../runtime/index.ts";
import { candidatesIn, type Namespace } from "../../../runtime/languages/slosh/index.ts";
import * as ir from "../../ir/builders.ts";
import type { Binding, Node } from "../../ir/nodes.ts";
import { throwCompileError } from "../../source/diagnostics.ts";
import type { SourceFile, Span } from "../../source/source-file.ts";
import * as ex from "../lisp/codegen/expressions.ts";
import type { Expr, GlobalName, Local } from "../lisp/codegen/scope.ts";
import { Expander } from "../lisp/expansion/expander.ts";
import type { FormContext, SpecialForm } from "../lisp/expansion/special-forms.ts";
import { LibrarySym, type Form } from "../lisp/syntax.ts";
import { unknownNameHint } from "./diagnostics/hints.ts";
import { primitive } from "./dialect.ts";
import { SloshBody, SloshScope } from "./scope.ts";

export type SloshContext = FormContext<SloshExpander, SloshScope>;

export type SloshForm = SpecialForm<SloshContext> & {
  /** For a built-in macro: one step of expansion. */
  rewrite?(cx: SloshContext): unknown;
};

/** The files that `load` accepts although they are not on disk. */
export const BUILTIN_FILES = ["core.slosh", "iterator.slosh", "test.slosh", "sh-color.slosh"];

export class SloshExpander extends Expander<SloshScope, SloshForm> {
  namespace: Namespace = { name: "", imports: [] };
  /** The doc string for the next `def`. */
  doc: string | undefined;
  /** The script's own globals, in order of declaration. */
  readonly declared = new Set<string>();
  readonly loadedBuiltinFiles = new Set<string>();
  /** The files that are being loaded, innermost last. */
  readonly loading: SourceFile[] = [];
  /** Resolves the path of a `load`. */
  findFile!: (path: string, span: Span) => SourceFile | undefined;

  newTopScope(): SloshScope {
    return new SloshScope(undefined, new SloshBody(false));
  }

  override expandTop(form: Form): Expr {
    this.expansions = 0;
    return this.expandIsolated(form);
  }

  /** Expands a form that sees no locals, and runs its own deferred forms. */
  expandIsolated(form: Form): Expr {
    const scope = this.newTopScope();
    return this.finishBody(scope, this.expand(form, scope), form.span);
  }

  isDeclared(name: string): boolean {
    if (this.declared.has(name)) return true;
    const builtin = this.builtins.get(name);
    return builtin !== undefined && !builtin.internal && (!builtin.file || this.loadedBuiltinFiles.has(builtin.file));
  }

  findGlobal({ name }: Sym): GlobalName | undefined {
    const qualified = candidatesIn(this.namespace, name).find((candidate) => this.isDeclared(candidate));
    return qualified === undefined ? undefined : this.global(qualified);
  }

  expectGlobal(symbol: Sym, span: Span): GlobalName {
    const global = this.findGlobal(symbol);
    if (global) return global;
    const { name } = symbol;
    throwCompileError("unknown-variable", `\`${name}\` is not defined`, span, unknownNameHint(this, name, span));
  }

  findLocal(name: Sym, scope: SloshScope): Local | undefined {
    const pending = scope.peek(name) ? undefined : scope.findPending(name);
    return pending ? Object.assign(pending, { isCaptured: true, mayBeUnbound: true }) : scope.resolve(name);
  }

  /** `[a b]` reads as `(vec a b)`, which would make `vec` the first parameter, variable or test. */
  override expectList(form: Form, what: string): Form[] {
    const items = super.expectList(form, what);
    const head = items[0]?.value;
    if (head instanceof LibrarySym && head.name === "vec")
      this.malformed(`${what} must be a list`, form.span, "write `(…)` instead of `[…]`");
    return items;
  }

  protected expandSymbol(name: Sym, scope: SloshScope, span: Span): Expr {
    const local = this.findLocal(name, scope);
    if (local) return ex.readLocal(local, span);
    // Not every `LibrarySym` names a built-in: the reader also inserts the `unquote` of `~x`.
    const builtin = name instanceof LibrarySym ? this.builtins.get(name.name) : undefined;
    return builtin ? ex.builtinValue(builtin) : ex.readGlobal(this.expectGlobal(name, span), span);
  }

  /** The special form or macro that the head of a list refers to, if any. */
  findSyntax({ builtin, global }: Expr, span: Span): SloshForm | Procedure | undefined {
    const macro: (Procedure & { form?: string }) | undefined = global && this.env.macroIn(global, span);
    const original = builtin ?? (global && this.env.isUnchanged(global.name) ? global.builtin : undefined);
    return this.specialForms.get(macro?.form ?? original?.name ?? "") ?? macro;
  }

  protected expandList(head: Form, operands: Form[], scope: SloshScope, span: Span): Expr {
    const callee = this.expand(head, scope);
    const syntax = this.findSyntax(callee, span);
    if (typeof syntax === "function") return this.expand(this.expandMacro(syntax, operands, span), scope);
    if (syntax) return this.expandSpecial(syntax, { expander: this, scope, operands, span });
    const builtin = callee.global?.builtin;
    const isEarlyBound = builtin?.isEarlyBound && this.env.isUnchanged(builtin.name);
    return ex.call(isEarlyBound ? ex.builtinValue(builtin) : callee, this.expandAll(operands, scope), span);
  }

  expandMacro(macro: Procedure, operands: Form[], span: Span): Form {
    const data = operands.map(({ value }) => value);
    return this.applyMacro(macro, data, span);
  }

  /** Checks the `recur`s of a function or top-level form, and adds its deferred forms and error handler. */
  finishBody(scope: SloshScope, body: Expr, span: Span): Expr {
    const { recurs, returned, handler } = scope.body;
    const tails = [body, ...returned];
    for (const tail of tails) tails.push(...(tail.steps?.slice(-1) ?? tail.tails ?? []));
    for (const [recur, location] of recurs) {
      if (!tails.includes(recur))
        this.malformed("`recur` must be in tail position", location, "`this-fn` can call the function from anywhere");
    }
    const expr = this.withDeferred(scope, body, span);
    return handler ? this.withHandler(handler, expr, span) : expr;
  }

  /** Runs the forms that a region has deferred, when `body` is left. */
  withDeferred({ region: { deferred } }: SloshScope, body: Expr, span: Span): Expr {
    if (!deferred) return body;
    const unwind = this.callBuiltin("%unwind", [ex.readLocal(deferred, span)], span);
    return ex.withTails([body], (gen) => {
      const guarded: Node = { kind: "try", body: body(gen), finalizer: unwind(gen) };
      return ir.block([ir.assign(gen.binding(deferred), ir.array([])), guarded], [gen.binding(deferred)]);
    });
  }

  /** On an error in `body`, calls the function in `handler` if there is one. The outer handler is always restored. */
  private withHandler(handler: Local, body: Expr, span: Span): Expr {
    return (gen) =>
      ex.withTemporary("outer", this.callBuiltin("%handler", [], span)(gen), (outer) => {
        const [installed, binding] = [gen.binding(handler), ir.temporary("error")];
        const restore = this.callBuiltin("%swap-handler", [outer], span);
        const recovery = ir.ifElse(
          ir.operate("===", ir.read(installed), ir.literal(null)),
          { kind: "throw", value: ir.read(binding) },
          ir.block([restore(gen), ex.callValue(gen, ir.read(installed), [errorValue(binding, gen.at(span))], span)]),
        );
        const guarded: Node = {
          kind: "try",
          body: body(gen),
          handler: { binding, body: recovery },
          finalizer: restore(gen),
        };
        return ir.block([ir.assign(installed, ir.literal(null)), guarded], [installed]);
      });
  }
}

/** Converts a caught JavaScript exception to slosh's error value. */
export function errorValue(caught: Binding, at: Node): Node {
  return ir.apply(primitive("errorOf", "impure"), [ir.read(caught), at]);
}
