// Sequences, conditionals, loops and local variables.

import { Pair, Sym } from "../../../../runtime/index.ts";
import { Keyword } from "../../../../runtime/languages/slosh/index.ts";
import { assign, block, breakTo, ifElse, labelled, literal, not } from "../../../ir/builders.ts";
import { ifChain } from "../../../ir/chains.ts";
import type { Node } from "../../../ir/nodes.ts";
import { BOOLEAN } from "../../../ir/types.ts";
import { PREDICATE, toBoolean } from "../../lisp/codegen/dialect.ts";
import * as ex from "../../lisp/codegen/expressions.ts";
import type { Usage } from "../../lisp/codegen/generator.ts";
import { Local, type Expr } from "../../lisp/codegen/scope.ts";
import { internalForm, specialForms } from "../../lisp/expansion/special-forms.ts";
import { headOf, itemsOf, LibrarySym, visitData, type Form } from "../../lisp/syntax.ts";
import { primitive } from "../dialect.ts";
import type { SloshContext, SloshExpander } from "../expander.ts";
import { Binder, isPattern, namesBoundBy, pairUp } from "./patterns.ts";

/** An `and` or `or` with more operands becomes a flat block, since nested conditionals would overflow the stack. */
const MAX_NESTED_OPERANDS = 32;

type LogicalOperator = "&&" | "||";

/** Tests that a value is neither nil nor `#f`. */
function truthy(value: Node): Node {
  return toBoolean(value, primitive("isTruthy", "pure", PREDICATE));
}

/** JavaScript's `&&` or `||`, with slosh's idea of truth. */
function shortCircuit(operator: LogicalOperator, left: Node, right: Node): Node {
  const choose = (test: Node, leftValue: Node): Node =>
    operator === "&&" ? ifElse(test, right, leftValue) : ifElse(test, leftValue, right);
  if (left.type !== BOOLEAN) return ex.withTemporary("tested", left, (tested) => choose(truthy(tested()), tested()));
  if (right.type !== BOOLEAN) return choose(left, literal(operator === "||"));
  return { kind: "logical", operator, left, right, type: BOOLEAN };
}

function expandIf({ expander, operands, scope }: SloshContext): Expr {
  const exprs = expander.expandAll(operands, scope);
  const results = exprs.filter((_, index) => index % 2 === 1 || index === exprs.length - 1);
  return ex.withTails(results, (gen) => {
    const nodes = exprs.map((expr) => expr(gen));
    const last = nodes.pop()!;
    const otherwise = nodes.length % 2 === 0 ? last : shortCircuit("&&", nodes.pop()!, last);
    const arms = nodes.flatMap((test, index): [Node, Node][] => (index % 2 ? [] : [[truthy(test), nodes[index + 1]]]));
    return ifChain(arms, otherwise);
  });
}

function expandLogical({ expander, operands, scope }: SloshContext, operator: LogicalOperator): Expr {
  const exprs = expander.expandAll(operands, scope);
  return ex.withTails(exprs.slice(-1), (gen) => {
    const nodes = exprs.map((expr) => expr(gen));
    if (nodes.length <= MAX_NESTED_OPERANDS)
      return nodes.reduceRight((right, left) => shortCircuit(operator, left, right));
    const label = { name: "decided" };
    const breakIfDecided = (tested: () => Node): Node =>
      ifElse(operator === "&&" ? not(truthy(tested())) : truthy(tested()), breakTo(label, tested()));
    const tests = nodes.slice(0, -1).map((node) => ex.withTemporary("tested", node, breakIfDecided));
    return labelled(label, block([...tests, nodes.at(-1)!]));
  });
}

/** The loop evaluates to the false value that ended it. */
function whileLoop(test: Expr, body: Expr): Expr {
  return (gen) => {
    const condition = test(gen);
    if (condition.type === BOOLEAN) return block([ex.loopWhile(condition, body(gen)), literal(false)]);
    return ex.withTemporary("tested", literal(false), (tested, binding) =>
      block([ex.loopWhile(truthy(assign(binding, condition)), body(gen)), tested()]),
    );
  };
}

function bindAll(expander: SloshExpander, binder: Binder, list: Form): void {
  const { scope } = binder;
  const forms = expander.expectList(list, "the bindings");
  if (forms[0]?.value instanceof Pair && !isPattern(forms[0]))
    expander.malformed("the bindings must be one flat list", forms[0].span, "write `(a 1, b 2)`");
  const pairs = pairUp(expander, forms);
  for (const name of pairs.flatMap(([target]) => namesBoundBy(expander, target)))
    if (!(binder.isInLoop && scope.locals.has(name))) scope.pending.push([name, new Local(name.name, scope.body)]);
  for (const [target, value] of pairs) binder.bind(target, expander.expand(value, scope), true);
}

/** Unless the `let` is a region, forms that are deferred inside it belong to the enclosing region. */
function expandLet(
  { expander, operands: [list, ...forms], scope: outer, span }: SloshContext,
  isRegion: boolean,
): Expr {
  const scope = isRegion ? outer.childRegion() : outer.child();
  const binder = new Binder(expander, scope);
  bindAll(expander, binder, list);
  const expr = ex.scoped(binder.locals, ex.sequence([...binder.steps, expander.expandSequence(forms, scope)]));
  return isRegion ? expander.withDeferred(scope, expr, span) : expr;
}

function expandLetWhile({
  expander,
  operands: [inits, steps, test, ...forms],
  scope: outer,
  span,
}: SloshContext): Expr {
  const scope = outer.childRegion();
  const binder = new Binder(expander, scope);
  bindAll(expander, binder, inits);
  const initialisers = binder.steps.splice(0);
  binder.isInLoop = true;
  bindAll(expander, binder, steps);
  const condition = ex.sequence([...binder.steps, expander.expand(test, scope)]);
  const loop = whileLoop(condition, expander.expandSequence(forms, scope));
  return expander.withDeferred(scope, ex.scoped(binder.locals, ex.sequence([...initialisers, loop])), span);
}

function expandSet({ expander, operands: [target, form], scope, span }: SloshContext): Expr {
  const value = expander.expand(form, scope);
  const parts = headOf(target.value) === "get" ? itemsOf(target) : undefined;
  if (parts?.length === 3)
    return expander.callBuiltin("%store!", [value, ...expander.expandAll(parts.slice(1), scope)], span);
  const name = target.value;
  if (!(name instanceof Sym)) return expander.malformed("`set!` assigns a name or a `get`", target.span);
  const local = expander.findLocal(name, scope);
  expander.indexer?.recordUse(local ?? expander.expectGlobal(name, target.span), name, target.span);
  if (local) return ex.writeLocal(local, value, span);
  const global = name instanceof LibrarySym ? expander.global(name.name) : expander.expectGlobal(name, target.span);
  return ex.writeGlobal(global, value, span);
}

/** Reading a file handle is async. A program that cannot have one omits that code from `iter` and `read`. */
function mayHaveHandles(usage: Usage | undefined): boolean {
  if (!usage) return true;
  const used = new Set(Array.from(usage.builtins, ({ name }) => name));
  // `sh` returns handles when it gets a keyword such as `:>`, which the program may quote or compute.
  let mayAskForPipe = ["->key", "read", "read-all"].some((name) => used.has(name));
  for (const datum of usage.data)
    visitData(datum, (value) => (mayAskForPipe ||= value instanceof Keyword && /[<>]$/.test(value.name)));
  return used.has("fopen") || (used.has("sh") && mayAskForPipe);
}

export const CONTROL_FORMS = specialForms<SloshContext>("Control", {
  "do form...": {
    expand: ({ expander, operands, scope }) => expander.expandSequence(operands, scope),
    doc: "Evaluates the forms in order, and gives the last value or nil.",
  },
  "if test result more...": {
    expand: expandIf,
    operands: "test result ... else?",
    doc: "The result of the first true test, or `else`; without one, the value of the last test.",
    example: ["(prn (if (= 1 2) :a (= 1 1) :b :c))", ":b"],
  },
  "and form form...": { expand: (cx) => expandLogical(cx, "&&"), doc: "The first false value, or else the last." },
  "or form form...": { expand: (cx) => expandLogical(cx, "||"), doc: "The first true value, or else the last." },
  "while test form...": {
    expand: ({ expander, operands: [test, ...forms], scope }) =>
      whileLoop(expander.expand(test, scope), expander.expandSequence(forms, scope)),
    doc: "Repeats while `test` is true, and gives the false value that ended it.",
  },
  "let bindings form...": {
    expand: (cx) => expandLet(cx, true),
    operands: "(target value ...) form...",
    doc: "Binds each name or pattern in order, and goes on as `do`.",
    example: ["(let ([a b] [1 2], {n :n} {:n 3}) (prn (+ a b n)))", "6"],
  },
  "%let bindings form...": { expand: (cx) => expandLet(cx, false), internal: true, doc: "" },
  "%with-handles form": internalForm(
    ([expr]) =>
      (gen) =>
        mayHaveHandles(gen.programUsage) ? expr(gen) : literal(null),
  ),
  "let-while inits steps test form...": {
    expand: expandLetWhile,
    doc: "Binds `inits` once. Then it repeats: binds `steps`, stops if `test` is false, and runs the forms.",
  },
  "set! place value": {
    expand: expandSet,
    doc: "Assigns a variable, or stores into `(get collection key)`. It gives the value.",
  },
});
