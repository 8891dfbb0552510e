// Runs the examples of the README, of every page, and of the built-in declarations. A block's opening fence says how:
//
//   delish             (or another language's name) must run and succeed; an `output` block right after it is its output
//   delish check       needs something that a test does not have, so it only must compile
//   ANY file=NAME      is a file for the page's other blocks; a script must also compile
//   console            its `$ ` lines run in sh, and the other lines are their standard output and error

import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadFrontEnd } from "../compiler/languages/index.ts";
import { languageNamed, LANGUAGES, type Language } from "../compiler/source/languages.ts";
import { functionPage, functionPagePath } from "../scripts/generators/function-pages.ts";
import { DELI, ROOT, sandbox } from "../testing/sandbox.ts";

interface Block {
  place: string;
  label: string;
  options: string;
  text: string;
  output?: string;
}

interface Example {
  place: string;
  language: Language;
  text: string;
  output?: string;
  /** The name under which it is only compiled. */
  checkAs?: string;
}

const FENCED = /^```(.*)\n([^]*?)^```$(?:\n+```output\n([^]*?)^```$)?/gm;

const read = (page: string): string => readFileSync(join(ROOT, page), "utf8");

function blocksOf(page: string): Block[] {
  return Array.from(read(page).matchAll(FENCED), ({ 1: fence, 2: text, 3: output, index, input }) => {
    const [label, options = ""] = fence.split(" ");
    return { place: `${page}:${input.slice(0, index).split("\n").length}`, label, options, text, output };
  });
}

const fileNameOf = ({ options }: Block): string | undefined => /^file=(.+)/.exec(options)?.[1];

/** Starting Node costs more than an example does, so one process runs many, and ends the output of each with a NUL. */
const BATCH = `
import { readFileSync, writeSync } from "node:fs";
import { check, run } from ${JSON.stringify(join(ROOT, "dist/index.js"))};
for (const { cwd, file, lang, checking } of JSON.parse(process.argv[1])) {
  const mistakes = checking ? await check(readFileSync(file, "utf8"), { file, lang }) : undefined;
  for (const { line, message } of mistakes ?? []) writeSync(2, line + ": " + message + "\\n");
  const status = mistakes?.length ?? (await run(file, [], { cwd, lang }));
  writeSync(1, "\\0" + status + "\\0");
  writeSync(2, "\\0");
}`;

/** Each has a folder of its own, with `files` in it. */
async function expectToRun(examples: Example[], files: Record<string, string> = {}): Promise<void> {
  const box = sandbox();
  const jobs = examples.map(({ language, text, checkAs }, index) => {
    const script = checkAs ?? `main${language.extensions[0]}`;
    for (const [name, content] of Object.entries({ ...files, [script]: text })) box.write(`${index}/${name}`, content);
    const cwd = box.path(String(index));
    return { cwd, file: join(cwd, script), lang: language.name, checking: checkAs !== undefined };
  });
  const ended = await box.node(["--input-type=module", "--eval", BATCH, JSON.stringify(jobs)]);
  const [outputs, errors] = [ended.stdout.split("\0"), ended.stderr.split("\0")];
  for (const [index, { place, output }] of examples.entries()) {
    const [stdout, status] = outputs.slice(2 * index);
    expect.soft({ status, stdout }, `${place}\n${errors[index]}`).toEqual({ status: "0", stdout: output ?? stdout });
  }
}

const PAGES = ["README.md", ...readdirSync(import.meta.dirname).map((file) => `docs/${file}`)].filter((file) =>
  file.endsWith(".md"),
);

for (const page of PAGES) {
  const blocks = blocksOf(page);
  const files = Object.fromEntries(blocks.filter(fileNameOf).map((block) => [fileNameOf(block)!, block.text]));
  const transcripts = blocks.filter(({ label }) => label === "console");
  const examples = blocks.flatMap((block): Example[] => {
    const language = languageNamed(block.label);
    if (!language) return [];
    const checkAs = block.options === "check" ? `main${language.extensions[0]}` : fileNameOf(block);
    return [{ ...block, language, checkAs }];
  });

  if (examples.length > 0) test(`the scripts of ${page} do what it says`, () => expectToRun(examples, files));

  if (transcripts.length > 0) {
    test(`the commands of ${page} print what it shows`, async () => {
      const box = sandbox(files);
      symlinkSync(DELI, join(box.root, "deli"));
      const env = { PATH: `${box.root}:${process.env.PATH}` };
      for (const { place, text } of transcripts) {
        const commands = Array.from(text.matchAll(/^\$ (.*)/gm), ([, command]) => command);
        const { stdout } = await box.run(["sh", "-c", ["exec 2>&1", ...commands].join("\n")], { env });
        expect.soft(stdout, place).toBe(text.replace(/^\$ .*\n/gm, ""));
      }
    });
  }
}

describe.each(LANGUAGES)("the built-ins of $title", (language) => {
  test("are on their page as declared (`npm run docs` rewrites it)", async () => {
    expect(read(functionPagePath(language))).toBe(await functionPage(language));
  });

  test("print what their examples say", async () => {
    const examples = (await loadFrontEnd(language)).reference().flatMap(({ name, example }): Example[] => {
      return example ? [{ place: name, language, text: example[0], output: `${example[1]}\n` }] : [];
    });
    expect(examples).not.toEqual([]);
    await expectToRun(examples);
  });
});
