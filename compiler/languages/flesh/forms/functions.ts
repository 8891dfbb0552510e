// Functions, and the parameter lists that they share with macros and `let`.

import { listOf, Pair, symbol, type Sym } from "../../../../runtime/index.ts";
import { toData, written } from "../../../../runtime/languages/flesh/index.ts";
import { apply, literal, read, sharedPrimitive } from "../../../ir/builders.ts";
import type { Span } from "../../../source/source-file.ts";
import * as c from "../../lisp/codegen/expressions.ts";
import { specials } from "../../lisp/expansion/expander.ts";
import { LIBRARY, type Form } from "../../lisp/syntax.ts";
import { Body, Local, type Code, type Lambda } from "../../lisp/codegen/scope.ts";
import { library, listFrom, PASSED_ON } from "../dialect.ts";
import type { FleshExpander, FleshUse } from "../expander.ts";
import type { FleshScope } from "../scope.ts";

interface Parameters {
  required: Sym[];
  rest: Sym | undefined;
}

function parametersIn(expander: FleshExpander, list: Form): Parameters {
  const items = expander.listIn(list, "the parameters");
  const names = items.map((item) => expander.symbolIn(item, "a parameter"));
  const restAt = names.findIndex(({ name }) => name === "&rest");
  if (restAt < 0) return { required: names, rest: undefined };
  if (restAt !== names.length - 2 || names[restAt + 1].name === "&rest")
    expander.malformed("`&rest` must be followed by exactly one name", items[restAt].span);
  return { required: names.slice(0, restAt), rest: names[restAt + 1] };
}

/** The locals of a scope, and the code that gives them their values in turn. */
class Binder {
  private readonly locals: Local[] = [];
  private readonly steps: Code[] = [];

  constructor(
    private readonly expander: FleshExpander,
    private readonly scope: FleshScope,
  ) {}

  bind(name: Sym, value: Code, span?: Span): void {
    this.hold(this.scope.declare(name), value, span);
  }

  /** `list` is known to fit. */
  takeApart({ required, rest }: Parameters, list: Code, span: Span): void {
    const whole = new Local("%parts", this.scope.body);
    const part = (how: string, index: number): Code =>
      this.expander.library(how, [c.readLocal(whole, span), c.constant(index)], span);
    this.hold(whole, list);
    required.forEach((name, index) => this.bind(name, part("%at", index)));
    if (rest) this.bind(rest, part("%slice", required.length));
  }

  private hold(local: Local, value: Code, span?: Span): void {
    this.locals.push(local);
    this.steps.push(c.initialiseLocal(local, value, span));
  }

  around(forms: Form[]): Code {
    return c.scoped(this.locals, c.sequence([...this.steps, this.expander.expandBody(forms, this.scope)]));
  }
}

function expandLet({ expander, operands: [list, ...forms], scope: outer }: FleshUse): Code {
  const scope = outer.child();
  const binder = new Binder(expander, scope);
  for (const binding of expander.listIn(list, "the bindings")) {
    const parts = expander.listIn(binding, "a binding");
    if (parts.length !== 2) expander.malformed("a binding is written (name value)", binding.span);
    const [target, value] = [parts[0], expander.expand(parts[1], scope)];
    if (target.value !== null && !(target.value instanceof Pair)) {
      binder.bind(expander.symbolIn(target, "the name"), value, target.span);
      continue;
    }
    const pattern = parametersIn(expander, target);
    const shape = [pattern.required.length, pattern.rest !== undefined].map(c.constant);
    binder.takeApart(pattern, expander.library("%fitting", [value, ...shape], binding.span), binding.span);
  }
  return binder.around(forms);
}

/** Makes a function show its source when it is printed. */
function withSource(lambda: Lambda, list: Form, forms: Form[]): Code {
  if (lambda.span.source === LIBRARY) return c.closure(lambda);
  const text = (): string =>
    written(toData(listOf([symbol("lambda"), list.value, ...forms.map(({ value }) => value)])));
  lambda.decorate = (value, target) => {
    const source = target.helper(lambda, `${lambda.name || "lambda"}-source`, () => literal(text()));
    const shown = apply(library("writtenAs", "pure", PASSED_ON), [value, source]);
    return lambda.isMacro ? apply(sharedPrimitive("ofKind", "pure", PASSED_ON), [shown, literal("Macro")]) : shown;
  };
  return c.closure(lambda);
}

export function functionOf({ expander, scope: outer, span }: FleshUse, [list, ...forms]: Form[]): Code {
  const scope = outer.child(new Body(true));
  const { body } = scope;
  const names = parametersIn(expander, list);
  const parameters = names.required.map((name) => scope.declare(name));
  const binder = new Binder(expander, scope);
  const rest = names.rest && new Local("%others", body);
  if (rest) binder.bind(names.rest!, (target) => listFrom(read(target.binding(rest))));
  const arity = { min: parameters.length, max: rest ? Infinity : parameters.length };
  return withSource({ name: "", parameters, rest, ...arity, body, code: binder.around(forms), span }, list, forms);
}

export function macroOf({ expander, scope: outer, span }: FleshUse, name: string, [list, ...forms]: Form[]): Code {
  const scope = outer.child(new Body(true));
  const { body } = scope;
  const names = parametersIn(expander, list);
  const { length } = names.required;
  const binder = new Binder(expander, scope);
  const rest = new Local("%given", body);
  const wanted = [name, length, names.rest ? Infinity : length].map(c.constant);
  // As the library's code, it puts a mistake at the macro's use.
  binder.takeApart(names, expander.library("%operands", [c.readLocal(rest, span), ...wanted], LIBRARY.span(0)), span);
  const code = binder.around(forms);
  return withSource(
    { name, parameters: [], rest, min: 0, max: Infinity, body, code, span, isMacro: true },
    list,
    forms,
  );
}

/** Calls what is known to be a function. */
export function callFunction(callee: Code, args: Code[], span: Span): Code {
  return (target) => c.callValue(target, callee(target), [target.at(span), ...args.map((arg) => arg(target))]);
}

export const FUNCTION_FORMS = specials<FleshExpander, FleshScope>("Functions and locals", {
  "lambda parameters form...": {
    expand: (use) => functionOf(use, use.operands),
    doc: "A closure. The parameters may end in `&rest name`, which takes the remaining arguments as a list.",
    example: ["(echo ((lambda (a &rest more) (cons more a)) 1 2 3))", "(2 3 1)"],
  },
  "let bindings form...": {
    expand: expandLet,
    operands: "((name value)...) form...",
    doc: "Makes locals in order, and goes on as `do`. A parameter list in place of a name takes a list apart.",
    example: ["(let ((n 1) ((a b) (head (2 3)))) (echo n a b))", "12(3)"],
  },
  "%spread f array": {
    expand({ expander, operands, scope, span }) {
      const [callee, items] = expander.expandAll(operands, scope);
      return callFunction(callee, [(target) => c.spreading(items(target), target.at(span))], span);
    },
    internal: true,
    doc: "",
  },
});
