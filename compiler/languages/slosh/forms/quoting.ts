// `quote` and `back-quote`.

import { itemsAndTail, listOf, Pair, symbol } from "../../../../runtime/index.ts";
import { apply, array, sharedPrimitive, spread } from "../../../ir/builders.ts";
import * as ex from "../../lisp/codegen/expressions.ts";
import type { Expr } from "../../lisp/codegen/scope.ts";
import { specialForms } from "../../lisp/expansion/special-forms.ts";
import { headOf, itemsOf, LibrarySym, listOfForms, nameOf, splitList, type Form } from "../../lisp/syntax.ts";
import type { SloshContext } from "../expander.ts";

const LEVEL_CHANGES: Record<string, number> = {
  "back-quote": 1,
  unquote: -1,
  "unquote-splice": -1,
  "unquote-splice!": -1,
};

/** Replaces each `LibrarySym` by the ordinary symbol of its name, except for the library's private `%` names. */
export function stripHygiene(value: unknown): unknown {
  if (value instanceof LibrarySym) return /^%./.test(value.name) ? value : symbol(value.name);
  if (!(value instanceof Pair)) return value;
  const { items, tail } = itemsAndTail(value);
  const stripped = items.map(stripHygiene);
  return stripped.every((item, index) => item === items[index]) ? value : listOf(stripped, tail);
}

/** How a form of two elements, such as `(unquote x)`, changes the nesting level of quasiquotation. */
function levelChange(form: Form): number {
  const head = headOf(form.value) ?? "";
  return Object.hasOwn(LEVEL_CHANGES, head) && itemsOf(form)?.length === 2 ? LEVEL_CHANGES[head] : 0;
}

/** Undefined if the form is constant. */
function expandQuasiquote(cx: SloshContext, form: Form, outerLevel: number): Expr | undefined {
  const { expander, scope } = cx;
  if (!(form.value instanceof Pair)) return undefined;
  const level = outerLevel + levelChange(form);
  const { items, tail } = splitList(form);
  if (level === 0) {
    if (headOf(form.value) !== "unquote") expander.malformed("a splice must stand inside a list", form.span);
    return expander.expand(items[1], scope);
  }
  // `(a . ~b)` is read as `(a unquote b)`.
  const hasUnquotedTail = tail === null && items.length > 2 && nameOf(items.at(-2)!.value) === "unquote";
  const tailForm: Form = { value: hasUnquotedTail ? listOfForms(items.splice(-2)) : tail, span: form.span };
  const isSplice = (item: Form): boolean => level === 1 && levelChange(item) < 0 && headOf(item.value) !== "unquote";
  const parts = items.map((item) =>
    isSplice(item)
      ? expander.callBuiltin("%spliced", [expander.expand(itemsOf(item)![1], scope)], item.span)
      : expandQuasiquote(cx, item, level),
  );
  const tailExpr = expandQuasiquote(cx, tailForm, level);
  if (!tailExpr && parts.every((part) => !part)) return undefined;
  return (gen) => {
    const elements = items.map((item, index) => {
      const value = parts[index]?.(gen) ?? gen.constant(stripHygiene(item.value));
      return isSplice(item) ? spread(value) : value;
    });
    const end = tailForm.value === null ? [] : [tailExpr?.(gen) ?? gen.constant(tailForm.value)];
    return apply(sharedPrimitive("listOf", "pure"), [array(elements), ...end]);
  };
}

function quote({ value }: Form): Expr {
  return ex.constant(stripHygiene(value));
}

export const QUOTING_FORMS = specialForms<SloshContext>("Quoting", {
  "quote x": { expand: ({ operands }) => quote(operands[0]), doc: "`x`, unevaluated. It is also written `'x`." },
  "back-quote x": {
    expand: (cx) => expandQuasiquote(cx, cx.operands[0], 1) ?? quote(cx.operands[0]),
    doc: "As `quote`, but `~e` inserts the value of `e`, and `~@e` the elements of the list `e`. It is also written with a backquote.",
    example: ["(prn `(1 ~(+ 1 1) ~@(list 3 4)))", "(1 2 3 4)"],
  },
});
