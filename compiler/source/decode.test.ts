// Files as people save them, in every language.

import { describe, expect, test } from "vitest";
import { runBatch } from "../../testing/batch.ts";
import { codeOf, compileInMemory, type Files } from "../../testing/compiling.ts";
import { sandbox } from "../../testing/sandbox.ts";

const SAVED: Record<string, (text: string) => Buffer> = {
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "no final newline": (text) => Buffer.from(text.trimEnd()),
  "UTF-16 and CRLF": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};

async function firstError(name: string, content: string | Uint8Array, files?: Files): Promise<string> {
  const [first] = (await compileInMemory(content, { name, files })).diagnostics;
  return first && `${first.file}:${first.line}: ${first.message}; ${first.hint}`;
}

describe.for([
  ["deli", "#", 'out "é", "a"'],
  ["atom", "#", 'print("é", "a")'],
  ["slosh", ";", '(prn "é" "a")'],
  ["risp", ";", '(list "é" "a")'],
  ["f", ";", '(echo "é" "a")'],
])("a .%s file", ([extension, comment, line]) => {
  const name = `Café au lait.${extension.toUpperCase()}`;
  const clean = `${comment} “any”\u00a0text\u2028here\n${line.replace('a"', 'a\nb"')}\n`;

  test.for(Object.keys(SAVED))("with %s means the same", async (how) => {
    expect(await codeOf(SAVED[how](clean), { name })).toBe(await codeOf(clean, { name }));
  });

  test.for<[string, string | Uint8Array, string]>([
    ["Latin-1", Buffer.from(line, "latin1"), "not valid UTF-8"],
    ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]), "UTF-32"],
    ["curly quotes", line.replace('"a"', "“a”"), "a curly quote"],
    ["one curly quote", `${line.replace('a"', "a”")}\n${line}`, "line 1 has a curly quote"],
    ["a no-break space", line.replace(" ", "\u00a0"), "a no-break space"],
    ["the end mark of DOS", `${line}\n\x1a`, "a control character (U+001A)"],
    ["the #! line of bash", "#!/bin/bash\r\nls\r\n", "a script for bash"],
  ])("with %s is refused for that", async ([, content, cause]) => {
    expect(await firstError(name, content)).toContain(cause);
  });
});

test.for([
  ["main.slosh", "(defn f (a\u00a0b) 1)", "a no-break space"],
  ["main.slosh", "$(echo “a b”)", "a curly quote"],
  ["main.risp", "'(a\u00a0b)", "a no-break space"],
  ["main.f", "(def x ‘a doc’ 1)", "a curly quote"],
  ["main.f", "(l ls –l)", "a typographic dash"],
  ["main.SH", "ls", "a script for sh"],
  ["main", "#!/usr/bin/env python3", "a script for python3"],
  ["main.deli", 'include "lib"', "lib:1: this is a script for bash"],
  ["main.slosh", '(load "lib")', "lib:1: this is a script for bash"],
])("%s with %j is refused", async ([name, text, cause]) => {
  expect(await firstError(name, text, { lib: "#!/bin/bash\nls" })).toContain(cause);
});

test("such characters may be meant inside a word, in quotes and in data", async () => {
  const [{ stdout }] = await runBatch([
    { name: "main.slosh", text: `(prn 'it’s (read "“a”")) $(echo "x “a”\u00a0" it’s – b)` },
  ]);
  expect(stdout).toBe("it’s“a”\nx “a”\u00a0 it’s – b\n");
});

test.for(Object.keys(SAVED))("files with %s are included and read", async (how) => {
  const clean = { "é a.DELI": "out 1\n", "é a.SLOSH": "(prn 2)\n", "é a.F": "(echo 3)\n", "é a.JSON": '["é",\n4]\n' };
  const files = Object.fromEntries(Object.entries(clean).map(([name, text]) => [name, SAVED[how](text)]));
  const ended = await runBatch(
    [
      [
        "deli",
        'include "é a.DELI"; import "./é a.JSON" as $j; out $j, (Path.json "é a.JSON"), (run cat "é a.JSON").json',
      ],
      ["slosh", '(load "é a.SLOSH") (prn (read-all (fopen "é a.JSON")))'],
      ["f", '(call "é a.F") (echo (lines (read-file "é a.JSON")) (substr (load-to-string (l cat "é a.JSON")) 0 1))'],
      ["atom", 'print(head(split(file@read("é a.JSON"), ",")))'],
    ].map(([extension, text]) => ({ name: `main.${extension}`, text, files })),
    { cwd: sandbox(files).work },
  );
  expect(ended.map(({ stdout, stderr }) => stdout + stderr)).toEqual([
    "1\n[ é, 4 ][ é, 4 ][ é, 4 ]\n",
    '2\n[(vec "é" 4)]\n',
    '3\n("[\\"é\\"," "4]")[\n',
    '["é"\n',
  ]);
});

test.for<[string, Buffer]>([
  ["is UTF-32 text", Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0])],
  ["UTF-16 without a byte-order mark", Buffer.from("[1]", "utf16le")],
  ["a curly quote", Buffer.from("[“a”]")],
])("JSON that cannot be read says: %s", async ([cause, data]) => {
  expect((await sandbox({ data }).deli(["-c", "Path.json ./data"])).stderr).toContain(cause);
});

test("a file that is loaded while the script runs is decoded and limited too", async () => {
  const box = sandbox({ "É.F": SAVED["UTF-16 and CRLF"]("(echo 1)\n") });
  const ended = await box.deli(["--lang=flesh", "-c", '(load "É.F") (call (concat "/dev/" "zero"))']);
  expect(ended).toMatchObject({ stdout: "1\n", stderr: expect.stringContaining("larger than 16 MB") });
});

test.for([
  ["delish", ".delirc", 'out "é"\n'],
  ["slosh", ".config/slosh/init.slosh", '(prn "é")\n'],
  ["atom", ".atom-prelude", 'print("é")\n'],
  ["flesh", ".fleshrc", '(echo "é")\n'],
])("the start-up file of %s may be in UTF-16", async ([language, name, text]) => {
  const box = sandbox({ [name]: SAVED["UTF-16 and CRLF"](text) });
  const ended = await box.deli(["repl", `--lang=${language}`], { env: { HOME: box.work } });
  expect(ended).toMatchObject({ stdout: "é\n", stderr: "" });
});
