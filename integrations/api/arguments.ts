// Checking what callers of the API pass, since many of them have no type checker.

import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { LANGUAGES, languageNamed } from "../../compiler/source/languages.ts";
import { nearestName } from "../../runtime/core/text/text.ts";

export interface Rule {
  /** Completes "it must be". */
  wanted: string;
  allows(value: unknown): boolean;
}

const isObject = (value: unknown): value is object => typeof value === "object" && !!value && !Array.isArray(value);
const oneOf = (...choices: string[]): Rule => ({
  wanted: `one of ${choices.join(", ")}`,
  allows: (value) => choices.includes(value as string),
});

export const TEXT: Rule = { wanted: "a string", allows: (value) => typeof value === "string" };
export const NAME: Rule = { wanted: "a file's name", allows: (value) => typeof value === "string" && value !== "" };
export const PATH: Rule = {
  wanted: "a path or a file: URL",
  allows: (value) => NAME.allows(value) || (value instanceof URL && value.protocol === "file:"),
};
export const WORDS: Rule = {
  wanted: "an array of strings",
  allows: (value) => Array.isArray(value) && value.every(TEXT.allows),
};
export const BOOLEAN: Rule = { wanted: "true or false", allows: (value) => typeof value === "boolean" };
export const OBJECT: Rule = { wanted: "an object", allows: isObject };
export const SIGNAL: Rule = { wanted: "an AbortSignal", allows: (value) => isObject(value) && "aborted" in value };
export const KIND: Rule = oneOf("program", "module", "main");
export const SOURCEMAP: Rule = oneOf("inline", "external", "none");
export const LANGUAGE: Rule = {
  ...oneOf(...LANGUAGES.map(({ name }) => name)),
  allows: (value) => typeof value === "string" && languageNamed(value) !== undefined,
};

export function demand(caller: string, name: string, value: unknown, { wanted, allows }: Rule): void {
  if (allows(value)) return;
  const shown = inspect(value, { depth: 0, maxStringLength: 60, maxArrayLength: 5, breakLength: Infinity });
  throw new TypeError(`${caller}: ${name} must be ${wanted}, not ${shown}`);
}

/** An option that is undefined has been left out. */
export function demandOptions<T extends object>(caller: string, options: T, rules: Record<keyof T, Rule>): void {
  demand(caller, "options", options, OBJECT);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name)) {
      const known = Object.keys(rules);
      const nearest = nearestName(name, known);
      const hint = nearest ? `did you mean ${nearest}?` : `the options are ${known.join(", ")}`;
      throw new TypeError(`${caller}: there is no option ${name} (${hint})`);
    }
    demand(caller, `options.${name}`, value, rules[name as keyof T]);
  }
}

export function toPath(place: string | URL): string {
  return typeof place === "string" ? place : fileURLToPath(place);
}
