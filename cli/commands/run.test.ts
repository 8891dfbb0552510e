import { symlinkSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { DELI, sandbox } from "../../testing/sandbox.ts";
import { Terminal } from "../../testing/terminal.ts";

const ECHO = "run printf '<%s>' $@\n";

test.each([
  [["run", "echo.deli"], ""],
  [["echo.deli"], ""],
  [["--lang", "delish", "--", "echo.deli"], ""],
  [["-c", ECHO], ""],
  [["run", "-"], ECHO],
])("every word after the script is the script's: %j", async (words, input) => {
  const ended = await sandbox({ "echo.deli": ECHO }).deli([...words, "--trace", "a b", "", "-c"], { input });
  expect(ended).toMatchObject({ status: 0, stdout: "<--trace><a b><><-c>", stderr: "" });
});

test("a #! script needs no extension, and finds its includes through a link", async () => {
  const box = sandbox({
    "tools/tool": '#!/usr/bin/env deli\ninclude "part.deli"\nexit 7\n',
    "tools/part.deli": "out 1\n",
  });
  symlinkSync(DELI, box.path("deli"));
  symlinkSync("tools/tool", box.path("link"));
  const ended = await box.run([box.path("link")], { env: { PATH: `${box.work}:${process.env.PATH}` } });
  expect(ended).toMatchObject({ status: 7, stdout: "1\n" });
});

test("a compile error gives 1 before anything runs, without colour off a terminal", async () => {
  expect(await sandbox().deli(["-c", 'out "early"\nout $nobody'])).toMatchObject({
    status: 1,
    stdout: "",
    stderr: "-c:2:5: error: $nobody is never assigned\n  2 | out $nobody\n    |     ^^^^^^^\n",
  });
});

test("a bash script is named as one", async () => {
  const ended = await sandbox({ old: "#!/bin/bash\necho hi\n" }).deli(["old"]);
  expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining("a script for bash") });
});

describe("tracing", () => {
  test.each([
    [["--trace"], {}],
    [["-d"], {}],
    [[], { DELI_TRACE: "1" }],
  ])("%j %j prints each command with its place, ready for sh", async (options, env) => {
    const box = sandbox({ "a.deli": `\nrun printf '<%s>' "it's" '$HOME *'\n` });
    const { stdout, stderr } = await box.deli([...options, "a.deli"], { env });
    expect(stdout).toBe("<it's><$HOME *>");
    expect(stderr).toMatch(/^[^\n]*a\.deli:2\b[^\n]*\n$/);
    expect((await box.run(["sh", "-c", stderr.slice(stderr.indexOf("printf"))])).stdout).toBe(stdout);
  });
});

test.each([
  [[], "Usage: deli"],
  [["run"], "name a script to run"],
  [["-c"], "-c needs the text of a script"],
  [["gone.deli"], "cannot read gone.deli: no such file"],
  [["."], "cannot read ."],
  [["--fast", "a.deli"], "unknown option --fast"],
  [["--lang=perl", "a.deli"], 'there is no language "perl"'],
])("%j is a usage error", async (args, message) => {
  const ended = await sandbox({ "a.deli": "out 1\n" }).deli(args);
  expect(ended).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("--version and --help", async () => {
  const box = sandbox();
  expect(await box.deli(["--version"])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
  expect(await box.deli(["--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("Commands:") });
  for (const command of ["run", "compile", "check", "doc"])
    expect((await box.deli([command, "-h"])).stdout).toMatch(new RegExp(`^Usage: deli ${command} `));
});

test("`import.meta` in a `js` expression is the script's", async () => {
  const box = sandbox({
    "in it/a.deli": "out js '[import.meta.url, import.meta.filename, import.meta.dirname].join()'",
  });
  const file = box.path("in it/a.deli");
  const stdout = `file://${encodeURI(file)},${file},${box.path("in it")}\n`;
  expect(await box.deli([file])).toMatchObject({ stdout, stderr: "" });
});

test("the checker's warnings are shown on a terminal only, whatever the cache holds", async () => {
  const box = sandbox({ "a.deli": 'if false { out "a".uper }\nout "ran"\n' });
  const onTerminal = async (...words) => {
    const terminal = new Terminal(box, [process.execPath, DELI, ...words]);
    onTestFinished(() => terminal.dispose());
    expect((await terminal.ended()).status).toBe(0);
    return terminal.text;
  };
  const warning = /^a.deli:1:16: warning: a String has no member `uper`/;
  expect(await box.deli(["a.deli"])).toMatchObject({ stdout: "ran\n", stderr: "" });
  expect(await onTerminal("a.deli")).toMatch(warning);
  expect(await onTerminal("a.deli")).toMatch(warning);
  expect(await box.deli(["a.deli"])).toMatchObject({ stdout: "ran\n", stderr: "" });
  expect(await onTerminal("compile", "a.deli", "--no-bundle")).toMatch(warning);
});
