// Expands a simple command's words, assignments and redirections, just before it runs.

import { getEnv, setEnv, textStream, unsetEnv, type Redirect, type ScriptPipe, type Site } from "../../../index.ts";
import { fail } from "../values/errors.ts";
import { isBuiltin, runBuiltin } from "./builtins.ts";
import { expandText, expandWords, type Substitute } from "./expansion.ts";
import { assign } from "./state.ts";
import { Port, type Redirection, type Simple, type Word } from "./syntax.ts";

export interface ExpandContext {
  at: Site;
  substitute: Substitute;
  pipes: ReadonlyMap<Port, ScriptPipe>;
}

/** A program to start, or a function that runs in this process and returns a status. */
export type Action = { words: string[]; env: [name: string, text: string][] } | (() => Promise<number>);

export async function expandCommand(command: Simple, { substitute, at }: ExpandContext): Promise<Action> {
  const words = await expandWords(joinExportValues(command.words), substitute, at);
  if (words.length === 0) {
    return async () => {
      for (const { name, value } of command.assignments) assign(name, await expandText(value, substitute), at);
      return 0;
    };
  }
  const env: [string, string][] = [];
  for (const { name, value } of command.assignments) env.push([name, await expandText(value, substitute)]);
  if (!isBuiltin(words[0])) return { words, env };
  return async () => {
    const before = env.map(([name]) => [name, getEnv(name)] as const);
    for (const [name, text] of env) setEnv(name, text, at);
    const status = await runBuiltin(words, at);
    for (const [name, text] of before) {
      if (text === undefined) unsetEnv(name);
      else setEnv(name, text, at);
    }
    return status;
  };
}

/** Joins `A=` to the next word, since `$(export A=~x)` is read as two words. An unquoted `B=b` stays separate. */
function joinExportValues(words: readonly Word[]): readonly Word[] {
  const unquotedText = (word: Word): string => word.map((atom) => (typeof atom === "string" ? atom : " ")).join("");
  if (words.length === 0 || unquotedText(words[0]) !== "export") return words;
  const joined: Word[] = [];
  for (const word of words) {
    const isValue = /^\w+=$/.test(unquotedText(joined.at(-1) ?? [])) && !/^\w+=/.test(unquotedText(word));
    joined.push(isValue ? [...joined.pop()!, ...word] : word);
  }
  return joined;
}

export async function redirectsOf(redirections: readonly Redirection[], cx: ExpandContext): Promise<Redirect[]> {
  const redirects: Redirect[] = [];
  for (const redirection of redirections) redirects.push(await redirectOf(redirection, cx));
  return redirects;
}

async function redirectOf(redirection: Redirection, { substitute, pipes, at }: ExpandContext): Promise<Redirect> {
  if (redirection instanceof Port) return [redirection.slot, redirection.mode, pipes.get(redirection)!.commandEnd];
  const { slot, mode, word } = redirection;
  if (mode === "<<") return [slot, "<", textStream(await expandText(word, substitute))];
  const targets = await expandWords([word], substitute, at);
  if (targets.length !== 1) fail("shell", `a redirection needs one word, not ${targets.length}`, at);
  const [target] = targets;
  if (mode !== "&") return [slot, mode, target];
  if (!/^(?:\d+|-)$/.test(target))
    fail("shell", `only a descriptor or \`-\` can follow \`>&\` or \`<&\`, not ${target}`, at);
  return [slot, slot === 0 ? "<" : ">", target === "-" ? null : Number(target)];
}
