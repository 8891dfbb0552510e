// Environment variables as Flesh globals, and the two settings that are read after the configuration file has run.

import { allVariables, current, isNumber, raise, type Global, type Globals, type Site } from "../../../index.ts";
import { fullName, valueNamed } from "../reflection/globals.ts";
import { display } from "../values/print.ts";
import { equal, type Value } from "../values/value.ts";

export interface Settings {
  /** Whether the shell's built-ins are enabled. */
  posix: boolean;
  /** Whether programs get their environment from the globals. */
  exportsGlobals: boolean;
}

/** Keyed by `Globals`, since one run can load several Flesh programs, and each has its own settings. */
const configured = /* @__PURE__ */ new WeakMap<Globals, Settings>();

function settingsOf(globals: Globals): Settings {
  return configured.get(globals) ?? { posix: true, exportsGlobals: true };
}

/** Throws if the configuration has disabled the shell's built-ins. `who` is the one being called. */
export function requireShell(globals: Globals, who: string, at: Site): void {
  if (!settingsOf(globals).posix)
    raise(`${who}: the shell is off`, at, "the configuration has turned CFG_FLESH_POSIX off");
}

/** Makes a global of each environment variable. */
export function inheritEnvironment(globals: Globals): void {
  for (const [name, text] of Object.entries(allVariables(current.env))) {
    const global = globals.declare(fullName(name));
    if (!global.predefined) global.value = text;
  }
}

/** While a configuration file runs: the inherited globals that it has not assigned. */
const unassigned = /* @__PURE__ */ new WeakSet<Global>();

function unwatchGlobal(global: Global, value: Value): void {
  unassigned.delete(global);
  Object.defineProperty(global, "value", { value, writable: true });
}

/** Installs a setter on each inherited global, since an assignment counts even if it leaves the value unchanged. */
export function beginConfiguration(globals: Globals): void {
  for (const global of globals.known.values()) {
    const { value, predefined } = global;
    if (predefined || value === undefined) continue;
    unassigned.add(global);
    Object.defineProperty(global, "value", { get: () => value, set: (given) => unwatchGlobal(global, given) });
  }
}

export function endConfiguration(globals: Globals): void {
  const isOn = (name: string): boolean =>
    ![false, 0, "false", "0"].some((off) => equal(off, valueNamed(globals, name)));
  const settings = { posix: isOn("CFG_FLESH_POSIX"), exportsGlobals: isOn("CFG_FLESH_ENV") };
  configured.set(globals, settings);
  for (const global of globals.known.values())
    if (unassigned.has(global)) unwatchGlobal(global, settings.exportsGlobals ? global.value : undefined);
}

/** Whether a global of this name is passed to programs as an environment variable. */
export function isExportable(name: string): boolean {
  return /^(?!CFG_)[A-Za-z_]\w*$/.test(name);
}

/** The whole environment of a program that the script starts. */
export function environmentOf(globals: Globals): Record<string, string | undefined> {
  const inherited = allVariables(current.env);
  if (!settingsOf(globals).exportsGlobals) return inherited;
  const variables = new Map(Object.entries(inherited));
  for (const { name, value, predefined } of globals.known.values()) {
    if (!isExportable(name)) continue;
    if (typeof value === "string" || typeof value === "boolean" || isNumber(value)) variables.set(name, display(value));
    else if (!predefined) variables.delete(name);
  }
  return Object.fromEntries(variables);
}

/** The configuration file is the `named` one, or else the first of the `usual` ones that exists. */
export function configurationFiles(variable: (name: string) => string | undefined): {
  named?: string;
  usual: string[];
} {
  const home = variable("HOME");
  return {
    named: variable("FLESH_CFG_FILE") || variable("RELISH_CFG_FILE") || undefined,
    usual: home ? [`${home}/.fleshrc`, `${home}/.relishrc`] : [],
  };
}
