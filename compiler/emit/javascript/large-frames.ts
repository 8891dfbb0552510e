// The engine keeps a function's variables on its stack, which has room for some 120,000. A script with more would fail
// before its first statement. But a variable that a closure mentions lives in the heap, so each block of a very large
// function gets a closure that mentions all of its own.

import type * as ES from "estree";
import * as es from "./estree.ts";

export const MAX_ON_STACK = 20_000;

/** `keep` names a function that does nothing, but that a minifier cannot see through. */
export function keepOffStack(body: ES.BlockStatement, keep: () => ES.Identifier): void {
  const declared = new Map<ES.BlockStatement, ES.Identifier[]>();
  let count = 0;
  const note = (block: ES.Statement, id: ES.Pattern | null): void => {
    if (block.type !== "BlockStatement" || id?.type !== "Identifier") return;
    if (!declared.get(block)?.push(id)) declared.set(block, [id]);
    count++;
  };
  const visit = (node: ES.Statement | null | undefined, block: ES.BlockStatement): void => {
    switch (node?.type) {
      case "BlockStatement":
        return node.body.forEach((statement) => visit(statement, node));
      case "VariableDeclaration":
        return node.declarations.forEach(({ id }) => note(block, id));
      case "FunctionDeclaration":
        return note(block, node.id);
      case "IfStatement":
        return [node.consequent, node.alternate].forEach((arm) => visit(arm, block));
      case "TryStatement":
        if (node.handler) note(node.handler.body, node.handler.param);
        return [node.block, node.handler?.body, node.finalizer].forEach((part) => visit(part, block));
      case "ForOfStatement":
        if (node.left.type === "VariableDeclaration") note(node.body, node.left.declarations[0].id);
        return visit(node.body, block);
      case "WhileStatement":
      case "DoWhileStatement":
      case "LabeledStatement":
        return visit(node.body, block);
    }
  };
  visit(body, body);
  if (count <= MAX_ON_STACK) return;
  for (const [block, elements] of declared) {
    const mention: ES.Expression = {
      type: "ArrowFunctionExpression",
      params: [],
      body: { type: "ArrayExpression", elements },
      expression: true,
    };
    block.body.unshift(es.statement(es.call(keep(), [mention])));
  }
}
