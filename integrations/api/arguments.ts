// Validates the API's arguments, since many callers have no type checker.

import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { LANGUAGES, languageNamed } from "../../compiler/source/languages.ts";
import { nearestName } from "../../runtime/core/text/text.ts";

interface Rule {
  /** Completes "it must be". */
  expected: string;
  accepts(value: unknown): boolean;
}

const isObject = (value: unknown): value is object => typeof value === "object" && !!value && !Array.isArray(value);
const oneOf = (...choices: string[]): Rule => ({
  expected: `one of ${choices.join(", ")}`,
  accepts: (value) => choices.includes(value as string),
});

export const TEXT: Rule = { expected: "a string", accepts: (value) => typeof value === "string" };
export const NAME: Rule = { expected: "a file's name", accepts: (value) => typeof value === "string" && value !== "" };
export const PATH: Rule = {
  expected: "a path or a file: URL",
  accepts: (value) => NAME.accepts(value) || (value instanceof URL && value.protocol === "file:"),
};
export const WORDS: Rule = {
  expected: "an array of strings",
  accepts: (value) => Array.isArray(value) && value.every(TEXT.accepts),
};
export const BOOLEAN: Rule = { expected: "true or false", accepts: (value) => typeof value === "boolean" };
export const OBJECT: Rule = { expected: "an object", accepts: isObject };
export const SIGNAL: Rule = { expected: "an AbortSignal", accepts: (value) => isObject(value) && "aborted" in value };
export const KIND: Rule = oneOf("program", "module", "main");
export const SOURCEMAP: Rule = oneOf("inline", "external", "none");
export const LANGUAGE: Rule = {
  ...oneOf(...LANGUAGES.map(({ name }) => name)),
  accepts: (value) => typeof value === "string" && languageNamed(value) !== undefined,
};

export function checkArgument(caller: string, name: string, value: unknown, { expected, accepts }: Rule): void {
  if (accepts(value)) return;
  const shown = inspect(value, { depth: 0, maxStringLength: 60, maxArrayLength: 5, breakLength: Infinity });
  throw new TypeError(`${caller}: ${name} must be ${expected}, not ${shown}`);
}

/** An option whose value is undefined counts as absent. */
export function checkOptions<T extends object>(caller: string, options: T, rules: Record<keyof T, Rule>): void {
  checkArgument(caller, "options", options, OBJECT);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name)) {
      const known = Object.keys(rules);
      const nearest = nearestName(name, known);
      const hint = nearest ? `did you mean ${nearest}?` : `the options are ${known.join(", ")}`;
      throw new TypeError(`${caller}: there is no option ${name} (${hint})`);
    }
    checkArgument(caller, `options.${name}`, value, rules[name as keyof T]);
  }
}

export function toPath(path: string | URL): string {
  return typeof path === "string" ? path : fileURLToPath(path);
}
