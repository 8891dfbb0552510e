// What `npm pack` makes, as its users get it.

import * as fs from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { LANGUAGES } from "../compiler/source/languages.ts";
import manifest from "../package.json" with { type: "json" };
import { Editor } from "../testing/editor.ts";
import { FULL_ONLY } from "../testing/extent.ts";
import { linkPackages } from "../testing/project.ts";
import { ROOT, Sandbox } from "../testing/sandbox.ts";

const box = new Sandbox({ "package.json": '{ "type": "module" }' });
const installed = box.path("node_modules/deli-shell");
afterAll(() => box.remove());

async function succeed(command: string[], cwd?: string): Promise<string> {
  const { status, stdout, stderr } = await box.run(command, { cwd });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

beforeAll(async () => {
  // Packing the repository itself would rebuild `dist/` under the other tests.
  const source = join(box.root, "source");
  for (const name of ["dist", "docs", "cli", "LICENSE"])
    fs.cpSync(join(ROOT, name), join(source, name), { recursive: true });
  fs.writeFileSync(join(source, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = await succeed(["npm", "pack", "--silent", "--offline", "--no-update-notifier"], source);
  fs.mkdirSync(installed, { recursive: true });
  await succeed(["tar", "-xzf", join(source, tarball.trim()), "--strip-components=1"], installed);
  linkPackages(box, Object.keys(manifest.dependencies));
});

const typeCheck = (file: string, options: object): Promise<string> => {
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", lib: ["es2022"], types: [], ...options };
  box.write("tsconfig.json", JSON.stringify({ compilerOptions, files: [file] }));
  return succeed([process.execPath, join(ROOT, "node_modules/typescript/bin/tsc")]);
};

test("its commands run and compile with only the declared dependencies", async () => {
  expect(fs.readdirSync(installed).sort()).toEqual(["LICENSE", "dist", "docs", "package.json"]);
  box.write("a.deli", "run echo packed\n");
  expect(await succeed([join(installed, manifest.bin.delish), "a.deli"])).toBe("packed\n");
  await succeed([join(installed, manifest.bin.deli), "compile", "a.deli"]);
  expect(await succeed([box.path("a.mjs")])).toBe("packed\n");
});

test("its language server works with only the declared dependencies", async () => {
  const editor = new Editor(box, [join(installed, manifest.bin.deli), "lsp"]);
  await editor.start();
  expect(await editor.edit("unsaved.deli", "out $missing")).toEqual(["unknown-variable $missing"]);
  expect(await editor.quit()).toBe(0);
});

test("every entry point loads where no bundler is installed, also from CommonJS", async () => {
  const program = `
    for (const name of ["esbuild", "rollup", "vite"]) console.log(typeof require("deli-shell/" + name).default());
    console.log(typeof require("deli-shell/webpack")());
    console.log(typeof require("deli-shell").run, typeof require("deli-shell/runtime").runProgram);`;
  const stdout = await succeed([
    process.execPath,
    "--import",
    "deli-shell/register",
    "--input-type=commonjs",
    "-e",
    program,
  ]);
  expect(stdout).toBe(`${"object\n".repeat(4)}function function\n`);
});

test("a consumer type-checks with no other package's types", FULL_ONLY, async () => {
  box.write(
    "ops.deli",
    "export dry-run = {\n  arg $host: String\n  arg $dir: Path |= .\n  arg --jobs: Integer |= 1\n}\n",
  );
  const deli = join(installed, manifest.bin.deli);
  await succeed([deli, "compile", "ops.deli", "--kind", "module", "-o", "ops.mjs"]);
  await succeed([deli, "compile", "ops.deli", "--kind", "main", "-o", "main.mjs"]);
  const imports = LANGUAGES.flatMap(({ extensions }) => extensions).map(
    (extension, index) => `import { f${index} } from "./x${extension}"; import m${index} from "./x${extension}?main";`,
  );
  box.write(
    "consumer.ts",
    `${imports.join("\n")}
    import { build, check, compile, run, type Diagnostic } from "deli-shell";
    import { dryRun } from "./ops.mjs";
    import main from "./main.mjs";

    const { code, map, dependencies } = await compile("", { file: "a.deli", kind: "module" });
    export const texts: string[] = [code, map.mappings, ...dependencies, ...(await build("a.deli")).outputs];
    export const diagnostics: Diagnostic[] = await check("", { file: "a.deli" });
    export const statuses: number[] = [await run("a.deli", ["x"], { cwd: "." }), await main(), await m0([], { env: {} })];
    await Promise.all([f0(), dryRun("web"), dryRun("web", { jobs: 2 }), dryRun("web", "dist", { jobs: 2 })]);
    // @ts-expect-error The file is required.
    await compile("", {});
    // @ts-expect-error The host is a string.
    await dryRun(1);
    // @ts-expect-error The arguments are an array.
    await m0("x");`,
  );
  expect(await typeCheck("consumer.ts", { types: ["deli-shell/scripts"] })).toBe("");
});

test("each bundler's types accept its plugin, which brings the types of scripts along", FULL_ONLY, async () => {
  linkPackages(box, ["rollup", "vite", "webpack", "@types/node"]);
  box.write(
    "configs.ts",
    `import { run } from "deli-shell";
    import esbuild from "deli-shell/esbuild";
    import rollup from "deli-shell/rollup";
    import vite from "deli-shell/vite";
    import webpack from "deli-shell/webpack";
    import main from "./x.deli?main";

    esbuild() satisfies import("esbuild").Plugin;
    rollup() satisfies import("rollup").Plugin;
    vite() satisfies import("vite").Plugin;
    ({ plugins: [webpack()] }) satisfies import("webpack").Configuration;
    await main([], { env: process.env, signal: AbortSignal.timeout(1) });
    await run(new URL("a.deli", import.meta.url));`,
  );
  expect(await typeCheck("configs.ts", { types: ["node"], skipLibCheck: true })).toBe("");
});
