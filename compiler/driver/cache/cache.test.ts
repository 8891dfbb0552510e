import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { killedInMidWrite, withFullDisk } from "../../../testing/disk.ts";
import { FULL_ONLY } from "../../../testing/extent.ts";
import { INSTALLED, installDeli, modulesWith } from "../../../testing/project.ts";
import { DELI, sandbox, type Sandbox } from "../../../testing/sandbox.ts";

const SCRIPT = { "a.deli": 'include "part.deli"\n', "part.deli": 'out "one"\n' };
const ONE = { status: 0, stdout: "one\n", stderr: "" };
const TWO = { ...ONE, stdout: "two\n" };

const folderOf = (box: Sandbox): string => join(box.env.HOME!, ".cache/deli");
const entriesOf = (box: Sandbox): string[] =>
  fs
    .readdirSync(folderOf(box))
    .filter((name) => name !== "bytecode")
    .map((name) => join(folderOf(box), name));

test("a hit loads no compiler", async () => {
  const box = sandbox(SCRIPT);
  const run = () => box.node([INSTALLED, "a.deli"]);
  installDeli(box);
  expect(await run()).toMatchObject(ONE);
  for (const file of modulesWith(
    box,
    /^\/\/ compiler\/(?!source\/limits|driver\/(?:cache\/(?:cache|folder)|system\/(?:files|installation)|usage\/error)\.ts)/m,
  ))
    fs.rmSync(file);
  expect(await run()).toMatchObject(ONE);
  box.write("a.deli", "out 2\n");
  expect((await run()).status).toBe(1);
});

test("an edit is noticed by its content, whatever the size and time", async () => {
  const box = sandbox(SCRIPT);
  fs.utimesSync(box.path("part.deli"), 1000, 1000);
  await box.deli(["a.deli"]);
  box.write("part.deli", 'out "two"\n');
  fs.utimesSync(box.path("part.deli"), 1000, 1000);
  expect((await box.deli(["a.deli"])).stdout).toBe("two\n");
  fs.rmSync(box.path("part.deli"));
  expect(await box.deli(["a.deli"])).toMatchObject({ status: 1, stderr: expect.stringContaining("part.deli") });
});

test("a package that comes to hide another is noticed", async () => {
  const box = sandbox({
    "in/a.deli": 'import "p" as $p\nout $p.place\n',
    "node_modules/p/index.js": 'exports.place = "far";',
  });
  expect((await box.deli(["in/a.deli"])).stdout).toBe("far\n");
  box.write("in/node_modules/p/index.js", 'exports.place = "near";');
  expect((await box.deli(["in/a.deli"])).stdout).toBe("near\n");
});

type Files = Record<string, string>;

test.each<[change: string, script: string, before: Files, after: Files]>([
  [
    "an edit of what an imported script imports",
    "a.deli",
    { "a.deli": 'import "./b.deli" as $b', "b.deli": 'import "./c.json" as $c; out $c', "c.json": '"one"' },
    { "c.json": '"two"' },
  ],
  [
    "an edit of a script in another language",
    "a.deli",
    { "a.deli": 'import "./b.atom" as $b', "b.atom": 'print("one")' },
    { "b.atom": 'print("two")' },
  ],
  [
    "a package's new entry point",
    "a.deli",
    {
      "a.deli": 'import "p" as $p; out $p.word',
      "node_modules/p/index.js": 'exports.word = "one";',
      "node_modules/p/new.js": 'exports.word = "two";',
    },
    { "node_modules/p/package.json": '{ "main": "new.js" }' },
  ],
  [
    "an include that comes to hide another",
    "in/a.deli",
    { "in/a.deli": 'include "part.deli"', "part.deli": 'out "one"' },
    { "in/part.deli": 'out "two"' },
  ],
  [
    "a loaded file that comes to hide another",
    "a.slosh",
    { "a.slosh": '(load "m.slosh") (prn (m))', "../home/.config/slosh/m.slosh": '(defmacro m () "one")' },
    { "m.slosh": '(defmacro m () "two")' },
  ],
  [
    "an edit of a file that a staged script carries",
    "a.f",
    { "a.f": '(call "b.f") (eval (lex "(echo word)"))', "b.f": '(def word "" "one")' },
    { "b.f": '(def word "" "two")' },
  ],
  [
    "an edit of Flesh's configuration",
    "a.f",
    { "a.f": "(echo word)", "../home/.fleshrc": '(def word "" "one")' },
    { "../home/.fleshrc": '(def word "" "two")' },
  ],
  [
    "Flesh's first configuration",
    "a.f",
    { "a.f": '(echo (if (set? word) word "one"))' },
    { "../home/.relishrc": '(def word "" "two")' },
  ],
])("%s is noticed", async (_, script, before, after) => {
  const box = sandbox(before);
  expect(await box.deli([script])).toMatchObject(ONE);
  expect(entriesOf(box)).toHaveLength(1);
  for (const [name, content] of Object.entries(after)) box.write(name, content);
  expect(await box.deli([script])).toMatchObject(TWO);
});

test("a link that comes to lead elsewhere is noticed, even if that file is the same", async () => {
  const box = sandbox({ "a.deli": 'include "now/part.deli"' });
  for (const word of ["one", "two"]) {
    box.write(`${word}/part.deli`, 'include "word.deli"');
    box.write(`${word}/word.deli`, `out "${word}"`);
    fs.rmSync(box.path("now"), { force: true });
    fs.symlinkSync(word, box.path("now"));
    expect((await box.deli(["a.deli"])).stdout).toBe(`${word}\n`);
  }
});

test("a change of the variable that names Flesh's configuration is noticed", async () => {
  const box = sandbox({ "a.f": "(echo word)", "../home/.fleshrc": '(def word "" "one")', rc: '(def word "" "two")' });
  expect(await box.deli(["a.f"])).toMatchObject(ONE);
  expect(await box.deli(["a.f"], { env: { FLESH_CFG_FILE: "rc" } })).toMatchObject(TWO);
});

test("what is included from a pipe is neither kept nor used up", async () => {
  const box = sandbox(SCRIPT);
  await box.deli(["a.deli"]);
  const kept = fs.readFileSync(entriesOf(box)[0], "utf8");
  fs.rmSync(box.path("part.deli"));
  fs.symlinkSync("/dev/stdin", box.path("part.deli"));
  const piped = ["sh", "-c", `echo 'out "two"' | "$@"`, "sh", process.execPath, DELI, "a.deli"];
  expect(await box.run(piped)).toMatchObject(TWO);
  expect(fs.readFileSync(entriesOf(box)[0], "utf8")).toBe(kept);
});

/** Its entry is larger than the disk has room for. */
const LONG = `# ${"x".repeat(10_000)}\n`;

test("a kill in mid-write, or a full disk, leaves the earlier entry whole and unused", async () => {
  const box = sandbox(SCRIPT);
  await box.deli(["a.deli"]);
  const [entry] = entriesOf(box);
  const earlier = fs.readFileSync(entry, "utf8");
  box.write("part.deli", `${LONG}out "two"\n`);
  expect(await withFullDisk(box, ["a.deli"])).toMatchObject(TWO);
  expect(entriesOf(box)).toEqual([entry]);
  expect(await killedInMidWrite(box, ["a.deli"])).toMatchObject({ signal: "SIGXFSZ", stdout: "" });
  expect(fs.readFileSync(entry, "utf8")).toBe(earlier);
  expect(await box.deli(["a.deli"])).toMatchObject(TWO);
});

test("an entry that cannot be replaced is not used in place of the script", async () => {
  const box = sandbox(SCRIPT);
  await box.deli(["a.deli"]);
  box.write("part.deli", 'out "two"\n');
  const [entry] = entriesOf(box);
  fs.chmodSync(folderOf(box), 0o500);
  const locked = await box.deli(["a.deli"]);
  fs.chmodSync(folderOf(box), 0o700);
  expect(locked).toMatchObject(TWO);
  // Modes do not bind root, but this does.
  fs.rmSync(entry);
  fs.mkdirSync(entry);
  expect(await box.deli(["a.deli"])).toMatchObject(TWO);
  expect(entriesOf(box)).toEqual([entry]);
});

test("root makes no folder in another user's home", async () => {
  const box = sandbox({ ...SCRIPT, "as-root.cjs": "process.geteuid = () => 0;" });
  if (process.geteuid!() === 0) fs.chownSync(box.env.HOME!, 1, 1);
  expect(await box.node(["--require", "./as-root.cjs", DELI, "a.deli"])).toMatchObject(ONE);
  expect(fs.readdirSync(box.env.HOME!)).toEqual([]);
});

test("a damaged entry is replaced", async () => {
  const box = sandbox(SCRIPT);
  await box.deli(["a.deli"]);
  const [entry] = entriesOf(box);
  const whole = fs.readFileSync(entry, "utf8");
  for (const damaged of [
    "",
    "\0".repeat(whole.length),
    whole.slice(0, -1),
    whole.replaceAll("runProgram", "runPrograx"),
  ]) {
    fs.writeFileSync(entry, damaged);
    expect(await box.deli(["a.deli"])).toMatchObject(ONE);
    expect(fs.readFileSync(entry, "utf8")).toBe(whole);
  }
});

test(
  "twenty first runs at the same time leave one private entry, and nothing beside the script",
  FULL_ONLY,
  async () => {
    const box = sandbox(SCRIPT);
    const runs = Array.from({ length: 20 }, () => box.deli(["a.deli"]));
    for (const ended of await Promise.all(runs)) expect(ended).toMatchObject(ONE);
    expect([folderOf(box), ...entriesOf(box)].map((path) => fs.statSync(path).mode & 0o777)).toEqual([0o700, 0o600]);
    expect(fs.readdirSync(box.work).sort()).toEqual(Object.keys(SCRIPT));
  },
);

test("it lives under XDG_CACHE_HOME, and a script runs where it cannot be written", async () => {
  const box = sandbox({ ...SCRIPT, file: "" });
  for (const env of [
    { XDG_CACHE_HOME: box.path("xdg") },
    { XDG_CACHE_HOME: box.path("file") },
    { XDG_CACHE_HOME: "/proc/none/cache" },
    { HOME: undefined },
  ])
    expect(await box.deli(["a.deli"], { env })).toMatchObject(ONE);
  expect(fs.readdirSync(box.path("xdg/deli")).filter((name) => name !== "bytecode")).toHaveLength(1);
  expect(fs.existsSync(box.path("xdg/deli/bytecode"))).toBe(true);
  expect(fs.existsSync(folderOf(box))).toBe(false);
});

test("a folder that others can write to is not used", async () => {
  const box = sandbox(SCRIPT);
  fs.mkdirSync(folderOf(box), { recursive: true });
  fs.chmodSync(folderOf(box), 0o777);
  expect(await box.deli(["a.deli"])).toMatchObject(ONE);
  expect(fs.readdirSync(folderOf(box))).toEqual([]);
});

test("text that has no file is not kept", async () => {
  const box = sandbox();
  expect(await box.deli(["-c", 'out "one"'])).toMatchObject(ONE);
  expect(await box.deli(["-"], { input: 'out "one"' })).toMatchObject(ONE);
  expect(fs.existsSync(folderOf(box))).toBe(false);
});

test.each([
  ["entries", 520, 1, 500],
  ["bytes", 10, 10 * 1024 * 1024, 7],
])("the oldest entries go when there are too many %s", async (_, count, size, left) => {
  const box = sandbox(SCRIPT);
  fs.mkdirSync(folderOf(box), { recursive: true, mode: 0o700 });
  const old = Array.from({ length: count }, (_, index) => join(folderOf(box), `old-${index}`));
  for (const [index, file] of old.entries()) {
    fs.writeFileSync(file, "");
    fs.truncateSync(file, size);
    fs.utimesSync(file, index, index);
  }
  await box.deli(["a.deli"]);
  expect(entriesOf(box)).toHaveLength(left);
  expect(old.filter((file) => fs.existsSync(file))).toEqual(old.slice(1 - left));
});
