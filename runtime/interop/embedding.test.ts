// Scripts inside a host. Each host is a process of its own, since what a script must leave alone is the process.

import { expect, test } from "vitest";
import { build } from "../../dist/index.js";
import { FULL_ONLY } from "../../testing/extent.ts";
import { ROOT, sandbox, type Ended } from "../../testing/sandbox.ts";

const PRELUDE = `
  import * as fs from "node:fs";
  import { setTimeout as sleep } from "node:timers/promises";
  const until = async (file) => { while (!fs.existsSync(file) || fs.statSync(file).size === 0) await sleep(10); };
`;

/** The host has the script's function as `main`, or its exports as `script`. */
async function embed(kind: "main" | "module", script: string, host: string, through = 'exec "$@"'): Promise<Ended> {
  const importing = `import ${kind === "main" ? "main" : "* as script"} from "./script.mjs";`;
  const box = sandbox({ "script.deli": script, "host.mjs": PRELUDE + importing + host, "a/in": "", "b/in": "" });
  expect((await build(box.path("script.deli"), { kind, sourcemap: "none" })).diagnostics).toEqual([]);
  return box.run(["sh", "-c", through, "sh", process.execPath, "host.mjs"]);
}

const printed = (stdout: string) => ({ status: 0, stdout, stderr: "" });

test("two mains at once have their own variables, folder and environment", async () => {
  // Neither can end until the other has made all of its changes.
  const script = `arg $other: String
env $WHO
$WHO = "$WHO!"
Path.mkdir ./inner
Path.chdir ./inner
run touch ready
run sh -c 'until [ -e "$1" ]; do sleep 0.02; done' sh ../../$other/inner/ready
run sh -c 'echo "$WHO $1 \${PWD#*/work/} $HOME."' sh $other > ../seen
`;
  const host = `
    const before = JSON.stringify([process.cwd(), process.env]);
    const start = (cwd, other) => main([other], { cwd, env: { PATH: process.env.PATH, WHO: cwd } });
    console.log(await Promise.all([start("a", "b"), start("b", "a")]));
    console.log(fs.readFileSync("a/seen") + fs.readFileSync("b/seen"));
    console.log(before === JSON.stringify([process.cwd(), process.env]));`;
  expect(await embed("main", script, host)).toMatchObject(
    printed("[ 0, 0 ]\na! b a/inner .\nb! a b/inner .\n\ntrue\n"),
  );
});

test("exit, a failure, --help and a usage error end only the script", async () => {
  const script = 'arg $how: String\ndefer { out "cleaned" }\nif $how == "exit" { exit 3 }\nfail "broke" 4\n';
  const host = `
    const statuses = [];
    for (const args of [["exit"], ["fail"], [], ["--help"]]) statuses.push(await main(args));
    console.log(statuses, process.exitCode);`;
  const { status, stdout, stderr } = await embed("main", script, host);
  expect(stdout).toMatch(/^cleaned\ncleaned\nUsage: script [^]*\n\[ 3, 4, 2, 0 \] undefined\n$/);
  expect(stderr).toMatch(/^script\.deli:4:1: error: broke\n {2}4 \| fail "broke" 4\n/);
  expect(status).toBe(0);
});

test("an abort stops commands and jobs, runs defer, and gives 143", async () => {
  const script = `defer { run echo cleaned }
async run sh -c 'echo $$ > job; exec sleep 100'
run sh -c 'sleep 100 & echo $! > grandchild; wait'
out "not reached"
`;
  const host = `
    const controller = new AbortController();
    const ending = main([], { signal: controller.signal });
    await Promise.all([until("job"), until("grandchild")]);
    controller.abort();
    console.log(await ending, await main([], { signal: controller.signal }));
    // An orphan that has ended may stay in the process table, where nothing collects it.
    const { spawnSync } = await import("node:child_process");
    const state = (pid) => fs.existsSync("/proc/self")
      ? (fs.existsSync("/proc/" + pid) ? fs.readFileSync("/proc/" + pid + "/stat", "utf8").split(") ")[1] : "")
      : String(spawnSync("ps", ["-o", "stat=", "-p", pid]).stdout);
    console.log(["job", "grandchild"].map((file) => /^[^Z]/.test(state(fs.readFileSync(file, "utf8").trim()))));`;
  expect(await embed("main", script, host)).toMatchObject(printed("cleaned\n143 143\n[ false, false ]\n"));
});

test("an abort reaches a script that only computes, so that its defer runs", async () => {
  const script = 'defer { out "cleaned" }\n$n = 0\nwhile true { $n += 1 }\n';
  const host = "console.log(await main([], { signal: AbortSignal.timeout(200) }));";
  expect(await embed("main", script, host)).toMatchObject({ status: 0, stdout: expect.stringMatching(/143\n$/) });
});

test("the host's event loop turns while a command runs and while input is awaited", async () => {
  // Only the host's timers can let the script go on.
  const script = `run sh -c 'echo > running; until [ -e go ]; do sleep 0.02; done'
run echo > reading
out in.line
`;
  const host = `
    const ending = main();
    await until("running");
    fs.writeFileSync("go", "");
    await until("reading");
    await sleep(100);
    fs.writeFileSync("type", "");
    console.log(await ending);`;
  const typist = '(until [ -e type ]; do sleep 0.02; done; echo typed) | "$@"';
  expect(await embed("main", script, host, typist)).toMatchObject(printed("typed\n0\n"));
});

test("the host keeps its signals, and gains no listeners", async () => {
  const script = `trap SIGTERM { out "trapped" }
defer { out "cleaned" }
js 'process.pid'
run sh -c 'echo > running; until [ -e go ]; do sleep 0.02; done'
`;
  const host = `
    const listeners = () => process.eventNames().map((name) => String(name) + process.listenerCount(name)).join();
    process.on("SIGTERM", () => (console.log("host"), fs.writeFileSync("go", "")));
    const before = listeners();
    const ending = main();
    await until("running");
    const during = listeners();
    process.kill(process.pid, "SIGTERM");
    console.log(await ending, before === during, before === listeners());`;
  expect(await embed("main", script, host)).toMatchObject(printed("host\ncleaned\n0 true true\n"));
});

test("main refuses a folder that is missing, and arguments that are no array", async () => {
  const host =
    'for (const args of [[[], { cwd: "gone" }], ["x"]]) await main(...args).catch((e) => console.log(e.message));';
  const { stdout } = await embed("main", "out 1\n", host);
  expect(stdout).toMatch(/^cannot run script.deli in gone: no such file.*\n.*must be an array of strings/);
});

test("a module runs once, its functions give promises, and its defer waits for the host's end", async () => {
  const script = `out "loading"
defer { run echo ending }
$count = 0
export $name = "ops"
export dry-run = {
  arg $target: String
  arg --max-age: Integer |= 1
  $count += 1
  return [$target, (--max-age), $count]
}
`;
  const host = `
    const first = script.dryRun("web");
    console.log(script.name, first instanceof Promise, await first, await script["dry-run"]("db", { maxAge: 5 }));`;
  const expected = "loading\nops true [ 'web', 1, 1 ] [ 'db', 5, 2 ]\nending\n";
  expect(await embed("module", script, host)).toMatchObject(printed(expected));
});

test("a function's failure or exit rejects with its status and place", async () => {
  const script = 'broken = {\n  run sh -c "exit 6"\n}\nleave = { exit 3 }\ntyped = { arg $n: Integer }\n';
  const host = `
    for (const call of [script.broken, script.leave, script.typed])
      await call("x").catch((error) => console.log(error instanceof Error, error.exit, error.file, error.line));`;
  const expected = "true 6 script.deli 2\ntrue 3 script.deli 4\ntrue 1 script.deli 5\n";
  expect(await embed("module", script, host)).toMatchObject(printed(expected));
});

test("a function's change of folder and environment stays out of the host", async () => {
  const script = "move = {\n  Path.chdir ./a\n  env $MOVED\n  $MOVED = 1\n  js '1'\n  run ls\n}\n";
  const host = `
    const folder = process.cwd();
    await Promise.all([script.move(), script.move()]);
    console.log(folder === process.cwd(), process.env.MOVED);`;
  expect(await embed("module", script, host)).toMatchObject(printed("in\nin\ntrue undefined\n"));
});

test("values cross by copy, both ways", async () => {
  const script = `same = { arg $value; return $value }
kind = { arg $value; return type $value }
change = { arg $list; $list.0 = "changed"; return $list }
call = { arg $object; return $object.twice 4 }
`;
  const host = `
    import { deepStrictEqual, equal } from "node:assert/strict";
    const values = [1, 2n ** 60n, 1.5, "é", true, null, [1, [2]], JSON.parse('{"__proto__":1}'), new Date(5), /a/i];
    for (const value of values) deepStrictEqual(await script.same(value), value);
    const opaque = new Map();
    equal(await script.same(opaque), opaque);
    const list = ["kept"];
    console.log((await Promise.all([...values, opaque].map((value) => script.kind(value)))).join());
    console.log(await script.change(list), list, await script.call({ twice: async (n) => n * 2 }));`;
  const kinds = "Integer,Integer,Decimal,String,Boolean,None,Array,Object,DateTime,Regex,JavaScript";
  expect(await embed("module", script, host)).toMatchObject(printed(`${kinds}\n[ 'changed' ] [ 'kept' ] 8\n`));
});

test("runs do not see each other's error handler, generated symbols or count of jobs", FULL_ONLY, async () => {
  const box = sandbox({
    "handling.slosh":
      '(on-raised-error (fn (e) (prn "handled"))) (sh "touch set") (sh "sh -c \'until [ -e seen ]; do sleep 0.02; done\'")',
    "other.slosh":
      '(sh "sh -c \'until [ -e set ]; do sleep 0.02; done\'") (prn (on-raised-error nil) " " (gensym)) (sh "touch seen")',
    "jobs.deli":
      "for $n in (Array.seq 30000) { async { sleep 100 } }; run touch $@.0; while not (Path($@.1)) { sleep 0.02 }; exit 0",
    "host.mjs": `
      import { run } from ${JSON.stringify(`${ROOT}/dist/index.js`)};
      console.log(await Promise.all([run("handling.slosh"), run("other.slosh")]), await run("other.slosh"));
      console.log(await Promise.all([run("jobs.deli", ["a", "b"]), run("jobs.deli", ["b", "a"])]));`,
  });
  expect(await box.node(["host.mjs"])).toMatchObject(printed("nil g;1\nnil g;1\n[ 0, 0 ] 0\n[ 0, 0 ]\n"));
});

test("a module that writes files in a loop still loads without waiting", async () => {
  const box = sandbox({ "script.deli": 'for $n in (Array.seq 3) { Path.write ./f "$n" }\nexport $text = "done"' });
  await build(box.path("script.deli"), { kind: "module" });
  expect(await box.node(["-p", 'require("./script.mjs").text'])).toMatchObject({ status: 0, stdout: "done\n" });
});
