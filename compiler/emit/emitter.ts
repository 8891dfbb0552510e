// The emitter's entry point and its state for jumps. Statements and expressions are mutually recursive, so
// `expressions.ts` emits statements through this object, which avoids an import cycle with `statements.ts`.

import type { Label, Node, Program } from "../ir/nodes.ts";
import { Context, DISCARD, type Destination, type JsBlock } from "./context.ts";
import { emitStatement } from "./statements.ts";

/** A statement that `break` or `continue` can name. */
interface JumpTarget {
  destination: Destination;
  /** Its JavaScript label, once a jump has needed one. */
  name?: string;
  /** For a `do … while` whose test needs statements: the label of the body, which `continue` breaks out of. */
  body?: Label;
}

export class Emitter extends Context {
  readonly jumpTargets = new Map<Label, JumpTarget>();
  innermostLoop: Label | undefined;
  inGenerator = false;
  labelCount = 0;

  /** Emits the top level, with the definition of `main` last. */
  program({ root, main }: Program): void {
    const isMain = (node: Node): number => Number(node.kind === "define" && node.binding === main);
    this.statement(
      { ...root, body: root.body.toSorted((one, other) => isMain(one) - isMain(other)) },
      DISCARD,
      this.top,
    );
  }

  statement(node: Node, destination: Destination, out: JsBlock): void {
    emitStatement(this, node, destination, out);
  }
}
