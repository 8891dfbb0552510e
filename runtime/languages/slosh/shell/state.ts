// The shell's own variables and aliases. They are kept with the task's environment, so a subshell has its own copy.

import { current, getEnv, setCompanion, setEnv, type Site } from "../../../index.ts";

/** These are keys of the environment's `companions`. The space keeps them from clashing with a variable's name. */
type Table = "shell variables" | "shell aliases";

export function tableOf(table: Table): ReadonlyMap<string, string> {
  return (current.env.companions.get(table) as Map<string, string> | undefined) ?? new Map();
}

/** Sets an entry, or removes it if `text` is undefined. */
export function setEntry(table: Table, name: string, text?: string): void {
  const entries = new Map(tableOf(table));
  if (text === undefined) entries.delete(name);
  else entries.set(name, text);
  setCompanion(table, entries);
}

export function variable(name: string): string | undefined {
  return getEnv(name) ?? tableOf("shell variables").get(name);
}

export function assign(name: string, text: string, at: Site): void {
  if (getEnv(name) === undefined) setEntry("shell variables", name, text);
  else setEnv(name, text, at);
}
