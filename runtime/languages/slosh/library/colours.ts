// The functions of `sh-color.slosh`.

import { getEnv, joinNames, probe, type Site } from "../../../index.ts";
import { asString } from "../values/errors.ts";
import { asPath } from "../system/handles.ts";
import { textOf } from "../values/print.ts";
import { keyword, Text, type Value } from "../values/value.ts";

export const COLOUR_CODES = {
  black: 0,
  red: 1,
  green: 2,
  yellow: 3,
  blue: 4,
  magenta: 5,
  cyan: 6,
  white: 7,
  default: 9,
};

export type Colour = keyof typeof COLOUR_CODES;

export const TOKEN_COLOURS = {
  "slsh-form": "blue",
  "slsh-fcn": "cyan",
  default: "default",
  "sys-command": "white",
  "sys-alias": "default",
  string: "magenta",
  invalid: "red",
} as const;

const BY_DEPTH: Colour[] = ["white", "cyan", "yellow", "blue"];
const TOKEN = /"(?:\\[^]|[^"\\])*"?|\$?\(|[)|;&]|(?:\\[^]?|[^\s()|;&"\\])+/g;

export function colourSequence(colour: Colour, background: boolean = false): string {
  return `\x1b[${background ? 4 : 3}${COLOUR_CODES[colour]}m`;
}

export function rgbSequence(red: Value, green: Value, blue: Value, kind: Value): Text {
  const parts = [kind === keyword("bkrd") ? 48 : 38, 2, red, green, blue];
  return new Text(`\x1b[${parts.map((part) => textOf(part)).join(";")}m`);
}

export function isCommand(value: Value, at: Site): boolean {
  const name = asPath(value, "sys-command?", at);
  if (/^\.|\//.test(name)) return probe(name) !== undefined;
  return name !== "" && (getEnv("PATH") ?? "").split(":").some((folder) => probe(joinNames(folder, name)));
}

export function highlight(line: Value, at: Site): Text {
  /** For each open parenthesis, whether it starts a command line. */
  const open: boolean[] = [];
  let atHead = true;
  const colourOf = (token: string): Colour => {
    const [isHead, inShell] = [atHead, open.at(-1) ?? true];
    atHead = /^(?:\$?\(|[|;&])$/.test(token) && (inShell || token.endsWith("("));
    if (/^\$?\($/.test(token)) return BY_DEPTH[(open.push(token === "$(") - 1) % BY_DEPTH.length];
    if (token === ")")
      return open.pop() === undefined ? TOKEN_COLOURS.invalid : BY_DEPTH[open.length % BY_DEPTH.length];
    if (token.startsWith('"')) return TOKEN_COLOURS.string;
    if (!inShell) return TOKEN_COLOURS[isHead ? "slsh-fcn" : "slsh-form"];
    return TOKEN_COLOURS[!isHead || atHead ? "default" : isCommand(token, at) ? "sys-command" : "invalid"];
  };
  const paint = (token: string): string => colourSequence(colourOf(token)) + token + colourSequence("default");
  return new Text(asString(line, "__line_handler", at).replace(TOKEN, paint));
}
