// Code as data, and data as code.

import { Pair, type Sym } from "../../../../runtime/index.ts";
import { toData } from "../../../../runtime/languages/flesh/index.ts";
import { array, definition, lambda, read, spread, temporary } from "../../../ir/builders.ts";
import { ANY } from "../../../ir/types.ts";
import * as c from "../../lisp/codegen/expressions.ts";
import { specials } from "../../lisp/expansion/expander.ts";
import { headOf, itemsOf, type Form } from "../../lisp/syntax.ts";
import { Body, Local, type Code } from "../../lisp/codegen/scope.ts";
import { listFrom } from "../dialect.ts";
import { arrayOf, type FleshExpander, type FleshUse } from "../expander.ts";
import { callFunction } from "./functions.ts";
import { OuterLocal, type FleshScope } from "../scope.ts";

function quoted({ value }: Form): Code {
  return c.constant(toData(value));
}

/** The operand of a form that starts with one of `heads`. */
function operandOf({ expander }: FleshUse, form: Form, heads: string[]): Form | undefined {
  const head = headOf(form.value);
  if (!heads.includes(head!)) return undefined;
  const [, operand, another] = itemsOf(form)!;
  return operand && !another ? operand : expander.malformed(`\`${head}\` takes exactly one operand`, form.span);
}

/** Undefined if nothing inside is evaluated. */
function build(use: FleshUse, form: Form): Code | undefined {
  const { expander, scope } = use;
  if (!(form.value instanceof Pair)) return undefined;
  if (operandOf(use, form, ["splice"])) expander.malformed("a splice must stand inside a list", form.span);
  const unquoted = operandOf(use, form, ["unquote", "uq"]);
  if (unquoted) return expander.expand(unquoted, scope);
  const items = itemsOf(form)!;
  const parts = items.map((item): Code | undefined => {
    const spliced = operandOf(use, item, ["splice"]);
    const elements = spliced && expander.library("%spliced", [expander.expand(spliced, scope)], item.span);
    return elements ? (target) => spread(elements(target)) : build(use, item);
  });
  if (parts.every((part) => !part)) return undefined;
  const elements = arrayOf(parts.map((part, index) => part ?? quoted(items[index])));
  return (target) => listFrom(elements(target));
}

/** The getter and the setter of a local. They are plain closures, which the runtime can call. */
function accessorOf({ expander, scope, span }: FleshUse, name: Sym): Code {
  const given = temporary("value", ANY);
  const [get, set] = [
    expander.expand({ value: name, span }, scope),
    expander.write(name, () => read(given), scope, span),
  ];
  return (target) =>
    array([lambda(definition([], get(target))), lambda(definition([{ binding: given }], set(target)))]);
}

function expandEval(use: FleshUse): Code {
  const { expander, operands, scope, span } = use;
  expander.world.requireRunTime();
  const names = scope.visible();
  const locals = arrayOf(names.map(({ name }) => c.constant(name)));
  const compiled = expander.library("%compile", [locals, expander.expand(operands[0], scope)], span);
  return callFunction(compiled, [arrayOf(names.map((name) => accessorOf(use, name)))], span);
}

/** A function that runs code which was given to `eval`. It takes the accessors of the locals with these names. */
export function evaluatorOf(expander: FleshExpander, names: Sym[], form: Form): Code {
  const scope = expander.topScope().child(new Body(true));
  const { body } = scope;
  const accessors = new Local("%outer", body);
  names.forEach((name, index) => scope.declare(name, new OuterLocal(name.name, accessors, index)));
  const code = expander.expandTop(form, scope);
  return c.closure({
    name: "eval",
    parameters: [accessors],
    min: 1,
    max: 1,
    body,
    code,
    span: form.span,
    hidden: true,
  });
}

export const QUOTING_FORMS = specials<FleshExpander, FleshScope>("Code as data", {
  "quote x": { expand: ({ operands }) => quoted(operands[0]), aliases: ["q"], doc: "`x`, unevaluated." },
  "quasiquote x": {
    expand: (use) => build(use, use.operands[0]) ?? quoted(use.operands[0]),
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
