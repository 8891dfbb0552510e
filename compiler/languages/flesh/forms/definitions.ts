// Defining, assigning and describing names.

import type { Sym } from "../../../../runtime/index.ts";
import { apply, literal, nothing, sharedPrimitive } from "../../../ir/builders.ts";
import { NEVER } from "../../../ir/types.ts";
import * as c from "../../lisp/codegen/expressions.ts";
import { specials } from "../../lisp/expansion/expander.ts";
import type { Form } from "../../lisp/syntax.ts";
import type { Code } from "../../lisp/codegen/scope.ts";
import { forEffect, type FleshExpander, type FleshUse } from "../expander.ts";
import { functionOf, macroOf } from "./functions.ts";
import type { FleshScope } from "../scope.ts";

function docIn({ expander }: FleshUse, { value, span }: Form): string {
  if (typeof value === "string") return value;
  return expander.malformed("the docstring must be a string literal", span, "it may be empty: (def name '' ...)");
}

/** A change of a global, unless a special form has the name. */
function unlessSpecial({ expander, span }: FleshUse, { name }: Sym, change: () => Code): Code {
  if (!expander.isSpecial(name)) return forEffect(change());
  const message = `${name} is a special form, which cannot be defined or removed`;
  return (target) =>
    apply(sharedPrimitive("raise", "impure", { returnType: NEVER }), [literal(message), target.at(span)]);
}

function expandRemoval(use: FleshUse, name: Sym): Code {
  const { expander, span } = use;
  const global = expander.global(name.name);
  expander.mentions.byName.add(global);
  return unlessSpecial(use, name, () =>
    c.sequence([expander.readGlobal(name, span), c.writeGlobal(global, nothing, span)]),
  );
}

function expandDef(use: FleshUse): Code {
  const { expander, scope, span } = use;
  const [target, docstring, ...forms] = use.operands;
  const name = expander.symbolIn(target, "the name");
  if (!docstring) return expandRemoval(use, name);
  if (forms.length === 0) expander.malformed("`def` needs a docstring and a value", span, "write (def name '' value)");
  const doc = docIn(use, docstring);
  const describe = scope.peek(name)
    ? undefined
    : expander.indexer?.define(expander.global(name.name), target, span, doc);
  const value = forms.length === 1 ? expander.expand(forms[0], scope) : functionOf(use, forms);
  describe?.(value);
  if (scope.peek(name)) return forEffect(expander.write(name, value, scope, span));
  return unlessSpecial(use, name, () => c.defineGlobal(expander.global(name.name), value, span, doc));
}

function expandDefmacro(use: FleshUse): Code {
  const { expander, span } = use;
  const [target, docstring, ...forms] = use.operands;
  if (!expander.atTop) expander.malformed("`defmacro` is allowed only at the top level", span);
  const name = expander.symbolIn(target, "the name");
  const [doc, macro] = [docIn(use, docstring), macroOf(use, name.name, forms)];
  expander.indexer?.define(expander.global(name.name), target, span, doc)(macro);
  expander.macrosMade++;
  return unlessSpecial(use, name, () => c.defineGlobal(expander.global(name.name), macro, span, doc));
}

/** A form that assigns a variable what one of the library's functions makes of its value. */
function stepping(step: string): (use: FleshUse) => Code {
  return ({ expander, operands: [place], scope, span }) => {
    const name = expander.nameIn(place);
    const value = expander.library(step, [expander.expand({ ...place, value: name }, scope)], span);
    return forEffect(expander.write(name, value, scope, span));
  };
}

function expandSet({ expander, operands: [place, form], scope, span }: FleshUse): Code {
  const name = expander.nameIn(place);
  const check = scope.peek(name) ? [] : [expander.readGlobal(name, place.span)];
  return forEffect(...check, expander.write(name, expander.expand(form, scope), scope, span));
}

function expandIsSet({ expander, operands, scope, span }: FleshUse): Code {
  const name = expander.nameIn(operands[0]);
  if (scope.peek(name) || expander.isSpecial(name.name)) return c.constant(true);
  const global = expander.global(name.name);
  return expander.library("%defined?", [(target) => target.peekGlobal(global)], span);
}

/** A form that finds a global by its name when it runs. */
function describing(action: string): (use: FleshUse) => Code {
  return ({ expander, operands: [place, ...others], scope, span }) => {
    const symbol = expander.nameIn(place);
    const { name } = symbol;
    expander.indexer?.use(expander.global(name), symbol, place.span);
    expander.mentions.byName.add(expander.global(name));
    return expander.library(action, [c.constant(name), ...expander.expandAll(others, scope)], span);
  };
}

export const DEFINING_FORMS = specials<FleshExpander, FleshScope>("Definitions", {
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
  "inc name": { expand: stepping("%increased"), doc: "Adds 1 to a variable." },
  "dec name": { expand: stepping("%decreased"), doc: "Subtracts 1 from a variable." },
  "toggle name": { expand: stepping("%toggled"), doc: "Negates a variable that holds a bool." },
  "set? name": { expand: expandIsSet, doc: "Whether a local, a global, a macro or a special form has the name." },
  "get-doc name": { expand: describing("%get-doc"), doc: "A global's docstring." },
  "set-doc name text": { expand: describing("%set-doc"), doc: "Replaces a global's docstring." },
  "help name": { expand: describing("%help"), doc: "Prints a global's docstring, and its value or its source." },
});
