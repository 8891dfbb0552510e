// The TextMate grammars, read by VS Code's own tokenizer.

import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { loadFrontEnd } from "../../compiler/languages/index.ts";
import { LANGUAGES, type LanguageName } from "../../compiler/source/languages.ts";
import { editorFiles, EDITORS } from "../../scripts/generators/editor-keywords.ts";
import { readCases } from "../../testing/cases.ts";
import { SAMPLES, type Kind } from "../../testing/highlighting.ts";
import { ROOT } from "../../testing/sandbox.ts";
import manifest from "./vscode/package.json" with { type: "json" };

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));

const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  async loadGrammar(scope) {
    const { path } = manifest.contributes.grammars.find(({ scopeName }) => scopeName === scope)!;
    return textmate.parseRawGrammar(readFileSync(join(EDITORS, "vscode", path), "utf8"), path);
  },
});

/** The first that fits a scope. */
const KINDS: [RegExp, Kind][] = [
  [/^comment/, "comment"],
  [/^string/, "string"],
  [/^constant\.character/, "escape"],
  [/^constant/, "constant"],
  [/^keyword\.operator/, "operator"],
  [/^keyword/, "keyword"],
  [/^support\.type/, "type"],
  [/^entity\.name\.function/, "function"],
  [/^variable\.parameter/, "flag"],
  [/^variable\.other\.\w+$/, "variable"],
];

/** The kind of each character, and whether the text leaves a string or a bracket open. */
async function tokenize(language: LanguageName, text: string): Promise<{ kinds: Kind[]; open: boolean }> {
  const grammar = (await registry.loadGrammar(`source.${language}`))!;
  const kinds: Kind[] = [];
  let stack = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    for (let index = 0; index <= line.length; index++) {
      const scope = tokens.findLast(({ startIndex }) => startIndex <= index)!.scopes.at(-1)!;
      kinds.push(KINDS.find(([pattern]) => pattern.test(scope))?.[1] ?? "plain");
    }
    stack = ruleStack;
  }
  return { kinds, open: stack.depth > 1 };
}

describe.each(LANGUAGES)("$title", (language) => {
  const { name } = language;
  test.for(SAMPLES[name])("$text", async ({ text, marks }) => {
    const { kinds } = await tokenize(name, text);
    const found = marks.map(({ start, end }) => [text.slice(start, end), ...new Set(kinds.slice(start, end))]);
    expect(found).toEqual(marks.map(({ start, end, kind }) => [text.slice(start, end), kind]));
  });

  test("every keyword is highlighted", async () => {
    for (const word of (await loadFrontEnd(language)).keywords()) {
      // Delish's `strict` must stand alone, and a Lisp's keywords must start a list.
      const text = name === "delish" ? ` ${word}` : `(${word} )`;
      expect((await tokenize(name, text)).kinds[1], word).toMatch(/keyword|constant|type/);
    }
  });

  test("no script that runs leaves anything open", async () => {
    const folder = join(ROOT, "fixtures", name);
    const cases = readdirSync(folder).flatMap((file) => readCases(join(folder, file)));
    for (const { name: title, script } of cases.filter(({ status }) => status === 0))
      expect.soft((await tokenize(name, script)).open, title).toBe(false);
  });
});

test("the keyword lists are the compiler's (`npm run editors` rewrites them)", async () => {
  for (const [file, text] of await editorFiles()) expect(readFileSync(join(EDITORS, file), "utf8"), file).toBe(text);
});
