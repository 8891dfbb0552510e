// Going through IR.

import type { FunctionDefinition, Node } from "./nodes.ts";

export function unreachable(value: never): never {
  throw new Error(`unexpected ${(value as { kind?: string }).kind}`);
}

/** Replaces each child by what `change` gives for it, in the order of evaluation. A function's body is its child. */
export function replaceChildren(node: Node, change: (child: Node) => Node): void {
  switch (node.kind) {
    case "literal":
    case "read":
    case "continue":
    case "site":
    case "native":
      return;
    case "assign":
    case "break":
    case "return":
    case "throw":
    case "spread":
      node.value = change(node.value);
      return;
    case "block":
      return changeAll(node.body, change);
    case "if":
      node.test = change(node.test);
      node.yes = change(node.yes);
      node.no = change(node.no);
      return;
    case "logical":
      node.left = change(node.left);
      node.right = change(node.right);
      return;
    case "loop":
      node.test = change(node.test);
      node.body = change(node.body);
      return;
    case "each":
      node.items = change(node.items);
      node.body = change(node.body);
      return;
    case "labelled":
    case "restoring":
    case "continuation":
    case "delimit":
      node.body = change(node.body);
      return;
    case "try":
      node.body = change(node.body);
      if (node.handler) node.handler.body = change(node.handler.body);
      node.finalizer &&= change(node.finalizer);
      return;
    case "function":
    case "define":
      node.definition.body = change(node.definition.body);
      return;
    case "call":
      node.callee = change(node.callee);
      return changeAll(node.args, change);
    case "primitive":
    case "generic":
    case "operator":
    case "template":
    case "array":
    case "record":
      return changeAll(node.args, change);
    default:
      return unreachable(node);
  }
}

function changeAll(nodes: Node[], change: (child: Node) => Node): void {
  for (let index = 0; index < nodes.length; index++) nodes[index] = change(nodes[index]);
}

export function forEachChild(node: Node, visit: (child: Node) => void): void {
  replaceChildren(node, (child) => (visit(child), child));
}

export function definitionIn(node: Node): FunctionDefinition | undefined {
  return node.kind === "function" || node.kind === "define" ? node.definition : undefined;
}

/** Visits a node and all that is inside it, parents first. */
export function walk(node: Node, visit: (node: Node) => void): void {
  const step = (inner: Node): Node => (visit(inner), replaceChildren(inner, step), inner);
  step(node);
}

/** As `walk`, but without the bodies of the functions that it makes. */
export function walkWithinFunction(node: Node, visit: (node: Node) => void): void {
  const step = (inner: Node): Node => (visit(inner), definitionIn(inner) || replaceChildren(inner, step), inner);
  step(node);
}

export function contains(node: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  const step = (inner: Node): Node => (
    (found ||= test(inner)) || definitionIn(inner) || replaceChildren(inner, step),
    inner
  );
  step(node);
  return found;
}

export function firstSpanIn(node: Node): Node["span"] {
  let span: Node["span"];
  contains(node, (inner) => (span = inner.span) !== undefined);
  return span;
}

/** Whether evaluating a node can neither fail nor change anything that the program sees. */
export function isPure(node: Node): boolean {
  const inert = ["literal", "read", "site", "operator", "logical", "if", "template", "array", "record", "function"];
  return !contains(node, (inner) =>
    inner.kind === "primitive" ? inner.primitive.effect !== "pure" : !inert.includes(inner.kind),
  );
}

/** Whether control never reaches the end of a node. */
export function neverCompletes(node: Node): boolean {
  switch (node.kind) {
    case "return":
    case "throw":
    case "break":
    case "continue":
      return true;
    case "block":
      return node.body.length > 0 && neverCompletes(node.body.at(-1)!);
    case "if":
      return neverCompletes(node.yes) && neverCompletes(node.no);
    case "try":
      return neverCompletes(node.body) && (!node.handler || neverCompletes(node.handler.body));
    default:
      return false;
  }
}

/** The function that a call is certain to reach. */
export function calleeOf(node: Node): FunctionDefinition | undefined {
  if (node.kind !== "call") return undefined;
  return node.callee.kind === "read" ? node.callee.binding.definition : definitionIn(node.callee);
}

/** Replaces every node by what `change` gives for it, children first. */
export function rewrite(node: Node, change: (node: Node) => Node): Node {
  const step = (inner: Node): Node => (replaceChildren(inner, step), change(inner));
  return step(node);
}

export function definitionsIn(root: Node): FunctionDefinition[] {
  const definitions: FunctionDefinition[] = [];
  walk(root, (node) => {
    const definition = definitionIn(node);
    if (definition) definitions.push(definition);
  });
  return definitions;
}
