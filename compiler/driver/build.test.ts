// Whatever goes wrong while `deli compile` writes, its outputs are whole and belong together.

import * as fs from "node:fs";
import { expect, test } from "vitest";
import { killedInMidWrite, withFullDisk } from "../../testing/disk.ts";
import { sandbox, type Sandbox } from "../../testing/sandbox.ts";

const SCRIPT = { "a.deli": "export f = { return 1 }\n" };
const EARLIER = { "a.d.mts": "earlier", "a.mjs": "earlier" };
const AS_MODULE = ["compile", "a.deli", "--kind", "module"];

function filesIn(box: Sandbox): Record<string, string> {
  const files = fs.readdirSync(box.work).filter((name) => fs.statSync(box.path(name)).isFile());
  return Object.fromEntries(files.map((name) => [name, box.read(name)]));
}

test("a disk with room for the declarations but not the module gets neither", async () => {
  const box = sandbox({ ...SCRIPT, ...EARLIER });
  const ended = await withFullDisk(box, AS_MODULE);
  expect(ended).toMatchObject({ status: 1, stderr: "deli: cannot write a.mjs: file too large\n" });
  expect(filesIn(box)).toEqual({ ...SCRIPT, ...EARLIER });
});

test("a kill in mid-write leaves the earlier outputs, and does not hinder the next build", async () => {
  const box = sandbox({ ...SCRIPT, ...EARLIER });
  expect((await killedInMidWrite(box, AS_MODULE)).signal).toBe("SIGXFSZ");
  expect(filesIn(box)).toMatchObject(EARLIER);
  expect((await box.deli(AS_MODULE)).status).toBe(0);
  expect(box.read("a.d.mts")).toContain("declare function f");
});

test("a module that cannot be written gets no companions", async () => {
  const box = sandbox({ ...SCRIPT, "a.mjs/in-the-way": "" });
  const ended = await box.deli([...AS_MODULE, "--sourcemap", "external"]);
  expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining("cannot write a.mjs: ") });
  expect(filesIn(box)).toEqual(SCRIPT);
});

test("a read-only output is replaced only by root", async () => {
  const box = sandbox({ ...SCRIPT, ...EARLIER });
  fs.chmodSync(box.path("a.mjs"), 0o444);
  const isRoot = process.geteuid!() === 0;
  expect((await box.deli(AS_MODULE)).stderr).toBe(isRoot ? "" : "deli: cannot write a.mjs: permission denied\n");
  expect(Object.keys(EARLIER).map((name) => box.read(name) !== "earlier")).toEqual([isRoot, isRoot]);
});

test("a full standard output is an error", async () => {
  const ended = await withFullDisk(sandbox(SCRIPT), [...AS_MODULE, "-o", "-"]);
  expect(ended).toMatchObject({ status: 1, stderr: "deli: cannot write to standard output: file too large\n" });
});

test("nothing is written beside a device", async () => {
  const box = sandbox(SCRIPT);
  fs.symlinkSync("/dev/null", box.path("null"));
  expect((await box.deli([...AS_MODULE, "-o", "null"])).status).toBe(0);
  const mapped = await box.deli([...AS_MODULE, "-o", "null", "--sourcemap", "external"]);
  expect(mapped).toMatchObject({ status: 2, stderr: expect.stringContaining("needs an output file") });
  expect(filesIn(box)).toEqual(SCRIPT);
});

test("builds at the same time, into a new folder, leave one whole file", async () => {
  const box = sandbox({ "a.deli": "out 1\n" });
  const builds = [1, 2, 3, 4].map(() => box.deli(["compile", "a.deli", "-o", "new/bin/"]));
  for (const ended of await Promise.all(builds)) expect(ended).toMatchObject({ status: 0, stderr: "" });
  expect(fs.readdirSync(box.path("new/bin"))).toEqual(["a.mjs"]);
  expect((await box.run([box.path("new/bin/a.mjs")])).stdout).toBe("1\n");
});

test("a script can import JavaScript that has its own name", async () => {
  const box = sandbox({ tool: 'import "./tool.mjs" as $js\nout $js.n\n', "tool.mjs": "export const n = 4;" });
  await box.deli(["compile", "tool", "-o", "bin/"]);
  expect((await box.node(["bin/tool.mjs"])).stdout).toBe("4\n");
});
