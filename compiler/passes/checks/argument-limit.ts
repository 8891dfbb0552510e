// Rejects a call or function with too many arguments, which the JavaScript engine would reject with its own message.

import { throwCompileError } from "../../source/diagnostics.ts";
import type { Node } from "../../ir/nodes.ts";
import { definitionIn, firstSpanIn } from "../../ir/walk.ts";
import { MAX_ARGUMENTS } from "../../source/limits.ts";
import type { Span } from "../../source/source-file.ts";

export function refuseArguments(span: Span): never {
  throwCompileError("too-large", `a call can have at most ${MAX_ARGUMENTS} arguments`, span, "pass them in a list");
}

export function checkArgumentLimit(node: Node): void {
  const count = node.kind === "call" ? node.args.length : (definitionIn(node)?.parameters.length ?? 0);
  // The site is one extra argument.
  const span = count > MAX_ARGUMENTS + 1 && firstSpanIn(node);
  if (span) refuseArguments(span);
}
