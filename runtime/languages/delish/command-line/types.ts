// A script's declared arguments, and the types that a word of the command line can be parsed as.

import type { Site } from "../../../index.ts";
import { parseDateTime } from "../values/datetime.ts";
import { parseDecimal } from "../numbers/decimal.ts";
import { parseWrittenInteger } from "../numbers/integer.ts";
import { List } from "../values/list.ts";
import { Path, regex } from "../values/simple.ts";
import type { Value } from "../values/value.ts";

export interface WordType {
  /** The type's name in the help. */
  name: string;
  /** What a usage error says is needed. */
  wanted: string;
  /** Returns undefined if the word is not of this type. `earlier` is the value from the flag's earlier occurrences. */
  parse(word: string, earlier?: Value): Value | undefined;
}

/** One `arg` statement. */
export interface ArgDeclaration {
  /** A positional's name with its `$`, or all of a flag's spellings. */
  names: readonly string[];
  type?: WordType;
  fallback?: Value;
  help?: string;
}

/** A script's command-line interface. */
export interface CommandLineSpec {
  name: string;
  description?: string;
  args?: readonly ArgDeclaration[];
  /** Present if the script uses `$@`. It builds that value from the remaining words. */
  rest?: (words: string[]) => Value;
}

export const stringWord: WordType = { name: "string", wanted: "a value", parse: (word) => word };

export const pathWord: WordType = { name: "path", wanted: "a path", parse: (word) => new Path(word) };

export const decimalWord: WordType = { name: "decimal", wanted: "a number", parse: (word) => parseDecimal(word) };

export const integerWord: WordType = {
  name: "integer",
  wanted: "an integer",
  parse: (word) => parseWrittenInteger(word),
};

export const booleanWord: WordType = {
  name: "boolean",
  wanted: "true or false",
  parse: (word) => (word === "true" || word === "false" ? word === "true" : undefined),
};

/** `at` is the `arg` statement, where a local time fails if the time zone cannot be used. */
export function dateTimeWord(at: Site): WordType {
  return {
    name: "datetime",
    wanted: "a date and time, such as 2031-04-05T06:07:08",
    parse: (word) => parseDateTime(word, at),
  };
}

export const regexWord: WordType = {
  name: "regex",
  wanted: "a regular expression",
  parse(word) {
    try {
      return regex(word);
    } catch {
      return undefined;
    }
  },
};

export const arrayWord: WordType = {
  name: "array",
  wanted: "a value",
  parse: (word, earlier) => (earlier instanceof List ? earlier.plus([word]) : new List([word])),
};

export function isFlag({ names }: ArgDeclaration): boolean {
  return names[0].startsWith("-");
}

export function isRequired({ type, fallback }: ArgDeclaration): boolean {
  return type !== undefined && fallback === undefined;
}
