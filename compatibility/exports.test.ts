import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sandbox } from "../testing/sandbox.ts";
import { breakingTypeChanges } from "./support/declarations.ts";
import { presentExports, typeEntries } from "./support/package.ts";
import { project } from "./support/project.ts";
import { readList, RECORD, ROOT } from "./support/record.ts";

test("each released module loads, with each of its exports", async () => {
  const present = await presentExports();
  expect(readList("exports.txt").filter((entry) => !present.includes(entry))).toEqual([]);
});

test.each(readdirSync(join(RECORD, "types")))("code that was written for the types of %s still compiles", (release) => {
  const folder = join(RECORD, "types", release);
  const entries = JSON.parse(readFileSync(join(folder, "entries.json"), "utf8"));
  expect(breakingTypeChanges({ folder, entries }, { folder: ROOT, entries: typeEntries() })).toEqual([]);
});

// The API checks its options at run time, by rules that are apart from its types.
test("the API obeys each released option", async () => {
  const box = project({
    "lisp.txt": '(prn (env "GREETING") (last *args*) (fs-exists? "inside"))',
    "folder/inside": "",
    "slow.deli": "sleep 60",
    "tool.mjs": `
      import { build, check, compile, run } from "deli-shell";
      import { pathToFileURL } from "node:url";
      const lang = "slosh";
      const status = await run(pathToFileURL("lisp.txt"), ["b"], { lang, cwd: "folder", env: { GREETING: "a" } });
      const aborted = await run("slow.deli", [], { signal: AbortSignal.abort() });
      const checked = await check("(prn nope)", { file: "named", lang });
      const compiled = await compile("(prn 1)", { file: "named", lang, kind: "main" });
      const options = { lang, output: "out.mjs", sourcemap: "external", minify: true, kind: "main", bundle: false };
      const built = await build("lisp.txt", options);
      console.error(JSON.stringify({ status, aborted, checked, compiled, built }));`,
  });
  const { stdout, stderr } = await box.node(["tool.mjs"]);
  expect(stdout, stderr).toBe("abtrue\n");
  expect(JSON.parse(stderr)).toMatchObject({
    status: 0,
    aborted: 143,
    checked: [{ code: "unknown-variable", file: "named" }],
    compiled: { code: expect.stringContaining("default"), map: { version: 3 }, diagnostics: [], dependencies: [] },
    built: {
      diagnostics: [],
      outputs: expect.arrayContaining(["out.mjs", "out.mjs.map", "out.d.mts"].map((name) => box.path(name))),
    },
  });
  expect(box.read("out.mjs")).toContain('from"deli-shell/runtime');
});

test("the loader imports a script as a module and as a main", async () => {
  const box = project({
    "ops.deli": "export add-one = {\n  arg $n: Integer\n  return ($n + 1)\n}",
    "main.deli": "exit 3",
    "tool.mjs": `
      import { addOne } from "./ops.deli";
      import main from "./main.deli?main";
      console.log(JSON.stringify([await addOne(1), await main([])]));`,
  });
  expect(await box.node(["--import", "deli-shell/register", "tool.mjs"])).toMatchObject({ stdout: "[2,3]\n" });
});

describe("the comparison of types", () => {
  const RELEASED = `
    export type Kind = "a" | "b";
    export interface Options { kind?: Kind; quiet?: boolean }
    export interface Result { code: string; notes: { hint?: string }[] }
    export declare function make(file: string | URL, options?: Options): Promise<Result>;
    export default function plugin(): { setup(build: unknown): void };`;
  const AMBIENT = 'declare module "*.x?main" { export default function main(args?: string[]): number }';

  function changesAfter(from: string, to: string): string[] {
    const box = sandbox({
      "old/index.d.ts": RELEASED,
      "old/scripts.d.ts": AMBIENT,
      "new/index.d.ts": RELEASED.replace(from, to),
      "new/scripts.d.ts": AMBIENT.replace(from, to),
    });
    expect(RELEASED + AMBIENT).toContain(from);
    const entries = { p: "index.d.ts", "p/scripts": "scripts.d.ts" };
    return breakingTypeChanges({ folder: box.path("old"), entries }, { folder: box.path("new"), entries });
  }

  test.each([
    ["export type", "export declare const extra: number; export type"],
    ["quiet?: boolean", "quiet?: boolean | 'very'; extra?: number"],
    ['"a" | "b"', '"a" | "b" | "c"'],
    ["options?: Options", "options?: Options | string, extra?: number"],
    ["code: string", "code: string; extra: number"],
    ["hint?: string", "hint: string"],
    ["export declare function", "export declare function make(count: number): void; export declare function"],
  ])("`%s` may become `%s`", (from, to) => {
    expect(changesAfter(from, to)).toEqual([]);
  });

  test.each([
    ["function make", "function create", "p make is gone"],
    ["export type Kind", "export {}; type Kind", "p Kind is gone"],
    ["; quiet?: boolean", "", "p make(options).quiet is gone"],
    ["quiet?: boolean", "quiet?: boolean; extra: number", "p make(options) was"],
    ['"a" | "b"', '"a"', "p make(options).kind was"],
    ["string | URL", "URL", "p make(file) was"],
    [", options?: Options", "", "p make(options) is gone"],
    ["options?: Options", "options: Options", "p make(options) was"],
    ["options?: Options", "options: Options | undefined, extra: number", "p make was"],
    ["hint?: string", "", "p make().notes.hint is gone"],
    ["code: string", "code?: string", "p make().code was"],
    ["code: string", "code: any", "p make().code was"],
    ["code: string", "code: Missing", "Cannot find name 'Missing'"],
    ["Promise<Result>", "Result", "p make() was"],
    ["build: unknown", "build: string", "p default().setup(build) was"],
    ["*.x?main", "*.y?main", '"*.x?main" is gone'],
    ["args?: string[]", "", '"*.x?main" default(args) is gone'],
  ])("`%s` may not become `%s`", (from, to, reason) => {
    expect(changesAfter(from, to).join("\n")).toContain(reason);
  });
});
