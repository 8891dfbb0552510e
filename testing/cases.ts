// The format of `fixtures/*/*.cases`, which `fixtures/README.md` describes.

import { readFileSync } from "node:fs";

export interface Case {
  name: string;
  script: string;
  files: Record<string, string>;
  stdin: string;
  stdout: string;
  args: string[];
  env: Record<string, string>;
  status: number | "nonzero";
  /** Texts that standard error contains. */
  stderr: string[];
  via?: string;
  /** It cannot run embedded in the test's own process. */
  needsProcess: boolean;
}

const SECTION = /^--- (script|stdin|stdout|end|file \S+)( no-newline)?\n/m;

export function readCases(file: string): Case[] {
  const cases = `${readFileSync(file, "utf8")}\n`.matchAll(/^=== (.*)\n([^]*?^--- end\n)/gm);
  return Array.from(cases, ([, name, text]) => parseCase(name, text));
}

function parseCase(name: string, text: string): Case {
  const [head, ...rest] = text.split(SECTION);
  const fields = Object.fromEntries(Array.from(head.matchAll(/^(\w+): (.*)/gm), ([, key, value]) => [key, value]));
  const sections: Record<string, string> = {};
  for (let index = 0; index < rest.length; index += 3) {
    const [title, bare, content] = rest.slice(index, index + 3);
    sections[title] = bare ? content.replace(/\n$/, "") : content;
  }
  const files = Object.entries(sections).filter(([title]) => title.startsWith("file "));
  return {
    name,
    script: sections.script,
    files: Object.fromEntries(files.map(([title, content]) => [title.slice("file ".length), content])),
    stdin: sections.stdin ?? "",
    stdout: sections.stdout ?? "",
    args: JSON.parse(fields.args ?? "[]"),
    env: JSON.parse(fields.env ?? "{}"),
    status: fields.status === "nonzero" ? "nonzero" : Number(fields.status ?? 0),
    stderr: JSON.parse(fields.stderr ?? "[]"),
    via: fields.via,
    needsProcess: "process" in fields,
  };
}
