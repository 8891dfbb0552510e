// The path of the running program, as Atom's `sh@exe` and slosh's `*shell-exe*` give it.

import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { DELI, sandbox } from "../../testing/sandbox.ts";

const printed = (path: string) => ({ status: 0, stdout: `${path}\n`, stderr: "" });

describe.each([
  ["atom", "cd' /; print(sh@exe)"],
  ["slosh", '(cd "/") (prn *shell-exe*)'],
])("in %s, after `cd`, the program's path", (lang, script) => {
  const name = `main.${lang}`;

  test("is that of `deli`, for a file, a text and the shell", async () => {
    const box = sandbox({ [name]: script });
    const deli = relative(box.work, DELI);
    expect(await box.node([deli, "run", name])).toMatchObject(printed(DELI));
    expect(await box.node([deli, "--lang", lang, "-c", script])).toMatchObject(printed(DELI));
    expect((await box.node([deli, "repl", "--lang", lang, "-c", script])).stdout).toContain(`${DELI}\n`);
  });

  test("is that of a compiled file, from another folder and through a link", async () => {
    const box = sandbox({ [name]: script });
    await box.deli(["compile", name]);
    const cwd = box.path("bin");
    mkdirSync(cwd);
    symlinkSync("../main.mjs", box.path("bin/tool"));
    expect(await box.node(["../main.mjs"], { cwd })).toMatchObject(printed(box.path("main.mjs")));
    expect(await box.run(["./tool"], { cwd })).toMatchObject(printed(box.path("bin/tool")));
  });

  test("is the host's main file when it is embedded, or Node if there is none", async () => {
    const host = 'import main from "./main.mjs"; await main();';
    const box = sandbox({ [name]: script, "host.mjs": host });
    await box.deli(["compile", name, "--kind", "main"]);
    expect(await box.node(["host.mjs"])).toMatchObject(printed(box.path("host.mjs")));
    expect(await box.node(["--input-type=module", "-e", host, "/argument"])).toMatchObject(printed(process.execPath));
    expect(await box.node(["--input-type=module", "-"], { input: host })).toMatchObject(printed(process.execPath));
  });
});

test("Atom can run `sh@exe`, and `sh@dir` is its folder", async () => {
  const box = sandbox({ "main.atom": `exe := sh@exe; exe' "-c" "out (6 * 7)"; print(sh@dir)` });
  expect(await box.deli(["main.atom"])).toMatchObject(printed(`42\n${dirname(DELI)}`));
});
