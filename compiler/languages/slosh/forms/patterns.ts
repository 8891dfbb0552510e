// Parameter lists, and destructuring with `[…]` and `{…}` patterns.

import { Sym, symbol } from "../../../../runtime/index.ts";
import { equal, keyword } from "../../../../runtime/languages/slosh/index.ts";
import { ifElse, nothing, operate } from "../../../ir/builders.ts";
import * as ex from "../../lisp/codegen/expressions.ts";
import { Local, type Expr } from "../../lisp/codegen/scope.ts";
import { headOf, itemsOf, nameOf, type Form } from "../../lisp/syntax.ts";
import type { SloshExpander } from "../expander.ts";
import type { SloshScope } from "../scope.ts";

/** Each target is a name or a pattern. */
interface ParameterList {
  required: Form[];
  optional: { target: Form; fallback?: Form }[];
  /** Null for a final `&` without a name. */
  rest?: Form | null;
}

export function parseParameters(expander: SloshExpander, forms: Form[]): ParameterList {
  const list: ParameterList = { required: [], optional: [] };
  let isOptional = false;
  for (let index = 0; index < forms.length; index++) {
    const target = forms[index];
    if (nameOf(target.value) === "&") {
      if (index < forms.length - 2) expander.malformed("only one name can follow `&`", forms[index + 2].span);
      return { ...list, rest: forms[index + 1] ?? null };
    }
    if (nameOf(target.value) === "%") isOptional = true;
    else if (!isOptional) list.required.push(target);
    else if (forms[index + 1]?.value !== keyword("=")) list.optional.push({ target });
    else {
      const fallback = forms[(index += 2)] ?? expander.malformed("`:=` needs a default after it", target.span);
      list.optional.push({ target, fallback });
    }
  }
  return list;
}

export function targetsOf({ required, optional, rest }: ParameterList): Form[] {
  return [...required, ...optional.map(({ target }) => target), ...(rest ? [rest] : [])];
}

export function isPattern({ value }: Form): boolean {
  return headOf(value) === "vec" || headOf(value) === "make-hash";
}

/** The names that a target binds, in order. */
export function namesBoundBy(expander: SloshExpander, target: Form): Sym[] {
  if (target.value instanceof Sym) return [target.value];
  const [, ...parts] = itemsOf(target) ?? [];
  const isVector = headOf(target.value) === "vec";
  const targets = isVector ? targetsOf(parseParameters(expander, parts)) : parts.filter((_, index) => index % 2 === 0);
  return targets.flatMap((inner) => namesBoundBy(expander, inner));
}

/** Evaluates `fallback` if `value` is missing, which the runtime represents as `undefined`. */
export function withDefault(value: Expr, fallback: Expr): Expr {
  return (gen) =>
    ex.withTemporary("given", value(gen), (given) =>
      ifElse(operate("===", given(), nothing()), fallback(gen), given()),
    );
}

/** Declares the variables of targets in a scope, and collects the steps that initialise them. */
export class Binder {
  readonly locals: Local[] = [];
  readonly steps: Expr[] = [];
  /** The steps run on every iteration, so they assign, and a name that is already bound keeps its variable. */
  isInLoop = false;

  constructor(
    private readonly expander: SloshExpander,
    readonly scope: SloshScope,
  ) {}

  /** Names inside a pattern never get `warnIfUnused`, since they may only be placeholders. */
  bind(target: Form, value: Expr, warnIfUnused: boolean = false): void {
    if (target.value instanceof Sym) return this.bindName(target.value, value, target, warnIfUnused);
    const kind = headOf(target.value);
    const [, ...parts] = itemsOf(target) ?? [];
    if (kind === "vec") this.bindElements(parseParameters(this.expander, parts), value, target);
    else if (kind === "make-hash") this.bindFields(parts, this.saveToTemporary(value, target), target);
    else this.expander.malformed("only a name, `[…]` or `{…}` can be bound", target.span);
  }

  expandDefault(form: Form | undefined): Expr {
    return form ? this.expander.expand(form, this.scope) : ex.constant(null);
  }

  private bindName(name: Sym, value: Expr, { span }: Form, warnIfUnused: boolean): void {
    const { scope, isInLoop } = this;
    const index = scope.pending.findIndex(([each]) => each === name);
    const existing = isInLoop ? scope.locals.get(name) : undefined;
    const local = existing ?? scope.declare(name, index < 0 ? undefined : scope.pending.splice(index, 1)[0][1], span);
    if (!existing) this.locals.push(local);
    this.steps.push(
      isInLoop ? ex.writeLocal(local, value, span) : ex.initialiseLocal(local, value, warnIfUnused ? span : undefined),
    );
  }

  private saveToTemporary(value: Expr, { span }: Form): Expr {
    const local = new Local("%whole", this.scope.body);
    this.locals.push(local);
    this.steps.push(ex.writeLocal(local, value, span));
    return ex.readLocal(local, span);
  }

  private bindElements({ required, optional, rest }: ParameterList, value: Expr, pattern: Form): void {
    const call = (name: string, sequence: Expr, ...numbers: number[]): Expr =>
      this.expander.callBuiltin(name, [sequence, ...numbers.map(ex.constant)], pattern.span);
    const [min, count] = [required.length, required.length + optional.length];
    const items = this.saveToTemporary(call("%unpack", value, min, rest === undefined ? count : Infinity), pattern);
    required.forEach((target, index) => this.bind(target, call("%element", items, index)));
    optional.forEach(({ target, fallback }, index) => {
      this.bind(target, withDefault(call("%element", items, min + index), this.expandDefault(fallback)));
    });
    if (rest) this.bind(rest, call("%elements-from", items, count));
  }

  private bindFields(parts: Form[], source: Expr, { span }: Form): void {
    const { expander } = this;
    const entries = pairUp(expander, parts);
    const or = entries.find(([target]) => target.value === keyword("or"))?.[1];
    if (or && headOf(or.value) !== "make-hash") expander.malformed("`:or` needs a map of defaults after it", or.span);
    const defaults = or ? pairUp(expander, itemsOf(or)!.slice(1)) : [];
    for (const [target, keyForm] of entries.filter(([, value]) => value !== or)) {
      const key = this.saveToTemporary(expander.expand(keyForm, this.scope), keyForm);
      const defaultForm = defaults.find(([each]) => equal(unquote(each), unquote(keyForm)))?.[1];
      const fallback = defaultForm
        ? this.expandDefault(defaultForm)
        : expander.callBuiltin("%missing-field", [key], span);
      this.bind(target, withDefault(expander.callBuiltin("%field", [source, key], span), fallback));
    }
  }
}

function unquote(form: Form): unknown {
  const { value } = headOf(form.value) === "quote" ? itemsOf(form)![1] : form;
  return value instanceof Sym ? symbol(value.name) : value;
}

/** Groups alternating targets and values. */
export function pairUp(expander: SloshExpander, forms: Form[]): [Form, Form][] {
  if (forms.length % 2 === 1) expander.malformed("the last target here has no value", forms.at(-1)!.span);
  return forms.flatMap((form, index) => (index % 2 === 0 ? [[form, forms[index + 1]] as [Form, Form]] : []));
}
