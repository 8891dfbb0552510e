// Nodes as JavaScript statements. Each is told where its value is going, so that an `if` or a loop is just that.

import type * as ES from "estree";
import { isNothing } from "../ir/builders.ts";
import type { Label, Node, NodeOf } from "../ir/nodes.ts";
import { neverCompletes, walk } from "../ir/walk.ts";
import { Context, inside, type Out } from "./context.ts";
import * as es from "./javascript/estree.ts";
import { emitFunction, emitValue } from "./expressions.ts";

export type Destination =
  { to: "return"; early?: boolean } | { to: "discard" } | { to: "assign"; target(out: Out): ES.Identifier };

export const RETURN: Destination = { to: "return" };
export const DISCARD: Destination = { to: "discard" };

/** A statement that `break` or `continue` can name. */
interface Target {
  destination: Destination;
  /** Its JavaScript label, once something has needed one. */
  name?: string;
  /** For a loop whose test comes after its body and needs statements: the body's label, which `continue` leaves. */
  body?: Label;
}

export class Emitter extends Context {
  readonly targets = new Map<Label, Target>();
  innermostLoop: Label | undefined;
  inGenerator = false;
  labels = 0;
}

export function emitTo(cx: Emitter, node: Node, destination: Destination, out: Out): void {
  switch (node.kind) {
    case "block":
      enterBlock(cx, node, out);
      node.body.forEach((step, index) => emitTo(cx, step, index === node.body.length - 1 ? destination : DISCARD, out));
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
      return void out.statements.push({ type: "ThrowStatement", argument: emitValue(cx, node.value, out) });
    case "try":
      return emitTry(cx, node, destination, out);
    case "define": {
      const id = cx.use(node.binding, out, node.span);
      out.statements.push({ type: "FunctionDeclaration", id, ...emitFunction(cx, node.definition, out) });
      return deliver(undefined, destination, out);
    }
    default:
      return deliver(isNothing(node) ? undefined : emitValue(cx, node, out), destination, out);
  }
}

/** A function that gives `undefined` needs no `return` at its end. */
function deliver(value: ES.Expression | undefined, destination: Destination, out: Out): void {
  if (destination.to === "assign") {
    out.statements.push(es.statement(es.assignment(destination.target(out), value ?? es.constant(undefined))));
  } else if (destination.to === "return" && (value || destination.early)) {
    out.statements.push(es.returnStatement(value));
  } else if (value && value.type !== "Identifier" && value.type !== "Literal") {
    out.statements.push(es.statement(value));
  }
}

/** A block's statements join those around it, so its variables do too. */
export function enterBlock(cx: Emitter, { declares }: NodeOf<"block">, out: Out): void {
  for (const binding of declares) cx.declare(binding, out);
  const undeclared = declares.filter(({ initializer, definition }) => !initializer && !definition);
  const ids = undeclared.map((binding) => cx.use(binding, out));
  if (ids.length > 0) out.statements.push(es.declaration("let", ids));
}

function emitReturn(cx: Emitter, value: Node, out: Out): void {
  emitTo(cx, value, { to: "return", early: true }, out);
}

function emitIf(cx: Emitter, node: NodeOf<"if">, destination: Destination, out: Out): void {
  const test = emitValue(cx, node.test, out);
  const [yes, no] = [inside(out), inside(out)];
  emitTo(cx, node.yes, destination, yes);
  emitTo(cx, node.no, destination, no);
  out.statements.push(es.ifStatement(test, yes.statements, no.statements));
}

function emitAssign(cx: Emitter, node: NodeOf<"assign">, out: Out): void {
  const { binding, value, span } = node;
  const target = (inner: Out): ES.Identifier => cx.use(binding, inner, span);
  if (binding.initializer === node) {
    const init = emitValue(cx, value, out);
    return void out.statements.push(es.declaration(binding.reassigned ? "let" : "const", [target(out)], init));
  }
  if (value.kind === "try" || value.kind === "labelled") return emitTo(cx, value, { to: "assign", target }, out);
  const right = emitValue(cx, value, out);
  const first = value.kind === "logical" ? value.left : value.kind === "operator" ? value.args[0] : undefined;
  const updates = first?.kind === "read" && first.binding === binding;
  const compound = right.type === "LogicalExpression" || (right.type === "BinaryExpression" && right.operator === "+");
  // The left side is still the variable itself only if nothing had to be saved.
  const direct = updates && compound && cx.isUseOf(binding, right.left);
  const operator = direct ? (`${right.operator}=` as ES.AssignmentOperator) : "=";
  out.statements.push(es.statement(es.assignment(target(out), direct ? right.right : right, operator)));
}

function labelOf(cx: Emitter, label: Label): ES.Identifier {
  return es.identifier((cx.targets.get(label)!.name ??= `${label.name}${++cx.labels}`));
}

function withLabel(cx: Emitter, label: Label, body: ES.Statement): ES.Statement {
  return cx.targets.get(label)!.name ? { type: "LabeledStatement", label: labelOf(cx, label), body } : body;
}

function emitLabelled(cx: Emitter, { label, body }: NodeOf<"labelled">, destination: Destination, out: Out): void {
  // With its value going to `return`, every way out of it is one.
  if (destination.to === "return") return (cx.targets.set(label, { destination }), emitTo(cx, body, destination, out));
  const inner = inside(out);
  cx.targets.set(label, { destination });
  emitTo(cx, body, destination, inner);
  out.statements.push(withLabel(cx, label, es.block(inner.statements)));
}

function emitJump(cx: Emitter, node: NodeOf<"break" | "continue">, out: Out): void {
  const { destination, body } = cx.targets.get(node.label)!;
  if (node.kind === "break") {
    if (destination.to === "return") return emitReturn(cx, node.value, out);
    emitTo(cx, node.value, destination, out);
    if (neverCompletes(node.value)) return;
  }
  const target = node.kind === "continue" && body ? body : node.label;
  const label = target === cx.innermostLoop ? null : labelOf(cx, target);
  out.statements.push({ type: node.kind === "break" || body ? "BreakStatement" : "ContinueStatement", label });
}

function emitLoop(cx: Emitter, node: NodeOf<"loop" | "each">, out: Out): void {
  const outer = cx.innermostLoop;
  const items = node.kind === "each" ? emitValue(cx, node.items, out) : undefined;
  cx.targets.set(node.label, { destination: DISCARD });
  cx.innermostLoop = node.label;
  const loop = node.kind === "each" ? emitEach(cx, node, items!, inside(out)) : emitWhile(cx, node, inside(out));
  cx.innermostLoop = outer;
  out.statements.push(withLabel(cx, node.label, loop));
}

function emitEach(cx: Emitter, node: NodeOf<"each">, right: ES.Expression, inner: Out): ES.Statement {
  // In `for (const x of f(x))`, JavaScript takes the second `x` for the first.
  walk(node.items, (part) => part.kind === "read" && cx.isDeclared(part.binding) && cx.use(part.binding, inner));
  cx.declare(node.binding, inner);
  const left = es.declaration(node.binding.reassigned ? "let" : "const", [cx.use(node.binding, inner, node.span)]);
  emitTo(cx, node.body, DISCARD, inner);
  return { type: "ForOfStatement", await: node.isAsync === true, left, right, body: es.block(inner.statements) };
}

function emitWhile(cx: Emitter, { label, test, body, testFirst }: NodeOf<"loop">, inner: Out): ES.Statement {
  const condition = emitValue(cx, test, inner);
  const testing = inner.statements.splice(0);
  if (testing.length === 0) {
    emitTo(cx, body, DISCARD, inner);
    return {
      type: testFirst ? "WhileStatement" : "DoWhileStatement",
      test: condition,
      body: es.block(inner.statements),
    };
  }
  testing.push(es.ifStatement(es.negation(condition), [{ type: "BreakStatement" }]));
  const bodyLabel = testFirst ? undefined : (cx.targets.get(label)!.body = { name: "pass" });
  emitTo(cx, bodyLabel ? { kind: "labelled", label: bodyLabel, body } : body, DISCARD, inner);
  const statements = testFirst ? [...testing, ...inner.statements] : [...inner.statements, ...testing];
  return { type: "WhileStatement", test: es.constant(true), body: es.block(statements) };
}

function emitTry(cx: Emitter, node: NodeOf<"try">, destination: Destination, out: Out): void {
  const part = (body: Node, to: Destination, inner: Out = inside(out)): ES.BlockStatement => {
    emitTo(cx, body, to, inner);
    return es.block(inner.statements);
  };
  const block = part(node.body, destination);
  let handler: ES.CatchClause | undefined;
  if (node.handler) {
    const inner = inside(out);
    cx.declare(node.handler.binding, inner);
    const param = cx.use(node.handler.binding, inner);
    handler = { type: "CatchClause", param, body: part(node.handler.body, destination, inner) };
  }
  out.statements.push({
    type: "TryStatement",
    block,
    handler,
    finalizer: node.finalizer && part(node.finalizer, DISCARD),
  });
}
