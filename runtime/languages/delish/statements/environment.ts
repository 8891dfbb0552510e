// The globals that `env` declares.

import { current, getEnv, raise, setCompanion, setEnv, type Site } from "../../../index.ts";
import type { WordType } from "../command-line/types.ts";
import { display } from "../conversions/display.ts";
import { quoted, type Value } from "../values/value.ts";

/** A global that an `env` statement declares. It is stored with the task's environment, since each task has its own. */
interface EnvGlobal {
  value: Value;
  /** Whether the `env` statement has run. */
  linked: boolean;
  /** The environment variable's text when `value` was set. If the variable changes otherwise, the global follows it. */
  text: string | undefined;
}

function envGlobal(name: string): EnvGlobal | undefined {
  return current.env.companions.get(name) as EnvGlobal | undefined;
}

export function linkEnv(name: string, fallback: string = ""): void {
  const text = getEnv(name);
  setCompanion(name, { value: text ?? fallback, linked: true, text });
}

/** Under `strict`, an empty variable counts as unset, and the default's `type` says how to read the text. */
export function linkEnvStrictly(name: string, at: Site, fallback: Value = null, type?: WordType): void {
  const text = getEnv(name);
  const value = text && type ? parseVariable(name, text, type, at) : text || fallback;
  setCompanion(name, { value, linked: true, text });
}

function parseVariable(name: string, text: string, type: WordType, at: Site): Value {
  const word = type.name !== "boolean" ? text : text.replace(/^(?:1|true|yes|on)$/i, "true").replace(/^(?:0|false|no|off)$/i, "false");
  return type.parse(word) ?? raise(`the environment variable ${name} must be ${type.wanted}, not ${quoted(text)}`, at);
}

export function exportEnv(name: string, value: Value, at: Site): void {
  const text = display(value, at);
  setEnv(name, text, at);
  setCompanion(name, { value, linked: true, text });
}

export function assignEnv(name: string, value: Value, at: Site): void {
  if (envGlobal(name)?.linked) exportEnv(name, value, at);
  else setCompanion(name, { value, linked: false, text: undefined });
}

export function peekEnv(name: string): Value | undefined {
  const global = envGlobal(name);
  if (!global?.linked) return global?.value;
  const text = getEnv(name);
  return text === global.text ? global.value : (text ?? "");
}

export function readEnv(name: string, at: Site): Value {
  const value = peekEnv(name);
  return value === undefined ? raise(`$${name} is read before \`env $${name}\` has run`, at) : value;
}
