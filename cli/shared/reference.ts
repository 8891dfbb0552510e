// The built-ins, as `deli doc` and the interactive shell show them.

import type { DocEntry } from "../../compiler/languages/shared/front-end.ts";
import { nearestName } from "../../runtime/core/text/text.ts";

const WIDTH = 100;

/** Documents every function, member or heading called `name`. If there is none, it returns what `onMissing` does. */
export function describeBuiltin(entries: DocEntry[], name: string, onMissing: (message: string) => string): string {
  const namesOf = (entry: DocEntry): string[] => [entry.name, entry.group, entry.name.replace(`${entry.group}.`, "")];
  const matching = entries.filter((entry) => namesOf(entry).includes(name));
  if (matching.length > 0) return matching.map(formatEntry).join("\n");
  const nearest = nearestName(name, entries.flatMap(namesOf));
  return onMissing(`nothing is built in under the name ${name}${nearest ? ` (did you mean ${nearest}?)` : ""}`);
}

export function listBuiltins(entries: DocEntry[], command: string): string {
  const groups = [...new Set(entries.map(({ group }) => group))].map((group) => {
    const names = entries.filter((entry) => entry.group === group).map(({ name }) => name.replace(`${group}.`, ""));
    return `${group}\n${wrap(names.join(" "))}\n`;
  });
  return `${groups.join("")}\n\`${command} NAME\` explains a function, or all those of a heading.\n`;
}

function formatEntry({ usage, returnType, doc, example }: DocEntry): string {
  const indent = (text: string, prefix: string): string => text.replace(/^/gm, prefix);
  const shown = example ? `\n${indent(example[0], "    ")}\n${indent(example[1], "    # ")}\n` : "";
  return `${usage}${returnType ? `  ->  ${returnType}` : ""}\n${wrap(doc)}\n${shown}`;
}

function wrap(text: string): string {
  const lines = [" "];
  for (const word of text.split(" ")) {
    if (lines.at(-1)!.length + word.length >= WIDTH) lines.push(" ");
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join("\n");
}
