// Moves the variables of a very large function to the heap.
//
// V8 keeps a function's variables on its stack, which has room for about 120,000, so a script with more would overflow
// before its first statement. A variable that a closure captures lives on the heap instead. Each block of such a
// function therefore gets a closure that captures all of the block's variables.

import type * as ES from "estree";
import * as es from "./estree.ts";

export const MAX_STACK_VARIABLES = 20_000;

/** `opaqueNoOp` refers to a function that does nothing, but whose call a minifier cannot remove. */
export function moveVariablesToHeap(body: ES.BlockStatement, opaqueNoOp: () => ES.Identifier): void {
  const declared = new Map<ES.BlockStatement, ES.Identifier[]>();
  let count = 0;
  const record = (block: ES.Statement, id: ES.Pattern | null): void => {
    if (block.type !== "BlockStatement" || id?.type !== "Identifier") return;
    if (!declared.get(block)?.push(id)) declared.set(block, [id]);
    count++;
  };
  const visit = (node: ES.Statement | null | undefined, block: ES.BlockStatement): void => {
    switch (node?.type) {
      case "BlockStatement":
        return node.body.forEach((statement) => visit(statement, node));
      case "VariableDeclaration":
        return node.declarations.forEach(({ id }) => record(block, id));
      case "FunctionDeclaration":
        return record(block, node.id);
      case "IfStatement":
        return [node.consequent, node.alternate].forEach((arm) => visit(arm, block));
      case "TryStatement":
        if (node.handler) record(node.handler.body, node.handler.param);
        return [node.block, node.handler?.body, node.finalizer].forEach((part) => visit(part, block));
      case "ForOfStatement":
        if (node.left.type === "VariableDeclaration") record(node.body, node.left.declarations[0].id);
        return visit(node.body, block);
      case "WhileStatement":
      case "DoWhileStatement":
      case "LabeledStatement":
        return visit(node.body, block);
    }
  };
  visit(body, body);
  if (count <= MAX_STACK_VARIABLES) return;
  for (const [block, elements] of declared) {
    const closure = es.arrow([], { type: "ArrayExpression", elements });
    block.body.unshift(es.statement(es.call(opaqueNoOp(), [closure])));
  }
}
