// Risp's special forms.

import { Pair, symbol } from "../../../runtime/index.ts";
import { apply, assign, block, ifElse } from "../../ir/builders.ts";
import { NEVER } from "../../ir/types.ts";
import { PREDICATE, toBoolean } from "../lisp/codegen/dialect.ts";
import * as ex from "../lisp/codegen/expressions.ts";
import { Body, Local, Scope, type Expr } from "../lisp/codegen/scope.ts";
import { internalForm, specialForms } from "../lisp/expansion/special-forms.ts";
import { headOf, itemsOf, LibrarySym, nameOf, type Form } from "../lisp/syntax.ts";
import { primitive } from "./dialect.ts";
import { InnerDefinition, type RispContext, type RispExpander } from "./expander.ts";

const FUNCTION_FORMS = ["fn", "lambda"];
const DEFINING_FORMS = ["def", "define"];

function expandIf({ expander, scope, operands, span }: RispContext): Expr {
  const [test, yes, no] = expander.expandAll(operands, scope);
  const missing = primitive("missingAlternative", "impure", { returnType: NEVER });
  return (gen) => {
    const condition = toBoolean(test(gen), primitive("asTest", "impure", PREDICATE), gen.at(span));
    return ifElse(condition, yes(gen), no?.(gen) ?? apply(missing, [gen.at(span)]));
  };
}

function expandDef({ expander, scope, operands: [target, form], span }: RispContext): Expr {
  const name = expander.expectSymbol(target, "the name");
  const local = scope.locals.get(name);
  if (!local) {
    const global = expander.global(name.name);
    const recordValue = expander.indexer?.recordDefinition(global, target, span);
    const value = expander.expand(form, scope);
    recordValue?.(value);
    return ex.sequence([ex.defineGlobal(global, value, span), ex.constant(name)]);
  }
  expander.indexer?.recordUse(local, name, target.span);
  const initialises =
    local instanceof InnerDefinition && !local.isDefinitelyBound && expander.unconditionalValues.has(form.value);
  // The body of a function can only run after the function's `def`.
  if (initialises && FUNCTION_FORMS.includes(headOf(form.value)!)) local.isDefinitelyBound = true;
  const value = expander.expand(form, scope);
  if (initialises) local.isDefinitelyBound = true;
  return ex.sequence([
    (initialises ? ex.initialiseLocal : ex.writeLocal)(local, value, target.span),
    ex.constant(name),
  ]);
}

/** Declares the names that `def` binds anywhere in a function's body, outside nested functions. */
function hoistDefinitions(expander: RispExpander, form: Form, scope: Scope, isUnconditional: boolean): void {
  const head = headOf(form.value);
  if (!(form.value instanceof Pair) || head === "quote" || FUNCTION_FORMS.includes(head!)) return;
  const items = itemsOf(form) ?? [];
  const name = DEFINING_FORMS.includes(head!) ? nameOf(items[1]?.value) : undefined;
  if (name !== undefined && !scope.locals.has(symbol(name)))
    scope.declare(symbol(name), new InnerDefinition(name, scope.body), items[1].span);
  if (name !== undefined && isUnconditional && items[2]?.value instanceof Pair)
    expander.unconditionalValues.add(items[2].value);
  for (const item of items) hoistDefinitions(expander, item, scope, isUnconditional && head === "begin");
}

function expandFn({ expander, scope: outer, operands: [list, form], span }: RispContext): Expr {
  const scope = new Scope(outer, new Body());
  const names = expander.expectList(list, "the parameters").map((each) => expander.expectSymbol(each, "a parameter"));
  const restAt = names.findIndex((name) => name instanceof LibrarySym && name.name === "%rest");
  const parameters = (restAt < 0 ? names : names.slice(0, restAt)).map((name) => scope.declare(name));
  const rest = restAt < 0 ? undefined : scope.declare(names[restAt + 1]);
  hoistDefinitions(expander, form, scope, true);
  const defined = [...scope.locals.values()].filter((local) => local instanceof InnerDefinition);
  const expr = ex.scoped(defined, expander.expand(form, scope));
  return ex.closure(ex.simpleLambda({ parameters, rest, body: scope.body, expr, span }));
}

function expandSet({ expander, scope, operands: [target, form], span }: RispContext): Expr {
  const name = expander.expectSymbol(target, "the name");
  const value = expander.expand(form, scope);
  expander.indexer?.recordUse(scope.peek(name) ?? expander.global(name.name), name, target.span);
  const saved = new Local("%value", scope.body);
  const writeGlobal = (): Expr => {
    const global = expander.global(name.name);
    // The read throws if the global is unbound.
    return ex.sequence([ex.readGlobal(global, target.span), ex.writeGlobal(global, ex.readLocal(saved, span), span)]);
  };
  const write = expander.access(
    name,
    scope,
    (local) => ex.writeLocal(local, ex.readLocal(saved, span), span),
    writeGlobal,
  );
  return (gen) => block([assign(gen.binding(saved), value(gen)), write(gen)], [gen.binding(saved)]);
}

export const FORMS = specialForms<RispContext>("Forms", {
  "if test then else?": { expand: expandIf, doc: "`test` must give a bool. If it is false, there must be an `else`." },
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
    expand: ({ operands }) => ex.constant(operands[0].value),
    doc: "`x`, unevaluated. It is also written `'x`.",
  },
  "begin x x...": {
    expand: ({ expander, operands, scope }) => expander.expandSequence(operands, scope),
    doc: "Evaluates the forms in order, and gives the last value.",
  },
  "set! name x": { expand: expandSet, doc: "Assigns the nearest binding of the name, and gives the value." },
  "%spread f array": internalForm(([callee, array], span) => ex.callWithArray(callee, array, span)),
  "%call/cc f": internalForm(([receiver], span) => ex.callWithContinuation(receiver, span)),
});
