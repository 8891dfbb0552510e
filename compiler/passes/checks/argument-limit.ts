// Refuses a call or a function that the engine would refuse in its own words.

import { throwCompileError } from "../../source/diagnostics.ts";
import type { Node } from "../../ir/nodes.ts";
import { definitionIn, firstSpanIn } from "../../ir/walk.ts";
import { MAX_ARGUMENTS } from "../../source/limits.ts";
import type { Span } from "../../source/source-file.ts";

export function refuseArguments(span: Span): never {
  throwCompileError("too-large", `a call can have at most ${MAX_ARGUMENTS} arguments`, span, "pass them in a list");
}

export function limitArguments(node: Node): void {
  const count = node.kind === "call" ? node.args.length : (definitionIn(node)?.parameters.length ?? 0);
  // The site of the call is one more.
  const span = count > MAX_ARGUMENTS + 1 && firstSpanIn(node);
  if (span) refuseArguments(span);
}
