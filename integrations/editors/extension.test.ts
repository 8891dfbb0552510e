// The built VS Code extension, with stand-ins for the editor and its language client.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compileFunction } from "node:vm";
import { expect, test } from "vitest";
import { LANGUAGES } from "../../compiler/source/languages.ts";
import { ROOT } from "../../testing/sandbox.ts";
import manifest from "./vscode/package.json" with { type: "json" };

const BUILT = join(ROOT, "dist/editors/vscode");
const { languages, grammars } = manifest.contributes;

test("it claims each language's extensions, but for Fortran's", () => {
  expect(languages.map(({ id, extensions }) => [id, extensions])).toEqual(
    LANGUAGES.map(({ name, extensions }) => [name, extensions.filter((extension) => extension !== ".f")]),
  );
});

test("the package has every file that it names", () => {
  const files = [manifest.main, ...languages.map((each) => each.configuration), ...grammars.map((each) => each.path)];
  expect(files.filter((file) => !existsSync(join(BUILT, file)))).toEqual([]);
});

test.for([
  [undefined, "deli"],
  ["/opt/deli", "/opt/deli"],
])("with deli.path %s it starts and stops the server", async ([setting, command]) => {
  const events: unknown[] = [];
  class LanguageClient {
    constructor(_id: string, _name: string, server: unknown, options: unknown) {
      events.push(server, options);
    }
    start = () => events.push("start");
    stop = () => events.push("stop");
    isRunning = () => true;
  }
  const modules: Record<string, unknown> = {
    vscode: { workspace: { getConfiguration: () => ({ get: () => setting }) } },
    "vscode-languageclient/node.js": { LanguageClient },
  };
  const module = { exports: {} as Record<string, () => Promise<void>> };
  const load = compileFunction(readFileSync(join(BUILT, manifest.main), "utf8"), ["module", "require"]);
  load(module, (name: string) => modules[name]);
  await module.exports.activate();
  await module.exports.deactivate();
  const documentSelector = expect.arrayContaining(LANGUAGES.map(({ name }) => ({ language: name, scheme: "file" })));
  expect(events).toEqual([{ command, args: ["lsp", "--stdio"] }, { documentSelector }, "start", "stop"]);
});
