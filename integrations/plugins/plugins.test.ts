// Each bundler is the real one, in a process of its own, set up as its user would.

import { readFileSync } from "node:fs";
import { SourceMapConsumer } from "source-map";
import { describe, expect, test } from "vitest";
import { IS_FULL } from "../../testing/extent.ts";
import { copyPackages, installDeli, keepOnly, linkPackages } from "../../testing/project.ts";
import { sandbox, type Sandbox } from "../../testing/sandbox.ts";

/** Each defines `bundle(entry)`, which writes `out/tool.mjs`, and `watch(entry, onEnd)`. */
const SETUPS = {
  esbuild: `
    import { build, context } from "esbuild";
    import deli from "deli-shell/esbuild";
    const options = (entry, ...plugins) => ({
      entryPoints: [entry], bundle: true, platform: "node", format: "esm", outfile: "out/tool.mjs", sourcemap: true,
      plugins: [deli(), ...plugins],
    });
    export const bundle = (entry) => build(options(entry));
    export const watch = async (entry, onEnd) =>
      (await context(options(entry, { name: "end", setup: (build) => build.onEnd(onEnd) }))).watch();`,
  rollup: `
    import * as rollup from "rollup";
    import deli from "deli-shell/rollup";
    const output = { file: "out/tool.mjs", sourcemap: true };
    export const bundle = async (input) => (await rollup.rollup({ input, plugins: [deli()] })).write(output);
    export const watch = (input, onEnd) =>
      rollup.watch({ input, output, plugins: [deli()] }).on("event", ({ code }) => code === "END" && onEnd());`,
  vite: `
    import { build } from "vite";
    import deli from "deli-shell/vite";
    const options = (ssr, watch) => ({
      plugins: [deli()], logLevel: "warn",
      build: { ssr, watch, outDir: "out", sourcemap: true, rollupOptions: { output: { entryFileNames: "tool.mjs" } } },
    });
    export const bundle = (entry) => build(options(entry));
    export const watch = async (entry, onEnd) =>
      (await build(options(entry, {}))).on("event", ({ code }) => code === "END" && onEnd());`,
  webpack: `
    import webpack from "webpack";
    import deli from "deli-shell/webpack";
    const compiler = (entry, mode = "production") => webpack({
      entry, mode, target: "node20", devtool: "source-map", plugins: [deli()],
      experiments: { outputModule: true },
      output: { module: true, path: process.cwd() + "/out", filename: "tool.mjs" },
    });
    export const bundle = (entry) => new Promise((resolve, reject) => compiler(entry).run((error, stats) =>
      error || stats.hasErrors() || stats.hasWarnings() ? reject(error ?? stats.toString("errors-warnings")) : resolve()));
    export const watch = (entry, onEnd) => compiler(entry, "none").watch({}, onEnd);`,
};

const TOOL = {
  "src/tool.mjs": `
    import { dryRun, explode, version } from "./ops.deli";
    import main from "./cli.deli?main";
    import { shout } from "./helper.mjs";
    console.log(version, await dryRun("web", { times: 2 }), shout("host"));
    console.log(await main(["Ada"]));
    await explode().catch(({ message, exit, file, line }) => console.log(message, exit, file, line));`,
  "src/ops.deli": `import "./helper.mjs" as $helper
import "node:path" as $path
include "parts/shared.deli"
export $version = $path.basename "/v/1.0"
export dry-run = {
  arg $name: String
  arg --times: Integer |= 1
  $echoed = run echo $name (--times)
  return $helper.shout $echoed.text
}
export explode = { burst }
`,
  "src/parts/shared.deli": 'burst = {\n  fail "burst" 7\n}\n',
  "src/cli.deli": 'arg $who: String\nout "hello $who"\nrun sh -c "exit 5"\n',
  "src/helper.mjs": "export const shout = (text) => text.toUpperCase();",
  "watched.mjs": 'import main from "./watched.deli?main"; main();',
  "watched.deli": 'include "part.deli"\n',
  "part.deli": "out 1\n",
  "broken.mjs": 'import "./broken.deli";',
  "broken.deli": "$name = 1\nout $nmae\n",
};

/** One process does it all, since loading a bundler takes longer than these builds. */
const DRIVER = `
  import { cpSync, readFileSync, writeFileSync } from "node:fs";
  import { bundle, watch } from "./setup.mjs";
  await bundle("./src/tool.mjs");
  cpSync("out", "first", { recursive: true });
  console.error("-- broken");
  await bundle("./broken.mjs").then(() => process.exit(1), (error) => console.error(String(error)));
  console.error("-- watching");
  let editing;
  await watch("./watched.mjs", () => {
    if (readFileSync("out/tool.mjs", "utf8").includes("edited")) process.exit(0);
    // A watcher may start to look only some time after its first build.
    editing ??= setInterval(() => writeFileSync("part.deli", 'out "edited"'), 1000);
  });`;

async function originOf(box: Sandbox, file: string, text: RegExp) {
  const lines = box.read(file).split("\n");
  const line = lines.findIndex((each) => text.test(each));
  const map = JSON.parse(readFileSync(box.path(`${file}.map`), "utf8"));
  return SourceMapConsumer.with(map, null, (consumer) =>
    consumer.originalPositionFor({ line: line + 1, column: lines[line].search(text) }),
  );
}

test.for(Object.entries(SETUPS))("%s bundles, reports errors and watches includes", async ([name, setup], { skip }) => {
  // Webpack takes longer than the other three together.
  skip(name === "webpack" && !IS_FULL);
  const box = sandbox({ ...TOOL, "setup.mjs": setup, "driver.mjs": DRIVER });
  installDeli(box);
  linkPackages(box, [name]);
  const built = await box.node(["driver.mjs"]);
  expect(built.status, built.stderr).toBe(0);
  const [warnings, errors] = built.stderr.split(/^-- \w+\n/m);
  expect(warnings).toBe("");
  expect(errors).toMatch(/broken\.deli:2:[45]/);
  expect(errors).toContain("$name");

  const origin = await originOf(box, "first/tool.mjs", /["`]burst["`], ?7/);
  expect(origin).toMatchObject({ source: expect.stringMatching(/src\/parts\/shared\.deli$/), line: 2 });

  keepOnly(box, "first");
  expect(box.read("first/tool.mjs")).not.toContain(box.root);
  const { status, stdout, stderr } = await box.node(["first/tool.mjs"]);
  expect(stdout, stderr).toBe("1.0 WEB 2 HOST\nhello Ada\n5\nburst 7 parts/shared.deli 2\n");
  expect(stderr).toMatch(/^cli\.deli:3:\d+: error: .*\n {2}3 \| run sh -c "exit 5"/);
  expect(status).toBe(0);
});

describe("esbuild", () => {
  test.each(["esm", "cjs"])("bundles a script's CommonJS package into %s, far from any Deli", async (format) => {
    const box = sandbox({
      "tool.mjs": 'import { make } from "./maps.deli"; make().then(console.log);',
      "maps.deli": `import "source-map" as $maps\nmake = { return ($maps.SourceMapGenerator).toJSON.version }\n`,
    });
    copyPackages(box, ["source-map"]);
    const [{ build }, { default: deli }] = await Promise.all([import("esbuild"), import("../../dist/esbuild.js")]);
    const outfile = format === "esm" ? "out.mjs" : "out.cjs";
    const settings = { absWorkingDir: box.work, bundle: true, platform: "node", format, outfile, plugins: [deli()] };
    expect((await build({ entryPoints: ["tool.mjs"], ...settings })).warnings).toEqual([]);
    keepOnly(box, outfile);
    expect(await box.node([outfile])).toMatchObject({ stdout: "3\n", stderr: "" });
  });
});

test("Vite's server loads scripts, and leaves ?raw to Vite", async () => {
  const box = sandbox({
    "app.mjs": `
      import { twice } from "./a.deli";
      import main from "./a.deli?main";
      import text from "./a.deli?raw";
      console.log(await twice(4), await main(), text.length);`,
    "a.deli": "twice = { arg $n; return ($n * 2) }\n",
    "serve.mjs": `
      import { createServer } from "vite";
      import deli from "deli-shell/vite";
      const server = await createServer({ plugins: [deli()], server: { middlewareMode: true, ws: false, watch: null } });
      await server.ssrLoadModule("/app.mjs");
      await server.close();`,
  });
  installDeli(box);
  linkPackages(box, ["vite"]);
  expect(await box.node(["serve.mjs"])).toMatchObject({ status: 0, stdout: "8 0 36\n", stderr: "" });
});
