// Emits nodes as JavaScript statements. Each node is told the destination of its value, so an `if` or a loop needs no
// wrapper function.

import type * as ES from "estree";
import { isNothing } from "../ir/builders.ts";
import type { Label, Node, NodeOf } from "../ir/nodes.ts";
import { loopBindings, neverCompletes, walk } from "../ir/walk.ts";
import { DISCARD, nestedBlock, type Destination, type JsBlock } from "./context.ts";
import type { Emitter } from "./emitter.ts";
import { emitFunction, emitExpression } from "./expressions.ts";
import * as es from "./javascript/estree.ts";

export function emitStatement(cx: Emitter, node: Node, destination: Destination, out: JsBlock): void {
  switch (node.kind) {
    case "block":
      cx.declareAll(node.declares, out);
      node.body.forEach((step, index) =>
        emitStatement(cx, step, index === node.body.length - 1 ? destination : DISCARD, out),
      );
      if (node.body.length === 0) deliver(undefined, destination, out);
      return;
    case "if":
      return emitIf(cx, node, destination, out);
    case "assign":
      emitAssign(cx, node, out);
      return destination.to === "discard" ? undefined : deliver(cx.use(node.binding, out), destination, out);
    case "loop":
    case "each":
      emitLoop(cx, node, out);
      return deliver(undefined, destination, out);
    case "labelled":
      return emitLabelled(cx, node, destination, out);
    case "break":
    case "continue":
      return emitJump(cx, node, out);
    case "return":
      return emitReturn(cx, node.value, out);
    case "throw":
      return void out.statements.push({ type: "ThrowStatement", argument: emitExpression(cx, node.value, out) });
    case "try":
      return emitTry(cx, node, destination, out);
    case "define": {
      const id = cx.use(node.binding, out, node.span);
      out.statements.push({ type: "FunctionDeclaration", id, ...emitFunction(cx, node.definition, out) });
      return deliver(undefined, destination, out);
    }
    default:
      return deliver(isNothing(node) ? undefined : emitExpression(cx, node, out), destination, out);
  }
}

/** Sends a value to its destination. A function that returns `undefined` needs no `return` at its end. */
function deliver(value: ES.Expression | undefined, destination: Destination, out: JsBlock): void {
  if (destination.to === "assign") {
    out.statements.push(es.statement(es.assignment(destination.target(out), value ?? es.constant(undefined))));
  } else if (destination.to === "return" && (value || destination.early)) {
    out.statements.push(es.returnStatement(value));
  } else if (value && value.type !== "Identifier" && value.type !== "Literal") {
    out.statements.push(es.statement(value));
  }
}

function emitReturn(cx: Emitter, value: Node, out: JsBlock): void {
  emitStatement(cx, value, { to: "return", early: true }, out);
}

function emitIf(cx: Emitter, node: NodeOf<"if">, destination: Destination, out: JsBlock): void {
  const test = emitExpression(cx, node.test, out);
  const [yes, no] = [nestedBlock(out), nestedBlock(out)];
  emitStatement(cx, node.yes, destination, yes);
  emitStatement(cx, node.no, destination, no);
  out.statements.push(es.ifStatement(test, yes.statements, no.statements));
}

function emitAssign(cx: Emitter, node: NodeOf<"assign">, out: JsBlock): void {
  const { binding, value, span } = node;
  const target = (inner: JsBlock): ES.Identifier => cx.use(binding, inner, span);
  if (binding.initializer === node) {
    const init = emitExpression(cx, value, out);
    return void out.statements.push(es.declaration(binding.reassigned ? "let" : "const", [target(out)], init));
  }
  if (value.kind === "try" || value.kind === "labelled") return emitStatement(cx, value, { to: "assign", target }, out);
  const right = emitExpression(cx, value, out);
  const first = value.kind === "logical" ? value.left : value.kind === "operator" ? value.args[0] : undefined;
  const updatesItself = first?.kind === "read" && first.binding === binding;
  const hasCompoundForm =
    right.type === "LogicalExpression" || (right.type === "BinaryExpression" && right.operator === "+");
  // `x = x + y` becomes `x += y`, unless `x` had to be saved in a temporary before `y` was evaluated.
  const isCompound = updatesItself && hasCompoundForm && cx.isUseOf(binding, right.left);
  const operator = isCompound ? (`${right.operator}=` as ES.AssignmentOperator) : "=";
  out.statements.push(es.statement(es.assignment(target(out), isCompound ? right.right : right, operator)));
}

function labelOf(cx: Emitter, label: Label): ES.Identifier {
  return es.identifier((cx.jumpTargets.get(label)!.name ??= `${label.name}${++cx.labelCount}`));
}

function withLabel(cx: Emitter, label: Label, body: ES.Statement): ES.Statement {
  return cx.jumpTargets.get(label)!.name ? { type: "LabeledStatement", label: labelOf(cx, label), body } : body;
}

function emitLabelled(cx: Emitter, { label, body }: NodeOf<"labelled">, destination: Destination, out: JsBlock): void {
  // If the value is returned, every `break` becomes a `return`, and no label is needed.
  if (destination.to === "return")
    return (cx.jumpTargets.set(label, { destination }), emitStatement(cx, body, destination, out));
  const inner = nestedBlock(out);
  cx.jumpTargets.set(label, { destination });
  emitStatement(cx, body, destination, inner);
  out.statements.push(withLabel(cx, label, es.block(inner.statements)));
}

function emitJump(cx: Emitter, node: NodeOf<"break" | "continue">, out: JsBlock): void {
  const { destination, body } = cx.jumpTargets.get(node.label)!;
  if (node.kind === "break") {
    if (destination.to === "return") return emitReturn(cx, node.value, out);
    emitStatement(cx, node.value, destination, out);
    if (neverCompletes(node.value)) return;
  }
  const target = node.kind === "continue" && body ? body : node.label;
  const label = target === cx.innermostLoop ? null : labelOf(cx, target);
  out.statements.push({ type: node.kind === "break" || body ? "BreakStatement" : "ContinueStatement", label });
}

function emitLoop(cx: Emitter, node: NodeOf<"loop" | "each">, out: JsBlock): void {
  const outer = cx.innermostLoop;
  const items = node.kind === "each" ? emitExpression(cx, node.items, out) : undefined;
  cx.jumpTargets.set(node.label, { destination: DISCARD });
  cx.innermostLoop = node.label;
  const loop =
    node.kind === "each" ? emitEach(cx, node, items!, nestedBlock(out)) : emitWhile(cx, node, nestedBlock(out));
  cx.innermostLoop = outer;
  out.statements.push(withLabel(cx, node.label, loop));
}

function emitEach(cx: Emitter, node: NodeOf<"each">, right: ES.Expression, inner: JsBlock): ES.Statement {
  // In `for (const x of f(x))` the loop variable would shadow the outer `x`, so count that as used inside the loop.
  walk(node.items, (part) => part.kind === "read" && cx.isDeclared(part.binding) && cx.use(part.binding, inner));
  for (const binding of loopBindings(node)) cx.declare(binding, inner);
  if (node.counter) return emitCounting(cx, node, (right as ES.ArrayExpression).elements as ES.Expression[], inner);
  const elements = loopBindings(node).map((binding) => cx.use(binding, inner, node.span));
  const left = es.declaration(loopBindings(node).some(({ reassigned }) => reassigned) ? "let" : "const", [elements[0]]);
  if (node.key) left.declarations[0].id = { type: "ArrayPattern", elements };
  emitStatement(cx, node.body, DISCARD, inner);
  return { type: "ForOfStatement", await: node.isAsync === true, left, right, body: es.block(inner.statements) };
}

function emitCounting(
  cx: Emitter,
  node: NodeOf<"each">,
  [first, limit]: ES.Expression[],
  inner: JsBlock,
): ES.Statement {
  const { binding, counter, span } = node;
  const declare = (name: string): (() => ES.Identifier) => {
    const declared = inner.scope.declare(name, true);
    return () => inner.scope.use(declared);
  };
  const variable = (): ES.Identifier => cx.use(binding, inner, span);
  // Assigning to the loop's variable must not change the count.
  const count = binding.reassigned ? declare("count") : variable;
  if (binding.reassigned) inner.statements.push(es.declaration("let", [variable()], count()));
  const init = es.declaration("let", [count()], first);
  const end = limit.type === "Literal" ? undefined : declare("end");
  if (end) init.declarations.push({ type: "VariableDeclarator", id: end(), init: limit });
  const test: ES.Expression = {
    type: "BinaryExpression",
    operator: counter!.test,
    left: count(),
    right: end?.() ?? limit,
  };
  const { step } = counter!;
  const update: ES.Expression = step
    ? es.assignment(count(), es.call(cx.runtime(step.module, step.name, inner), [count()]))
    : { type: "UpdateExpression", operator: "++", prefix: false, argument: count() };
  emitStatement(cx, node.body, DISCARD, inner);
  return { type: "ForStatement", init, test, update, body: es.block(inner.statements) };
}

function emitWhile(cx: Emitter, { label, test, body, testFirst }: NodeOf<"loop">, inner: JsBlock): ES.Statement {
  const condition = emitExpression(cx, test, inner);
  const testStatements = inner.statements.splice(0);
  if (testStatements.length === 0) {
    emitStatement(cx, body, DISCARD, inner);
    const type = testFirst ? "WhileStatement" : "DoWhileStatement";
    return { type, test: condition, body: es.block(inner.statements) };
  }
  testStatements.push(es.ifStatement(es.negation(condition), [{ type: "BreakStatement" }]));
  const bodyLabel = testFirst ? undefined : (cx.jumpTargets.get(label)!.body = { name: "pass" });
  emitStatement(cx, bodyLabel ? { kind: "labelled", label: bodyLabel, body } : body, DISCARD, inner);
  const statements = testFirst ? [...testStatements, ...inner.statements] : [...inner.statements, ...testStatements];
  return { type: "WhileStatement", test: es.constant(true), body: es.block(statements) };
}

function emitTry(cx: Emitter, node: NodeOf<"try">, destination: Destination, out: JsBlock): void {
  const emitPart = (body: Node, to: Destination, inner: JsBlock = nestedBlock(out)): ES.BlockStatement => {
    emitStatement(cx, body, to, inner);
    return es.block(inner.statements);
  };
  const block = emitPart(node.body, destination);
  let handler: ES.CatchClause | undefined;
  if (node.handler) {
    const inner = nestedBlock(out);
    cx.declare(node.handler.binding, inner);
    const param = cx.use(node.handler.binding, inner);
    handler = { type: "CatchClause", param, body: emitPart(node.handler.body, destination, inner) };
  }
  const finalizer = node.finalizer && emitPart(node.finalizer, DISCARD);
  out.statements.push({ type: "TryStatement", block, handler, finalizer });
}
