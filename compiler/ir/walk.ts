// Traversals of the IR, and simple queries on it.

import type { Binding, FunctionDefinition, Node, NodeOf } from "./nodes.ts";

export function unreachable(value: never): never {
  throw new Error(`unexpected ${(value as { kind?: string }).kind}`);
}

/** Replaces each child in place, in evaluation order. A function's body counts as its child. */
export function replaceChildren(node: Node, replace: (child: Node) => Node): void {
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
      node.value = replace(node.value);
      return;
    case "block":
      return replaceAll(node.body, replace);
    case "if":
      node.test = replace(node.test);
      node.yes = replace(node.yes);
      node.no = replace(node.no);
      return;
    case "logical":
      node.left = replace(node.left);
      node.right = replace(node.right);
      return;
    case "loop":
      node.test = replace(node.test);
      node.body = replace(node.body);
      return;
    case "each":
      node.items = replace(node.items);
      node.body = replace(node.body);
      return;
    case "labelled":
    case "restoring":
    case "continuation":
    case "delimit":
      node.body = replace(node.body);
      return;
    case "try":
      node.body = replace(node.body);
      if (node.handler) node.handler.body = replace(node.handler.body);
      node.finalizer &&= replace(node.finalizer);
      return;
    case "function":
    case "define":
      node.definition.body = replace(node.definition.body);
      return;
    case "call":
      node.callee = replace(node.callee);
      return replaceAll(node.args, replace);
    case "primitive":
    case "generic":
    case "operator":
    case "template":
    case "array":
    case "record":
      return replaceAll(node.args, replace);
    default:
      return unreachable(node);
  }
}

function replaceAll(nodes: Node[], replace: (child: Node) => Node): void {
  for (let index = 0; index < nodes.length; index++) nodes[index] = replace(nodes[index]);
}

export function forEachChild(node: Node, visit: (child: Node) => void): void {
  replaceChildren(node, (child) => (visit(child), child));
}

export function definitionIn(node: Node): FunctionDefinition | undefined {
  return node.kind === "function" || node.kind === "define" ? node.definition : undefined;
}

/** Visits a node and its descendants in pre-order. */
export function walk(node: Node, visit: (node: Node) => void): void {
  const step = (inner: Node): Node => (visit(inner), replaceChildren(inner, step), inner);
  step(node);
}

/** Like `walk`, but skips the bodies of nested functions. */
export function walkWithinFunction(node: Node, visit: (node: Node) => void): void {
  const step = (inner: Node): Node => (visit(inner), definitionIn(inner) || replaceChildren(inner, step), inner);
  step(node);
}

/** Whether a node or a descendant passes `test`. It skips the bodies of nested functions. */
export function contains(node: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  const step = (inner: Node): Node => (
    (found ||= test(inner)) || definitionIn(inner) || replaceChildren(inner, step),
    inner
  );
  step(node);
  return found;
}

/** A function's parameters, including the rest parameter. */
export function parameterBindings({ parameters, rest }: FunctionDefinition): Binding[] {
  const bindings = parameters.map(({ binding }) => binding);
  return rest ? [...bindings, rest] : bindings;
}

export function loopBindings({ key, binding }: NodeOf<"each">): Binding[] {
  return key ? [key, binding] : [binding];
}

/** The variables that a node reads or assigns, also in nested functions. */
export function variablesUsedIn(node: Node, found: Set<Binding> = new Set()): Set<Binding> {
  walk(node, (inner) => (inner.kind === "read" || inner.kind === "assign") && found.add(inner.binding));
  return found;
}

export function firstSpanIn(node: Node): Node["span"] {
  let span: Node["span"];
  contains(node, (inner) => (span = inner.span) !== undefined);
  return span;
}

/** Whether evaluating a node has no side effect and cannot throw. */
export function isPure(node: Node): boolean {
  const pureKinds = ["literal", "read", "site", "operator", "logical", "if", "template", "array", "record", "function"];
  return !contains(node, (inner) =>
    inner.kind === "primitive" ? inner.primitive.effect !== "pure" : !pureKinds.includes(inner.kind),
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

/** The target of a direct call. */
export function calleeOf(node: Node): FunctionDefinition | undefined {
  if (node.kind !== "call") return undefined;
  return node.callee.kind === "read" ? node.callee.binding.definition : definitionIn(node.callee);
}

/** Replaces every node, in post-order. */
export function rewrite(node: Node, replace: (node: Node) => Node): Node {
  const step = (inner: Node): Node => (replaceChildren(inner, step), replace(inner));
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
