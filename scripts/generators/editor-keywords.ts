// Puts the compiler's keywords into the editors' files, the rest of which are written by hand.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { loadFrontEnd } from "../../compiler/languages/index.ts";
import { LANGUAGES, type LanguageName } from "../../compiler/source/languages.ts";

export const EDITORS = join(import.meta.dirname, "../../integrations/editors");

const CONSTANTS = ["true", "false", "truth", "nil"];

/** The lookarounds that tell a keyword from a longer name that contains it. */
const BOUNDS: Record<LanguageName, [before: string, after: string]> = {
  delish: [String.raw`(?<![\w-])`, String.raw`(?![\w-])`],
  atom: [String.raw`(?<![A-Za-z_./+*$@-])`, String.raw`(?![\w./+*$-])`],
  slosh: [String.raw`(?<=\()`, String.raw`(?![^\s()\[\]{}"',;])`],
  risp: [String.raw`(?<=\()`, String.raw`(?![^\s()";])`],
  flesh: [String.raw`(?<=\()`, String.raw`(?![^\s();])`],
};

interface Words {
  keywords: string[];
  constants: string[];
  types: string[];
}

function classify(words: string[]): Words {
  const constants = words.filter((word) => CONSTANTS.includes(word));
  const types = words.filter((word) => /^[A-Z]/.test(word));
  return { keywords: words.filter((word) => !constants.includes(word) && !types.includes(word)), constants, types };
}

/** The text that each file should have, by its path in the editors' folder. */
export async function editorFiles(): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  const update = async (file: string, change: (text: string) => string | Promise<string>): Promise<unknown> =>
    files.set(file, await change(readFileSync(join(EDITORS, file), "utf8")));
  for (const language of LANGUAGES) {
    const { name } = language;
    const words = classify((await loadFrontEnd(language)).keywords().sort());
    await update(`vscode/syntaxes/${name}.tmLanguage.json`, (text) => forTextMate(text, name, words));
    if (name === "delish") await update("vim/syntax/delish.vim", (text) => forVim(text, words));
    if (name === "flesh") await update("emacs/flesh-mode.el", (text) => forEmacs(text, words));
  }
  return files;
}

async function forTextMate(
  text: string,
  language: LanguageName,
  { keywords, constants, types }: Words,
): Promise<string> {
  const [before, after] = BOUNDS[language];
  const rules = Object.entries({ "keyword.control": keywords, "constant.language": constants, "support.type": types });
  const grammar = JSON.parse(text) as { repository: Record<string, unknown> };
  grammar.repository.keywords = {
    comment: "This rule is written by `npm run editors`.",
    patterns: rules
      .filter(([, words]) => words.length > 0)
      .map(([scope, words]) => {
        const choices = words.map((word) => word.replace(/[$*+.?^|]/g, "\\$&")).join("|");
        return { name: `${scope}.${language}`, match: `${before}(?:${choices})${after}` };
      }),
  };
  return format(JSON.stringify(grammar), { ...(await resolveConfig(import.meta.filename)), parser: "json" });
}

function forVim(text: string, words: Words): string {
  return text.replace(/^let s:(keywords|constants|types) = .*/gm, (_, kind: keyof Words) => {
    return `let s:${kind} = '${words[kind].join(" ")}'`;
  });
}

function forEmacs(text: string, { keywords }: Words): string {
  const lines = keywords
    .map((word) => `"${word}"`)
    .join(" ")
    .match(/\S.{0,73}(?= |$)/g)!;
  return text.replace(/(?<=\(defconst flesh-special-forms\n {2}'\()[^)]*/, () => lines.join("\n    "));
}
