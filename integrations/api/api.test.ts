import { existsSync, readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { SourceMapConsumer } from "source-map";
import { describe, expect, test } from "vitest";
import * as api from "../../dist/index.js";
import { installDeli } from "../../testing/project.ts";
import { sandbox } from "../../testing/sandbox.ts";

const { build, check, compile, run } = api;

test("the package exports four functions and nothing else", () => {
  expect(Object.keys(api).sort()).toEqual(["build", "check", "compile", "run"]);
});

describe("compile", () => {
  test("gives code that runs beside the script, and what went into it", async () => {
    const box = sandbox({ "lib.deli": 'greet = { out "hello" }\n', "data.json": "[1]" });
    installDeli(box);
    const source = 'include "lib.deli"\nimport "./data.json" as $data\ngreet\nout $data\n';
    const { code, diagnostics, dependencies } = await compile(source, { file: box.path("main.deli") });
    expect(diagnostics).toEqual([]);
    expect(dependencies).toEqual([box.path("lib.deli"), box.path("data.json")]);
    box.write("main.mjs", code);
    expect(await box.node(["main.mjs"])).toMatchObject({ status: 0, stdout: "hello\n[ 1 ]\n" });
  });

  test("maps the code to the script", async () => {
    const source = '# A comment.\n\nfail "no"\n';
    const { code, map } = await compile(source, { file: "a.deli" });
    const lines = code.split("\n");
    const line = lines.findIndex((text) => text.includes('("no"'));
    const place = { line: line + 1, column: lines[line].indexOf('("no"') };
    const original = await SourceMapConsumer.with(map, null, (consumer) => consumer.originalPositionFor(place));
    expect(original).toMatchObject({ source: "a.deli", line: 3 });
    expect(map.sourcesContent).toEqual([source]);
  });

  test("gives no code and an empty map after an error", async () => {
    expect(await compile("out $nobody\n", { file: "a.deli" })).toMatchObject({
      code: "",
      map: { version: 3, sources: [], mappings: "" },
      diagnostics: [{ severity: "error", file: "a.deli", line: 1, column: 5 }],
      dependencies: [],
    });
  });

  test("takes the kind and the language", async () => {
    const { code } = await compile("#!/bin/sh\nout 1\n", { file: "a", lang: "delish", kind: "main" });
    expect(code).toContain("export default");
  });
});

test("check gives the diagnostics and runs nothing", async () => {
  const box = sandbox();
  const file = box.path("a.deli");
  expect(await check(`run touch ${box.path("ran")}\n`, { file })).toEqual([]);
  expect(await check("$name = 1\nout $nmae\n", { file })).toMatchObject([{ line: 2, source: "out $nmae" }]);
  expect(readdirSync(box.work)).toEqual([]);
});

describe("build", () => {
  test("writes beside the script by default", async () => {
    const box = sandbox({ "a.deli": 'out "built"\n' });
    expect(await build(box.path("a.deli"))).toEqual({ diagnostics: [], outputs: [box.path("a.mjs")] });
    expect((await box.run([box.path("a.mjs")])).stdout).toBe("built\n");
  });

  test("takes the command's options, and URLs", async () => {
    const box = sandbox({ "a.txt": "f = { return 1 }\n" });
    const [file, output] = ["a.txt", "out/b.mjs"].map((name) => pathToFileURL(box.path(name)));
    const options = { sourcemap: "external", minify: true, kind: "module", bundle: false, lang: "delish" } as const;
    const { outputs } = await build(file, { output, ...options });
    expect(outputs).toEqual(["out/b.mjs", "out/b.d.mts", "out/b.mjs.map"].map((name) => box.path(name)));
    expect(box.read("out/b.mjs")).toContain('from"deli-shell/runtime"');
  });

  test("writes nothing after an error", async () => {
    const box = sandbox({ "a.deli": "out $nobody\n" });
    expect(await build(box.path("a.deli"))).toMatchObject({ diagnostics: [{ line: 1 }], outputs: [] });
    expect(existsSync(box.path("a.mjs"))).toBe(false);
  });

  test("refuses to overwrite the script", async () => {
    const file = sandbox({ "a.deli": "out 1\n" }).path("a.deli");
    await expect(build(file, { output: file })).rejects.toThrow("one of the files being compiled");
  });
});

describe("run", () => {
  test("gives the status, and sees each edit", async () => {
    const box = sandbox({ "a.deli": "arg $n: Integer\nenv $EXTRA\nrun touch here\nexit ($n + Integer($EXTRA))\n" });
    const options = { cwd: box.work, env: { ...box.env, EXTRA: "4" } };
    expect(await run(box.path("a.deli"), ["3"], options)).toBe(7);
    expect(existsSync(box.path("here"))).toBe(true);
    box.write("a.deli", "exit 9\n");
    expect(await run(box.path("a.deli"))).toBe(9);
  });

  test("takes a signal", async () => {
    const file = sandbox({ "a.deli": "sleep 100\n" }).path("a.deli");
    expect(await run(file, [], { signal: AbortSignal.timeout(50) })).toBe(143);
  });

  test("reports errors as the command does", async () => {
    const host = 'import { run } from "deli-shell"; console.log(await run("early.deli"), await run("late.deli"));';
    const box = sandbox({ "host.mjs": host, "early.deli": "out $nobody\n", "late.deli": '\nfail "late" 3\n' });
    installDeli(box);
    const { status, stdout, stderr } = await box.node(["host.mjs"]);
    expect({ status, stdout }).toEqual({ status: 0, stdout: "1 3\n" });
    expect(stderr).toMatch(/^early\.deli:1:5: error: [^]*^late\.deli:2:1: error: late/m);
  });
});

test.each([
  [() => compile("out 1"), "compile: options must be an object, not undefined"],
  [() => compile("out 1", {}), "compile: options.file must be a file's name, not undefined"],
  [() => compile(7, { file: "a" }), "compile: source must be a string, not 7"],
  [() => compile("", { file: "a", kind: "app" }), "options.kind must be one of program, module, main, not 'app'"],
  [() => check("", { file: "a", lang: "perl" }), "check: options.lang must be one of delish"],
  [() => build(), "build: file must be a path or a file: URL"],
  [() => build("a", { sourceMap: "none" }), "there is no option sourceMap (did you mean sourcemap?)"],
  [() => build("a", { output: "-" }), "options.output must be a file or a folder"],
  [() => build("no-such.deli"), "cannot read no-such.deli: no such file"],
  [() => run("a", "x"), "run: args must be an array of strings, not 'x'"],
  [() => run("a", [], { signal: new AbortController() }), "options.signal must be an AbortSignal"],
  [() => run("-"), "cannot read -: no such file"],
])("a bad call rejects: %#", async (call, message) => {
  await expect(call()).rejects.toThrow(message);
});
