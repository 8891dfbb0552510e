import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { sandbox } from "../../testing/sandbox.ts";

const BAD = "out $nobody\n";

test("a sound script passes in silence, and does not run", async () => {
  const box = sandbox({ "a.deli": "run touch ran\n" });
  expect(await box.deli(["-p", "a.deli"])).toMatchObject({ status: 0, stdout: "", stderr: "" });
  expect(await box.deli(["check", "--json", "a.deli"])).toMatchObject({ status: 0, stdout: "[]\n" });
  expect(existsSync(box.path("ran"))).toBe(false);
});

test("every mistake of every file is reported", async () => {
  const { status, stderr } = await sandbox({ "a.deli": BAD + BAD }).deli(["check", "a.deli", "-"], { input: BAD });
  expect(stderr.match(/^\S+(?=: error)/gm)).toEqual(["a.deli:1:5", "a.deli:2:5", "stdin:1:5"]);
  expect(status).toBe(1);
});

test("a folder is searched for scripts, and an included file is judged as part of its includer", async () => {
  const box = sandbox({
    "a.deli": '$shared = 1\ninclude "part.deli"\n',
    "part.deli": "out $shared\n",
    "bin/tool": `#!/usr/bin/env deli\n${BAD}`,
    "deep/er/b.deli": BAD,
    "bin/other": `#!/bin/sh\n${BAD}`,
    "notes.txt": BAD,
    ".hidden/c.deli": BAD,
    "node_modules/d.deli": BAD,
  });
  const { status, stdout, stderr } = await box.deli(["check", ".", "--json"]);
  const mistake = { severity: "error", code: "unknown-variable", column: 5, endColumn: 12, source: "out $nobody" };
  expect(JSON.parse(stdout)).toMatchObject([
    { ...mistake, file: "bin/tool", line: 2 },
    { ...mistake, file: "deep/er/b.deli", line: 1 },
  ]);
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
});

test.each([
  [[], "name a script or a folder"],
  [["."], "there are no scripts in ."],
  [["gone.deli"], "cannot read gone.deli"],
])("%j is a usage error", async (args, message) => {
  const ended = await sandbox().deli(["check", ...args]);
  expect(ended).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("warnings change the status only with --strict, and a run shows none", async () => {
  const box = sandbox({ "a.deli": "$spare = 1\n" });
  const stderr = expect.stringContaining("a.deli:1:1: warning: $spare is never read");
  expect(await box.deli(["check", "a.deli"])).toMatchObject({ status: 0, stderr });
  const { status, stdout } = await box.deli(["check", "--strict", "--json", "a.deli"]);
  expect(JSON.parse(stdout)).toMatchObject([{ severity: "warning", code: "unused-variable" }]);
  expect(status).toBe(1);
  expect(await box.deli(["a.deli"])).toMatchObject({ status: 0, stderr: "" });
});
