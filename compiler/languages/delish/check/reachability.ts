// Which statements never go on to the next one.

import type { Script } from "../resolve/script.ts";
import type { Block, Statement } from "../syntax/nodes.ts";
import { branchesOf } from "../syntax/queries.ts";
import { walk } from "../syntax/walk.ts";

export class Reachability {
  /** Without it, asking about each of many nested blocks would take quadratic time. */
  private readonly cache = new Map<Block, boolean>();

  constructor(private readonly script: Script) {}

  neverCompletes(node: Statement | Block): boolean {
    switch (node.kind) {
      case "block": {
        const result = this.cache.get(node) ?? node.statements.some((statement) => this.neverCompletes(statement));
        this.cache.set(node, result);
        return result;
      }
      case "return":
      case "break":
      case "continue":
        return true;
      case "expression": {
        const name = node.value.kind === "call" ? node.value.name.text : "";
        return (name === "exit" || name === "fail") && !this.script.functions.has(name);
      }
      case "if":
        return [...node.arms.map(({ body }) => body), node.otherwise].every((arm) => arm && this.neverCompletes(arm));
      case "match":
      case "cd":
        return branchesOf(node).every((branch) => this.neverCompletes(branch));
      case "try":
        return this.neverCompletes(node.body) && this.neverCompletes(node.handler);
      case "while":
        return node.test.kind === "boolean" && node.test.value && !hasBreak(node.body);
      default:
        return false;
    }
  }
}

function hasBreak(body: Block): boolean {
  let isFound = false;
  walk(body, ({ kind }) => {
    isFound ||= kind === "break";
    return kind === "while" || kind === "for" ? "skip" : undefined;
  });
  return isFound;
}
