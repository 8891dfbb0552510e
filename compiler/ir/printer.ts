// Prints the IR for `deli compile --emit ir`. The format is not stable.

import type { Binding, FunctionDefinition, Node, Program } from "./nodes.ts";
import { definitionIn, forEachChild } from "./walk.ts";

const WIDTH = 100;

export function printProgram({ root }: Program): string {
  const numbers = new Map<Binding, number>();
  const counts = new Map<string, number>();

  function name(binding: Binding): string {
    if (!numbers.has(binding)) {
      numbers.set(binding, counts.get(binding.name) ?? 0);
      counts.set(binding.name, numbers.get(binding)! + 1);
    }
    return numbers.get(binding) ? `${binding.name}#${numbers.get(binding)}` : binding.name;
  }

  function signature({ parameters, rest }: FunctionDefinition): string {
    const names = parameters.map(({ binding }) => name(binding));
    if (rest) names.push(`...${name(rest)}`);
    return `[${names.join(" ")}]`;
  }
  function head(node: Node): string[] {
    const definition = definitionIn(node);
    const words = [node.kind === "primitive" ? node.primitive.name : "operator" in node ? node.operator : node.kind];
    if (definition?.isAsync || ("isAsync" in node && node.isAsync)) words.push("async");
    if ("label" in node) words.push(`${node.label.name}:`);
    if (node.kind === "each" && node.key) words.push(name(node.key));
    if ("binding" in node) words.push(name(node.binding));
    if (definition) words.push(signature(definition));
    if (node.kind === "block" && node.declares.length > 0) words.push(`[${node.declares.map(name).join(" ")}]`);
    if (node.kind === "record") words.push(JSON.stringify(node.keys));
    if (node.kind === "try" && node.handler) words.push(`catch:${name(node.handler.binding)}`);
    if (node.kind === "try" && node.finalizer) words.push("finally");
    return words;
  }

  function print(node: Node, indent: string): string {
    if (node.kind === "literal")
      return typeof node.value === "string" ? JSON.stringify(node.value) : String(node.value);
    if (node.kind === "read") return name(node.binding);
    if (node.kind === "site") return `@${Object.values(node.span.source.place(node.span.start)).join(":")}`;
    const opening = head(node).join(" ");
    const children: string[] = [];
    forEachChild(node, (child) => children.push(print(child, `${indent}  `)));
    const length = children.reduce((sum, child) => sum + child.length + 1, indent.length + opening.length);
    const flat = node.kind !== "block" && length <= WIDTH && !children.some((child) => child.includes("\n"));
    return `(${[opening, ...children].join(flat ? " " : `\n${indent}  `)})`;
  }

  return root.body.map((node) => `${print(node, "")}\n`).join("");
}
