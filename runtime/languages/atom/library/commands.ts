// Running programs from Atom.

import { onFile, folderAt, runToOutcome, type Site } from "../../../index.ts";
import { currentFolder } from "./folders.ts";
import { textOf } from "../values/print.ts";
import type { Scopes } from "../scopes.ts";
import { spellingOf, type Value } from "../values/value.ts";

export function isProgram(head: Value): boolean {
  return spellingOf(head) !== undefined;
}

/** Returns the exit status. It throws only if the program cannot start. */
export async function runCommand(scopes: Scopes, words: Value[], at: Site): Promise<number> {
  const path = currentFolder(scopes, at) || ".";
  const folder = onFile("run a program in", path, at, () => folderAt(path));
  const { status, signal } = await runToOutcome([words.map(textOf)], at, { folder, unstartable: "raise" });
  return signal ? 1 : status;
}

export async function clearScreen(scopes: Scopes, at: Site): Promise<null> {
  await runCommand(scopes, ["clear"], at);
  return null;
}
