// `js '…'`, which acorn parses.

import type * as Acorn from "acorn";
import type * as ES from "estree";
import { throwCompileError } from "../../../../source/diagnostics.ts";
import { parenthesised, visitTree } from "../../../../emit/javascript/estree.ts";
import type { Expr, NodeOf } from "../../syntax/nodes.ts";
import type { Parser } from "../parser.ts";
import { readRaw } from "./strings.ts";

export const JS_START = /js[ \t]*(?:'|""")/y;

const OPTIONS: Acorn.Options = { ecmaVersion: "latest", sourceType: "module" };

/** Few scripts need acorn, and it takes longer to load than most of them take to compile. */
function loadAcorn(): typeof Acorn {
  return process.getBuiltinModule("node:module").createRequire(import.meta.url)("acorn") as typeof Acorn;
}

export function parseJs(p: Parser): Expr {
  const { parseExpressionAt, tokenizer, tokTypes } = loadAcorn();
  const start = p.start();
  const quote = p.match(JS_START)!.endsWith("'") ? "'" : '"""';
  const base = p.offset;
  const text = readRaw(p, quote, base - quote.length);
  const fail = (message: string, offset: number): never =>
    throwCompileError("javascript", `invalid JavaScript: ${message}`, p.source.span(base + offset, base + offset + 1));
  let tree: ES.Expression;
  let surplus: number | undefined;
  try {
    // The script's parentheses stay, since astring does not put back all that matter, as in `(a?.b).c`.
    const parsed = parseExpressionAt(text, 0, { ...OPTIONS, preserveParens: true });
    const { start, end } = parsed;
    const after = tokenizer(" ".repeat(end) + text.slice(end), OPTIONS).getToken();
    if (after.type !== tokTypes.eof) surplus = after.start;
    // The expression becomes the body of an arrow function, where `{` would open a block.
    tree = text[start] === "{" ? parenthesised(parsed as ES.Expression) : (parsed as ES.Expression);
  } catch (error) {
    const { message, pos = 0 } = error as Error & { pos?: number };
    return fail(
      message.replace(/ \(\d+:\d+\)$/, "").replace(/^./, (first) => first.toLowerCase()),
      pos,
    );
  }
  if (surplus !== undefined) fail("`js` takes one expression, and this comes after it", surplus);
  const variables = Array.from(freeVariables(tree), ([name, offset]): NodeOf<"variable"> => {
    const span = p.source.span(base + offset, base + offset + name.length);
    return { kind: "variable", name: { kind: "name", text: name, span }, span };
  });
  return { kind: "js", tree, variables, span: p.spanFrom(start) };
}

/** The names like `$n` that the expression reads and binds nowhere, each with an offset. */
function freeVariables(tree: ES.Expression): Map<string, number> {
  const read = new Map<string, number>();
  const bound = new Set<string>();
  visitTree(tree, (node, parent, field) => {
    if (["params", "param", "id"].includes(field))
      visitTree(node, (part) => part.type === "Identifier" && bound.add(part.name));
    const isKey = (field === "property" || field === "key") && !(parent as { computed?: boolean }).computed;
    if (node.type !== "Identifier" || isKey || !/^\$\w+$/.test(node.name)) return;
    if (!read.has(node.name)) read.set(node.name, (node as ES.Node & { start: number }).start);
  });
  for (const name of bound) read.delete(name);
  return read;
}
