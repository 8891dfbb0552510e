import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { installDeli, keepOnly, PATIENTLY } from "../../testing/project.ts";
import { DELI, sandbox } from "../../testing/sandbox.ts";

const HELLO = { "hello.deli": 'out "hello"\n' };
const QUIET = { status: 0, stdout: "", stderr: "" };

test("writes an executable beside the source, with the source in its map", async () => {
  const box = sandbox(HELLO);
  expect(await box.deli(["compile", "hello.deli"])).toMatchObject(QUIET);
  expect(fs.readdirSync(box.work).sort()).toEqual(["hello.deli", "hello.mjs"]);
  expect((await box.run([box.path("hello.mjs")])).stdout).toBe("hello\n");
  const map = JSON.parse(atob(/base64,(.*)\n$/.exec(box.read("hello.mjs"))![1]));
  expect(map.sourcesContent[map.sources.indexOf("hello.deli")]).toBe(HELLO["hello.deli"]);
});

test("-o takes a new file, a folder or -, and the script may come from standard input", async () => {
  const box = sandbox(HELLO);
  await box.deli(["compile", "hello.deli", "-o", "bin/deep/hi.mjs"]);
  await box.deli(["compile", "--output=bin", "hello.deli"]);
  const { stdout } = await box.deli(["compile", "hello.deli", "-o", "-"]);
  expect([box.read("bin/deep/hi.mjs"), box.read("bin/hello.mjs")]).toEqual([stdout, stdout]);
  box.write("piped.mjs", (await box.deli(["compile", "-"], { input: "out 2" })).stdout);
  expect((await box.node(["piped.mjs"])).stdout).toBe("2\n");
});

test("--sourcemap and --minify", async () => {
  const box = sandbox(HELLO);
  await box.deli(["compile", "hello.deli", "--sourcemap", "external"]);
  await box.deli(["compile", "hello.deli", "--sourcemap=none", "--minify", "-o", "small.mjs"]);
  expect(box.read("hello.mjs")).toMatch(/\n\/\/# sourceMappingURL=hello\.mjs\.map\n$/);
  expect(JSON.parse(box.read("hello.mjs.map")).sources).toContain("hello.deli");
  expect(box.read("small.mjs")).not.toContain("sourceMappingURL");
  expect(box.read("small.mjs").length).toBeLessThan(box.read("hello.mjs").length * 0.7);
  expect((await box.run([box.path("small.mjs")])).stdout).toBe("hello\n");
});

test("--no-bundle leaves the imports, as seen from the output", async () => {
  const box = sandbox({ "src/a.deli": 'import "./b.mjs" as $b\nout $b.n\n', "src/b.mjs": "export const n = 4;" });
  installDeli(box);
  await box.deli(["compile", "src/a.deli", "--no-bundle", "-o", "out/"]);
  expect(box.read("out/a.mjs")).toMatch(/from "deli-shell\/runtime"[^]*"\.\.\/src\/b\.mjs"/);
  expect((await box.node(["out/a.mjs"])).stdout).toBe("4\n");
});

test("--emit ir prints, and writes nothing", async () => {
  const box = sandbox(HELLO);
  const { status, stdout } = await box.deli(["compile", "hello.deli", "--emit", "ir"]);
  expect(status).toBe(0);
  expect(stdout).toContain('"hello');
  expect(stdout).not.toContain("import");
  expect(fs.readdirSync(box.work)).toEqual(["hello.deli"]);
});

test("--kind module declares the arguments' types and the comments", async () => {
  const script = `# Ships a build.
export dry-run = {
  arg $host: String   # where to
  arg --max-age: Integer |= 1   # in days
}
`;
  const box = sandbox({ "ops.deli": script });
  expect(await box.deli(["compile", "ops.deli", "--kind", "module"])).toMatchObject(QUIET);
  expect(box.read("ops.d.mts")).toMatchInlineSnapshot(`
    "/**
     * Ships a build.
     * @param host where to
     */
    declare function dryRun(host: string, options?: {
      /** in days */
      maxAge?: number | bigint;
    }): Promise<any>;
    export { dryRun };
    "
  `);
});

test("a standalone file reports errors and traces after its sources have gone", async () => {
  const box = sandbox({
    "src/a.deli": 'import "./lib/b.deli" as $b\n$b.check\n',
    "src/lib/b.deli": 'check = {\n  run sh -c "exit 3"\n}\n',
  });
  await box.deli(["compile", "src/a.deli", "-o", "a.mjs", "--minify", "--sourcemap", "none"]);
  keepOnly(box, "a.mjs");
  const { status, stderr } = await box.node(["a.mjs"], { env: { DELI_TRACE: "1" } });
  expect(stderr).toMatch(
    /lib\/b\.deli:2.* sh -c 'exit 3'\nlib\/b\.deli:2:\d+: error: .*\n {2}2 \| {3}run sh -c "exit 3"\n/,
  );
  expect(stderr).toMatch(/called from a\.deli:2:\d+\n$/);
  expect(status).toBe(3);
});

test("it never overwrites what it reads, under any name", async () => {
  const files = { "a.deli": 'include "b.deli"\nimport "./a.mjs" as $a\n', "b.deli": "out 1\n", "a.mjs": "export {};" };
  const box = sandbox(files);
  fs.symlinkSync("a.deli", box.path("link"));
  for (const output of [[], ["-o", "./a.deli"], ["-o", "b.deli"], ["-o", "link"]]) {
    const ended = await box.deli(["compile", "a.deli", ...output]);
    expect(ended).toMatchObject({ status: 2, stderr: expect.stringContaining("one of the files being compiled") });
  }
  for (const [name, content] of Object.entries(files)) expect(box.read(name)).toBe(content);
});

test.each([
  ["out $nobody\n", [], "a.deli:1:5: error"],
  ['import "./bad.mjs" as $bad\n', [], "cannot bundle bad.mjs:1:"],
  ["out 1\n", ["-o", "a.mjs/inside.mjs"], "cannot write a.mjs/inside.mjs"],
  ["out 1\n", ["-o", "/proc/none/a.mjs"], "cannot write /proc/none/a.mjs"],
])("a failure gives 1 and leaves the earlier output: %j", async (script, options, message) => {
  const box = sandbox({ "a.deli": script, "a.mjs": "earlier", "bad.mjs": "export +" });
  const ended = await box.deli(["compile", "a.deli", ...options]);
  expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  expect([box.read("a.mjs"), fs.readdirSync(box.work).length]).toEqual(["earlier", 3]);
});

test.each([
  [[], "name a script to compile"],
  [["a", "b"], "name only one script"],
  [["a", "--minfy"], "did you mean --minify?"],
  [["a", "--kind", "app"], "--kind takes program, module, main"],
  [["a", "-o"], "-o needs a value"],
  [["a", "--lang", "perl"], 'there is no language "perl"'],
  [["a", "-o", "-", "--sourcemap", "external"], "needs an output file"],
  [["-", "--watch"], "--watch needs files"],
])("%j is a usage error", async (args, message) => {
  const ended = await sandbox().deli(["compile", ...args]);
  expect(ended).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

describe("--watch", () => {
  test("follows includes and JavaScript, and outlasts errors", async () => {
    const box = sandbox({ "a.deli": 'import "./b.mjs" as $b\ninclude "part.deli"\n', "b.mjs": "" });
    const child = spawn(process.execPath, [DELI, "compile", "a.deli", "--watch"], { cwd: box.work, env: box.env });
    const ended = once(child, "exit");
    onTestFinished(async () => void (child.kill(), await ended));
    let said = "";
    child.stderr.on("data", (chunk) => (said += chunk));
    const output = (): string => (fs.existsSync(box.path("a.mjs")) ? box.read("a.mjs") : "");

    await expect.poll(() => said, PATIENTLY).toMatch(/a\.deli:2:\d+: error[^]*waiting for changes/);
    box.write("part.deli", 'out "first edit"\n');
    await expect.poll(output, PATIENTLY).toContain("first edit");
    box.write("b.mjs", 'export const n = "second edit";');
    await expect.poll(output, PATIENTLY).toContain("second edit");
    box.write("part.deli", 'import "./new.mjs" as $new\n');
    await expect.poll(() => said, PATIENTLY).toMatch(/new\.mjs[^]*waiting for changes/);
    box.write("new.mjs", 'export const n = "new file";');
    await expect.poll(output, PATIENTLY).toContain("new file");
    fs.rmSync(box.path("a.deli"));
    await expect.poll(() => said, PATIENTLY).toContain("cannot read a.deli");
    box.write("a.deli", 'out "third edit"\n');
    await expect.poll(output, PATIENTLY).toContain("third edit");
  });
});
