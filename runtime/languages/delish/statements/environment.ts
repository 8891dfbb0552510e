// The globals that `env` declares.

import { current, getEnv, raise, setCompanion, setEnv, type Site } from "../../../index.ts";
import type { WordType } from "../command-line/types.ts";
import { display } from "../conversions/display.ts";
import { quoted, type Value } from "../values/value.ts";

/**
 * A global that an `env` statement declares. It is stored with the task's environment, since each task has its own. Its
 * key is the variable's name, with `=` and a number after it in an imported file that must not share its importer's.
 */
interface EnvGlobal {
  value: Value;
  /** Whether the `env` statement has run. */
  linked: boolean;
  /** The environment variable's text when `value` was set. If the variable changes otherwise, the global follows it. */
  text: string | undefined;
  /** How `strict` reads the text. */
  convert?(text: string | undefined): Value;
}

function envGlobal(key: string): EnvGlobal | undefined {
  return current.env.companions.get(key) as EnvGlobal | undefined;
}

function nameOf(key: string): string {
  return key.includes("=") ? key.slice(0, key.indexOf("=")) : key;
}

export function linkEnv(key: string, fallback: string = ""): void {
  const text = getEnv(nameOf(key));
  setCompanion(key, { value: text ?? fallback, linked: true, text });
}

/** Under `strict`, an empty variable counts as unset, and the default's `type` says how to read the text. */
export function linkEnvStrictly(key: string, at: Site, fallback: Value = null, type?: WordType): void {
  const name = nameOf(key);
  const convert = (text: string | undefined): Value =>
    text && type ? parseVariable(name, text, type, at) : text || fallback;
  const text = getEnv(name);
  setCompanion(key, { value: convert(text), linked: true, text, convert });
}

function parseVariable(name: string, text: string, type: WordType, at: Site): Value {
  const word =
    type.name !== "boolean"
      ? text
      : text.replace(/^(?:1|true|yes|on)$/i, "true").replace(/^(?:0|false|no|off)$/i, "false");
  return type.parse(word) ?? raise(`the environment variable ${name} must be ${type.wanted}, not ${quoted(text)}`, at);
}

export function exportEnv(key: string, value: Value, at: Site): void {
  const text = display(value, at);
  setEnv(nameOf(key), text, at);
  setCompanion(key, { ...envGlobal(key), value, linked: true, text });
}

export function assignEnv(key: string, value: Value, at: Site): void {
  if (envGlobal(key)?.linked) exportEnv(key, value, at);
  else setCompanion(key, { value, linked: false, text: undefined });
}

export function peekEnv(key: string): Value | undefined {
  const global = envGlobal(key);
  if (!global?.linked) return global?.value;
  const text = getEnv(nameOf(key));
  return text === global.text ? global.value : global.convert ? global.convert(text) : (text ?? "");
}

export function readEnv(key: string, at: Site): Value {
  const value = peekEnv(key);
  return value === undefined ? raise(`$${nameOf(key)} is read before \`env $${nameOf(key)}\` has run`, at) : value;
}
