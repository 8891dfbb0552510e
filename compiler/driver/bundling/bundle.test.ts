import { readdirSync } from "node:fs";
import { join } from "node:path";
import { build as esbuild } from "esbuild";
import { expect, test } from "vitest";
import { build } from "../../../dist/index.js";
import { copyPackages, keepOnly } from "../../../testing/project.ts";
import { ROOT, sandbox } from "../../../testing/sandbox.ts";

test("hello world is small, and has neither zx nor the compiler", async () => {
  const box = sandbox({ "hello.deli": 'out "hello"\n' });
  await build(box.path("hello.deli"), { sourcemap: "none" });
  const code = box.read("hello.mjs");
  expect(Buffer.byteLength(code)).toBeLessThan(30_000);
  expect(code).not.toMatch(/loadZx|ProcessPromise|compileScript|NonblockingWriter\(|realFiles/);
});

// A session is the compiler, which a program takes whole or not at all.
const LIBRARIES = readdirSync(join(ROOT, "dist/runtime")).filter((file) => !file.endsWith("-session.js"));

test.each(LIBRARIES)("a bare import of runtime/%s bundles to nothing", async (file) => {
  const { outputFiles } = await esbuild({
    stdin: { contents: `import "./${file}";`, resolveDir: join(ROOT, "dist/runtime") },
    bundle: true,
    format: "esm",
    platform: "node",
    legalComments: "none",
    write: false,
  });
  expect(outputFiles[0].text).toBe("");
});

test("a standalone file carries real npm packages, with their licences and no path of this machine", async () => {
  // acorn is an ES module. source-map is CommonJS, and requires Node's modules.
  const script = `import "acorn" as $acorn
import "source-map" as $maps
import "node:path" as $path
out ($acorn.parse "let a" --ecma-version=2020).body.0.kind
out ($maps.SourceMapGenerator --file="x.js").toString
run echo ($path.extname "a.txt")
`;
  const box = sandbox({ "tools/a.deli": script });
  copyPackages(box, ["acorn", "source-map"]);
  const expected = 'let\n{"version":3,"sources":[],"names":[],"mappings":"","file":"x.js"}\n.txt\n';
  expect(await box.deli(["tools/a.deli"])).toMatchObject({ stdout: expected, stderr: "" });

  await build(box.path("tools/a.deli"), { output: box.path("a.mjs"), minify: true });
  const licences = ["acorn", "source-map"].map((name) => box.read(`node_modules/${name}/LICENSE`).trim());
  keepOnly(box, "a.mjs");
  expect(await box.node(["a.mjs"])).toMatchObject({ stdout: expected, stderr: "" });
  const code = box.read("a.mjs");
  for (const licence of [...licences, "Copyright Google LLC"]) expect(code).toContain(licence);
  const map = atob(/base64,(.*)\n$/.exec(code)![1]);
  for (const path of [box.root, ROOT]) expect(code + map).not.toContain(path);
});
