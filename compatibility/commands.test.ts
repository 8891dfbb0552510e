// Runs each released command and flag and looks for its effect, since help text can outlive what it describes.

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { compile } from "deli-shell";
import { expect, test, type TestContext } from "vitest";
import { Editor } from "../testing/editor.ts";
import { Running } from "../testing/running.ts";
import type { RunOptions, Sandbox } from "../testing/sandbox.ts";
import { Terminal } from "../testing/terminal.ts";
import { until } from "../testing/transcript.ts";
import { MANIFEST } from "./support/package.ts";
import { project } from "./support/project.ts";
import { readList, ROOT } from "./support/record.ts";

const FILES = {
  "hi.deli": 'out "hi"\n',
  "echo.deli": "run echo $@\n",
  "ops.deli": "export answer = { return 42 }\n",
  "wrong.deli": "slep 1\n",
  "unused.deli": "$a = 1\n",
  "lisp.txt": '(prn "hi")\n',
};

/** Each prints `hi`, and is a mistake or prints something else in the other languages. */
const GREETINGS = {
  delish: 'out "hi"',
  slosh: '(prn "hi")',
  atom: 'print(to-str("hi"))',
  flesh: '(echo (concat "h" "i"))',
  risp: '(string->symbol (string-append "h" "i"))',
};

const HI = { status: 0, stdout: "hi\n" };

/** Runs `deli` with the words of a line. */
type Deli = (line: string | string[], options?: RunOptions) => ReturnType<Sandbox["run"]>;
type Check = (deli: Deli, box: Sandbox, context: TestContext) => Promise<void>;

const pinned = new Set<string>();

/** `entries` are the lines of `record/commands.txt` that the check covers, with commas between them. */
function pin(entries: string, check: Check): void {
  for (const entry of entries.split(", ")) pinned.add(entry);
  test.concurrent(entries, (context) => {
    const box = project(FILES, context.onTestFinished);
    const deli: Deli = (line, options) =>
      box.run(["deli", ...(typeof line === "string" ? line.split(" ") : line)], options);
    return check(deli, box, context);
  });
}

test("each recorded command and flag is run by a test", () => {
  expect(readList("commands.txt").filter((entry) => !pinned.has(entry))).toEqual([]);
});

for (const name of ["deli", "delish"]) {
  pin(name, async (_, box) => {
    box.write("script", `#!/usr/bin/env ${name}\nrun echo $@\n`);
    expect(await box.run([box.path("script"), "hi"])).toMatchObject(HI);
  });
}

pin("deli --version", async (deli) => {
  expect(await deli("--version")).toMatchObject({ status: 0, stdout: `${MANIFEST.version}\n` });
});

for (const flag of ["-h", "--help"]) {
  for (const command of ["", "run ", "compile ", "check ", "repl ", "doc ", "lsp "]) {
    pin(`deli ${command}${flag}`, async (deli) => {
      expect(await deli(command + flag)).toMatchObject({
        status: 0,
        stdout: expect.stringContaining(`Usage: deli ${command}`),
      });
    });
  }
}

// The word `run` may be left out.
for (const run of ["", "run "]) {
  pin(`deli ${run}-c`, async (deli) => {
    expect(await deli([...`${run}-c`.split(" "), "run echo $@", "hi"])).toMatchObject(HI);
  });

  for (const flag of ["-d", "--trace"]) {
    pin(`deli ${run}${flag}`, async (deli) => {
      expect(await deli(`${run}${flag} echo.deli hi`)).toMatchObject({ ...HI, stderr: "echo.deli:1: echo hi\n" });
    });
  }

  pin(`deli ${run}-i`, async (deli) => {
    const stepped = await deli(`${run}-i hi.deli`, { input: "\n" });
    expect(stepped).toMatchObject({ ...HI, stderr: expect.stringContaining('hi.deli:1> out "hi"') });
  });

  pin(`deli ${run}--lang`, async (deli) => {
    expect(await deli(`${run}--lang=slosh lisp.txt`)).toMatchObject(HI);
  });
}

pin("deli run", async (deli, box) => {
  expect(await deli("run -", { input: 'out "hi"' })).toMatchObject(HI);
  box.write("-dash", "(prn (last *args*))");
  expect(await deli("run --lang slosh -- -dash --trace")).toMatchObject({ status: 0, stdout: "--trace\n" });
});

pin("deli compile", async (deli, box) => {
  expect(await deli("compile hi.deli")).toMatchObject({ status: 0 });
  expect(box.read("hi.mjs")).toContain("sourceMappingURL=data:");
  expect(box.read("hi.mjs")).not.toMatch(/from ?"deli-shell/);
  expect(await box.run([box.path("hi.mjs")])).toMatchObject(HI);
});

pin("deli compile -o, deli compile --output", async (deli, box) => {
  await deli("compile hi.deli -o named.mjs");
  expect(await box.node(["named.mjs"])).toMatchObject(HI);
  box.write("folder/keep", "");
  await deli("compile hi.deli --output folder");
  expect(await box.node(["folder/hi.mjs"])).toMatchObject(HI);
});

pin("deli compile --sourcemap", async (deli, box) => {
  expect((await deli("compile hi.deli -o - --sourcemap inline")).stdout).toContain("sourceMappingURL=data:");
  expect(await deli("compile hi.deli --sourcemap none")).toMatchObject({ status: 0 });
  expect([box.read("hi.mjs").includes("sourceMappingURL"), existsSync(box.path("hi.mjs.map"))]).toEqual([false, false]);
  await deli("compile hi.deli --sourcemap external");
  expect(JSON.parse(box.read("hi.mjs.map"))).toMatchObject({ version: 3 });
});

pin("deli compile --minify", async (deli, box) => {
  await deli("compile hi.deli --sourcemap none -o plain.mjs");
  await deli("compile hi.deli --sourcemap none --minify");
  expect(box.read("hi.mjs").length).toBeLessThan(box.read("plain.mjs").length);
  expect(await box.node(["hi.mjs"])).toMatchObject(HI);
});

pin("deli compile --watch", async (_, box, { onTestFinished }) => {
  const watcher = new Running(box, ["deli", "compile", "hi.deli", "--watch"]);
  onTestFinished(() => watcher.dispose());
  await watcher.stderr.waitFor("waiting for changes");
  box.write("hi.deli", 'out "changed"\n');
  await until(() => box.read("hi.mjs").includes('"changed"'));
  expect(await box.node(["hi.mjs"])).toMatchObject({ stdout: "changed\n" });
});

pin("deli compile --kind", async (deli, box) => {
  await deli("compile ops.deli --kind module");
  await deli("compile echo.deli --kind main");
  await deli("compile hi.deli --kind program");
  box.write(
    "tool.mjs",
    `import { answer } from "./ops.mjs";
    import main from "./echo.mjs";
    await main([String(await answer())]);
    await import("./hi.mjs");`,
  );
  expect(await box.node(["tool.mjs"])).toMatchObject({ status: 0, stdout: "42\nhi\n" });
  expect(readdirSync(box.work)).toEqual(expect.arrayContaining(["ops.d.mts", "echo.d.mts"]));
});

pin("deli compile --emit", async (deli, box) => {
  expect(await deli("compile hi.deli --emit ir")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^\(.*"hi"/s),
  });
  expect(existsSync(box.path("hi.mjs"))).toBe(false);
});

// Each language's output has its own part of `deli-shell/runtime` to find.
for (const [language, source] of Object.entries(GREETINGS)) {
  pin(`deli compile --no-bundle, deli compile --lang, deli --lang ${language}`, async (deli, box) => {
    box.write("script.txt", source);
    expect(await deli(`compile script.txt --lang ${language} --no-bundle`)).toMatchObject({ status: 0 });
    expect(box.read("script.mjs")).toContain('"deli-shell/runtime"');
    expect(await box.node(["script.mjs"])).toMatchObject(HI);
  });
}

// A program with `eval` also imports the part of the runtime that holds the compiler.
for (const [language, print] of [
  ["slosh", "prn"],
  ["flesh", "echo"],
]) {
  pin(`deli compile --no-bundle with eval in ${language}`, async (deli, box) => {
    box.write(`script.${language}`, `(eval (list (quote ${print}) "hi"))`);
    await deli(`compile script.${language} --no-bundle`);
    expect(await box.node(["script.mjs"])).toMatchObject(HI);
  });
}

for (const command of ["check", "-p"]) {
  pin(`deli ${command}`, async (deli) => {
    expect(await deli(`${command} hi.deli unused.deli`)).toMatchObject({ status: 0, stdout: "" });
    expect(await deli(`${command} .`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("wrong.deli:1:1: error"),
    });
  });
}

pin("deli check --json", async (deli) => {
  const { status, stdout } = await deli("check --json -", { input: "slep 1" });
  const text = { message: expect.any(String), hint: expect.any(String), source: "slep 1" };
  const place = { file: "stdin", line: 1, column: 1, endLine: 1, endColumn: 5 };
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    [{ severity: "error", code: "unknown-function", ...text, ...place }],
  ]);
});

pin("deli check --strict", async (deli) => {
  expect(await deli("check --strict unused.deli")).toMatchObject({ status: 1 });
});

pin("deli check --lang", async (deli) => {
  expect(await deli("check --lang slosh lisp.txt")).toMatchObject({ status: 0, stderr: "" });
});

pin("deli repl, deli -i", async (deli) => {
  for (const command of ["repl", "-i"]) expect(await deli(command, { input: 'out "hi"\n' })).toMatchObject(HI);
});

pin("deli repl :help :builtins :js :quit", async (deli) => {
  const { stdout } = await deli("repl", {
    input: ':help String.repeat\n:builtins\n:js out "text"\n:quit\nout "late"\n',
  });
  expect(stdout).toMatch(/^String\.repeat S N.*\nDateTime\n.*\("text"/s);
  expect(stdout).not.toMatch(/^late$/m);
});

for (const flag of ["-c", "--command"]) {
  pin(`deli repl ${flag}, deli repl --lang`, async (deli) => {
    expect(await deli(["repl", "--lang", "slosh", flag, GREETINGS.slosh])).toMatchObject(HI);
  });
}

pin("deli alone on a terminal", async (_, box, { onTestFinished }) => {
  const terminal = new Terminal(box, ["/usr/bin/env", "deli"], { env: { TERM: "dumb" } });
  onTestFinished(() => terminal.dispose());
  terminal.typeLine("exit 7");
  expect(await terminal.ended()).toMatchObject({ status: 7 });
});

pin("deli doc, deli doc --lang", async (deli) => {
  expect((await deli("doc")).stdout).toContain("pad-left");
  expect((await deli("doc String.repeat")).stdout).toMatch(/^String\.repeat S N/);
  expect((await deli("doc --lang risp set-car!")).stdout).toMatch(/^\(set-car! pair x/);
});

function startServer(box: Sandbox, flags: string[], { onTestFinished }: TestContext): Editor {
  const editor = new Editor(box, [join(ROOT, MANIFEST.bin.deli), "lsp", ...flags]);
  onTestFinished(() => void editor.server.kill());
  return editor;
}

pin("deli lsp", async (_, box, context) => {
  const editor = startServer(box, [], context);
  const features = ["hover", "completion", "definition", "references", "documentSymbol"].map(
    (name) => `${name}Provider`,
  );
  const { capabilities } = await editor.start();
  expect(features.filter((feature) => !capabilities[feature])).toEqual([]);
  expect(await editor.quit()).toBe(0);
});

pin("deli lsp --stdio, deli lsp --lang, deli lsp --clientProcessId", async (_, box, context) => {
  const editor = startServer(box, ["--stdio", "--lang", "slosh", `--clientProcessId=${process.pid}`], context);
  await editor.start();
  expect(await editor.edit("a.deli", "(prn nope)")).toEqual(["unknown-variable nope"]);
  expect(await editor.quit()).toBe(0);
});

pin("the statuses", async (deli) => {
  const statuses = { "slep 1": 1, "exit 9": 9, "run ./hi.deli": 126, "run no-such-program": 127 };
  for (const [script, status] of Object.entries(statuses))
    expect(await deli(["-c", script]), script).toMatchObject({ status });
  expect(await deli("missing.deli")).toMatchObject({ status: 2 });
});

pin("DELI_TRACE", async (deli) => {
  expect(await deli("echo.deli hi", { env: { DELI_TRACE: "1" } })).toMatchObject({ stderr: "echo.deli:1: echo hi\n" });
});

pin("DELI_DEBUG", async (deli) => {
  expect((await deli(["-c", 'fail "no"'], { env: { DELI_DEBUG: "1" } })).stderr).toMatch(/^\s+at /m);
});

pin("DELI_TIMEOUTS, the status 124", async (deli) => {
  const { status, stdout } = await deli(["-c", "timeout 60 run printenv DELI_TIMEOUTS\ntimeout 0.05 run sleep 60"]);
  expect([status, stdout]).toEqual([124, expect.stringMatching(/\S/)]);
});

pin("NO_COLOR, TERM", async (_, box, { onTestFinished }) => {
  const isColoured = async (env: RunOptions["env"]): Promise<boolean> => {
    const terminal = new Terminal(box, ["/usr/bin/env", "deli", "wrong.deli"], { env });
    onTestFinished(() => terminal.dispose());
    await terminal.waitFor("hint");
    return terminal.raw.includes("\x1b[");
  };
  expect(await Promise.all([{}, { NO_COLOR: "1" }, { TERM: "dumb" }].map(isColoured))).toEqual([true, false, false]);
});

pin("XDG_CACHE_HOME", async (deli, box) => {
  await deli("hi.deli", { env: { XDG_CACHE_HOME: box.path("cache") } });
  expect(readdirSync(box.path("cache/deli"))).not.toEqual([]);
});

pin("TMPDIR", async (deli, box) => {
  expect((await deli(["-c", "out Path.temp"], { env: { TMPDIR: box.work } })).stdout).toContain(box.work);
});

for (const variable of ["FLESH_CFG_FILE", "RELISH_CFG_FILE"]) {
  pin(variable, async (deli, box) => {
    box.write("settings", '(def greeting "" "hi")');
    const env = { [variable]: box.path("settings") };
    expect(await deli(["--lang", "flesh", "-c", "(echo greeting)"], { env })).toMatchObject(HI);
  });
}

for (const [language, file] of [
  ["delish", ".delirc"],
  ["slosh", ".config/slosh/init.slosh"],
  ["atom", ".atom-prelude"],
  ["flesh", ".fleshrc"],
  ["flesh", ".relishrc"],
]) {
  pin(`the start-up file ~/${file}`, async (deli, box) => {
    box.write(file, GREETINGS[language]);
    expect(await deli(`repl --lang ${language}`, { env: { HOME: box.work } })).toMatchObject(HI);
  });
}

// The API chooses the language as the command does, and needs no process for each case.
test.each([
  ["delish", [".deli"], ["deli", "delish"]],
  ["slosh", [".slosh"], ["slosh"]],
  ["atom", [".atom"], ["atom"]],
  ["flesh", [".f", ".flesh", ".rls"], ["flesh", "relish"]],
  ["risp", [".risp"], ["risp"]],
])("%s is chosen by the extensions %j and the #! lines %j", async (lang, extensions, interpreters) => {
  const box = project();
  const codeOf = async (source: string, name: string, options = {}) =>
    (await compile(source, { file: box.path(name), ...options })).code;
  // An extension overrules the `#!` line, so one that has been forgotten gives the other language, not Delish.
  const other = `#!/usr/bin/env ${lang === "atom" ? "slosh" : "atom"}`;
  const cases = [
    ...extensions.flatMap((extension) => [`a${extension}`, `a${extension.toUpperCase()}`]).map((name) => [name, other]),
    ...interpreters.map((interpreter) => ["a", `#!/usr/bin/env ${interpreter}`]),
  ];
  for (const [name, firstLine] of cases) {
    const source = `${firstLine}\n${GREETINGS[lang]}`;
    const code = await codeOf(source, name);
    expect(code, `${name} with ${firstLine}`).not.toBe("");
    expect(code).toBe(await codeOf(source, name, { lang }));
  }
});
