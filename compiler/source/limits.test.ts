// Scripts at and past the limits, in the languages other than Delish, which has its own `limits.test.ts`.

import { describe, expect, test } from "vitest";
import { runBatch } from "../../testing/batch.ts";
import { compileInMemory } from "../../testing/compiling.ts";
import { FULL_ONLY, someOf } from "../../testing/extent.ts";
import { sandbox } from "../../testing/sandbox.ts";

function many(count: number, part: (index: number) => string, separator: string = " "): string {
  return Array.from({ length: count }, (_, index) => part(index)).join(separator);
}

async function codesOf(extension: string, text: string): Promise<string[]> {
  return (await compileInMemory(text, { name: `main.${extension}` })).diagnostics.map(({ code }) => code);
}

describe("nesting", () => {
  test.for(
    someOf([
      ["atom", "{ x := 1; ", " }", 255],
      ["atom", "(1 + 2 * ", ")", 256],
      ["atom", "[", "]", 256],
      ["atom", "if true { ", " }", 256],
      ["slosh", "(dotimes 1 ", ")", 256],
      ["slosh", "(fn () ", ")", 256],
      ["risp", "(+ 1 ", ")", 256],
      ["f", "(while false ", ")", 256],
    ] as const),
  )("in %s, %j has its limit, also in a compiler that has just started", async ([extension, open, close, most]) => {
    const nest = (levels: number): string => `${open.repeat(levels)}1${close.repeat(levels)}`;
    const box = sandbox({ [`main.${extension}`]: nest(most) });
    expect(await box.deli(["compile", "--no-bundle", `main.${extension}`])).toMatchObject({ status: 0, stderr: "" });
    expect(await codesOf(extension, nest(most + 1))).toEqual(["too-deep"]);
  });
});

test("long sums and chains of alternatives run", FULL_ONLY, async () => {
  const ended = await runBatch(
    [
      ["atom", `x := 1; print(${many(5000, () => "x", " + ")})`],
      ["slosh", `(def x 1) (prn (+ ${many(5000, () => "x")}))`],
      ["risp", `(+ ${many(5000, () => "(abs 1)")})`],
      ["f", `(def x '' 1) (echo (add ${many(5000, () => "x")}))`],
      ["atom", `x := 1999; print(${many(2000, (index) => `if x = ${index} { ${index} } else`)} { 0 })`],
      ["slosh", `(def x 1999) (prn (cond ${many(2000, (index) => `((= x ${index}) ${index})`)}))`],
    ].map(([extension, text]) => ({ name: `main.${extension}`, text })),
  );
  expect(ended.map(({ stdout, stderr }) => stdout + stderr).join("")).toBe("5000\n".repeat(4) + "1999\n".repeat(2));
});

test("a script can have more variables than the stack has room for", FULL_ONLY, async () => {
  const box = sandbox({ "main.atom": `${many(25_000, (index) => `v${index} := ${index};`, "\n")} print(v7)` });
  expect(await box.deli(["compile", "--minify", "--sourcemap=none", "main.atom"])).toMatchObject({ status: 0 });
  expect(await box.node(["--stack-size=150", "main.mjs"])).toMatchObject({ stdout: "7\n", stderr: "" });
});

test.for([
  ["deli", "$x = (1 + 2)", ""],
  ["risp", "(+ 1 2)", ""],
  ["deli", "$x = (1 + 2)", "--max-semi-space-size=64"],
])("a .%s script of `%s` that would overflow the heap is refused %s", FULL_ONLY, async ([extension, line, flag]) => {
  const box = sandbox({ [`main.${extension}`]: `${line}\n`.repeat(200_000) });
  const ended = await box.deli([`main.${extension}`], { env: { NODE_OPTIONS: `--max-old-space-size=100 ${flag}` } });
  expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining("to compile in Node's heap of 100 MB") });
});

test.for([
  ["clean-ups", "(comp-time (while #t (defer 1)))"],
  ["a list", "(comp-time (let (all nil) (while #t (set! all (cons (make-vec 100 0) all)))))"],
  ["a list, and catches errors", "(comp-time (let (all nil) (while #t (get-error (set! all (cons [1 2] all))))))"],
])("a runaway macro that fills the heap with %s is refused at its place", FULL_ONLY, async ([, form]) => {
  const box = sandbox({ "main.slosh": `(prn 1)\n${form}` });
  const ended = await box.deli(["main.slosh"], { env: { NODE_OPTIONS: "--max-old-space-size=100" } });
  const error = "main.slosh:2:12: error: Node's heap of 100 MB filled up while this was being expanded";
  expect(ended).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(error) });
});

test("a runaway macro is refused long before it fills a large heap", FULL_ONLY, async () => {
  const box = sandbox({
    "main.slosh": "(comp-time (let (all nil) (while #t (set! all (cons (make-vec 1000 0) all)))))",
  });
  const ended = await box.deli(["main.slosh"], { env: { NODE_OPTIONS: "--max-old-space-size=2000" } });
  const error = "main.slosh:1:12: error: while this was being expanded: the macro has taken more than 500 MB";
  expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining(error) });
});

test("a macro's garbage does not count against its memory", FULL_ONLY, async () => {
  const box = sandbox({ "main.slosh": "(prn (comp-time (dotimes 200000 (make-vec 1000 0)) 7))" });
  expect(await box.deli(["main.slosh"])).toMatchObject({ status: 0, stdout: "7\n" });
});

test("imports are nested no deeper than blocks", async () => {
  const files = Object.fromEntries(
    Array.from({ length: 300 }, (_, n) => [`${n}.deli`, `import "./${n + 1}.deli" as $a`]),
  );
  expect((await compileInMemory('import "./0.deli" as $a', { files })).diagnostics).toMatchObject([
    { code: "too-deep" },
  ]);
});

test("a call that no engine would take is refused", async () => {
  expect(await codesOf("slosh", `(defn f (& all) all) (f${" 1".repeat(70_000)})`)).toEqual(["too-large"]);
});

test("a long line with emoji has its columns", async () => {
  const { diagnostics } = await compileInMemory(`${'out "😀";'.repeat(10_000)}nothing`);
  expect(diagnostics).toMatchObject([{ line: 1, column: 80_001 }]);
});

test("slosh reads the data on a long line one by one", async () => {
  const box = sandbox({
    "main.slosh": `(def file (fopen "data")) (def total 0)
      (dotimes 50000 (inc! total (car (cdr (read file)))))
      (prn total " " (len (read file)) " " (read file) (read-line file) (read file))
      (read-line file) (read-line file)`,
    data: Buffer.concat([
      Buffer.from(`${many(50_000, (index) => `(é ${index})`)} "${"a".repeat(9000)}" last rest\nnext\n`),
      Buffer.from([0xff]),
    ]),
  });
  const { stdout, stderr } = await box.deli(["main.slosh"]);
  expect(stdout).toBe("1249975000 9000 last rest\nnext\n");
  expect(stderr).toContain("line 3 of data");
});

test("jobs that are started without end are refused", FULL_ONLY, async () => {
  const { status, stderr } = await sandbox().deli(["-c", "while true { async { sleep 100 } }"]);
  expect([status, stderr.split("\n")[0]]).toEqual([1, "-c:1:14: error: more than 50000 jobs are running"]);
});
