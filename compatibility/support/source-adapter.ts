// The only file here that imports Deli's source, for what the built package does not show. If the source moves, change
// this file and leave the record alone.

import { keywords as atomKeywords } from "../../compiler/languages/atom/index.ts";
import { BUILTINS, MEMBERS } from "../../compiler/languages/delish/builtins/index.ts";
import { keywords as delishKeywords } from "../../compiler/languages/delish/index.ts";

/** The Lisps have none: `deli doc` lists their special forms. */
export function keywordsOf(language: string): string[] {
  return language === "delish" ? delishKeywords() : language === "atom" ? atomKeywords() : [];
}

/** The declared type of a parameter or a flag of a Delish built-in, such as `String` or `String|Regex`. */
export function delishTypeOf(builtin: string, parameter: string): string {
  const { params, flags } = BUILTINS.get(builtin)!;
  const declared = params?.[parameter] ?? flags?.[parameter];
  if (!declared) throw new Error(`${builtin} declares no ${parameter}`);
  return declared.replace(/[?.]+$/, "");
}

export function isDelishMember(builtin: string): boolean {
  return MEMBERS.some(({ name }) => name === builtin);
}
