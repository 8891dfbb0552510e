// Resolves Risp's names, and tells calls from special forms.

import type { Sym } from "../../../runtime/index.ts";
import { ifElse, nothing, operate, uncheckedRead } from "../../ir/builders.ts";
import type { Span } from "../../source/source-file.ts";
import * as ex from "../lisp/codegen/expressions.ts";
import { Body, Local, Scope, type Expr } from "../lisp/codegen/scope.ts";
import { Expander } from "../lisp/expansion/expander.ts";
import type { FormContext, SpecialForm } from "../lisp/expansion/special-forms.ts";
import { LibrarySym, nameOf, type Form } from "../lisp/syntax.ts";

export type RispContext = FormContext<RispExpander, Scope>;

/** A local that `def` binds inside a function. Until the `def` has run, its name refers to the outer binding. */
export class InnerDefinition extends Local {
  /** Code that is expanded from here on can only run after the `def`. */
  isDefinitelyBound = false;
}

export class RispExpander extends Expander<Scope, SpecialForm<RispContext>> {
  /** The value forms of the inner `def`s that are not under any condition. */
  readonly unconditionalValues = new Set<unknown>();

  newTopScope(): Scope {
    return new Scope(undefined, new Body());
  }

  protected override expandAtom({ value, span }: Form): Expr {
    if (value === null) this.malformed("`()` is not a form", span, "the empty list is written '()");
    return ex.constant(value);
  }

  protected expandSymbol(name: Sym, scope: Scope, span: Span): Expr {
    if (name instanceof LibrarySym && !scope.peek(name)) return ex.builtinValue(this.builtins.get(name.name)!);
    const readGlobal = (): Expr => ex.readGlobal(this.global(name.name), span);
    return this.access(name, scope, (local) => ex.readLocal(local, span), readGlobal);
  }

  /** Reads or writes the innermost binding of a name that exists when the code runs. */
  access(name: Sym, scope: Scope | undefined, ifLocal: (local: Local) => Expr, ifGlobal: () => Expr): Expr {
    const local = scope?.resolve(name);
    if (!local) return ifGlobal();
    if (!(local instanceof InnerDefinition) || local.isDefinitelyBound) return ifLocal(local);
    local.isReassigned = true;
    let declaring = scope!;
    while (declaring.locals.get(name) !== local) declaring = declaring.parent!;
    const [inner, outer] = [ifLocal(local), this.access(name, declaring.parent, ifLocal, ifGlobal)];
    return (gen) => ifElse(operate("===", uncheckedRead(gen.binding(local)), nothing()), outer(gen), inner(gen));
  }

  protected expandList(head: Form, operands: Form[], scope: Scope, span: Span): Expr {
    const special = this.specialForms.get(nameOf(head.value) ?? "");
    if (special && (!special.internal || head.value instanceof LibrarySym))
      return this.expandSpecial(special, { expander: this, scope, operands, span });
    const callee = this.expand(head, scope);
    const args = this.expandAll(operands, scope);
    const call = ex.call(callee, args, span);
    // `(call/cc (fn (k) …))` is inlined, unless the script turns out to redefine `call/cc`.
    const { global } = callee;
    const isCallCc = global && global.builtin?.source === this.builtins.get("call/cc")!.source;
    if (!isCallCc || args.length !== 1 || !args[0].lambda) return call;
    return (gen) =>
      (gen.knownFunctionIn(global) === global.builtin ? ex.callWithContinuation(args[0], span) : call)(gen);
  }
}
