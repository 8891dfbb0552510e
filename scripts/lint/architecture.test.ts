import { dirname, join, relative } from "node:path";
import { ESLint, Linter } from "eslint";
import typescript from "typescript-eslint";
import { describe, expect, test } from "vitest";
import { FULL_ONLY } from "../../testing/extent.ts";
import { ROOT, sandbox } from "../../testing/sandbox.ts";
import { architecture } from "./architecture.ts";

function lint(file: string, text: string, root = "/no-such-project"): string[] {
  const config = [{ languageOptions: { parser: typescript.parser } }, ...architecture(root)];
  return new Linter({ cwd: root }).verify(text, config, join(root, file)).map(({ message }) => message);
}

const specifier = (file: string, target: string) => `"./${relative(dirname(file), target)}"`;
const lintImport = (file: string, target: string, keyword = "import") =>
  lint(file, `${keyword} { a } from ${specifier(file, target)};`);

const VALUE_FORMS = [
  "import { a } from X;",
  "import { type A } from X;",
  "import X;",
  "export { a } from X;",
  "export * from X;",
  "const load = () => import(X);",
];
const TYPE_FORMS = ["import type { A } from X;", "export type { A } from X;", "type A = typeof import(X);"];

describe("layers", () => {
  const ASCENDING = [
    "runtime/core/a.ts",
    "runtime/platform/a.ts",
    "runtime/tasks/a.ts",
    "runtime/languages/lisp/a.ts",
    "runtime/index.ts",
    "runtime/languages/atom/a.ts",
    "compiler/source/a.ts",
    "compiler/passes/a.ts",
    "compiler/languages/atom/a.ts",
    "compiler/compile.ts",
    "compiler/driver/a.ts",
    "integrations/a.ts",
    "cli/a.ts",
  ];

  test.each(ASCENDING)("%s may import from below, and not from above", (file) => {
    const index = ASCENDING.indexOf(file);
    // Atom is no Lisp.
    const below = ASCENDING.slice(0, index).filter((lower) => !(file.includes("atom") && lower.includes("lisp")));
    for (const lower of below) expect(lintImport(file, lower, "import type")).toEqual([]);
    for (const higher of ASCENDING.slice(index + 1))
      expect(lintImport(file, higher)).toEqual([expect.stringContaining(`${higher} is in a higher layer`)]);
  });

  test.each([...VALUE_FORMS, ...TYPE_FORMS])("%s counts, and the message says what is allowed", (form) => {
    expect(lint("runtime/platform/a.ts", form.replace("X", '"../tasks/a.ts"'))).toEqual([
      "runtime/tasks/a.ts is in a higher layer. This file may import from runtime/core/, runtime/platform/.",
    ]);
  });

  test.each([
    ["runtime/streams/a.ts", "runtime/processes/a.ts"],
    ["runtime/languages/risp/a.ts", "runtime/languages/lisp/a.ts"],
    ["compiler/ir/a.ts", "compiler/emit/a.ts"],
    ["compiler/emit/a.ts", "runtime/core/text/a.ts"],
    ["compiler/languages/index.ts", "compiler/languages/atom/index.ts"],
    ["compiler/languages/atom/a.ts", "compiler/languages/shared/a.ts"],
    ["compiler/languages/atom/a.ts", "runtime/core/a.ts"],
    ["compiler/languages/atom/a.ts", "runtime/languages/atom/a.ts"],
    ["compiler/languages/flesh/a.ts", "compiler/languages/lisp/a.ts"],
    ["compiler/languages/flesh/a.ts", "runtime/languages/lisp/a.ts"],
    ["compiler/languages/slosh/a.ts", "runtime/index.ts"],
    ["compiler/languages/lisp/a.ts", "runtime/index.ts"],
    ["compiler/languages/shared/a.ts", "runtime/index.ts"],
    ["compiler/driver/a.ts", "runtime/files/a.ts"],
    ["cli/a.ts", "runtime/languages/atom/a.ts"],
  ])("%s may import %s", (file, target) => {
    expect(lintImport(file, target)).toEqual([]);
  });

  test.each([
    ["runtime/languages/atom/a.ts", "runtime/languages/delish/a.ts"],
    ["runtime/languages/atom/a.ts", "runtime/languages/lisp/a.ts"],
    ["compiler/languages/risp/a.ts", "compiler/languages/slosh/a.ts"],
    ["compiler/languages/delish/a.ts", "compiler/languages/lisp/a.ts"],
    ["compiler/languages/shared/a.ts", "compiler/languages/delish/a.ts"],
    ["compiler/languages/atom/a.ts", "runtime/languages/delish/a.ts"],
  ])("%s may not import another language's %s", (file, target) => {
    for (const keyword of ["import", "import type"])
      expect(lintImport(file, target, keyword)).toEqual([expect.stringContaining("belongs to another language")]);
  });

  test.each([
    ["compiler/source/a.ts", "runtime/platform/a.ts"],
    ["compiler/passes/a.ts", "runtime/index.ts"],
    ["compiler/emit/a.ts", "runtime/languages/atom/a.ts"],
    ["compiler/languages/delish/a.ts", "runtime/index.ts"],
    ["compiler/languages/slosh/a.ts", "runtime/tasks/a.ts"],
    ["compiler/compile.ts", "runtime/files/a.ts"],
  ])("%s may import only types from %s", (file, target) => {
    expect(lintImport(file, target)).toEqual([expect.stringContaining("only types and runtime/core/")]);
    expect(lintImport(file, target, "import type")).toEqual([]);
  });

  test("a file that is in no layer can neither import nor be imported", () => {
    expect(lintImport("runtime/misc/a.ts", "runtime/core/a.ts")).toEqual([expect.stringContaining("is in no layer")]);
    expect(lintImport("cli/a.ts", "testing/a.ts")).toEqual([expect.stringContaining("is in no layer")]);
  });

  test.each(["runtime/core/a.test.ts", "testing/a.ts", "scripts/a.ts", "bench/a.ts"])("%s is exempt", (file) => {
    const config = [{ files: ["**/*.ts"] }, ...architecture("/project")];
    const text = `import ${specifier(file, "cli/a.ts")}; import "node:fs"; Date.now();`;
    expect(new Linter({ cwd: "/project" }).verify(text, config, `/project/${file}`)).toEqual([]);
  });
});

describe("effects", () => {
  const FILE_ACCESS = [
    'import "node:fs";',
    'import { readFile } from "fs/promises";',
    'import("node:child_process");',
    'process.getBuiltinModule("node:fs");',
    'import { fs as files } from "../core/a.ts";',
  ];

  test.each([
    ...FILE_ACCESS,
    ...["net", "http", "https", "dgram", "tty", "os", "crypto"].map((name) => `import "node:${name}";`),
    'process.getBuiltinModule(plain ? "node:util" : "node:https");',
    "fetch(url);",
    "globalThis.fetch(url);",
    "setTimeout(resume, 1);",
    "setImmediate(resume);",
    'import "node:timers/promises";',
    'import { env } from "node:process";',
    "process.exit(1);",
    "const { env } = process;",
    "console.log(1);",
    "new Date();",
    "Date.now();",
    "performance.now();",
    "const { random } = Math;",
  ])("in the runtime, only platform/ may have %s", (text) => {
    expect(lint("runtime/files/a.ts", text)).toEqual([expect.stringContaining("only runtime/platform/ may use")]);
    expect(lint("runtime/platform/a.ts", text)).toEqual([]);
  });

  test.each([
    'import type { Stats } from "node:fs";',
    'process.getBuiltinModule("node:util");',
    "process.geteuid(); new Date(0);",
    "let timer: ReturnType<typeof setTimeout>;",
    "function fetch() {} fetch(); host.setTimeout(); Math.floor(1);",
  ])("all of the runtime may have %s", (text) => {
    expect(lint("runtime/files/a.ts", text)).toEqual([]);
  });

  test("the code for signals may use the process, but not the clock", () => {
    expect(lint("runtime/tasks/signals/a.ts", 'process.on("SIGINT", stop);')).toEqual([]);
    expect(lint("runtime/tasks/signals/a.ts", "Date.now();")).toHaveLength(1);
  });

  test.each(FILE_ACCESS)("in the compiler, only driver/ may have %s", (form) => {
    const text = form.replace("../core", "../source");
    expect(lint("compiler/passes/a.ts", text)).toEqual([expect.stringContaining("only compiler/driver/ may use")]);
    expect(lint("compiler/driver/a.ts", text)).toEqual([]);
  });
});

describe("cycles", () => {
  /** `cli/a.ts` imports `cli/b.ts`, which imports `last`, which refers back by `form`. */
  function lintRing(last: string, form: string): string[] {
    const box = sandbox({
      "cli/b.ts": `import ${specifier("cli/b.ts", last)};`,
      [last]: form.replace("X", specifier(last, "cli/a.ts")),
    });
    return lint("cli/a.ts", 'import "./b.ts";', box.path("."));
  }

  test.each(VALUE_FORMS)("%s closes one", (form) => {
    const route = "cli/a.ts → cli/b.ts → cli/c.ts → cli/a.ts";
    expect(lintRing("cli/c.ts", form)).toEqual([expect.stringContaining(route)]);
  });

  test.each(TYPE_FORMS)("%s closes one only across folders", (form) => {
    expect(lintRing("cli/c.ts", form)).toEqual([]);
    expect(lintRing("cli/inner/c.ts", form)).toEqual([expect.stringContaining("Import cycle")]);
  });

  test("a type import within one folder does not excuse a cycle that passes through another", () => {
    const box = sandbox({
      "cli/b.ts": 'import type { A } from "./a.ts"; import "./inner/c.ts";',
      "cli/inner/c.ts": 'import type { D } from "./d.ts";',
      "cli/inner/d.ts": 'import type { A } from "../a.ts";',
    });
    const route = "cli/a.ts → cli/b.ts → cli/inner/c.ts → cli/inner/d.ts → cli/a.ts";
    for (const form of ['import "./b.ts";', 'import type { B } from "./b.ts";'])
      expect(lint("cli/a.ts", form, box.path("."))).toEqual([expect.stringContaining(route)]);
  });

  test("a cycle further on is not this file's, and an edit is noticed", () => {
    const box = sandbox({ "cli/b.ts": 'import "./c.ts";', "cli/c.ts": 'import "./b.ts"; import "./missing.ts";' });
    expect(lint("cli/a.ts", 'import "./b.ts";', box.path("."))).toEqual([]);
    box.write("cli/c.ts", 'import "./a.ts";');
    expect(lint("cli/a.ts", 'import "./b.ts";', box.path("."))).toHaveLength(1);
  });
});

test("the project's configuration has these rules", FULL_ONLY, async () => {
  const text = 'import "../../cli/deli.ts";\nDate.now();\n';
  const [{ messages }] = await new ESLint({ cwd: ROOT }).lintText(text, { filePath: "runtime/core/unwritten.ts" });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(["deli/layers", "no-restricted-properties"]);
});
