// Traversal of the syntax tree.

import { settingsOf } from "./queries.ts";
import type { Node } from "./nodes.ts";

type Visitor = (node: Node) => void;

function visitAll(nodes: readonly (Node | string | undefined)[], visit: Visitor): void {
  // Every phase comes through here, mostly before the engine has optimised away what an iterator costs.
  for (let index = 0; index < nodes.length; index++) if (typeof nodes[index] === "object") visit(nodes[index] as Node);
}

/** Visits every child of a node, in the order of the text. */
export function forEachChild(node: Node, visit: Visitor): void {
  switch (node.kind) {
    case "name":
    case "fileName":
    case "integer":
    case "decimal":
    case "path":
    case "regex":
    case "dateTime":
    case "code":
    case "boolean":
    case "stream":
    case "async":
    case "quiet":
    case "text":
    case "star":
    case "home":
    case "break":
    case "continue":
    case "push":
    case "pop":
    case "strict":
      return;
    case "variable":
    case "flag":
    case "arg":
    case "functionName":
      return visit(node.name);
    case "group":
    case "cast":
    case "invert":
    case "not":
    case "negate":
    case "spread":
    case "timeout":
    case "retry":
    case "return":
    case "expression":
      return node.value && visit(node.value);
    case "job":
    case "functionMember":
    case "blockLiteral":
    case "lambda":
    case "blockStage":
    case "defer":
    case "sub":
      return visit(node.body);
    case "string":
    case "word":
      return visitAll(node.parts, visit);
    case "array":
    case "flagPair":
      return visitAll(node.items, visit);
    case "object":
      return visitAll(node.pairs, visit);
    case "pair":
      return visitAll([node.key, node.value], visit);
    case "call":
      visit(node.name);
      return visitAll(node.args, visit);
    case "member":
      visitAll([node.target, node.key], visit);
      return visitAll(node.args, visit);
    case "index":
      return visitAll([node.target, node.key], visit);
    case "invoke":
      visit(node.target);
      return visitAll(node.args, visit);
    case "range":
    case "slice":
      return visitAll([node.from, node.to], visit);
    case "choice":
      return visit(node.statement);
    case "alternatives":
      return visitAll(node.options.flat(), visit);
    case "arrayPattern":
      return visitAll([...node.items, node.rest], visit);
    case "objectPattern":
      for (const { key, pattern } of node.entries) visitAll([key, pattern], visit);
      return node.rest && visit(node.rest);
    case "destructuring":
      return visitAll([node.pattern, node.value], visit);
    case "flagArgument":
    case "envPrefix":
    case "local":
      return visitAll([node.name, node.value], visit);
    case "math":
    case "logic":
    case "coalesce":
      visit(node.first);
      return node.rest.forEach(({ operand }) => visit(operand));
    case "comparison":
      return visitAll([node.left, node.right], visit);
    case "open":
      return visit(node.path);
    case "js":
      return visitAll(node.variables, visit);
    case "command":
      return visitAll([...node.modifiers, ...node.stages], visit);
    case "redir":
      return visitAll(node.redirects, visit);
    case "redirect":
    case "tail":
      return typeof node.target === "number" ? undefined : visit(node.target);
    case "program": {
      const children = [...node.env, ...node.words, ...node.tails];
      children.sort((one, other) => one.span.start - other.span.start);
      return visitAll(children, visit);
    }
    case "block":
      return visitAll(node.statements, visit);
    case "if":
      for (const { test, body } of node.arms) visitAll([test, body], visit);
      return node.otherwise && visit(node.otherwise);
    case "match":
      visit(node.subject);
      for (const { patterns, body } of node.arms) visitAll([...patterns, body], visit);
      return node.otherwise && visit(node.otherwise);
    case "guarded":
      for (const { test } of node.guards) visit(test);
      return visit(node.body);
    case "cd":
      return visitAll([node.folder, node.body], visit);
    case "while":
      return visitAll(node.testsFirst ? [node.test, node.body] : [node.body, node.test], visit);
    case "for":
      return visitAll([node.limit, node.key, node.pattern, node.items, node.body], visit);
    case "function":
      return visitAll([node.name, node.body], visit);
    case "import":
      return visitAll([node.file, node.name], visit);
    case "include":
      return visit(node.file);
    case "try":
      return visitAll([node.body, node.name, node.handler], visit);
    case "trap":
      return visitAll([node.signal, node.body], visit);
    case "assignment":
      return visitAll([node.place ?? node.name, node.value], visit);
    case "env":
      return visitAll([node.name, node.value, node.fallback], visit);
    case "declaration":
      return visitAll([...node.names, node.fallback], visit);
    case "write":
      visitAll([node.stream, node.member], visit);
      return visitAll(node.items, visit);
    case "close":
      return visit(node.stream);
    case "error":
      return visitAll(node.blocks, visit);
    default:
      return node satisfies never;
  }
}

/**
 * Visits the children that make up a node's meaning, in the order in which they are compiled. That leaves out the name
 * of a variable or a call, the blocks of an `error`, and a `timeout` or `retry` that a later one overrides.
 */
export function forEachOperand(node: Node, visit: Visitor): void {
  switch (node.kind) {
    case "error":
    case "variable":
      return;
    case "call":
      return visitAll(node.args, visit);
    case "assignment":
      return visitAll([node.value, node.place?.target, node.place?.key], visit);
    case "destructuring":
      return visitAll([node.value, node.pattern], visit);
    case "while":
      return visitAll([node.test, node.body], visit);
    case "command": {
      if (node.modifiers.length === 0) return visitAll(node.stages, visit);
      const { timeout, retry, redirects } = settingsOf(node);
      return visitAll([timeout, retry, ...redirects, ...node.stages], visit);
    }
    case "program":
      visitAll(node.env, visit);
      visitAll(node.words, visit);
      return visitAll(node.tails, visit);
    default:
      return forEachChild(node, visit);
  }
}

/** Visits `root` and its operands at every depth, parents first. `visit` returns "skip" to stay out of a node. */
export function walk(root: Node, visit: (node: Node) => unknown): void {
  const step = (node: Node): void => {
    if (visit(node) !== "skip") forEachOperand(node, step);
  };
  step(root);
}

export function contains(root: Node, test: (node: Node) => boolean): boolean {
  let isFound = false;
  walk(root, (node) => (isFound ||= test(node)) && "skip");
  return isFound;
}
