// `quote` and `back-quote`.

import { listOf, Pair, Sym, symbol, unchain } from "../../../../runtime/index.ts";
import { apply, array, sharedPrimitive, spread } from "../../../ir/builders.ts";
import * as c from "../../lisp/codegen/expressions.ts";
import { specials } from "../../lisp/expansion/expander.ts";
import { headOf, itemsOf, LibrarySym, listOfForms, nameOf, splitList, type Form } from "../../lisp/syntax.ts";
import type { Code } from "../../lisp/codegen/scope.ts";
import type { SloshExpander, SloshUse } from "../expander.ts";
import type { SloshScope } from "../scope.ts";

const LEVEL_CHANGES: Record<string, number> = {
  "back-quote": 1,
  unquote: -1,
  "unquote-splice": -1,
  "unquote-splice!": -1,
};

/** A datum in which the library's symbols are the ordinary ones of their names, but for its private ones. */
export function asWritten(value: unknown): unknown {
  if (value instanceof LibrarySym) return /^%./.test(value.name) ? value : symbol(value.name);
  if (!(value instanceof Pair)) return value;
  const { items, tail } = unchain(value);
  const written = items.map(asWritten);
  return written.every((item, index) => item === items[index]) ? value : listOf(written, tail);
}

/** How a form of two elements, such as `(unquote x)`, changes the level. */
function levelChange(form: Form): number {
  const head = headOf(form.value) ?? "";
  return Object.hasOwn(LEVEL_CHANGES, head) && itemsOf(form)?.length === 2 ? LEVEL_CHANGES[head] : 0;
}

/** Undefined if nothing inside is evaluated. */
function build(use: SloshUse, form: Form, outerLevel: number): Code | undefined {
  const { expander, scope } = use;
  if (!(form.value instanceof Pair)) return undefined;
  const level = outerLevel + levelChange(form);
  const { items, tail } = splitList(form);
  if (level === 0) {
    if (headOf(form.value) !== "unquote") expander.malformed("a splice must stand inside a list", form.span);
    return expander.expand(items[1], scope);
  }
  // `(a . ~b)` is read as `(a unquote b)`.
  const dotted = tail === null && items.length > 2 && nameOf(items.at(-2)!.value) === "unquote";
  const last: Form = { value: dotted ? listOfForms(items.splice(-2)) : tail, span: form.span };
  const splices = (item: Form): boolean => level === 1 && levelChange(item) < 0 && headOf(item.value) !== "unquote";
  const parts = items.map((item) =>
    splices(item)
      ? expander.library("%spliced", [expander.expand(itemsOf(item)![1], scope)], item.span)
      : build(use, item, level),
  );
  const end = build(use, last, level);
  if (!end && parts.every((part) => !part)) return undefined;
  return (target) => {
    const elements = items.map((item, index) => {
      const value = parts[index]?.(target) ?? target.constant(asWritten(item.value));
      return splices(item) ? spread(value) : value;
    });
    return apply(sharedPrimitive("listOf", "pure"), [
      array(elements),
      ...(last.value === null ? [] : [end?.(target) ?? target.constant(last.value)]),
    ]);
  };
}

function quoted({ value }: Form): Code {
  return c.constant(value instanceof Sym || value instanceof Pair ? asWritten(value) : value);
}

export const QUOTING_FORMS = specials<SloshExpander, SloshScope>("Quoting", {
  "quote x": { expand: ({ operands }) => quoted(operands[0]), doc: "`x`, unevaluated. It is also written `'x`." },
  "back-quote x": {
    expand: (use) => build(use, use.operands[0], 1) ?? quoted(use.operands[0]),
    doc: "As `quote`, but `~e` inserts the value of `e`, and `~@e` the elements of the list `e`. It is also written with a backquote.",
    example: ["(prn `(1 ~(+ 1 1) ~@(list 3 4)))", "(1 2 3 4)"],
  },
});
