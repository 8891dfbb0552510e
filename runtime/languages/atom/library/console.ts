// Atom's built-ins for input, prompts, colours, `sleep` and `exit`.

import {
  exit,
  printLine,
  raise,
  readLine,
  sleep,
  stdin,
  stdout,
  textLength,
  write,
  type Site,
} from "../../../index.ts";
import { joined, textOf } from "../values/print.ts";
import { asDouble, asInteger, ErrorValue, type Value } from "../values/value.ts";

export async function input(values: Value[], at: Site): Promise<string> {
  write(stdout(), joined(values), at);
  return (await readLine(stdin(), at)) ?? "";
}

export function prompt(value: Value): string {
  return `${textOf(value)}> `;
}

export function incompletePrompt(value: Value): string {
  return `${" ".repeat(textLength(textOf(value)))}> `;
}

export function reportValue(value: Value, at: Site): null {
  printLine((value instanceof ErrorValue ? "error: " : " => ") + textOf(value), at);
  return null;
}

export function styled(code: string, values: Value[]): string {
  return `\x1b[${code}m${joined(values)}\x1b[m\x1b[0m`;
}

export async function sleepFor(duration: Value, at: Site): Promise<null> {
  const seconds = Math.abs(asDouble(duration, "sleep", at));
  await sleep(Number.isNaN(seconds) ? raise("sleep cannot last NaN seconds", at) : seconds);
  return null;
}

/** The system keeps only the low eight bits of a status. */
export function quit(status: Value, at: Site): never {
  exit(status === undefined ? 0 : Number(BigInt(asInteger(status, "exit", at)) & 255n), at);
}
