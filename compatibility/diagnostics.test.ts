// A script for each released diagnostic code. Users match on the codes, and name them in `deli-ignore` comments.

import { check } from "deli-shell";
import { expect, onTestFinished, test } from "vitest";
import { Editor } from "../testing/editor.ts";
import { sandbox } from "../testing/sandbox.ts";
import { project } from "./support/project.ts";
import { readList } from "./support/record.ts";

type Example = [code: string, file: string, source: string, otherFiles?: Record<string, string | Uint8Array>];

const ERRORS: Example[] = [
  ["bad-argument", "a.deli", "arg $a\narg $a"],
  ["cycle", "a.deli", 'include "b.deli"', { "b.deli": 'include "b.deli"' }],
  ["invalid-json", "a.deli", 'import "./b.json" as $b', { "b.json": "{" }],
  ["javascript", "a.deli", "out js '1 +'"],
  ["lookalike", "a.deli", "out “hi”"],
  ["macro", "a.slosh", '(defmacro m () (err "no")) (m)'],
  ["misplaced", "a.deli", "break"],
  ["missing-file", "a.deli", 'include "b.deli"'],
  ["not-text", "a.deli", 'include "b.deli"', { "b.deli": Uint8Array.of(0x6f, 0xff, 0x0a) }],
  ["other-shell", "a.deli", "#!/bin/bash\nout 1"],
  ["syntax", "a.deli", 'out "never closed'],
  ["too-deep", "a.risp", "(".repeat(100_000)],
  ["too-large", "a.deli", "#".repeat(17 * 2 ** 20)],
  ["unbalanced", "a.risp", "(+ 1"],
  ["unknown-function", "a.deli", "slep 1"],
  ["unknown-variable", "a.deli", "out $nope"],
  ["unreadable-file", "a.deli", 'include "folder"', { "folder/file": "" }],
  ["unused-comparison", "a.deli", "$a = 1\n($a == 2)\nout $a"],
];

const WARNINGS: Example[] = [
  ["bash-habit", "a.deli", 'out "$1"'],
  ["global-temporary", "a.deli", "f = {\n  $t = 1\n  out $t\n}\nf"],
  ["impossible-cast", "a.deli", "out Integer(./a)"],
  ["impossible-operation", "a.deli", "arg $n\nout ($n * 2)"],
  ["member-in-string", "a.deli", '$f = ./a.txt; out "$f.size bytes"'],
  ["undeclared-flag", "a.deli", "out (--force)"],
  ["undefined-name", "a.risp", "(+ nope 1)"],
  ["unreachable-code", "a.deli", "exit\nout 1"],
  ["unused-argument", "a.deli", "arg $a"],
  ["unused-variable", "a.deli", "$a = 1"],
  ["wrong-arguments", "a.deli", "sleep 1 2"],
];

/** `check` never gives these, so they have tests of their own below. */
const OTHERS = ["error-in-file", "not-checked", "cannot-step"];

test("each recorded code has an example", () => {
  const shown = [...[...ERRORS, ...WARNINGS].map(([code]) => code), ...OTHERS];
  expect(readList("diagnostics.txt").filter((code) => !shown.includes(code))).toEqual([]);
});

for (const [severity, examples] of Object.entries({ error: ERRORS, warning: WARNINGS })) {
  for (const [code, file, source, otherFiles] of examples) {
    test(`the ${severity} ${code}`, async () => {
      const diagnostics = await check(source, { file: sandbox(otherFiles).path(file) });
      expect(diagnostics.map((each) => `${each.severity} ${each.code}`)).toContain(`${severity} ${code}`);
    });
  }
}

async function serverReports(box: ReturnType<typeof sandbox>, source: string) {
  const editor = new Editor(box);
  onTestFinished(() => void editor.server.kill());
  await editor.start();
  editor.show("a.deli", source);
  const reports = await editor.reports("a.deli");
  await editor.quit();
  return reports;
}

test("the language server's error error-in-file", async () => {
  const reports = await serverReports(sandbox({ "b.deli": "slep 1" }), 'include "b.deli"');
  expect(reports).toMatchObject([{ code: "error-in-file", severity: 1 }]);
});

test("the language server's warning not-checked", async () => {
  // The compiler's process dies at once, which spares the test 30 seconds or 1 GB. Only a forked process has `send`.
  const box = sandbox({ "die.cjs": "if (process.send) process.exit(1);" });
  box.env.NODE_OPTIONS = `--require ${JSON.stringify(box.path("die.cjs"))}`;
  expect(await serverReports(box, "out 1")).toMatchObject([{ code: "not-checked", severity: 2 }]);
});

test("the error cannot-step, which users see only as a message", async () => {
  const { status, stderr } = await project({ "a.risp": "1" }).run(["deli", "-i", "a.risp"]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^a\.risp:1:1: error: .*step/)]);
});
