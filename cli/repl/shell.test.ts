import { rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { INSTALLED, installDeli, modulesWith } from "../../testing/project.ts";
import { DELI, sandbox } from "../../testing/sandbox.ts";
import { pasted, startShell } from "../../testing/shell.ts";
import { KEYS, Terminal } from "../../testing/terminal.ts";

// Each defines `double` wrongly, uses it in `quad`, and then puts it right.
const LANGUAGES = {
  delish: {
    setUp: ["$n = 5", "double = { arg $x; return ($x * 3) }", "quad = { arg $x; return double (double $x) }"],
    mend: ["double = {", "arg $x; return ($x * 2) }"],
    use: ["quad $n", "Integer:20\n"],
    mistake: ["(1 / 0)", "division by zero"],
    endless: 'out "go", "ing"; while true { $n = 5 }',
    builtin: "String.upper",
  },
  slosh: {
    setUp: ["(def n 5)", "(defn double (x) (* x 3))", "(defn quad (x) (double (double x)))"],
    mend: ["(defn double (x)", "(* x 2))"],
    use: ["(quad n)", "20\n"],
    mistake: ["(let (1) 2)", "error"],
    endless: '(do (prn "go" "ing") (while #t (set! n 5)))',
    builtin: "str-upper",
  },
  atom: {
    setUp: ["n := 5", "fn double(x) { x * 3 }", "fn quad(x) { x * 4 }"],
    mend: ["fn double(x) {", "x * 2 }"],
    use: ["double(quad(n)) / 2", " => 20\n"],
    mistake: ["1 / 0", "error: division by zero"],
    endless: '{ print("go" + "ing"); while true { 1 } }',
    builtin: "split",
  },
  flesh: {
    setUp: ["(def n 'five' 5)", "(def double 'd' (x) (mul x 3))", "(def quad 'q' (x) (double (double x)))"],
    mend: ["(def double 'd' (x)", "(mul x 2))"],
    use: ["(quad n)", "20\n"],
    mistake: ["(div 1 0)", "error"],
    endless: '(while (eq? () (echo (concat "go" "ing"))) (while true n))',
    builtin: "concat",
  },
  risp: {
    setUp: ["(def n 5)", "(def double (fn (x) (* x 3)))", "(def quad (fn (x) (double (double x))))"],
    mend: ["(def double (fn (x)", "(* x 2)))"],
    use: ["(quad n)", "20\n"],
    mistake: ["(+ 1 nothing)", "UnknownSymbol"],
    endless: "(def spin (fn () (spin))) 'going (spin)",
    builtin: "map",
  },
};

describe.for(Object.entries(LANGUAGES))("%s", ([lang, { setUp, mend, use, mistake, endless, builtin }]) => {
  test("keeps its state through a redefinition over two lines, an error and two kinds of Ctrl-C", async () => {
    const shell = await startShell(lang);
    for (const line of setUp) await shell.enter(line);
    await shell.enter(mend.join(KEYS.enter));
    expect(await shell.enter(mistake[0])).toContain(mistake[1]);
    expect(await shell.press(`discarded${KEYS.ctrlC}`)).toBe("");
    shell.typeLine(endless);
    await shell.waitFor(/^going$/m);
    await shell.press(KEYS.ctrlC);
    expect(await shell.enter(use[0])).toBe(use[1]);
    shell.type(KEYS.ctrlD);
    expect(await shell.ended()).toEqual({ status: 0, signal: null });
  });

  test("takes many pasted lines, explains a built-in, and shows the JavaScript without running it", async () => {
    const shell = await startShell(lang);
    expect(
      await shell.enter(
        pasted(
          [...setUp.filter((line) => lang !== "delish" || !line.startsWith("double")), ...mend, use[0]].join("\n"),
        ),
      ),
    ).toContain(use[1]);
    expect(await shell.enter(`:help ${builtin}`)).toContain(builtin);
    expect(await shell.enter(`:js ${endless}`)).toContain("function main(");
    expect(await shell.enter(":help no-such")).toContain("nothing is built in");
  });

  test("runs lines that come from no terminal without prompts, and goes on after an error", async () => {
    const box = sandbox();
    const input = [...setUp, ...mend, mistake[0], use[0]].join("\n");
    const { stdout, stderr, status } = await box.deli(["repl", "--lang", lang], { input });
    expect(stdout.slice(-use[1].length)).toBe(use[1]);
    expect(stdout + stderr).toContain(mistake[1]);
    expect((stdout + stderr).replaceAll(/ => .*|#?<.*>/g, "")).not.toContain(">");
    expect(status).toBe(0);
  });
});

test("`deli` alone and `deli -i` start the shell on a terminal, and `exit` gives its status", async () => {
  for (const args of [[], ["-i"]]) {
    const shell = await startShell("", { command: [process.execPath, DELI, ...args] });
    await shell.enter('defer { out "clean", "ed" }');
    shell.typeLine("exit 3");
    await shell.waitFor("cleaned");
    expect((await shell.ended()).status).toBe(3);
  }
});

test("without a terminal, a program and the script get the lines that follow", async () => {
  const input = 'out (prompt "")\nfor the script\nrun cat\nfor cat\n';
  expect(await sandbox().deli(["repl"], { input })).toMatchObject({ stdout: "for the script\nfor cat\n", status: 0 });
});

test("a terminal that cannot move its cursor gets plain prompts", async ({ onTestFinished }) => {
  const terminal = new Terminal(sandbox(), [process.execPath, DELI, "repl", "--lang", "risp"], {
    env: { TERM: "dumb" },
  });
  onTestFinished(() => terminal.dispose());
  await terminal.waitFor("risp> ");
  terminal.typeLine("(+ 1\r2)");
  await terminal.waitFor("3\nrisp> ");
  expect(terminal.raw).not.toContain("\x1b");
});

test("closing the window runs the clean-up", async () => {
  const shell = await startShell("delish");
  await shell.enter('defer { Path.write ./left "yes" }');
  shell.hangUp();
  await expect.poll(() => shell.box.read("left"), { timeout: 30_000 }).toBe("yes");
});

test("`deli run` loads none of the shell", async () => {
  const box = sandbox({ "a.deli": "run echo hi" });
  installDeli(box);
  for (const file of modulesWith(box, /^\/\/ cli\/repl\//m)) rmSync(file);
  expect(await box.node([INSTALLED, "run", "a.deli"])).toMatchObject({ stdout: "hi\n", status: 0 });
  expect((await box.node([INSTALLED, "repl"])).stderr).toContain("ENOENT");
});

test("`deli -i FILE` shows each line, and runs it after Enter", async ({ onTestFinished }) => {
  const box = sandbox({ "a.deli": 'greet = {\n  out "in", "side"\n}\ngreet\nout "la", "st"\n' });
  const terminal = new Terminal(box, [process.execPath, DELI, "-i", "a.deli"]);
  onTestFinished(() => terminal.dispose());
  for (const shown of ["a.deli:4> greet", 'a.deli:2> out "in", "side"', 'inside\na.deli:5> out "la", "st"']) {
    await terminal.waitFor(shown);
    expect(terminal.text).not.toContain("last");
    terminal.type(KEYS.enter);
  }
  await terminal.waitFor("last");
  expect((await terminal.ended()).status).toBe(0);
});
