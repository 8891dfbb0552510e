// Emits nodes as JavaScript expressions. A node that needs statements appends them to the current block first.

import type * as ES from "estree";
import { RUNTIME } from "../ir/builders.ts";
import type { Binding, FunctionDefinition, Node, NodeOf, Primitive } from "../ir/nodes.ts";
import { unreachable } from "../ir/walk.ts";
import { DISCARD, nestedBlock, RETURN, type JsBlock } from "./context.ts";
import type { Emitter } from "./emitter.ts";
import * as es from "./javascript/estree.ts";
import { moveVariablesToHeap, MAX_STACK_VARIABLES } from "./javascript/large-frames.ts";
import type { Name } from "./javascript/names.ts";

type Operand = ES.Expression | ES.SpreadElement;

export function emitExpression(cx: Emitter, node: Node, out: JsBlock): ES.Expression {
  switch (node.kind) {
    case "literal":
      return cx.locate(es.constant(node.value), node.span);
    case "site":
      return es.constant(cx.site(node.span));
    case "read":
      return cx.use(node.binding, out, node.span);
    case "assign":
      cx.statement(node, DISCARD, out);
      return cx.use(node.binding, out);
    case "block": {
      if (node.body.length === 0) return es.constant(undefined);
      cx.declareAll(node.declares, out);
      for (const step of node.body.slice(0, -1)) cx.statement(step, DISCARD, out);
      return emitExpression(cx, node.body.at(-1)!, out);
    }
    case "if":
      return hasStatements(node) ? emitThroughVariable(cx, node, out) : emitConditional(cx, node, out);
    case "logical":
      return emitLogical(cx, node, out);
    case "function":
      return emitArrow(cx, node.definition, out);
    case "call": {
      if (node.generatorCallee && cx.inGenerator) return emitYieldedCall(cx, node, node.generatorCallee, out);
      const [callee, ...args] = emitOperands(cx, [node.callee, ...node.args], out);
      return es.awaitIf(node.isAsync, es.call(callee as ES.Expression, args));
    }
    case "primitive": {
      const callee = cx.runtime(node.primitive.module, node.primitive.name, out, node.span);
      if (node.primitive.isValue) return callee;
      return es.awaitIf(node.isAsync, es.call(callee, emitOperands(cx, node.args, out)));
    }
    case "operator": {
      const [left, right] = emitOperands(cx, node.args, out) as ES.Expression[];
      if (right) return { type: "BinaryExpression", operator: node.operator as ES.BinaryOperator, left, right };
      return es.unary(node.operator as ES.UnaryOperator, left);
    }
    case "template":
      return emitTemplate(emitOperands(cx, node.args, out) as ES.Expression[]);
    case "array":
      return { type: "ArrayExpression", elements: emitOperands(cx, node.args, out) };
    case "record":
      return es.object(
        emitOperands(cx, node.args, out).map((value, index) => [node.keys[index], value as ES.Expression]),
      );
    case "native":
      es.visitTree(node.tree, (inner) => inner.type === "Identifier" && cx.foreignNames.add(inner.name));
      return node.tree;
    case "labelled":
    case "try":
      return emitThroughVariable(cx, node, out);
    case "loop":
    case "each":
    case "break":
    case "continue":
    case "return":
    case "throw":
    case "define":
      cx.statement(node, DISCARD, out);
      return es.constant(undefined);
    case "generic":
    case "restoring":
    case "continuation":
    case "delimit":
    case "spread":
      throw new Error(`a ${node.kind} cannot be emitted here`);
    default:
      return unreachable(node);
  }
}

/** A recursive call inside a generator variant: see `passes/control/stack-safe-recursion.ts`. */
function emitYieldedCall(cx: Emitter, node: NodeOf<"call">, variant: Binding | Primitive, out: JsBlock): ES.Expression {
  const isIndirect = "module" in variant;
  const callee = isIndirect ? cx.runtime(variant.module, variant.name, out, node.span) : cx.use(variant, out);
  const args = emitOperands(cx, isIndirect ? [node.callee, ...node.args] : node.args, out);
  return { type: "YieldExpression", delegate: false, argument: es.call(callee, args) };
}

function newVariable(out: JsBlock, value?: ES.Expression): Name {
  const name = out.scope.declare("value", true);
  out.statements.push(es.declaration("let", [out.scope.use(name)], value));
  return name;
}

function emitThroughVariable(cx: Emitter, node: Node, out: JsBlock): ES.Expression {
  const target = newVariable(out);
  cx.statement(node, { to: "assign", target: (inner) => inner.scope.use(target) }, out);
  return out.scope.use(target);
}

/** Whether an arm plainly needs statements, so that a whole `if … else if` can share one variable. */
function hasStatements(node: Node): boolean {
  return node.kind === "if"
    ? hasStatements(node.yes) || hasStatements(node.no)
    : node.kind === "block" && node.body.length > 1;
}

/** If an operand needs statements, the earlier operands are saved in temporaries first, to keep evaluation order. */
function emitOperands(cx: Emitter, nodes: Node[], out: JsBlock): Operand[] {
  const operands: Operand[] = [];
  let saved = 0;
  for (const node of nodes) {
    const mark = out.statements.length;
    const value = emitExpression(cx, node.kind === "spread" ? node.value : node, out);
    if (out.statements.length > mark) {
      const later = out.statements.splice(mark);
      for (; saved < operands.length; saved++) {
        if (!isStable(nodes[saved])) operands[saved] = save(operands[saved], out);
      }
      for (const statement of later) out.statements.push(statement);
    }
    operands.push(node.kind === "spread" ? { type: "SpreadElement", argument: value } : value);
  }
  return operands;
}

/** Whether a node has the same value, and no effect, whenever it is evaluated. */
function isStable(node: Node): boolean {
  if (node.kind !== "read") return node.kind === "literal" || node.kind === "site" || node.kind === "function";
  return node.binding.definition !== undefined || (node.binding.initializer !== undefined && !node.binding.reassigned);
}

function save(operand: Operand, out: JsBlock): Operand {
  if (operand.type === "SpreadElement") return { ...operand, argument: save(operand.argument, out) as ES.Expression };
  const name = out.scope.declare("operand", true);
  out.statements.push(es.declaration("const", [out.scope.use(name)], operand));
  return out.scope.use(name);
}

function emitConditional(cx: Emitter, node: NodeOf<"if">, out: JsBlock): ES.Expression {
  const test = emitExpression(cx, node.test, out);
  const [yes, no] = [nestedBlock(out), nestedBlock(out)];
  const [consequent, alternate] = [emitExpression(cx, node.yes, yes), emitExpression(cx, node.no, no)];
  if (yes.statements.length + no.statements.length === 0) {
    return { type: "ConditionalExpression", test, consequent, alternate };
  }
  const target = newVariable(out);
  yes.statements.push(es.statement(es.assignment(yes.scope.use(target), consequent)));
  no.statements.push(es.statement(es.assignment(no.scope.use(target), alternate)));
  out.statements.push(es.ifStatement(test, yes.statements, no.statements));
  return out.scope.use(target);
}

function emitLogical(cx: Emitter, { operator, ...node }: NodeOf<"logical">, out: JsBlock): ES.Expression {
  const left = emitExpression(cx, node.left, out);
  const inner = nestedBlock(out);
  const right = emitExpression(cx, node.right, inner);
  if (inner.statements.length === 0) return { type: "LogicalExpression", operator, left, right };
  const target = newVariable(out, left);
  const leftValue = out.scope.use(target);
  const isNullish: ES.Expression = {
    type: "BinaryExpression",
    operator: "==",
    left: leftValue,
    right: es.constant(null),
  };
  inner.statements.push(es.statement(es.assignment(inner.scope.use(target), right)));
  const needsRight = operator === "&&" ? leftValue : operator === "||" ? es.negation(leftValue) : isNullish;
  out.statements.push(es.ifStatement(needsRight, inner.statements));
  return out.scope.use(target);
}

function emitTemplate(parts: ES.Expression[]): ES.Expression {
  const texts = [""];
  const expressions: ES.Expression[] = [];
  for (const part of parts) {
    if (part.type === "Literal" && typeof part.value === "string") {
      texts[texts.length - 1] += part.value;
    } else {
      expressions.push(part);
      texts.push("");
    }
  }
  return es.template(texts, expressions);
}

export function emitFunction(
  cx: Emitter,
  { parameters, rest, body, isAsync, isGenerator = false }: FunctionDefinition,
  out: JsBlock,
): { params: ES.Pattern[]; body: ES.BlockStatement; async: boolean; generator: boolean } {
  const inner = nestedBlock(out);
  const params = parameters.map(({ binding, fallback }): ES.Pattern => {
    cx.declare(binding, inner);
    const left = cx.use(binding, inner);
    return fallback ? { type: "AssignmentPattern", left, right: es.constant(fallback.value) } : left;
  });
  if (rest) {
    cx.declare(rest, inner);
    params.push({ type: "RestElement", argument: cx.use(rest, inner) });
  }
  const outer = cx.inGenerator;
  cx.inGenerator = isGenerator;
  const before = inner.scope.names.count;
  cx.statement(body, RETURN, inner);
  cx.inGenerator = outer;
  const block = es.block(inner.statements);
  if (inner.scope.names.count - before > MAX_STACK_VARIABLES)
    moveVariablesToHeap(block, () => cx.runtime(RUNTIME, "inHeap", inner));
  return { params, body: block, async: isAsync === true, generator: isGenerator };
}

function emitArrow(cx: Emitter, definition: FunctionDefinition, out: JsBlock): ES.Expression {
  const parts = emitFunction(cx, definition, out);
  // An arity check reads `arguments`, which an arrow function lacks.
  if (definition.arity) return { type: "FunctionExpression", ...parts };
  const [first] = parts.body.body;
  const concise = first?.type === "ReturnStatement" && parts.body.body.length === 1 ? first.argument : undefined;
  return { type: "ArrowFunctionExpression", ...parts, body: concise ?? parts.body, expression: Boolean(concise) };
}
