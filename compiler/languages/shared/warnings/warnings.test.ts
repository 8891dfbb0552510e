import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readCases } from "../../../../testing/cases.ts";
import { ROOT } from "../../../../testing/sandbox.ts";
import { checkInMemory, testWarning } from "../../../../testing/warnings.ts";
import { languageNamed, languageOfExtension } from "../../../source/languages.ts";
import { CODES } from "../../delish/check/findings.ts";

describe("Delish", () => {
  testWarning("undefined-name", [["f = { local $x = 1; out $x }\nout $x", "$x", "cannot be seen from here"]], []);
  testWarning("unused-variable", [["f = { local $lo = 1 }\nf", "$lo", "never read"]], []);
});

describe("Risp", () => {
  const options = { name: "main.risp" };
  const pair = "(def pair (fn (a b) (cons a b)))\n";
  testWarning("wrong-arguments", [[`${pair}(pair 1)`, "(pair 1)", "takes 2 arguments, but is given 1"]], [], options);
  testWarning(
    "undefined-name",
    [[`${pair}(pair 1 (piar 1 2))`, "piar", "did you mean `pair`?"]],
    ["((fn (a) (begin (def b a) (+ b 1))) 1)", "(def f (fn () later))\n(def later 1)\n(f)"],
    options,
  );
  testWarning(
    "unused-variable",
    [
      ["((fn () (begin (def x (+ 1 2)) 3)))", "x", "`_x`"],
      ["((fn () (begin (def x 1) 3)))", "x", "`_x`"],
    ],
    ["(def x 1)"],
    options,
  );
});

describe("slosh", () => {
  const options = { name: "main.slosh" };
  testWarning("wrong-arguments", [["(abs 1 2)", "(abs 1 2)", "takes 1 argument"]], [], options);
  testWarning(
    "unused-variable",
    [["(let (a 1, b 2) b)", "a", "never used"]],
    [
      "(let (_a 1) 2)",
      "(let ([a b] [1 2]) b)",
      "(defmacro m () `(let (a 1) 2))\n(m)",
      "; deli-ignore unused-variable\n(let (a 1) 2)",
    ],
    options,
  );
});

describe("Flesh", () => {
  const options = { name: "main.f" };
  testWarning("wrong-arguments", [['(def f "" (a) a)\n(f)', "(f)", "takes 1 argument"]], [], options);
  testWarning("unused-variable", [["(let ((a 1) (b 2)) b)", "a", "never used"]], [], options);
  testWarning(
    "undefined-name",
    [['(def total "" 1)\n(echo totl)', "totl", "did you mean `total`?"]],
    ["(echo HOME)", "(if (set? name) name 1)", "(l ls some-file)"],
    options,
  );
});

describe("Atom", () => {
  const options = { name: "main.atom" };
  testWarning("wrong-arguments", [["fn f(a) { a };\nf(1, 2)", "f(1, 2)", "takes 1 argument"]], [], options);
  testWarning(
    "unused-variable",
    [["fn f() { spare := 1; 2 };\nf()", "spare", "never used"]],
    ["top := 1", "fn g() { seen };\nfn f() { seen := 1; g() };\nf()"],
    options,
  );
});

const read = (file: string): string => readFileSync(join(ROOT, file), "utf8");

async function warningsOf(source: string, name: string, files: Record<string, string>): Promise<string[]> {
  const found = await checkInMemory(source, { name, files });
  return found.filter(({ severity }) => severity === "warning").map(({ code, source }) => `${code}: ${source}`);
}

test("the manual lists every code", () => {
  const sources = readdirSync(join(ROOT, "compiler"), { recursive: true, encoding: "utf8" })
    .filter((file) => /warnings\b.*(?<!\.test)\.ts$/.test(file))
    .map((file) => read(`compiler/${file}`));
  const codes = sources.join("").match(/(?<=(?:\.warning\(|(?:&&|return) \[)\s*")[a-z]+(?:-[a-z]+)+(?=")/g);
  const listed = read("docs/checker.md").match(/(?<=^\| `)[a-z]+(?:-[a-z]+)+(?=` \|)/gm);
  expect(listed?.sort()).toEqual([...new Set([...codes!, ...CODES])].sort());
});

test("the examples have no warnings", async () => {
  const names = readdirSync(join(ROOT, "examples"), { recursive: true, encoding: "utf8" }).filter(
    (name) => languageOfExtension(name) && !name.includes("node_modules"),
  );
  const files = Object.fromEntries(names.map((name) => [name, read(`examples/${name}`)]));
  for (const name of names) expect.soft(await checkInMemory(files[name], { name, files }), name).toEqual([]);
});

test("the scripts of the manual have no warnings", async () => {
  const pages = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
  for (const page of ["README.md", ...pages.map((name) => `docs/${name}`)]) {
    const blocks = [...read(page).matchAll(/^```(\w+)(?: file=(\S+))?.*\n([^]*?)^```$/gm)];
    const files = Object.fromEntries(blocks.flatMap(([, , name, text]) => (name ? [[name, text]] : [])));
    for (const [, label, , text] of blocks) {
      const language = languageNamed(label);
      if (language) expect.soft(await warningsOf(text, `main${language.extensions[0]}`, files), page).toEqual([]);
    }
  }
});

test("Delish's whole programs are warned only about the globals that their functions should have made local", async () => {
  const found: string[] = [];
  for (const name of ["programs", "ext-programs"]) {
    for (const { script, files } of readCases(join(ROOT, `fixtures/delish/${name}.cases`)))
      found.push(...(await warningsOf(script, "main.deli", files)));
  }
  expect(found.filter((each) => !each.startsWith("global-temporary"))).toEqual([]);
});
