// Nodes whose value is wanted as a JavaScript expression. One that needs statements adds them to its block first.

import type * as ES from "estree";
import { RUNTIME } from "../ir/builders.ts";
import type { FunctionDefinition, Node, NodeOf } from "../ir/nodes.ts";
import { unreachable } from "../ir/walk.ts";
import { inside, type Out } from "./context.ts";
import * as es from "./javascript/estree.ts";
import { keepOffStack, MAX_ON_STACK } from "./javascript/large-frames.ts";
import type { Name } from "./javascript/names.ts";
import { DISCARD, emitTo, enterBlock, RETURN, type Emitter } from "./statements.ts";

type Operand = ES.Expression | ES.SpreadElement;

export function emitValue(cx: Emitter, node: Node, out: Out): ES.Expression {
  switch (node.kind) {
    case "literal":
      return cx.locate(es.constant(node.value), node.span);
    case "site":
      return es.constant(cx.site(node.span));
    case "read":
      return cx.use(node.binding, out, node.span);
    case "assign":
      emitTo(cx, node, DISCARD, out);
      return cx.use(node.binding, out);
    case "block": {
      if (node.body.length === 0) return es.constant(undefined);
      enterBlock(cx, node, out);
      for (const step of node.body.slice(0, -1)) emitTo(cx, step, DISCARD, out);
      return emitValue(cx, node.body.at(-1)!, out);
    }
    case "if":
      return emitConditional(cx, node, out);
    case "logical":
      return emitLogical(cx, node, out);
    case "function":
      return emitArrow(cx, node.definition, out);
    case "call": {
      if (node.twin && cx.inGenerator) {
        const { twin } = node;
        const argument =
          "module" in twin
            ? es.call(
                cx.runtime(twin.module, twin.name, out, node.span),
                emitOperands(cx, [node.callee, ...node.args], out),
              )
            : es.call(cx.use(twin, out), emitOperands(cx, node.args, out));
        return { type: "YieldExpression", delegate: false, argument };
      }
      const [callee, ...args] = emitOperands(cx, [node.callee, ...node.args], out);
      return es.awaitIf(node.isAsync, es.call(callee as ES.Expression, args));
    }
    case "primitive": {
      const callee = cx.runtime(node.primitive.module, node.primitive.name, out, node.span);
      return node.primitive.isValue
        ? callee
        : es.awaitIf(node.isAsync, es.call(callee, emitOperands(cx, node.args, out)));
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
    case "try": {
      const target = newVariable(out);
      emitTo(cx, node, { to: "assign", target: (inner) => inner.scope.use(target) }, out);
      return out.scope.use(target);
    }
    case "loop":
    case "each":
    case "break":
    case "continue":
    case "return":
    case "throw":
    case "define":
      emitTo(cx, node, DISCARD, out);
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

function newVariable(out: Out, value?: ES.Expression): Name {
  const name = out.scope.declare("value", true);
  out.statements.push(es.declaration("let", [out.scope.use(name)], value));
  return name;
}

/** When an operand needs statements, those before it are saved first, so that effects stay in order. */
function emitOperands(cx: Emitter, nodes: Node[], out: Out): Operand[] {
  const operands: Operand[] = [];
  let saved = 0;
  for (const node of nodes) {
    const mark = out.statements.length;
    const value = emitValue(cx, node.kind === "spread" ? node.value : node, out);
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

function isStable(node: Node): boolean {
  if (node.kind !== "read") return node.kind === "literal" || node.kind === "site" || node.kind === "function";
  return node.binding.definition !== undefined || (node.binding.initializer !== undefined && !node.binding.reassigned);
}

function save(operand: Operand, out: Out): Operand {
  if (operand.type === "SpreadElement") return { ...operand, argument: save(operand.argument, out) as ES.Expression };
  const name = out.scope.declare("operand", true);
  out.statements.push(es.declaration("const", [out.scope.use(name)], operand));
  return out.scope.use(name);
}

function emitConditional(cx: Emitter, node: NodeOf<"if">, out: Out): ES.Expression {
  const test = emitValue(cx, node.test, out);
  const [yes, no] = [inside(out), inside(out)];
  const [consequent, alternate] = [emitValue(cx, node.yes, yes), emitValue(cx, node.no, no)];
  if (yes.statements.length + no.statements.length === 0) {
    return { type: "ConditionalExpression", test, consequent, alternate };
  }
  const target = newVariable(out);
  yes.statements.push(es.statement(es.assignment(yes.scope.use(target), consequent)));
  no.statements.push(es.statement(es.assignment(no.scope.use(target), alternate)));
  out.statements.push(es.ifStatement(test, yes.statements, no.statements));
  return out.scope.use(target);
}

function emitLogical(cx: Emitter, { operator, ...node }: NodeOf<"logical">, out: Out): ES.Expression {
  const left = emitValue(cx, node.left, out);
  const inner = inside(out);
  const right = emitValue(cx, node.right, inner);
  if (inner.statements.length === 0) return { type: "LogicalExpression", operator, left, right };
  const target = newVariable(out, left);
  const sofar = out.scope.use(target);
  const missing: ES.Expression = { type: "BinaryExpression", operator: "==", left: sofar, right: es.constant(null) };
  inner.statements.push(es.statement(es.assignment(inner.scope.use(target), right)));
  const undecided = operator === "&&" ? sofar : operator === "||" ? es.negation(sofar) : missing;
  out.statements.push(es.ifStatement(undecided, inner.statements));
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
  out: Out,
): { params: ES.Pattern[]; body: ES.BlockStatement; async: boolean; generator: boolean } {
  const inner = inside(out);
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
  emitTo(cx, body, RETURN, inner);
  cx.inGenerator = outer;
  const block = es.block(inner.statements);
  if (inner.scope.names.count - before > MAX_ON_STACK) keepOffStack(block, () => cx.runtime(RUNTIME, "inHeap", inner));
  return { params, body: block, async: isAsync === true, generator: isGenerator };
}

function emitArrow(cx: Emitter, definition: FunctionDefinition, out: Out): ES.Expression {
  const parts = emitFunction(cx, definition, out);
  // An arrow has no `arguments` to count.
  if (definition.arity) return { type: "FunctionExpression", ...parts };
  const [first] = parts.body.body;
  const concise = first?.type === "ReturnStatement" && parts.body.body.length === 1 ? first.argument : undefined;
  return { type: "ArrowFunctionExpression", ...parts, body: concise ?? parts.body, expression: Boolean(concise) };
}
