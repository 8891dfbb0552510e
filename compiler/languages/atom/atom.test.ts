import { describe, expect, test } from "vitest";
import { build } from "../../../dist/index.js";
import { codeOf, compileInMemory } from "../../../testing/compiling.ts";
import { FULL_ONLY } from "../../../testing/extent.ts";
import { ROOT, sandbox } from "../../../testing/sandbox.ts";

const name = "main.atom";

describe("the emitted code", () => {
  test("has JavaScript variables for plain names, and direct calls for recursion", async () => {
    const script = `
      fn fib(n) { n < 2 ? n : fib(n - 1) + fib(n - 2) };
      total := 0;
      for step in [1, 2] { total := total + { total := step; fib(total) } };
      print(map(x -> x + total, [1]))`;
    const code = await codeOf(script, { name });
    expect(code).toMatch(/function fib\(at, n\)[^]*add\(fib\("[\d:]+", subtract\(n, 1/);
    expect(code).toContain("let total = 0;");
    expect(code).not.toMatch(/lookUp|Scope|async/);
  });

  test("looks up only the names that need it", async () => {
    const script = "macro bump() { count := count + 1 }; fn f(other) { count := other; bump() }; print(f(1))";
    expect((await codeOf(script, { name })).match(/cellNamed\(.*\)/g)).toEqual(['cellNamed(scopes, "count")']);
  });

  test("carries only the modules that the script uses", async () => {
    const box = sandbox({ [name]: "print(cards@name(cards@deck@all[0]))" });
    await build(box.path(name), { sourcemap: "none" });
    expect((await box.node(["main.mjs"])).stdout).toBe("ace of spades\n");
    expect(box.read("main.mjs")).not.toMatch(/chess|widget|os-release|weekday|randomInt|user-dirs|loadZx/);
  });
});

describe("limits", () => {
  const LINKS = 3000;

  test("a flat chain is not nesting", FULL_ONLY, async () => {
    const chains = [
      `${"1 + ".repeat(LINKS)}1`,
      `${"true nand ".repeat(LINKS)}true`,
      `${"false ? 0 : ".repeat(LINKS)}1`,
      `${"if false { 0 } else ".repeat(LINKS)}{ 2 }`,
    ];
    const box = sandbox({ [name]: `print(${chains.join(", ")})` });
    expect(await box.deli([name])).toMatchObject({ stdout: "3001 true 1 2\n", stderr: "" });
  });

  test("calls of an `is-err` that may be shadowed do not multiply when they nest", async () => {
    const script = `if false { is-err := 1 }; ${"is-err(".repeat(100)}"operand"${")".repeat(100)}`;
    expect((await codeOf(script, { name })).match(/= "operand"/g)).toHaveLength(1);
  });

  test.each([
    ["parentheses", `${"(".repeat(300)}1${")".repeat(300)}`],
    ["indices of indices", `${"(".repeat(100)}x${`${"[0]".repeat(100)})`.repeat(100)}`],
    ["a chain at every level", `${"(".repeat(250)}1${`${" + 1".repeat(30)})`.repeat(250)}`],
  ])("too much nesting is refused: %s", async (_, script) => {
    expect((await compileInMemory(script, { name })).diagnostics).toMatchObject([{ code: "too-deep" }]);
  });
});

test("a byte-order mark, CRLF and UTF-16 change nothing", async () => {
  const clean = '# é\nprint("a\nb");\n\tprint(1)';
  const marked = `\ufeff${clean.replaceAll("\n", "\r\n")}`;
  const expected = await codeOf(clean, { name });
  for (const saved of [marked, Buffer.from(marked, "utf16le")]) expect(await codeOf(saved, { name })).toBe(expected);
});

test("calls from JavaScript that overlap each have scopes of their own", async () => {
  const box = sandbox({
    "lib.atom": `
      fn whose() { who };
      fn visit(who, folder, meanwhile) { CWD := folder; meanwhile(); [whose(), CWD] };
      count := 0;
      macro count-up() { count := count + 1 }`,
    "app.mjs": `
      import { countUp, visit, whose } from "./lib.atom";
      const [first, second] = await Promise.all([visit("a", "/a", countUp), visit("b", "/b", () => whose())]);
      let inner;
      const outer = await visit("c", "/c", async () => (inner = [await whose(), await visit("d", "/d", () => {})]));
      console.log(JSON.stringify([first, second, outer, inner, await countUp(), await countUp()]));`,
  });
  const { stdout, stderr } = await box.node(["--import", `${ROOT}/dist/register.js`, "app.mjs"]);
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual([["a", "/a"], ["b", "/b"], ["c", "/c"], ["who", ["d", "/d"]], 1, 2]);
});
