// Calls of a known function with a number of arguments that it does not take. Lowering has already made them errors.

import type { Diagnostics } from "../diagnostics.ts";
import type { Constant, Node, Program } from "../ir/nodes.ts";
import { walk } from "../ir/walk.ts";
import type { Arity } from "../languages/builtin.ts";
import type { Span } from "../source.ts";

export function warnAboutCounts({ root }: Program, diagnostics: Diagnostics): void {
  walk(root, (node) => {
    if (node.kind !== "primitive" || node.primitive.name !== "wrongCount" || !node.span) return;
    const [name, least, most, count] = node.args.map(constantOf);
    if (typeof count !== "number") return;
    warnAboutCount(diagnostics, String(name), { least: Number(least), most: Number(most) }, count, node.span);
  });
}

export function constantOf(node: Node | undefined): Constant {
  return node?.kind === "literal" ? node.value : undefined;
}

export function warnAboutCount(
  diagnostics: Diagnostics,
  name: string,
  { least, most }: Arity,
  count: number,
  span: Span,
  advice?: string,
): void {
  const limit = count < least ? least : most;
  const bound = least === most ? "" : count < least ? "at least " : "at most ";
  const takes = limit === 0 ? "no arguments" : `${bound}${limit} argument${limit === 1 ? "" : "s"}`;
  const message = `${name ? `\`${name}\`` : "this function"} takes ${takes}, but is given ${count}`;
  const hint = `${count < least ? "add" : "remove"} ${Math.abs(count - limit)}`;
  diagnostics.warning("wrong-arguments", message, span, advice ?? `${hint}: this call fails when it is reached`);
}
