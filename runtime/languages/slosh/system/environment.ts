// Environment variables.

import {
  current,
  getEnv,
  hostName,
  knownWorkingFolder,
  setCompanion,
  setEnv,
  unsetEnv,
  type Site,
} from "../../../index.ts";
import { fail, wrongType } from "../values/errors.ts";
import { spellingOf, Text, type Value } from "../values/value.ts";

/** The key that records that the defaults have been set. The `=` keeps it from clashing with a variable's name. */
const PROVIDED = "=provided";

export function userId(): number {
  return process.getuid!();
}

export function effectiveUserId(): number {
  return process.geteuid!();
}

/**
 * Sets slosh's predefined variables, except those that the script has changed. It is called before reading the
 * environment or starting a program, so a script that does neither does not pay for it.
 */
export function provideDefaultVariables(): void {
  if (current.env.companions.has(PROVIDED)) return;
  setCompanion(PROVIDED, true);
  const defaults = { UID: userId(), EUID: effectiveUserId(), HOST: hostName(), PWD: knownWorkingFolder() };
  for (const [name, value] of Object.entries(defaults)) {
    if (value !== undefined && !current.env.changes.has(name)) setEnv(name, String(value), "");
  }
}

function asWord(value: Value, who: string, at: Site): string {
  return spellingOf(value) ?? wrongType(who, "a string, a symbol or a keyword", value, at);
}

function asName(value: Value, who: string, at: Site): string {
  const name = asWord(value, who, at);
  return /^[^=\0]+$/.test(name) ? name : fail("rt", `${who}: "${name}" cannot name an environment variable`, at);
}

export function variable(name: Value, at: Site): Text | null {
  provideDefaultVariables();
  const text = getEnv(asWord(name, "env", at));
  return text === undefined ? null : new Text(text);
}

export function setVariable(name: Value, value: Value, at: Site): null {
  setEnv(asName(name, "set-env", at), asWord(value, "set-env", at), at);
  return null;
}

export function unsetVariable(name: Value, at: Site): null {
  unsetEnv(asName(name, "unset-env", at));
  return null;
}
