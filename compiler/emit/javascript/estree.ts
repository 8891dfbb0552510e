// Constructors for ESTree nodes.

import type * as ES from "estree";
import type { Constant } from "../../ir/nodes.ts";

export function identifier(name: string): ES.Identifier {
  return { type: "Identifier", name };
}

export function isIdentifierName(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name);
}

export function constant(value: Constant): ES.Expression {
  if (value === undefined) return identifier("undefined");
  if (typeof value === "bigint" || typeof value === "number") {
    if (value < 0 || Object.is(value, -0)) return unary("-", constant(-value));
    if (typeof value === "bigint") return { type: "Literal", value, bigint: String(value) };
    if (!Number.isFinite(value)) return identifier(String(value));
  }
  return { type: "Literal", value };
}

export function unary(operator: ES.UnaryOperator, argument: ES.Expression): ES.Expression {
  return { type: "UnaryExpression", operator, argument, prefix: true };
}

/** Negates a condition. `!x` becomes `x`, so the result is valid only as a condition. */
export function negation(test: ES.Expression): ES.Expression {
  if (test.type === "UnaryExpression" && test.operator === "!") return test.argument;
  return unary("!", test);
}

export function call(callee: ES.Expression, args: (ES.Expression | ES.SpreadElement)[]): ES.Expression {
  return { type: "CallExpression", callee, arguments: args, optional: false };
}

/** acorn's node for parentheses, which ESTree lacks. */
export interface Parenthesised {
  type: "ParenthesizedExpression";
  expression: ES.Expression;
}

export function parenthesised(expression: ES.Expression): ES.Expression {
  return { type: "ParenthesizedExpression", expression } satisfies Parenthesised as unknown as ES.Expression;
}

export function awaitIf(isAsync: boolean | undefined, argument: ES.Expression): ES.Expression {
  return isAsync ? { type: "AwaitExpression", argument } : argument;
}

export function member(object: ES.Expression, key: string): ES.Expression {
  const computed = !isIdentifierName(key);
  const property = computed ? constant(key) : identifier(key);
  return { type: "MemberExpression", object, property, computed, optional: false };
}

export function object(fields: [key: string, value: ES.Expression][]): ES.Expression {
  const property = ([name, value]: [string, ES.Expression]): ES.Property => {
    // Unless it is computed, the key `__proto__` sets the prototype.
    const computed = name === "__proto__";
    const key = !computed && isIdentifierName(name) ? identifier(name) : constant(name);
    return { type: "Property", key, value, kind: "init", computed, method: false, shorthand: false };
  };
  return { type: "ObjectExpression", properties: fields.map(property) };
}

/** `texts` has one more member than `expressions`. */
export function template(texts: string[], expressions: ES.Expression[]): ES.Expression {
  const quasi = (cooked: string, index: number): ES.TemplateElement => {
    const raw = JSON.stringify(cooked)
      .slice(1, -1)
      .replace(/\\.|`|\$\{/g, (match) => (match === '\\"' ? '"' : match.startsWith("\\") ? match : `\\${match}`));
    return { type: "TemplateElement", value: { cooked, raw }, tail: index === expressions.length };
  };
  return { type: "TemplateLiteral", quasis: texts.map(quasi), expressions };
}

export function assignment(
  left: ES.Identifier,
  right: ES.Expression,
  operator: ES.AssignmentOperator = "=",
): ES.Expression {
  return { type: "AssignmentExpression", operator, left, right };
}

export function statement(expression: ES.Expression): ES.Statement {
  return { type: "ExpressionStatement", expression };
}

export function declaration(kind: "let" | "const", ids: ES.Pattern[], init?: ES.Expression): ES.VariableDeclaration {
  const declarations = ids.map((id): ES.VariableDeclarator => ({ type: "VariableDeclarator", id, init }));
  return { type: "VariableDeclaration", kind, declarations };
}

/** `const {a, b: c} = init`. */
export function destructuring(
  pairs: (readonly [key: string, local: ES.Identifier])[],
  init: ES.Expression,
): ES.Statement {
  const properties = pairs.map(([name, value]): ES.AssignmentProperty => {
    const [key, shorthand] = [identifier(name), value.name === name];
    return { type: "Property", kind: "init", method: false, computed: false, shorthand, key, value };
  });
  return declaration("const", [{ type: "ObjectPattern", properties }], init);
}

export function strictScript(body: ES.Program["body"]): ES.Program {
  return { type: "Program", sourceType: "script", body: [statement(constant("use strict")), ...body] };
}

export function block(body: ES.Statement[]): ES.BlockStatement {
  return { type: "BlockStatement", body };
}

export function ifStatement(test: ES.Expression, yes: ES.Statement[], no: ES.Statement[] = []): ES.Statement {
  if (yes.length === 0 && no.length > 0) return ifStatement(negation(test), no);
  const alternate = no.length === 0 ? null : no.length === 1 && no[0].type === "IfStatement" ? no[0] : block(no);
  return { type: "IfStatement", test, consequent: block(yes), alternate };
}

export function arrow(params: ES.Pattern[], body: ES.Expression): ES.Expression {
  return { type: "ArrowFunctionExpression", params, body, expression: true };
}

export function returnStatement(argument?: ES.Expression): ES.Statement {
  return { type: "ReturnStatement", argument };
}

/** Visits every node breadth-first, with its parent and the parent's field that holds it. */
export function visitTree(
  tree: ES.Node,
  visit: (node: ES.Node, parent: ES.Node | undefined, field: string) => void,
): void {
  const pending: [ES.Node, ES.Node | undefined, string][] = [[tree, undefined, ""]];
  for (const [node, parent, field] of pending) {
    visit(node, parent, field);
    for (const [key, value] of Object.entries(node)) {
      for (const child of [value].flat() as Partial<ES.Node>[]) {
        if (typeof child?.type === "string") pending.push([child as ES.Node, node, key]);
      }
    }
  }
}
