// Parameter lists, and the patterns that take values apart.

import { Sym, symbol } from "../../../../runtime/index.ts";
import { equal, keyword } from "../../../../runtime/languages/slosh/index.ts";
import { ifElse, nothing, operate } from "../../../ir/builders.ts";
import * as c from "../../lisp/codegen/expressions.ts";
import { headOf, itemsOf, nameOf, type Form } from "../../lisp/syntax.ts";
import { Local, type Code } from "../../lisp/codegen/scope.ts";
import type { SloshExpander } from "../expander.ts";
import type { SloshScope } from "../scope.ts";

export interface ParameterList {
  required: Form[];
  optional: { target: Form; fallback?: Form }[];
  /** Null for a final bare `&`. */
  rest?: Form | null;
}

export function parseParameters(expander: SloshExpander, forms: Form[]): ParameterList {
  const list: ParameterList = { required: [], optional: [] };
  let optional = false;
  for (let index = 0; index < forms.length; index++) {
    const form = forms[index];
    if (nameOf(form.value) === "&") {
      if (index < forms.length - 2) expander.malformed("only one name can follow `&`", forms[index + 2].span);
      return { ...list, rest: forms[index + 1] ?? null };
    }
    if (nameOf(form.value) === "%") optional = true;
    else if (!optional) list.required.push(form);
    else if (forms[index + 1]?.value !== keyword("=")) list.optional.push({ target: form });
    else
      list.optional.push({
        target: form,
        fallback: forms[(index += 2)] ?? expander.malformed("`:=` needs a default after it", form.span),
      });
  }
  return list;
}

export function isPattern({ value }: Form): boolean {
  return headOf(value) === "vec" || headOf(value) === "make-hash";
}

/** The names that a target binds, in order. */
export function namesIn(expander: SloshExpander, target: Form): Sym[] {
  if (target.value instanceof Sym) return [target.value];
  const [, ...parts] = itemsOf(target) ?? [];
  if (headOf(target.value) !== "vec")
    return parts.filter((_, index) => index % 2 === 0).flatMap((part) => namesIn(expander, part));
  const { required, optional, rest } = parseParameters(expander, parts);
  return [...required, ...optional.map((each) => each.target), ...(rest ? [rest] : [])].flatMap((part) =>
    namesIn(expander, part),
  );
}

export function orElse(value: Code, fallback: Code): Code {
  return (target) =>
    c.withTemporary("given", value(target), (given) =>
      ifElse(operate("===", given(), nothing()), fallback(target), given()),
    );
}

/** Gives targets their values, and brings their names into a scope. */
export class Binder {
  readonly locals: Local[] = [];
  readonly steps: Code[] = [];
  /** A name that this binder has bound is assigned, not bound anew; and every variable is assigned many times. */
  repeating = false;

  constructor(
    private readonly expander: SloshExpander,
    readonly scope: SloshScope,
  ) {}

  /** A name that is `chosen` is there for its own sake, and not to hold a place in a pattern. */
  bind(target: Form, value: Code, chosen: boolean = false): void {
    if (target.value instanceof Sym) return this.bindName(target.value, value, target, chosen);
    const kind = headOf(target.value);
    const [, ...parts] = itemsOf(target) ?? [];
    if (kind === "vec") this.bindElements(parseParameters(this.expander, parts), value, target);
    else if (kind === "make-hash") this.bindFields(parts, this.hold(value, target), target);
    else this.expander.malformed("only a name, `[…]` or `{…}` can be bound", target.span);
  }

  private bindName(name: Sym, value: Code, { span }: Form, chosen: boolean): void {
    const { scope } = this;
    const index = scope.coming.findIndex(([each]) => each === name);
    const existing = this.repeating ? scope.locals.get(name) : undefined;
    const local = existing ?? scope.declare(name, index < 0 ? undefined : scope.coming.splice(index, 1)[0][1], span);
    if (!existing) this.locals.push(local);
    this.steps.push(
      this.repeating ? c.writeLocal(local, value, span) : c.initialiseLocal(local, value, chosen ? span : undefined),
    );
  }

  private hold(value: Code, { span }: Form): Code {
    const local = new Local("%whole", this.scope.body);
    this.locals.push(local);
    this.steps.push(c.writeLocal(local, value, span));
    return c.readLocal(local, span);
  }

  fallback(form: Form | undefined): Code {
    return form ? this.expander.expand(form, this.scope) : c.constant(null);
  }

  private bindElements({ required, optional, rest }: ParameterList, value: Code, whole: Form): void {
    const call = (name: string, ...args: Code[]): Code => this.expander.library(name, args, whole.span);
    const count = required.length + optional.length;
    const items = this.hold(
      call("%unpack", value, c.constant(required.length), c.constant(rest === undefined ? count : Infinity)),
      whole,
    );
    required.forEach((target, index) => this.bind(target, call("%element", items, c.constant(index))));
    optional.forEach(({ target, fallback }, index) => {
      this.bind(target, orElse(call("%element", items, c.constant(required.length + index)), this.fallback(fallback)));
    });
    if (rest) this.bind(rest, call("%elements-from", items, c.constant(count)));
  }

  private bindFields(parts: Form[], source: Code, { span }: Form): void {
    const { expander } = this;
    const entries = pairsOf(expander, parts, span);
    const or = entries.find(([target]) => target.value === keyword("or"))?.[1];
    if (or && headOf(or.value) !== "make-hash") expander.malformed("`:or` needs a map of defaults after it", or.span);
    const defaults = or ? pairsOf(expander, itemsOf(or)!.slice(1), span) : [];
    for (const [target, keyForm] of entries.filter(([, value]) => value !== or)) {
      const key = this.hold(expander.expand(keyForm, this.scope), keyForm);
      const given = defaults.find(([each]) => equal(unquoted(each), unquoted(keyForm)))?.[1];
      const fallback = given ? this.fallback(given) : expander.library("%missing-field", [key], span);
      this.bind(target, orElse(expander.library("%field", [source, key], span), fallback));
    }
  }
}

function unquoted(form: Form): unknown {
  const { value } = headOf(form.value) === "quote" ? itemsOf(form)![1] : form;
  return value instanceof Sym ? symbol(value.name) : value;
}

export function pairsOf(expander: SloshExpander, forms: Form[], span: Form["span"]): [Form, Form][] {
  if (forms.length % 2 === 1) expander.malformed("the last target here has no value", forms.at(-1)?.span ?? span);
  return forms.flatMap((form, index) => (index % 2 === 0 ? [[form, forms[index + 1]] as [Form, Form]] : []));
}
