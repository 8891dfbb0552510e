// Finds the globals, built-ins and constants that an expression uses, by generating throwaway IR for it.

import { literal } from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import { walk } from "../../../ir/walk.ts";
import type { Builtin } from "../../shared/builtin.ts";
import { CodeGenerator, type Lisp, type Usage } from "../codegen/generator.ts";
import type { Expr, GlobalName } from "../codegen/scope.ts";

export function analyseUsage(expr: Expr, lisp: Lisp): Usage {
  const collector = new UsageCollector(lisp);
  const { usage, root } = collector;
  for (const tree of [expr(collector), root])
    walk(tree, (node) => (usage.mayReenter ||= node.kind === "continuation" && !node.escapesOnly));
  return usage;
}

class UsageCollector extends CodeGenerator {
  readonly usage: Usage = {
    read: new Set(),
    written: new Set(),
    builtins: new Set(),
    data: new Set(),
    mayReenter: false,
  };

  readGlobal(global: GlobalName): Node {
    // A built-in that is written in Lisp has dependencies of its own.
    if (global.builtin && !this.usage.read.has(global)) this.root.body.push(this.builtinValue(global.builtin));
    this.usage.read.add(global);
    return literal(null);
  }

  peekGlobal(global: GlobalName): Node {
    return this.readGlobal(global);
  }

  writeGlobal(global: GlobalName, value: Node): Node {
    this.usage.written.add(global);
    return value;
  }

  knownFunctionIn(): undefined {
    return undefined;
  }

  globalTable(): Node {
    return literal(null);
  }

  override callBuiltin(builtin: Builtin, args: Node[], at: Node): Node {
    return this.useBuiltin(builtin, super.callBuiltin(builtin, args, at));
  }

  override useBuiltin(builtin: Builtin, node: Node): Node {
    this.usage.builtins.add(builtin);
    return node;
  }

  protected objectConstant(value: object): Node {
    this.usage.data.add(value);
    return literal(null);
  }
}
