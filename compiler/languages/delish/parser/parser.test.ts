import { join } from "node:path";
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { readCases } from "../../../../testing/cases.ts";
import { textOf } from "../../../source/source-file.ts";
import type { Expr, Node, NodeOf } from "../syntax/nodes.ts";
import { forEachChild } from "../syntax/walk.ts";
import { parse } from "./index.ts";

/** The value of `$x = text`, with each operation as `kind(operands)`. */
function shapeOf(text: string): string {
  const show = (expr: Expr): string => {
    if (expr.kind === "group") return show(expr.value);
    if (expr.kind === "invert" || expr.kind === "not") return `${expr.kind}(${show(expr.value)})`;
    if (expr.kind === "comparison") return `compare(${show(expr.left)} ${expr.operator.text} ${show(expr.right)})`;
    if (expr.kind !== "math" && expr.kind !== "logic") return textOf(expr.span);
    const rest = expr.rest.map(({ operator, operand }) => ` ${operator.text} ${show(operand)}`);
    return `${expr.kind}(${show(expr.first)}${rest.join("")})`;
  };
  const { tree, errors } = parse(`$x = ${text}`);
  expect(errors).toEqual([]);
  return show((tree.statements[0] as NodeOf<"assignment">).value);
}

test.for([
  ["(1 + 2 * 3 - 4)", "math(1 + math(2 * 3) - 4)"],
  ["(1 shl 2 + 3 < 4)", "compare(math(1 shl math(2 + 3)) < 4)"],
  ["1 or 2 and 3", "logic(1 or logic(2 and 3))"],
  ["(1 or 2 and 3)", "math(1 or math(2 and 3))"],
  ["not 1 == 2 and 3", "logic(not(compare(1 == 2)) and 3)"],
  ["(not 1 == 2)", "invert(compare(1 == 2))"],
  ["(not 1 + 2)", "math(invert(1) + 2)"],
])("%s is %s", ([text, shape]) => {
  expect(shapeOf(text)).toBe(shape);
});

test("keeps each comment once, and takes no `#` in a string or a word for one", () => {
  const { comments } = parse('# one\n$a = [1, # two\n  2]\nrun echo a#b "# c" # three\nif true { # four\n}');
  expect(comments.map(textOf)).toEqual(["# one", "# two", "# three", "# four"]);
});

test("an error leaves a node with the blocks inside it, and the statements around it whole", () => {
  const { tree, errors } = parse("out 1\nif 08 { out 2 }\nout 3");
  expect(errors.map(({ span }) => span.start)).toEqual([9]);
  expect(tree.statements).toMatchObject([
    { kind: "write" },
    { kind: "error", blocks: [{ statements: [{ kind: "write" }] }] },
    { kind: "write" },
  ]);
});

test("does not follow an include", () => {
  expect(parse('include "absent.deli"')).toMatchObject({ tree: { statements: [{ kind: "include" }] }, errors: [] });
});

test("in every fixture, a node's children lie inside it and in order", () => {
  const folder = join(import.meta.dirname, "../../../../fixtures/delish");
  const files = readdirSync(folder).filter((name) => name.endsWith(".cases"));
  const misplaced: string[] = [];
  const visit = (node: Node): void => {
    let offset = node.span.start;
    forEachChild(node, (child) => {
      if (child.span.start < offset || child.span.end > node.span.end)
        misplaced.push(`${child.kind} in ${textOf(node.span)}`);
      offset = child.span.start;
      visit(child);
    });
  };
  const scripts = files.flatMap((name) => readCases(join(folder, name)));
  for (const { script } of scripts) visit(parse(script).tree);
  expect(scripts.length).toBeGreaterThan(100);
  expect(misplaced).toEqual([]);
});
