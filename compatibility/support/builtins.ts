// Reads the built-ins from the built package's own reference, into the notation of `signatures.ts`.

import { runDeli } from "./package.ts";
import { delishTypeOf, isDelishMember, keywordsOf } from "./source-adapter.ts";

/** In the reference, headings and usages start at the margin, and everything else is indented. */
const unindentedLines = (text: string): string[] => text.split("\n").filter((line) => /^\S/.test(line));

async function usagesOf(language: string): Promise<string[]> {
  const [overview] = (await runDeli(["doc", "--lang", language])).split("\n\n");
  // The shell's `:help` prints what `deli doc` does, and one process can answer for every heading.
  const questions = unindentedLines(overview).map((heading) => `:help ${heading}\n`);
  return unindentedLines(await runDeli(["repl", "--lang", language], questions.join("")));
}

/** `Path.mkdir P… [-p] [-m=INTEGER]  ->  Boolean` */
function fromDelish(usage: string): string {
  const [name, ...words] = usage.split("  ->  ")[0].split(" ");
  const parameters = words.map((word) => {
    const [parameter] = /[\w-]+/.exec(word)!;
    const typed = `${parameter}:${delishTypeOf(name, parameter)}`;
    const isOptional = word.startsWith("[");
    if (word.includes("…")) return isOptional ? `${typed}...` : `${typed} ${typed}...`;
    return isOptional && !parameter.startsWith("-") ? `${typed}?` : typed;
  });
  return [isDelishMember(name) ? "member" : "function", name, ...parameters].join(" ");
}

/** `split(string, separator)` or `HOME` */
function fromAtom(usage: string): string {
  return usage.endsWith(")")
    ? `function ${usage
        .split(/[(), ]+/)
        .join(" ")
        .trim()}`
    : `variable ${usage}`;
}

/** `(substr text from to?)` or `pi` */
function fromLisp(usage: string): string {
  return usage.startsWith("(") ? `function ${usage.slice(1, -1)}` : `variable ${usage}`;
}

export async function presentBuiltins(language: string): Promise<string[]> {
  const convert = language === "delish" ? fromDelish : language === "atom" ? fromAtom : fromLisp;
  const keywords = keywordsOf(language).map((keyword) => `keyword ${keyword}`);
  return [...new Set([...(await usagesOf(language)).map(convert), ...keywords])];
}
