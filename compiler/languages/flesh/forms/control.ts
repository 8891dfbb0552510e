// Sequences, conditions, loops and errors.

import { apply, block, breakTo, ifElse, labelled, literal, logical, read, temporary } from "../../../ir/builders.ts";
import { fold } from "../../../ir/chains.ts";
import type { Node } from "../../../ir/nodes.ts";
import { ANY, BOOLEAN } from "../../../ir/types.ts";
import * as c from "../../lisp/codegen/expressions.ts";
import { specials } from "../../lisp/expansion/expander.ts";
import type { Form } from "../../lisp/syntax.ts";
import { Local, type Code } from "../../lisp/codegen/scope.ts";
import { emptyList, library, truth } from "../dialect.ts";
import type { FleshExpander, FleshUse } from "../expander.ts";
import { callFunction } from "./functions.ts";
import { FleshScope } from "../scope.ts";

function expandIf({ expander, operands, scope, span }: FleshUse): Code {
  const [test, yes, no = emptyList] = expander.expandAll(operands, scope);
  return (target) => ifElse(truth(test(target), "if", target.at(span)), yes(target), no(target));
}

function expandLoop({ expander, scope: outer, span }: FleshUse, [test, ...forms]: Form[]): Code {
  const loop = { label: { name: "loop" }, broken: false };
  const scope = new FleshScope(outer, outer.body, loop);
  const [going, body] = [expander.expand(test, scope), expander.expandBody(forms, scope)];
  return (target) => {
    const condition = truth(going(target), "while", target.at(span));
    const whole = block([
      { kind: "loop", label: { name: "loop" }, test: condition, body: body(target), testFirst: true },
      emptyList(),
    ]);
    return loop.broken ? labelled(loop.label, whole) : whole;
  };
}

function expandBreak({ expander, operands, scope, span }: FleshUse): Code {
  const loop = scope.loop ?? expander.malformed("`break` is not inside a `while` or `loop` of its own function", span);
  const value = expander.expandBody(operands, scope);
  loop.broken = true;
  return (target) => breakTo(loop.label, value(target));
}

function expandCircuit({ expander, operands, scope }: FleshUse): Code {
  const codes = expander.expandAll(operands, scope);
  const succeeds = library("isSuccess", "pure", { returnType: BOOLEAN, functions: "inspected" });
  return (target) => {
    const [first = literal(true), ...others] = codes.map((code) => apply(succeeds, [code(target)]));
    return fold(first, others, (left, right) => logical("&&", left, right));
  };
}

/** Calls the second operand with what `describe` makes of whatever the first has thrown. */
function catching({ expander, operands, scope, span }: FleshUse, describe: (thrown: Node, at: Node) => Node): Code {
  const [form, handler] = expander.expandAll(operands, scope);
  const given = new Local("%caught", scope.body);
  const checked = expander.library("%function", [handler, c.constant("try")], span);
  return (target) => {
    const binding = temporary("error", ANY);
    const describing = c.initialiseLocal(given, () => describe(read(binding), target.at(span)));
    const recovery = c.scoped(
      [given],
      c.sequence([describing, callFunction(checked, [c.readLocal(given, span)], span)]),
    );
    return { kind: "try", body: form(target), handler: { binding, body: recovery(target) } };
  };
}

export const CONTROL_FORMS = specials<FleshExpander, FleshScope>("Control", {
  "do form...": {
    expand: ({ expander, operands, scope }) => expander.expandBody(operands, scope),
    doc: "Evaluates the forms in order, and gives the last value or `()`.",
  },
  "if test then else?": { expand: expandIf, doc: "`test` must give a bool. A missing `else` is `()`." },
  "while test form...": { expand: (use) => expandLoop(use, use.operands), doc: "Repeats while `test` is true." },
  "loop form...": {
    expand: (use) => expandLoop(use, [{ value: true, span: use.span }, ...use.operands]),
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
    expand: (use) => catching(use, (thrown, at) => apply(library("messageOf", "impure"), [thrown, at])),
    doc: "The value of `form`. On an error, it calls `handler` with the message.",
    example: ["(echo (try (div 1 0) (lambda (message) message)))", "div: division by zero"],
  },
  "%catch form handler": { expand: (use) => catching(use, (thrown) => thrown), internal: true, doc: "" },
  "%finally form cleanup": {
    expand({ expander, operands, scope }) {
      const [body, cleanup] = expander.expandAll(operands, scope);
      return c.withFinalizer(body, cleanup);
    },
    internal: true,
    doc: "",
  },
});
