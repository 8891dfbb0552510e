// Functions, and the parameter lists that they share with macros and `let`.

import { listOf, Pair, symbol, type Sym } from "../../../../runtime/index.ts";
import { toData, written } from "../../../../runtime/languages/flesh/index.ts";
import { apply, literal, read, sharedPrimitive } from "../../../ir/builders.ts";
import type { Span } from "../../../source/source-file.ts";
import { PASSED_ON, withKind } from "../../lisp/codegen/dialect.ts";
import * as ex from "../../lisp/codegen/expressions.ts";
import { Body, Local, type Expr, type Lambda } from "../../lisp/codegen/scope.ts";
import { internalForm, specialForms } from "../../lisp/expansion/special-forms.ts";
import { LIBRARY, type Form } from "../../lisp/syntax.ts";
import { listFrom } from "../dialect.ts";
import type { FleshContext, FleshExpander } from "../expander.ts";
import type { FleshScope } from "../scope.ts";

interface ParameterList {
  required: Sym[];
  rest: Sym | undefined;
}

function parseParameters(expander: FleshExpander, list: Form): ParameterList {
  const items = expander.expectList(list, "the parameters");
  const names = items.map((item) => expander.expectSymbol(item, "a parameter"));
  const restAt = names.findIndex(({ name }) => name === "&rest");
  if (restAt < 0) return { required: names, rest: undefined };
  if (restAt !== names.length - 2 || names[restAt + 1].name === "&rest")
    expander.malformed("`&rest` must be followed by exactly one name", items[restAt].span);
  return { required: names.slice(0, restAt), rest: names[restAt + 1] };
}

/** Declares locals in a scope, and collects the steps that initialise them. */
class Binder {
  private readonly locals: Local[] = [];
  private readonly steps: Expr[] = [];

  constructor(
    private readonly expander: FleshExpander,
    private readonly scope: FleshScope,
  ) {}

  bind(name: Sym, value: Expr, span?: Span): void {
    this.initialise(this.scope.declare(name), value, span);
  }

  /** `list` must already have been checked to have a fitting length. */
  destructure({ required, rest }: ParameterList, list: Expr, span: Span): void {
    const saved = new Local("%parts", this.scope.body);
    const select = (builtin: string, index: number): Expr =>
      this.expander.callBuiltin(builtin, [ex.readLocal(saved, span), ex.constant(index)], span);
    this.initialise(saved, list);
    required.forEach((name, index) => this.bind(name, select("%at", index)));
    if (rest) this.bind(rest, select("%slice", required.length));
  }

  private initialise(local: Local, value: Expr, span?: Span): void {
    this.locals.push(local);
    this.steps.push(ex.initialiseLocal(local, value, span));
  }

  expandBody(forms: Form[]): Expr {
    return ex.scoped(this.locals, ex.sequence([...this.steps, this.expander.expandSequence(forms, this.scope)]));
  }
}

function expandLet({ expander, operands: [list, ...forms], scope: outer }: FleshContext): Expr {
  const scope = outer.child();
  const binder = new Binder(expander, scope);
  for (const binding of expander.expectList(list, "the bindings")) {
    const parts = expander.expectList(binding, "a binding");
    if (parts.length !== 2) expander.malformed("a binding is written (name value)", binding.span);
    const [target, value] = [parts[0], expander.expand(parts[1], scope)];
    if (target.value !== null && !(target.value instanceof Pair)) {
      binder.bind(expander.expectSymbol(target, "the name"), value, target.span);
      continue;
    }
    const pattern = parseParameters(expander, target);
    const shape = [pattern.required.length, pattern.rest !== undefined].map(ex.constant);
    binder.destructure(pattern, expander.callBuiltin("%fitting", [value, ...shape], binding.span), binding.span);
  }
  return binder.expandBody(forms);
}

/** A closure that shows its source when it is printed. `forms` are its parameter list and its body. */
function closureWithSource(lambda: Lambda, forms: Form[]): Expr {
  if (lambda.span.source === LIBRARY) return ex.closure(lambda);
  const text = (): string => written(toData(listOf([symbol("lambda"), ...forms.map(({ value }) => value)])));
  lambda.decorate = (plain, gen) => {
    const source = gen.hoist(lambda, `${lambda.name || "lambda"}-source`, () => literal(text()));
    const value = apply(sharedPrimitive("withText", "pure", PASSED_ON), [plain, source]);
    return lambda.isMacro ? withKind(value, "Macro") : value;
  };
  return ex.closure(lambda);
}

export function expandFunction({ expander, scope: outer, span }: FleshContext, forms: Form[]): Expr {
  const body = new Body();
  const scope = outer.child(body);
  const names = parseParameters(expander, forms[0]);
  const parameters = names.required.map((name) => scope.declare(name));
  const binder = new Binder(expander, scope);
  const rest = names.rest && new Local("%others", body);
  if (rest) binder.bind(names.rest!, (gen) => listFrom(read(gen.binding(rest))));
  const expr = binder.expandBody(forms.slice(1));
  return closureWithSource(ex.simpleLambda({ parameters, rest, body, expr, span }), forms);
}

/** A macro's function accepts any arguments, and counts and destructures the operands itself. */
export function expandMacroFunction({ expander, scope, span }: FleshContext, name: string, forms: Form[]): Expr {
  const body = new Body();
  const names = parseParameters(expander, forms[0]);
  const { length } = names.required;
  const binder = new Binder(expander, scope.child(body));
  const rest = new Local("%given", body);
  const arity = [name, length, names.rest ? Infinity : length].map(ex.constant);
  // The library's span makes a wrong count an error at the macro's call, and not at its definition.
  const operands = expander.callBuiltin("%operands", [ex.readLocal(rest, span), ...arity], LIBRARY.span(0));
  binder.destructure(names, operands, span);
  const expr = binder.expandBody(forms.slice(1));
  return closureWithSource(
    { name, parameters: [], rest, min: 0, max: Infinity, body, expr, span, isMacro: true },
    forms,
  );
}

/** Calls a value that is certain to be a function. */
export function callFunction(callee: Expr, args: Expr[], span: Span): Expr {
  return (gen) => ex.callIndirect(gen, callee(gen), [gen.at(span), ...ex.generateAll(args, gen)]);
}

export const FUNCTION_FORMS = specialForms<FleshContext>("Functions and locals", {
  "lambda parameters form...": {
    expand: (cx) => expandFunction(cx, cx.operands),
    doc: "A closure. The parameters may end in `&rest name`, which takes the remaining arguments as a list.",
    example: ["(echo ((lambda (a &rest more) (cons more a)) 1 2 3))", "(2 3 1)"],
  },
  "let bindings form...": {
    expand: expandLet,
    operands: "((name value)...) form...",
    doc: "Makes locals in order, and goes on as `do`. A parameter list in place of a name takes a list apart.",
    example: ["(let ((n 1) ((a b) (head (2 3)))) (echo n a b))", "12(3)"],
  },
  "%spread f array": internalForm(([callee, array], span) =>
    callFunction(callee, [(gen) => ex.spreadArguments(array(gen), gen.at(span))], span),
  ),
});
