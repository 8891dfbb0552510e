// Quotation and `eval`.

import { Pair, type Sym } from "../../../../runtime/index.ts";
import { toData } from "../../../../runtime/languages/flesh/index.ts";
import { array, definition, lambda, read, spread, temporary } from "../../../ir/builders.ts";
import { ANY } from "../../../ir/types.ts";
import * as ex from "../../lisp/codegen/expressions.ts";
import { Body, Local, type Expr } from "../../lisp/codegen/scope.ts";
import { specialForms } from "../../lisp/expansion/special-forms.ts";
import { headOf, itemsOf, type Form } from "../../lisp/syntax.ts";
import { listOf, type FleshContext, type FleshExpander } from "../expander.ts";
import { OuterLocal } from "../scope.ts";
import { callFunction } from "./functions.ts";

function quote({ value }: Form): Expr {
  return ex.constant(toData(value));
}

/** The operand of a form that starts with one of `heads`. */
function operandOf({ expander }: FleshContext, form: Form, heads: string[]): Form | undefined {
  const head = headOf(form.value);
  if (!heads.includes(head!)) return undefined;
  const [, operand, another] = itemsOf(form)!;
  return operand && !another ? operand : expander.malformed(`\`${head}\` takes exactly one operand`, form.span);
}

/** Undefined if the form is constant. */
function expandQuasiquote(cx: FleshContext, form: Form): Expr | undefined {
  const { expander, scope } = cx;
  if (!(form.value instanceof Pair)) return undefined;
  if (operandOf(cx, form, ["splice"])) expander.malformed("a splice must stand inside a list", form.span);
  const unquoted = operandOf(cx, form, ["unquote", "uq"]);
  if (unquoted) return expander.expand(unquoted, scope);
  const items = itemsOf(form)!;
  const parts = items.map((item): Expr | undefined => {
    const spliced = operandOf(cx, item, ["splice"]);
    const elements = spliced && expander.callBuiltin("%spliced", [expander.expand(spliced, scope)], item.span);
    return elements ? (gen) => spread(elements(gen)) : expandQuasiquote(cx, item);
  });
  if (parts.every((part) => !part)) return undefined;
  return listOf(parts.map((part, index) => part ?? quote(items[index])));
}

/** The getter and the setter of a local. They are plain JavaScript closures, so that the runtime can call them. */
function accessorsOf({ expander, scope, span }: FleshContext, name: Sym): Expr {
  const value = temporary("value", ANY);
  const get = expander.expand({ value: name, span }, scope);
  const set = expander.assign(name, () => read(value), scope, span);
  return (gen) => array([lambda(definition([], get(gen))), lambda(definition([{ binding: value }], set(gen)))]);
}

function expandEval(cx: FleshContext): Expr {
  const { expander, operands, scope, span } = cx;
  expander.env.requireStaging();
  const names = scope.visibleNames();
  const locals = ex.array(names.map(({ name }) => ex.constant(name)));
  const compiled = expander.callBuiltin("%compile", [locals, expander.expand(operands[0], scope)], span);
  return callFunction(compiled, [ex.array(names.map((name) => accessorsOf(cx, name)))], span);
}

/** The function that `eval` runs for a form. Its argument holds the accessors of the locals with these names. */
export function expandEvalFunction(expander: FleshExpander, names: Sym[], form: Form): Expr {
  const body = new Body();
  const scope = expander.newTopScope().child(body);
  const accessors = new Local("%outer", body);
  names.forEach((name, index) => scope.declare(name, new OuterLocal(name.name, accessors, index)));
  const [expr, { span }] = [expander.expandTop(form, scope), form];
  return ex.closure({ name: "eval", parameters: [accessors], min: 1, max: 1, body, expr, span, isHidden: true });
}

export const QUOTING_FORMS = specialForms<FleshContext>("Code as data", {
  "quote x": { expand: ({ operands }) => quote(operands[0]), aliases: ["q"], doc: "`x`, unevaluated." },
  "quasiquote x": {
    expand: (cx) => expandQuasiquote(cx, cx.operands[0]) ?? quote(cx.operands[0]),
    aliases: ["qq"],
    doc: "As `quote`, but `(unquote e)` or `(uq e)` inserts the value of `e`, and `(splice e)` the elements of the list `e`.",
    example: ["(echo (qq (a (uq (add 1 1)) (splice (3 4)))))", "(a 2 3 4)"],
  },
  "eval x": {
    expand: expandEval,
    doc: "Evaluates the value of `x` as code, which sees the globals and the locals around the `eval`.",
    example: ["(let ((n 6)) (echo (eval (q (mul n 7)))))", "42"],
  },
});
