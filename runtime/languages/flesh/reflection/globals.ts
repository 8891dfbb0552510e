// Globals by name: their docstrings, `help` and `env`.

import { compareText, direct, EMPTY, ofKind, printLine } from "../../../index.ts";
import type { Global, Globals, Procedure, Seq, Site } from "../../../index.ts";
import { asString, undefinedSymbol } from "../values/errors.ts";
import { written } from "../values/print.ts";
import type { Value } from "../values/value.ts";

/** The canonical name of a global. Each `CFG_FLESH_` setting can also be spelled `CFG_RELISH_`. */
export function fullName(name: string): string {
  return name.replace(/^CFG_RELISH_/, "CFG_FLESH_");
}

export function valueNamed(globals: Globals, name: string): Value {
  return globals.findQualified(fullName(name))?.value;
}

export function globalNamed(globals: Globals, name: string, at: Site): Global {
  const global = globals.findQualified(fullName(name));
  return global?.value === undefined ? undefinedSymbol(name, at) : global;
}

/** A placeholder value for a special form's global, so that `help` and `env` can list it. */
export function specialForm(): Procedure {
  return ofKind(
    direct(() => EMPTY),
    "Special",
  );
}

export function getDoc(globals: Globals, name: string, at: Site): string {
  return globalNamed(globals, name, at).doc ?? "";
}

export function setDoc(globals: Globals, name: string, doc: Value, at: Site): Seq {
  globalNamed(globals, name, at).doc = asString(doc, "set-doc", at);
  return EMPTY;
}

function describe(value: Value): { args: string; body: string } {
  const text = written(value);
  if (typeof value !== "function") return { args: "(its a variable)", body: text };
  const [, parameters, forms] = /^\(lambda \((.*?)\) ?(.*)\)$/s.exec(text) ?? [];
  if (parameters === undefined) return { args: "(its a builtin)", body: text };
  const words = parameters.split(" ").filter(Boolean);
  const count = words.includes("&rest") ? `${words.length - 2} or more` : words.length;
  return { args: `${count} args of any type`, body: `${["args:", ...words].join(" ")}\nform: (${forms})` };
}

export function help(globals: Globals, name: string, at: Site): Seq {
  const { value, doc = "" } = globalNamed(globals, name, at);
  const { args, body } = describe(value);
  const parts = [`NAME: ${name}`, `ARGS: ${args}`, "DOCUMENTATION:", doc, `CURRENT VALUE AND/OR BODY:\n${body}`];
  printLine(parts.join("\n\n"), at);
  return EMPTY;
}

export function env(globals: Globals, prefix: Value, at: Site): Seq {
  const start = asString(prefix ?? "", "env", at);
  const [variables, functions] = [["VARIABLES:"], ["FUNCTIONS:"]];
  for (const name of globals.names().sort(compareText)) {
    const value = name.startsWith(start) ? valueNamed(globals, name) : undefined;
    if (typeof value === "function") functions.push(`  ${name}`);
    else if (value !== undefined) variables.push(`  ${name}: ${written(value)}`);
  }
  printLine([...variables, ...functions].join("\n"), at);
  return EMPTY;
}
