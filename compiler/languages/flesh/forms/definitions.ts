// Defining, assigning and documenting names.

import type { Sym } from "../../../../runtime/index.ts";
import { apply, literal, nothing, sharedPrimitive } from "../../../ir/builders.ts";
import { NEVER } from "../../../ir/types.ts";
import * as ex from "../../lisp/codegen/expressions.ts";
import type { Expr } from "../../lisp/codegen/scope.ts";
import { specialForms } from "../../lisp/expansion/special-forms.ts";
import { headOf, itemsOf, type Form } from "../../lisp/syntax.ts";
import { emptyList } from "../dialect.ts";
import type { FleshContext, FleshExpander } from "../expander.ts";
import { expandFunction, expandMacroFunction } from "./functions.ts";

/** Runs the steps, and evaluates to `()`. */
function forEffect(...steps: Expr[]): Expr {
  return ex.sequence([...steps, emptyList]);
}

/** The name may be quoted. */
function expectName(expander: FleshExpander, form: Form): Sym {
  const items = ["q", "quote"].includes(headOf(form.value)!) ? itemsOf(form) : undefined;
  return expander.expectSymbol(items?.length === 2 ? items[1] : form, "the name");
}

function expectDocstring({ expander }: FleshContext, { value, span }: Form): string {
  if (typeof value === "string") return value;
  return expander.malformed("the docstring must be a string literal", span, "it may be empty: (def name '' ...)");
}

/** Defines or removes a global. If the name is that of a special form, the code throws instead. */
function unlessSpecial({ expander, span }: FleshContext, { name }: Sym, change: () => Expr): Expr {
  if (!expander.isSpecial(name)) return forEffect(change());
  const message = `${name} is a special form, which cannot be defined or removed`;
  return (gen) => apply(sharedPrimitive("raise", "impure", { returnType: NEVER }), [literal(message), gen.at(span)]);
}

function expandRemoval(cx: FleshContext, name: Sym): Expr {
  const { expander, span } = cx;
  const global = expander.global(name.name);
  expander.mentions.byName.add(global);
  return unlessSpecial(cx, name, () =>
    ex.sequence([expander.readGlobal(name, span), ex.writeGlobal(global, nothing, span)]),
  );
}

function expandDef(cx: FleshContext): Expr {
  const { expander, scope, span } = cx;
  const [target, docstring, ...forms] = cx.operands;
  const name = expander.expectSymbol(target, "the name");
  if (!docstring) return expandRemoval(cx, name);
  if (forms.length === 0) expander.malformed("`def` needs a docstring and a value", span, "write (def name '' value)");
  const doc = expectDocstring(cx, docstring);
  const recordValue = scope.peek(name)
    ? undefined
    : expander.indexer?.recordDefinition(expander.global(name.name), target, span, doc);
  const value = forms.length === 1 ? expander.expand(forms[0], scope) : expandFunction(cx, forms);
  recordValue?.(value);
  if (scope.peek(name)) return forEffect(expander.assign(name, value, scope, span));
  return unlessSpecial(cx, name, () => ex.defineGlobal(expander.global(name.name), value, span, doc));
}

function expandDefmacro(cx: FleshContext): Expr {
  const { expander, span } = cx;
  const [target, docstring, ...forms] = cx.operands;
  if (!expander.isTopLevel) expander.malformed("`defmacro` is allowed only at the top level", span);
  const name = expander.expectSymbol(target, "the name");
  const [doc, macro] = [expectDocstring(cx, docstring), expandMacroFunction(cx, name.name, forms)];
  expander.indexer?.recordDefinition(expander.global(name.name), target, span, doc)(macro);
  expander.macroCount++;
  return unlessSpecial(cx, name, () => ex.defineGlobal(expander.global(name.name), macro, span, doc));
}

/** A form that replaces a variable's value by the result of calling `builtin` on it. */
function updatingForm(builtin: string): (cx: FleshContext) => Expr {
  return ({ expander, operands: [target], scope, span }) => {
    const name = expectName(expander, target);
    const value = expander.callBuiltin(builtin, [expander.expand({ ...target, value: name }, scope)], span);
    return forEffect(expander.assign(name, value, scope, span));
  };
}

function expandSet({ expander, operands: [target, form], scope, span }: FleshContext): Expr {
  const name = expectName(expander, target);
  const check = scope.peek(name) ? [] : [expander.readGlobal(name, target.span)];
  return forEffect(...check, expander.assign(name, expander.expand(form, scope), scope, span));
}

function expandIsSet({ expander, operands, scope, span }: FleshContext): Expr {
  const name = expectName(expander, operands[0]);
  if (scope.peek(name) || expander.isSpecial(name.name)) return ex.constant(true);
  const global = expander.global(name.name);
  return expander.callBuiltin("%defined?", [(gen) => gen.peekGlobal(global)], span);
}

/** A form that passes the name of a global to `builtin`, which looks it up at run time. */
function reflectingForm(builtin: string): (cx: FleshContext) => Expr {
  return ({ expander, operands: [target, ...others], scope, span }) => {
    const symbol = expectName(expander, target);
    const { name } = symbol;
    expander.indexer?.recordUse(expander.global(name), symbol, target.span);
    expander.mentions.byName.add(expander.global(name));
    return expander.callBuiltin(builtin, [ex.constant(name), ...expander.expandAll(others, scope)], span);
  };
}

export const DEFINING_FORMS = specialForms<FleshContext>("Definitions", {
  "def name form...": {
    expand: expandDef,
    operands: "name doc? form...",
    doc: "`(def name doc value)` defines a global variable, `(def name doc parameters form...)` a global function, and `(def name)` removes one. If a local has the name, the first two assign that instead.",
    example: ["(def area 'width times height' (w h) (mul w h))\n(echo (area 6 7))", "42"],
  },
  "defmacro name doc parameters form...": {
    expand: expandDefmacro,
    doc: "At the top level, defines a macro for the forms after it. It is given its operands unevaluated, and its result is evaluated in their place.",
    example: ["(defmacro twice '' (form) (qq (do (uq form) (uq form))))\n(twice (echo 1))", "1\n1"],
  },
  "set name value": { expand: expandSet, doc: "Assigns the nearest local, or else the global, which must exist." },
  "inc name": { expand: updatingForm("%increased"), doc: "Adds 1 to a variable." },
  "dec name": { expand: updatingForm("%decreased"), doc: "Subtracts 1 from a variable." },
  "toggle name": { expand: updatingForm("%toggled"), doc: "Negates a variable that holds a bool." },
  "set? name": { expand: expandIsSet, doc: "Whether a local, a global, a macro or a special form has the name." },
  "get-doc name": { expand: reflectingForm("%get-doc"), doc: "A global's docstring." },
  "set-doc name text": { expand: reflectingForm("%set-doc"), doc: "Replaces a global's docstring." },
  "help name": { expand: reflectingForm("%help"), doc: "Prints a global's docstring, and its value or its source." },
});
