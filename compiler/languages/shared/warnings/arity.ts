// Warns about direct calls with the wrong number of arguments. Lowering has turned each into code that throws.

import type { Diagnostics } from "../../../source/diagnostics.ts";
import type { Constant, Node, Program } from "../../../ir/nodes.ts";
import { walk } from "../../../ir/walk.ts";
import type { Arity } from "../builtin.ts";
import type { Span } from "../../../source/source-file.ts";

export function warnAboutArity({ root }: Program, diagnostics: Diagnostics): void {
  walk(root, (node) => {
    if (node.kind !== "primitive" || node.primitive.name !== "wrongCount" || !node.span) return;
    const [name, min, max, count] = node.args.map(constantOf);
    if (typeof count !== "number") return;
    warnAboutCount(diagnostics, String(name), { min: Number(min), max: Number(max) }, count, node.span);
  });
}

export function constantOf(node: Node | undefined): Constant {
  return node?.kind === "literal" ? node.value : undefined;
}

export function warnAboutCount(
  diagnostics: Diagnostics,
  name: string,
  { min, max }: Arity,
  count: number,
  span: Span,
  advice?: string,
): void {
  const limit = count < min ? min : max;
  const bound = min === max ? "" : count < min ? "at least " : "at most ";
  const takes = limit === 0 ? "no arguments" : `${bound}${limit} argument${limit === 1 ? "" : "s"}`;
  const message = `${name ? `\`${name}\`` : "this function"} takes ${takes}, but is given ${count}`;
  const hint = `${count < min ? "add" : "remove"} ${Math.abs(count - limit)}`;
  diagnostics.warning("wrong-arguments", message, span, advice ?? `${hint}: this call fails when it is reached`);
}
