// Sequences, conditionals, loops and error handling.

import { apply, block, breakTo, ifElse, labelled, literal, logical, read, temporary } from "../../../ir/builders.ts";
import { fold } from "../../../ir/chains.ts";
import type { Node } from "../../../ir/nodes.ts";
import { ANY } from "../../../ir/types.ts";
import { PREDICATE, toBoolean } from "../../lisp/codegen/dialect.ts";
import * as ex from "../../lisp/codegen/expressions.ts";
import { Local, type Expr } from "../../lisp/codegen/scope.ts";
import { internalForm, specialForms } from "../../lisp/expansion/special-forms.ts";
import type { Form } from "../../lisp/syntax.ts";
import { emptyList, primitive } from "../dialect.ts";
import type { FleshContext } from "../expander.ts";
import { FleshScope } from "../scope.ts";
import { callFunction } from "./functions.ts";

/** A condition, which throws at run time unless it is a bool. */
function expectBool(value: Node, formName: string, at: Node): Node {
  return toBoolean(value, primitive("asBool", "impure", PREDICATE), literal(formName), at);
}

function expandIf({ expander, operands, scope, span }: FleshContext): Expr {
  const [test, yes, no = emptyList] = expander.expandAll(operands, scope);
  return (gen) => ifElse(expectBool(test(gen), "if", gen.at(span)), yes(gen), no(gen));
}

function expandLoop({ expander, scope: outer, span }: FleshContext, [test, ...forms]: Form[]): Expr {
  const loop = { label: { name: "loop" }, hasBreak: false };
  const scope = new FleshScope(outer, outer.body, loop);
  const [condition, body] = [expander.expand(test, scope), expander.expandSequence(forms, scope)];
  return (gen) => {
    const node = block([ex.loopWhile(expectBool(condition(gen), "while", gen.at(span)), body(gen)), emptyList()]);
    return loop.hasBreak ? labelled(loop.label, node) : node;
  };
}

function expandBreak({ expander, operands, scope, span }: FleshContext): Expr {
  const loop = scope.loop ?? expander.malformed("`break` is not inside a `while` or `loop` of its own function", span);
  const value = expander.expandSequence(operands, scope);
  loop.hasBreak = true;
  return (gen) => breakTo(loop.label, value(gen));
}

function expandCircuit({ expander, operands, scope }: FleshContext): Expr {
  const exprs = expander.expandAll(operands, scope);
  const isSuccess = primitive("isSuccess", "pure", PREDICATE);
  return (gen) => {
    const [first = literal(true), ...others] = exprs.map((expr) => apply(isSuccess, [expr(gen)]));
    return fold(first, others, (left, right) => logical("&&", left, right));
  };
}

/** If the first operand throws, this calls the second with the exception, after passing it through `convert`. */
function expandTry({ expander, operands, scope, span }: FleshContext, convert: (thrown: Node, at: Node) => Node): Expr {
  const [form, handler] = expander.expandAll(operands, scope);
  const caught = new Local("%caught", scope.body);
  const checked = expander.callBuiltin("%function", [handler, ex.constant("try")], span);
  return (gen) => {
    const binding = temporary("error", ANY);
    const initialise = ex.initialiseLocal(caught, () => convert(read(binding), gen.at(span)));
    const callHandler = callFunction(checked, [ex.readLocal(caught, span)], span);
    const recovery = ex.scoped([caught], ex.sequence([initialise, callHandler]));
    return { kind: "try", body: form(gen), handler: { binding, body: recovery(gen) } };
  };
}

export const CONTROL_FORMS = specialForms<FleshContext>("Control", {
  "do form...": {
    expand: ({ expander, operands, scope }) => expander.expandSequence(operands, scope),
    doc: "Evaluates the forms in order, and gives the last value or `()`.",
  },
  "if test then else?": { expand: expandIf, doc: "`test` must give a bool. A missing `else` is `()`." },
  "while test form...": { expand: (cx) => expandLoop(cx, cx.operands), doc: "Repeats while `test` is true." },
  "loop form...": {
    expand: (cx) => expandLoop(cx, [{ value: true, span: cx.span }, ...cx.operands]),
    doc: "Repeats until `break`.",
    example: ["(let ((n 1)) (echo (loop (set n (mul n 2)) (if (gt? n 50) (break n)))))", "64"],
  },
  "break value?": {
    expand: expandBreak,
    doc: "Leaves the innermost `while` or `loop` of the same function, which then gives `value`.",
  },
  "circuit form...": {
    expand: expandCircuit,
    doc: "Evaluates the forms in order, and gives `false` at the first that is `false` or a non-zero integer, such as a failed program's status. Otherwise it gives `true`.",
  },
  "try form handler": {
    expand: (cx) => expandTry(cx, (thrown, at) => apply(primitive("messageOf", "impure"), [thrown, at])),
    doc: "The value of `form`. On an error, it calls `handler` with the message.",
    example: ["(echo (try (div 1 0) (lambda (message) message)))", "div: division by zero"],
  },
  "%catch form handler": { expand: (cx) => expandTry(cx, (thrown) => thrown), internal: true, doc: "" },
  "%finally form cleanup": internalForm(([body, finalizer]) => ex.tryFinally(body, finalizer)),
});
