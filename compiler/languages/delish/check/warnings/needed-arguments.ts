// An argument without a type may be left out, and is then None. Some functions cannot do without it.

import type { Script } from "../../resolve/script.ts";
import type { Block, Declaration, Node } from "../../syntax/nodes.ts";
import { isFlag, operandsOf } from "../../syntax/queries.ts";
import { forEachOperand } from "../../syntax/walk.ts";

const cache = new WeakMap<Declaration, boolean>();

/** Whether the first thing that a function does with an argument, before it can branch or leave, raises for None. */
export function needsValue(script: Script, body: Block, declaration: Declaration): boolean {
  if (isFlag(declaration) || declaration.fallback) return false;
  if (!cache.has(declaration)) cache.set(declaration, firstUse(script, body, declaration) === "refuses None");
  return cache.get(declaration)!;
}

function firstUse(script: Script, body: Block, { names: [name] }: Declaration): "refuses None" | "other" | undefined {
  const variable = script.variables.get(name);
  let found: "refuses None" | "other" | undefined;
  const visit = (node: Node, parent: Node): void => {
    if (found || node.kind === "declaration") return;
    if (node.kind === "variable" && script.variables.get(node.name) === variable)
      found = refusesNone(script, parent, node) ? "refuses None" : "other";
    else if (BRANCHING.includes(node.kind) || (node.kind === "assignment" && node.name.text === name.text))
      found = "other";
    else forEachOperand(node, (child) => visit(child, node.kind === "group" ? parent : node));
    if (node.kind === "return") found ??= "other";
  };
  for (const statement of body.statements) visit(statement, body);
  return found;
}

const BRANCHING: Node["kind"][] = ["block", "logic", "coalesce", "guarded", "local", "destructuring"];

function refusesNone(script: Script, parent: Node, operand: Node): boolean {
  switch (parent.kind) {
    case "member":
    case "index":
    case "invoke":
      return parent.target === operand && !parent.isOptional;
    case "math":
      // Text or an Array on the left takes anything.
      return (
        parent.first === operand ||
        !/[+-]/.test(parent.rest[0].operator.text) ||
        operandsOf(parent)[0].kind === "integer"
      );
    case "negate":
    case "range":
      return true;
    default:
      return (parent.kind === "string" || parent.kind === "word") && script.isStrict(parent);
  }
}
