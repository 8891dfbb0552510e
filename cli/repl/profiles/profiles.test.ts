import { expect, test } from "vitest";
import { sandbox } from "../../../testing/sandbox.ts";
import { startShell } from "../../../testing/shell.ts";
import { KEYS } from "../../../testing/terminal.ts";

/** What the shell prints for lines that come from a file. */
function piped(lang, lines, files) {
  const box = sandbox(files);
  return box.deli(["repl", "--lang", lang], { input: lines.join("\n"), env: { HOME: box.work } });
}

test("Delish runs ~/.delirc, and prompts with the working folder", async () => {
  const shell = await startShell("delish", { home: { ".delirc": 'hi = { out "hello" }\n"not echoed"', "a/b": "" } });
  expect(await shell.enter("hi; Path.chdir ./a; run ls")).toBe("hello\nBoolean:true\nb\n");
  await shell.shows("~/a> ‸");
  expect(shell.text).not.toContain("echoed");
});

test("Delish echoes bare expressions, and reports an unknown name only when it is reached", async () => {
  const lines = ['"hi"', "$a = [1]", "$a", "$a.len == 1", "none", "sleep 0", "(run echo x)", "f = { g }", "out 1; f"];
  const { stdout, stderr } = await piped("delish", [...lines, "g = { out 2 }", "f", "$HOME"]);
  expect(stdout).toBe("String:hi\nArray:[ 1 ]\nBoolean:true\nNone:\nResult:x\n1\n2\n");
  expect(stderr).toMatch(/^input 8:1:7: error: there is no function `g`[^]*write `env \$HOME` first/);
});

test("a Delish variable or function may have any name that generated code uses", async () => {
  const lines = ["$constants = 4", "$import = 1", "constants = { return ($constants + $import) }", "constants"];
  expect(await piped("delish", lines)).toMatchObject({ stdout: "Integer:5\n", stderr: "" });
});

test(":js shows each import under one name", async () => {
  expect((await piped("delish", [":js out 1"])).stdout).toContain('const {printLine} = $import("deli-shell/runtime")');
});

test("Delish keeps locals, environment variables, methods, includes and imports", async () => {
  const files = {
    "lib.deli": "twice = { arg $x; return ($x * 2) }",
    "m.mjs": "export const k = 7;",
    "f.risp": "(def one 1)",
  };
  const lines = [
    ...["local $a = 1", "env $NAME = 5", "$o = [show: { run printenv NAME; out $later }]", "$later = 2"],
    ...["$NAME = 6", "$o.show", 'include "lib.deli"', 'import "./m.mjs" as $m', 'import "./f.risp" as $f'],
    ...["sub { $a = 9 }", "for $i in [1, 2] { $a += $i }", "twice ($a + $m.k + $f.one)"],
  ];
  expect(await piped("delish", lines, files)).toMatchObject({ stdout: "6\n2\nInteger:24\n", stderr: "" });
});

test.for([
  ["delish", ".delirc", "out 1 2", "out 3"],
  ["slosh", ".config/slosh/init.slosh", "(car 1)", "(prn 3)"],
  ["atom", ".atom-prelude", "1 / 0", "print(3)"],
  ["flesh", ".fleshrc", "(div 1 0)", "(echo 3)"],
])("%s reports an error in %s, and goes on", async ([lang, name, text, line]) => {
  const { stdout, stderr } = await piped(lang, [line], { [name]: text });
  expect(stdout).toMatch(/^3\n/);
  expect(stderr).toContain(`${name}:1:`);
});

test("slosh takes other lines for commands, and ends with the status of the last", async () => {
  const lines = [
    "echo a \\",
    "b | tr a-z A-Z",
    "sh -c 'exit 3'",
    "(prn *last-status* *last-command*)",
    "(str 1)",
    "(prn)",
  ];
  expect(await piped("slosh", lines)).toMatchObject({ stdout: "A B\n3sh -c 'exit 3'\n\"1\"\n\n", status: 3 });
  expect(await sandbox().deli(["repl", "--lang", "slosh", "-c", "false"])).toMatchObject({ status: 1 });
});

test("slosh has `call/cc` as a value", async () => {
  const lines = ["(def saved [call/cc nil])", "(+ 1 (apply saved.0 [(fn (k) (set! saved.1 k) 1)]))", "(saved.1 41)"];
  expect(await piped("slosh", lines)).toMatchObject({ stdout: "[#<SpecialFn(call/cc)> nil]\n2\n42\n", stderr: "" });
});

test("slosh calls its prompt, line and completion hooks", async () => {
  const init = String.raw`(def count 0)
    (defn __prompt () (str "top\n" (inc! count) "$ "))
    (defn __line_handler (line) (str "\x1b[4m" line "\x1b[0m"))
    (defn __completion_hook (& words) (match (car words) ("git" ["checkout" "clone"]) ("cat" :path) (nil :default)))`;
  const shell = await startShell("slosh", { home: { ".config/slosh/init.slosh": init, "only.txt": "" } });
  shell.type(`git c${KEYS.tab}`);
  await shell.shows("checkout  clone\ntop\n1$ git c‸");
  expect(shell.raw).toContain("\x1b[4mgit c");
  await shell.press(KEYS.ctrlC);
  shell.type(`cat o${KEYS.tab}`);
  await shell.shows("2$ cat only.txt ‸");
  await shell.press(KEYS.ctrlC);
  expect(await shell.enter("(defn __prompt () (car 1))")).toContain("error");
  await shell.shows("slosh> ‸");
});

test("slosh's debugger shows the calls, the globals and the code", async () => {
  const shell = await startShell("slosh");
  await shell.enter("(def answer 42) (defn inner (x) (+ 1 (car x)))");
  await shell.enter("(defn outer () (+ 1 (inner 5)))");
  expect(await shell.enter("(prn (outer))")).toContain("car: expected a pair");
  await shell.shows("DEBUG> ‸");
  expect(await shell.enter(":stack")).toMatch(/^0: input 1:1:\d+ .*inner.*\n1: input 2:1:\d+ .*outer/);
  expect(await shell.enter(":globals")).toMatch(/answer.*42/);
  expect(await shell.enter(":dasm 1")).toContain("inner");
  expect(await shell.enter(":regs")).toContain("variables");
  await shell.enter(":abort");
  expect(await shell.enter("(+ answer 1)")).toBe("43\n");
});

test("Atom's three hooks can be rebound, and a blank line gives up", async () => {
  const prelude = 'prompt := cwd -> "go: "; incomplete-prompt := cwd -> ".. "; CWD := /';
  const shell = await startShell("atom", { home: { ".atom-prelude": prelude } });
  expect(await shell.enter("CWD")).toBe(` => ${shell.box.work}\n`);
  shell.type(`[1,${KEYS.enter}`);
  await shell.shows("go: [1,\n.. ‸");
  expect(await shell.press(KEYS.enter)).toMatch(/^error: expected .* \(input 2:/);
  expect(await shell.enter('report := x -> print("got", x)')).toMatch(/^got /);
  expect(await shell.enter("map(x -> x + 1, [1])")).toBe("got [2]\n");
  expect(await shell.enter("report := x -> 1 / 0")).toBe("");
});

test("Flesh has a right prompt and a `cd` callback, and takes bare commands", async () => {
  const rc = `(def CFG_FLESH_L_PROMPT 'left' () "in")
    (def CFG_FLESH_R_PROMPT 'right' () (echo "right"))
    (def CFG_FLESH_CD_CB 'after cd' () (echo "moved"))`;
  const shell = await startShell("flesh", { home: { ".fleshrc": rc, "a/b": "" }, columns: 20 });
  await shell.shows("in>‸           right");
  shell.type("0123456789abc");
  await shell.shows("in>0123456789abc‸");
  await shell.press(KEYS.ctrlC);
  expect([await shell.enter("cd a"), await shell.enter("ls"), await shell.enter("(ls)")]).toEqual([
    "moved\n",
    "b\n",
    "b\n",
  ]);
  expect([await shell.enter("add 1 2"), await shell.enter("PWD")]).toEqual(["3\n", `"${shell.box.work}/a"\n`]);
});

test("Delish is strict on a terminal once its start-up file has run, whose functions stay as they were", async () => {
  const shell = await startShell("delish", { home: { ".delirc": 'octal = { return Integer("010") }' } });
  expect(await shell.enter('out octal, " ", Integer("010")')).toBe("8 10\n");
  expect(await shell.enter('run echo started; "a".uper')).toMatch(
    /^input 2:1:19: error: a String has no member `uper`/,
  );
});

test("Delish has the everyday forms from one input to the next, and is strict from an input that says so", async () => {
  const lines = [
    ...["$n = 1 +", "  2", "$twice = { $x => $x * 2 }", "$twice($n)", "[$a, ...$rest] = 1..3", "$rest[-1] ** 2"],
    ...['match $n { 1..5 => "few" }', '"1" == 1', "strict", 'try { "$n" == $n } catch { out "raised" }'],
    ...["count = { $own = 1; $n += $own }", "count", "$n", "$own", "$n > 9 or $n == 4", 'run false or out "failed"'],
    ...['match = { $x => "mine" }', "match 1"],
  ];
  const { stdout, stderr } = await piped("delish", lines);
  expect(stdout.split("\n").join(" ")).toBe(
    "Integer:6 Integer:9 String:few Boolean:false raised Integer:4 Boolean:true failed String:mine ",
  );
  expect(stderr).toMatch(/^input \d+:1:1: error: \$own has not been assigned yet\n/);
});
