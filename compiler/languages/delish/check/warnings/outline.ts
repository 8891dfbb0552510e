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
  /** The expressions of which only the truth is used, without their parentheses. */
  readonly conditions = new Set<Expr>();
  private routineList: Routine[] | undefined;
  private statements: Map<Expr, NodeOf<"expression">> | undefined;

  constructor(readonly script: Script) {
    const addTest = (test: Expr): unknown => this.conditions.add(withoutParentheses(test));
    for (const { arms } of this.all("if")) for (const { test } of arms) addTest(test);
    for (const { guards } of this.all("guarded")) for (const { test } of guards) addTest(test);
    for (const { test } of this.all("while")) addTest(test);
    for (const { value } of this.all("not")) addTest(value);
    for (const chain of this.all("logic")) operandsOf(chain).forEach(addTest);
    for (const { type, value } of this.all("cast")) if (type.text === "Boolean") addTest(value);
    for (const { name, args } of script.functions.has("assert") ? [] : this.all("call"))
      if (name.text === "assert" && args[0]) addTest(args[0] as Expr);
  }

  /** The script comes first. Only advice needs these, so they are listed when they are first asked for. */
  get routines(): Routine[] {
    if (!this.routineList) this.addRoutine((this.routineList = []), this.script.body);
    return this.routineList;
  }

  get nodes(): Node[] {
    return this.routines.flatMap(({ nodes }) => nodes);
  }

  all<Kind extends Node["kind"]>(kind: Kind): NodeOf<Kind>[] {
    return (this.script.nodesByKind!.get(kind) ?? []) as NodeOf<Kind>[];
  }

  /** The statement that an expression is, if it is one. */
  statementOf(expr: Expr): NodeOf<"expression"> | undefined {
    this.statements ??= new Map(this.all("expression").map((each) => [withoutParentheses(each.value), each]));
    return this.statements.get(expr);
  }

  private addRoutine(routines: Routine[], body: Block, outer?: Routine): void {
    const routine: Routine = { body, outer, nodes: [], inner: [] };
    routines.push(routine);
    outer?.inner.push(routine);
    walk(body, (node) => {
      routine.nodes.push(node);
      if (node.kind === "blockLiteral" || node.kind === "lambda") this.addRoutine(routines, node.body, routine);
      else if (node.kind === "function" || node.kind === "functionMember")
        this.addRoutine(routines, node.body, routines[0]);
      else return;
      return "skip";
    });
  }
}

/** The nodes that can see a routine's locals and flags. */
export function nodesInScopeOf({ nodes, inner }: Routine): Node[] {
  return [...nodes, ...inner.flatMap(nodesInScopeOf)];
}
