// The fixtures, as material for new inputs. They hold real commands, so what is made of them must never be run.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { loadFrontEnd } from "../../compiler/languages/index.ts";
import type { Kind } from "../../compiler/emit/module.ts";
import type { Language } from "../../compiler/source/languages.ts";
import { readCases } from "../cases.ts";
import { GRAMMARS, type Grammar } from "./grammars.ts";

/** One thing to compile. */
export interface Input {
  /** Its extension chooses the language. */
  name: string;
  text: string;
  files?: Record<string, string>;
  kind?: Kind;
}

export interface Corpus {
  name: string;
  scripts: { tokens: string[]; files: Record<string, string> }[];
  keywords: string[];
  /** The keywords and the built-ins. */
  words: string[];
  grammar: Grammar;
}

/** Near enough to the tokens of any of the languages. Joined, they are the text again. */
export function tokensOf(text: string): string[] {
  return text.match(/[\w$?!*<>=+%-]+|"[^"\\\n$~{]*"|[ \t]+|[^]/gu) ?? [];
}

export async function corpusOf(language: Language): Promise<Corpus> {
  const folder = join(import.meta.dirname, "../../fixtures", language.name);
  const files = readdirSync(folder).filter((file) => file.endsWith(".cases"));
  const cases = files.sort().flatMap((file) => readCases(join(folder, file)));
  const frontEnd = await loadFrontEnd(language);
  return {
    name: `main${language.extensions[0]}`,
    scripts: cases.map(({ script, files }) => ({ tokens: tokensOf(script), files })),
    grammar: GRAMMARS[language.name],
    keywords: frontEnd.keywords(),
    words: [...frontEnd.keywords(), ...frontEnd.reference().map(({ name }) => name)],
  };
}
