// A script's nodes, listed once for all the warnings and grouped by the function that holds them.

import type { Script } from "../../resolve/script.ts";
import type { Block, Node, NodeOf } from "../../syntax/nodes.ts";
import { walk } from "../../syntax/walk.ts";

/** What can have `arg` statements: the script, a function, a function member or a block literal. */
export interface Routine {
  body: Block;
  /** The one whose flags it reads if it has none of that spelling. The script has none. */
  outer?: Routine;
  /** All that it holds, but for what is inside another routine. */
  nodes: Node[];
  /** The block literals directly inside it, or for the script also all functions: they see its names. */
  inner: Routine[];
}

export class Outline {
  /** The script comes first. */
  readonly routines: Routine[] = [];
  readonly nodes: Node[];

  constructor(readonly script: Script) {
    this.addRoutine(script.body);
    this.nodes = this.routines.flatMap(({ nodes }) => nodes);
  }

  private addRoutine(body: Block, outer?: Routine): void {
    const routine: Routine = { body, outer, nodes: [], inner: [] };
    this.routines.push(routine);
    outer?.inner.push(routine);
    walk(body, (node) => {
      routine.nodes.push(node);
      if (node.kind === "blockLiteral") this.addRoutine(node.body, routine);
      else if (node.kind === "function" || node.kind === "functionMember") this.addRoutine(node.body, this.routines[0]);
      else return;
      return "skip";
    });
  }

  all<Kind extends Node["kind"]>(kind: Kind): NodeOf<Kind>[] {
    return this.nodes.filter((node): node is NodeOf<Kind> => node.kind === kind);
  }
}

/** The nodes that can see a routine's locals and flags. */
export function nodesInScopeOf({ nodes, inner }: Routine): Node[] {
  return [...nodes, ...inner.flatMap(nodesInScopeOf)];
}
