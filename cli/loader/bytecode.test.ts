import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { someOf } from "../../testing/extent.ts";
import { INSTALLED, installDeli, modulesWith } from "../../testing/project.ts";
import { DELI, sandbox, type Sandbox } from "../../testing/sandbox.ts";

const SCRIPT = { "a.deli": 'out "one"\nrun true\n' };
const ONE = { status: 0, stdout: "one\n", stderr: "" };

const folderOf = (box: Sandbox): string => join(box.env.HOME!, ".cache/deli/bytecode");
const entriesOf = (box: Sandbox): string[] => fs.readdirSync(folderOf(box)).map((name) => join(folderOf(box), name));

/** Changes whenever an entry is written. */
const stamps = (box: Sandbox): bigint[] => entriesOf(box).map((file) => fs.statSync(file, { bigint: true }).mtimeNs);

async function afterFirstRun(): Promise<Sandbox> {
  const box = sandbox(SCRIPT);
  expect(await box.deli(["a.deli"])).toMatchObject(ONE);
  return box;
}

test("the first run keeps, in private, all that the second needs", async () => {
  const box = await afterFirstRun();
  const modes = [folderOf(box), ...entriesOf(box)].map((path) => fs.statSync(path).mode & 0o777);
  expect([...new Set(modes)]).toEqual([0o700, 0o600]);
  const before = stamps(box);
  expect(await box.deli(["a.deli"])).toMatchObject(ONE);
  expect(stamps(box)).toEqual(before);
});

test("the compiler's is kept from its second use", async () => {
  const box = await afterFirstRun();
  const hasCompiler = () => entriesOf(box).some((file) => fs.readFileSync(file).includes("function runPasses("));
  expect(hasCompiler()).toBe(false);
  box.write("b.deli", 'out "one"');
  expect(await box.deli(["b.deli"])).toMatchObject(ONE);
  expect(hasCompiler()).toBe(true);
  expect(await box.deli(["-c", 'out "one"'])).toMatchObject(ONE);
});

test.each(
  someOf<[string, (content: Buffer) => Buffer]>([
    ["empty", () => Buffer.alloc(0)],
    ["cut short", (content) => content.subarray(0, -8)],
    ["cut after its source", (content) => content.subarray(0, content.indexOf("};\n\n})") + 6)],
    ["zeros", (content) => content.fill(0)],
    ["damaged in its bytecode", (content) => content.fill(0xff, content.length - 1000, content.length - 900)],
  ]),
)("an entry that is %s is replaced", async (_, damage) => {
  const box = await afterFirstRun();
  const damaged = entriesOf(box).map((file) => [file, damage(fs.readFileSync(file))] as const);
  for (const [file, content] of damaged) fs.writeFileSync(file, content);
  expect(await box.deli(["a.deli"])).toMatchObject(ONE);
  expect(damaged.filter(([file, content]) => fs.readFileSync(file).equals(content))).toEqual([]);
});

test("a module that has changed is noticed, even if its length has not", async () => {
  const box = sandbox({ "a.deli": 'out ("One").upper' });
  installDeli(box);
  const run = async () => (await box.node([INSTALLED, "a.deli"])).stdout;
  expect(await run()).toBe("ONE\n");
  for (const file of modulesWith(box, /function upper\(/))
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replaceAll("toUpperCase", "toLowerCase"));
  expect(await run()).toBe("one\n");
});

test("bytecode that V8 refuses is replaced", async () => {
  const box = await afterFirstRun();
  const before = stamps(box);
  expect(await box.node(["--no-lazy", DELI, "a.deli"])).toMatchObject(ONE);
  expect(stamps(box)).not.toEqual(before);
});

test("a folder that others can write to is not used", async () => {
  const box = await afterFirstRun();
  for (const file of entriesOf(box)) fs.rmSync(file);
  fs.chmodSync(folderOf(box), 0o777);
  expect(await box.deli(["a.deli"])).toMatchObject(ONE);
  expect(entriesOf(box)).toEqual([]);
});

test("a cache that the script removes stays away", async () => {
  const box = sandbox({ "a.deli": "run rm -r ../home/.cache" });
  expect(await box.deli(["a.deli"])).toMatchObject({ status: 0, stderr: "" });
  expect(fs.readdirSync(box.env.HOME!)).toEqual([]);
});

test("checking and compiling write none", async () => {
  const box = sandbox(SCRIPT);
  for (const command of ["check", "compile"]) expect((await box.deli([command, "a.deli"])).status).toBe(0);
  expect(fs.readdirSync(box.env.HOME!)).toEqual([]);
});
