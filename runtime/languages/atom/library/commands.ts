// Programs.

import { onFile, folderAt, runToOutcome, type Site } from "../../../index.ts";
import { currentFolder } from "./folders.ts";
import { textOf } from "../values/print.ts";
import type { Scopes } from "../scopes.ts";
import { spellingOf, type Value } from "../values/value.ts";

export function isProgram(head: Value): boolean {
  return spellingOf(head) !== undefined;
}

/** Gives the status. Only a program that cannot start is an error. */
export async function runCommand(scopes: Scopes, words: Value[], at: Site): Promise<number> {
  const place = currentFolder(scopes, at) || ".";
  const folder = onFile("run a program in", place, at, () => folderAt(place));
  const { status, signal } = await runToOutcome([words.map(textOf)], at, { folder, unstartable: "raise" });
  return signal ? 1 : status;
}

export async function clearScreen(scopes: Scopes, at: Site): Promise<null> {
  await runCommand(scopes, ["clear"], at);
  return null;
}
