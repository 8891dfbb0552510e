// The server as an editor meets it: buffers and files, columns, scripts that misbehave, and starting and ending.

import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { Editor } from "../../testing/editor.ts";
import { FULL_ONLY } from "../../testing/extent.ts";
import { PATIENTLY } from "../../testing/project.ts";
import { isAlive } from "../../testing/running.ts";
import { DELI, sandbox, Sandbox } from "../../testing/sandbox.ts";

/** Its steps are so slow that it would take hours to reach the compiler's limit on them. */
const ENDLESS = `(defmacro stuck () (loop (s) ("${"a".repeat(100_000)}") (recur (str-replace s "a" "a"))))\n(stuck)`;

describe("one server", () => {
  const box = new Sandbox();
  const editor = new Editor(box, [DELI, "lsp", "--stdio", `--clientProcessId=${process.pid}`]);
  beforeAll(() => editor.start());
  afterEach(() => editor.closeAll());
  afterAll(async () => {
    const status = await editor.quit();
    box.remove();
    expect({ status, noise: editor.noise }).toEqual({ status: 0, noise: "" });
  });

  test("counts columns in UTF-16 units, with a byte-order mark and CRLF", async () => {
    const text = '\ufeff$a = "😀"; out "😀", $a, $b\r\nout "é😀", $a, $c\r\n';
    expect(await editor.edit("wide.deli", text)).toEqual(["unknown-variable $b", "unknown-variable $c"]);
    const places = ["wide.deli:1 $a", "wide.deli:1 $a", "wide.deli:2 $a"];
    expect(await editor.references("wide.deli", '😀", $‸a, $c')).toEqual(places);
    expect(await editor.type("wide.deli", '"é😀", $a, $c‸', '; $c = "😀"; $d')).toEqual([
      "unknown-variable $b",
      "unknown-variable $d",
    ]);
    const [{ textEdit }] = await editor.completions("wide.deli", "$d‸");
    expect("range" in textEdit! && editor.marked("wide.deli", textEdit.range)).toBe("$d");
  });

  test("shows an error in a file that is not open, there and at the include", async () => {
    const [main, part] = ["mes café/the main.deli", "mes café/naïve #1.deli"];
    box.write(part, 'out 1\r\nout "😀", $gone\r\n');
    expect(await editor.edit(main, 'include "naïve #1.deli"')).toEqual(['error-in-file include "naïve #1.deli"']);
    expect(await editor.diagnostics(part)).toEqual(["unknown-variable $gone"]);
    await editor.edit(main, "out 1");
    expect(await editor.diagnostics(part)).toEqual([]);
  });

  test("takes a buffer instead of its file until it is closed, and notices a file that changes", async () => {
    const main = (): Promise<string[]> => editor.diagnostics("main.deli");
    box.write("part.deli", "old = { out 1 }\n");
    expect(await editor.edit("main.deli", 'include "part.deli"\nnew\n')).toEqual(["unknown-function new"]);
    await editor.edit("part.deli", "\n\nnew = { out 1 }\n");
    expect(await main()).toEqual([]);
    expect(await editor.definitions("main.deli", "n‸ew")).toEqual(["part.deli:3 new"]);
    editor.close("part.deli");
    await expect.poll(main, PATIENTLY).toEqual(["unknown-function new"]);
    box.write("part.deli", "new = { out 1 }\n");
    editor.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: editor.uriOf("part.deli"), type: 2 }] });
    await expect.poll(main, PATIENTLY).toEqual([]);
  });

  test("lets an included file use the names of an open script that includes it", async () => {
    expect(await editor.edit("piece.deli", "out $shared\n")).toEqual(["unknown-variable $shared"]);
    expect(await editor.edit("whole.deli", '$shared = 1\ninclude "piece.deli"\n')).toEqual([]);
    expect(await editor.diagnostics("piece.deli")).toEqual([]);
    expect(await editor.definitions("piece.deli", "$sh‸ared")).toEqual(["whole.deli:1 $shared"]);
  });

  test("answers for the text as it is, without a pause after typing", async () => {
    editor.show("quick.deli", "first = { out 1 }");
    editor.show("quick.deli", "second = { out 1 }\nsecond");
    expect(await editor.definitions("quick.deli", "\nsec‸ond")).toEqual(["quick.deli:1 second"]);
  });

  test("takes the language from the editor or the first line where there is no extension", async () => {
    expect(await editor.edit("untitled:Untitled-1", "(abs x)", "risp")).toEqual(["undefined-name x"]);
    expect(await editor.edit("tool", "#!/usr/bin/env flesh\n(echo x)")).toEqual(["undefined-name x"]);
    expect(await editor.edit("bash.deli", "#!/bin/bash\necho x")).toEqual(["other-shell #!/bin/bash"]);
  });

  test("writes no Markdown for an editor that has not asked for it", async () => {
    await editor.edit("plain.deli", "# Greets.\nhello = { out 1 }\nhello");
    expect(await editor.hover("plain.deli", "}\nhel‸lo")).toBe("hello\n\nGreets.");
  });

  test("has no answer about a file that is not open, or a place without a name", async () => {
    box.write("shut.deli", "out 1");
    expect(await editor.hover("shut.deli", "o‸ut")).toBeUndefined();
    await editor.edit("empty.deli", "");
    expect(await editor.definitions("empty.deli", "‸")).toEqual([]);
  });

  test("lets no macro write a file, start a program or print", async () => {
    const scripts = {
      "write.slosh": `(defmacro m () (fopen "${box.path("made-1")}" :create) 1) (m)`,
      "start.slosh": `(defmacro m () (sh "touch ${box.path("made-2")}") 1) (m)`,
      "print.slosh": '(defmacro m () (prn "noise") 1) (m)',
      "write.flesh": `(defmacro m '' () (write-file "${box.path("made-3")}" "x") 1) (m)`,
      "start.flesh": `(defmacro m '' () (load touch "${box.path("made-4")}") 1) (m)`,
      "write.atom": `macro m() { file@write("${box.path("made-5")}", "x") }; m()`,
    };
    for (const [name, text] of Object.entries(scripts)) editor.show(name, text);
    for (const name of Object.keys(scripts)) expect(await editor.diagnostics(name), name).toEqual([]);
    expect(readdirSync(box.work).filter((name) => name.startsWith("made-"))).toEqual([]);
  });

  test("reports a macro that uses itself without end, and a script that is too large", async () => {
    expect(await editor.edit("deep.slosh", "(defmacro m () '(do (m)))\n(m)")).toEqual(["too-deep (m)"]);
    expect(await editor.edit("huge.deli", `\n${"#".repeat(17 * 1024 * 1024)}`)).toEqual(["too-large "]);
  });

  test("goes on with other scripts while one is stuck, and with that one once it is mended", FULL_ONLY, async () => {
    editor.show("stuck.slosh", ENDLESS);
    expect(await editor.edit("other.deli", "out $x")).toEqual(["unknown-variable $x"]);
    expect(await editor.labels("stuck.slosh", "(stuck‸)")).toContain("prn");
    expect(await editor.edit("stuck.slosh", "(prn x)")).toEqual(["unknown-variable x"]);
  });
});

describe("the end", () => {
  const started = async (): Promise<Editor> => {
    const editor = new Editor(sandbox());
    onTestFinished(() => void editor.server.kill());
    await editor.start();
    return editor;
  };

  test("comes with the end of the input, and is a failure without `shutdown`", async () => {
    const editor = await started();
    await editor.edit("a.deli", "out 1");
    editor.server.stdin.end();
    expect(await editor.status).toBe(1);
  });

  test("leaves no process behind, even if the server is killed while a script is stuck", FULL_ONLY, async () => {
    const editor = await started();
    await editor.edit("stuck.slosh", "");
    editor.show("stuck.slosh", ENDLESS);
    await editor.hover("stuck.slosh", "(stu‸ck)");
    const table = execFileSync("ps", ["-A", "-o", "pid=", "-o", "ppid="], { encoding: "utf8" });
    const [, worker] = new RegExp(`(\\d+) +${editor.server.pid}$`, "m").exec(table)!;
    editor.server.kill("SIGKILL");
    await expect.poll(() => isAlive(worker), PATIENTLY).toBe(false);
  });
});

test("a file on the command line is a usage error", async () => {
  const ended = await sandbox().deli(["lsp", "a.deli"]);
  expect(ended).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("takes no files") });
});
