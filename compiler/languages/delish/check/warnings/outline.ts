// A script's nodes, listed once for all the findings: by kind, and by the function that holds them.

import type { Script } from "../../resolve/script.ts";
import type { Block, Expr, Node, NodeOf } from "../../syntax/nodes.ts";
import { operandsOf, withoutParentheses } from "../../syntax/queries.ts";
import { walk } from "../../syntax/walk.ts";

/** What can have `arg` statements: the script, a function, a function member, a block literal or a lambda. */
export interface Routine {
  body: Block;
  /** The one whose flags it reads if it has none of that spelling. The script has none. */
  outer?: Routine;
  /** All that it holds, but for what is inside another routine. */
  nodes: Node[];
  /** The blocks directly inside it, or for the script also all functions: they see its names. */
  inner: Routine[];
}

export class Outline {
  /** The script comes first. */
  readonly routines: Routine[] = [];
  readonly nodes: Node[] = [];
  /** The expressions of which only the truth is used, without their parentheses. */
  readonly conditions = new Set<Expr>();
  private readonly byKind = new Map<Node["kind"], Node[]>();
  private readonly statements: Map<Expr, NodeOf<"expression">>;

  constructor(readonly script: Script) {
    this.addRoutine(script.body);
    this.statements = new Map(this.all("expression").map((each) => [withoutParentheses(each.value), each]));
    const tests = [
      ...this.all("if").flatMap(({ arms }) => arms.map(({ test }) => test)),
      ...this.all("guarded").flatMap(({ guards }) => guards.map(({ test }) => test)),
      ...this.all("while").map(({ test }) => test),
      ...this.all("not").map(({ value }) => value),
      ...this.all("logic").flatMap(operandsOf),
      ...this.all("cast").flatMap(({ type, value }) => (type.text === "Boolean" ? value : [])),
      ...this.all("call").flatMap(({ name, args: [first] }) =>
        name.text === "assert" && first && !script.functions.has("assert") ? (first as Expr) : [],
      ),
    ];
    for (const test of tests) this.conditions.add(withoutParentheses(test));
  }

  all<Kind extends Node["kind"]>(kind: Kind): NodeOf<Kind>[] {
    return (this.byKind.get(kind) ?? []) as NodeOf<Kind>[];
  }

  /** The statement that an expression is, if it is one. */
  statementOf(expr: Expr): NodeOf<"expression"> | undefined {
    return this.statements.get(expr);
  }

  private addRoutine(body: Block, outer?: Routine): void {
    const routine: Routine = { body, outer, nodes: [], inner: [] };
    this.routines.push(routine);
    outer?.inner.push(routine);
    walk(body, (node) => {
      routine.nodes.push(node);
      this.nodes.push(node);
      if (!this.byKind.get(node.kind)?.push(node)) this.byKind.set(node.kind, [node]);
      if (node.kind === "blockLiteral" || node.kind === "lambda") this.addRoutine(node.body, routine);
      else if (node.kind === "function" || node.kind === "functionMember") this.addRoutine(node.body, this.routines[0]);
      else return;
      return "skip";
    });
  }
}

/** The nodes that can see a routine's locals and flags. */
export function nodesInScopeOf({ nodes, inner }: Routine): Node[] {
  return [...nodes, ...inner.flatMap(nodesInScopeOf)];
}
