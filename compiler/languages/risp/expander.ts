// Risp's forms.

import { Pair, symbol, type Sym } from "../../../runtime/index.ts";
import { LABELS, RispReader } from "../../../runtime/languages/risp/index.ts";
import { CompileError } from "../../source/diagnostics.ts";
import { apply, assign, block, byType, ifElse, nothing, operate, uncheckedRead } from "../../ir/builders.ts";
import type { Node } from "../../ir/nodes.ts";
import { BOOLEAN, NEVER, isSubtype } from "../../ir/types.ts";
import type { Span } from "../../source/source-file.ts";
import * as c from "../lisp/codegen/expressions.ts";
import { Expander, specials, type Use } from "../lisp/expansion/expander.ts";
import { headOf, itemsOf, LibrarySym, nameOf, type Form } from "../lisp/syntax.ts";
import { Body, Local, Scope, type Code } from "../lisp/codegen/scope.ts";
import { BUILTINS } from "./builtins.ts";
import { library } from "./dialect.ts";

type RispUse = Use<RispExpander, Scope>;

/** A name that `def` binds in a function. Until that has run, the name means what it does outside. */
class Defined extends Local {
  /** Code that is expanded from now on runs after the `def`. */
  certain = false;
}

export class RispExpander extends Expander {
  /** The forms that run whenever their function's body gets that far. */
  readonly unconditional = new Set<unknown>();

  constructor() {
    super(BUILTINS);
  }

  topScope(): Scope {
    return Scope.topLevel();
  }

  protected readLibrary(text: string): unknown {
    return new RispReader(text).next()!.value;
  }

  override malformed(message: string, span: Span, hint?: string): never {
    throw new CompileError({ code: "syntax", label: LABELS.syntax, message, span, hint });
  }

  protected override expandAtom({ value, span }: Form): Code {
    return value === null
      ? this.malformed("`()` is not a form", span, "the empty list is written '()")
      : c.constant(value);
  }

  protected expandSymbol(name: Sym, scope: Scope, span: Span): Code {
    if (name instanceof LibrarySym && !scope.peek(name)) return c.builtinValue(BUILTINS.get(name.name)!);
    return this.resolve(
      name,
      scope,
      (local) => c.readLocal(local, span),
      () => c.readGlobal(this.global(name.name), span),
    );
  }

  /** The code for the nearest binding that exists when it runs. */
  resolve(name: Sym, scope: Scope | undefined, forLocal: (local: Local) => Code, forGlobal: () => Code): Code {
    const local = scope?.find(name);
    if (!local) return forGlobal();
    if (!(local instanceof Defined) || local.certain) return forLocal(local);
    local.assigned = true;
    let home = scope!;
    while (home.locals.get(name) !== local) home = home.parent!;
    const [inner, outer] = [forLocal(local), this.resolve(name, home.parent, forLocal, forGlobal)];
    return (target) =>
      ifElse(operate("===", uncheckedRead(target.binding(local)), nothing()), outer(target), inner(target));
  }

  protected expandList(head: Form, operands: Form[], scope: Scope, span: Span): Code {
    const special = SPECIALS.get(nameOf(head.value) ?? "");
    if (special && (!special.internal || head.value instanceof LibrarySym))
      return this.expandSpecial(special, { expander: this, scope, operands, span });
    const callee = this.expand(head, scope);
    const args = this.expandAll(operands, scope);
    const general = c.application(callee, args, span);
    if (callee.global?.builtin?.source !== BUILTINS.get("call/cc")!.source || args.length !== 1 || !args[0].lambda)
      return general;
    return (target) =>
      (target.calleeIn(callee.global!) === callee.global!.builtin ? c.callWithContinuation(args[0], span) : general)(
        target,
      );
  }
}

function truth(value: Node, at: Node): Node {
  const check = library("asTest", "impure", { returnType: BOOLEAN, functions: "inspected" });
  return byType("test", [value], BOOLEAN, (typed) =>
    isSubtype(typed.type!, BOOLEAN) ? typed : apply(check, [typed, at]),
  );
}

function expandIf({ expander, scope, operands, span }: RispUse): Code {
  const [test, yes, no] = expander.expandAll(operands, scope);
  const missing = library("missingAlternative", "impure", { returnType: NEVER });
  return (target) =>
    ifElse(truth(test(target), target.at(span)), yes(target), no?.(target) ?? apply(missing, [target.at(span)]));
}

function expandDef({ expander, scope, operands: [target, value], span }: RispUse): Code {
  const name = expander.symbolIn(target, "the name");
  const local = scope.locals.get(name);
  if (!local) {
    const global = expander.global(name.name);
    const describe = expander.indexer?.define(global, target, span);
    const code = expander.expand(value, scope);
    describe?.(code);
    return c.sequence([c.defineGlobal(global, code, span), c.constant(name)]);
  }
  expander.indexer?.use(local, name, target.span);
  const first = local instanceof Defined && !local.certain && expander.unconditional.has(value.value);
  // A function's body runs only after its `def`.
  if (first && FUNCTION_FORMS.includes(headOf(value.value)!)) local.certain = true;
  const code = expander.expand(value, scope);
  if (first) local.certain = true;
  return c.sequence([
    first ? c.initialiseLocal(local, code, target.span) : c.writeLocal(local, code, target.span),
    c.constant(name),
  ]);
}

const FUNCTION_FORMS = ["fn", "lambda"];
const DEFINING_FORMS = ["def", "define"];

/** Declares the names that a function's body defines. */
function declareDefinitions(expander: RispExpander, form: Form, scope: Scope, unconditional: boolean): void {
  const head = headOf(form.value);
  if (!(form.value instanceof Pair) || head === "quote" || FUNCTION_FORMS.includes(head!)) return;
  const items = itemsOf(form) ?? [];
  const name = DEFINING_FORMS.includes(head!) ? nameOf(items[1]?.value) : undefined;
  if (name !== undefined && !scope.locals.has(symbol(name)))
    scope.declare(symbol(name), new Defined(name, scope.body), items[1].span);
  if (name !== undefined && unconditional && items[2]?.value instanceof Pair)
    expander.unconditional.add(items[2].value);
  for (const item of items) declareDefinitions(expander, item, scope, unconditional && head === "begin");
}

function expandFn({ expander, scope: outer, operands: [list, form], span }: RispUse): Code {
  const scope = outer.child(new Body(true));
  const names = expander.listIn(list, "the parameters").map((each) => expander.symbolIn(each, "a parameter"));
  const restAt = names.findIndex((name) => name instanceof LibrarySym && name.name === "%rest");
  const parameters = (restAt < 0 ? names : names.slice(0, restAt)).map((name) => scope.declare(name));
  const rest = restAt < 0 ? undefined : scope.declare(names[restAt + 1]);
  declareDefinitions(expander, form, scope, true);
  const defined = [...scope.locals.values()].filter((local) => local instanceof Defined);
  const code = c.scoped(defined, expander.expand(form, scope));
  const { length } = parameters;
  return c.closure({
    name: "",
    parameters,
    rest,
    min: length,
    max: rest ? Infinity : length,
    body: scope.body,
    code,
    span,
  });
}

function expandSet({ expander, scope, operands: [place, form], span }: RispUse): Code {
  const name = expander.symbolIn(place, "the name");
  const value = expander.expand(form, scope);
  expander.indexer?.use(scope.peek(name) ?? expander.global(name.name), name, place.span);
  const saved = new Local("%value", scope.body);
  const write = expander.resolve(
    name,
    scope,
    (local) => c.writeLocal(local, c.readLocal(saved, span), span),
    () => {
      const global = expander.global(name.name);
      return c.sequence([c.readGlobal(global, place.span), c.writeGlobal(global, c.readLocal(saved, span), span)]);
    },
  );
  return (target) => block([assign(target.binding(saved), value(target)), write(target)], [target.binding(saved)]);
}

export const SPECIALS = new Map(
  specials<RispExpander, Scope>("Forms", {
    "if test then else?": {
      expand: expandIf,
      doc: "`test` must give a bool. If it is false, there must be an `else`.",
    },
    "def name x": {
      expand: expandDef,
      aliases: ["define"],
      doc: "Binds the name in the innermost function call, or else globally, and gives the name as a symbol.",
      example: ["(def n 6)\n(* n 7)", "n\n42"],
    },
    "fn parameters body": {
      expand: expandFn,
      aliases: ["lambda"],
      operands: "(name...) body",
      doc: "A closure, with one form as its body.",
    },
    "quote x": {
      expand: ({ operands }) => c.constant(operands[0].value),
      doc: "`x`, unevaluated. It is also written `'x`.",
    },
    "begin x x...": {
      expand: ({ expander, operands, scope }) => c.sequence(expander.expandAll(operands, scope)),
      doc: "Evaluates the forms in order, and gives the last value.",
    },
    "set! name x": { expand: expandSet, doc: "Assigns the nearest binding of the name, and gives the value." },
    "%spread f array": {
      expand: ({ expander, operands: [f, array], scope, span }) =>
        c.applicationTo(expander.expand(f, scope), expander.expand(array, scope), span),
      internal: true,
      doc: "",
    },
    "%call/cc f": {
      expand: ({ expander, operands, scope, span }) =>
        c.callWithContinuation(expander.expand(operands[0], scope), span),
      internal: true,
      doc: "",
    },
  }).map((special) => [special.name, special]),
);
