// Alias expansion.

import type { Site } from "../../../index.ts";
import { fail } from "../values/errors.ts";
import { parseLine } from "./parser.ts";
import { tableOf } from "./state.ts";
import type { Command, List, Simple, Step } from "./syntax.ts";

/** Only an unquoted, literal name is expanded, so neither an inserted value nor `\ls` is. */
export function withoutAlias(command: Command, at: Site): Command {
  if (command.kind !== "simple" || !command.words[0]?.every((atom) => typeof atom === "string")) return command;
  const name = command.words[0].join("");
  const line = command.aliases.includes(name) ? undefined : tableOf("shell aliases").get(name);
  if (line === undefined) return command;
  const own = parseLine([line], at, [...command.aliases, name]);
  if (own.length === 0) return withoutAlias({ ...command, words: command.words.slice(1) }, at);

  const prefixed = changeCommand(own, 0, (first) =>
    first.kind === "simple" ? { ...first, assignments: [...command.assignments, ...first.assignments] } : first,
  );
  const list = changeCommand(prefixed, -1, (last) => withArguments(last, command, name, at));
  const [only] = list;
  const single = list.length === 1 && only.kind === "pipeline" && only.commands.length === 1;
  return single ? withoutAlias(only.commands[0], at) : { kind: "group", list, redirections: [] };
}

function withArguments(last: Command, call: Simple, name: string, at: Site): Command {
  const redirections = [...last.redirections, ...call.redirections];
  if (last.kind === "simple") return { ...last, redirections, words: [...last.words, ...call.words.slice(1)] };
  if (call.words.length > 1) fail("shell", `the alias ${name} ends in a subshell, which takes no arguments`, at);
  return { ...last, redirections };
}

/** Returns a copy of a list with `change` applied to its first (0) or last (-1) command. */
function changeCommand(list: List, end: 0 | -1, change: (command: Command) => Command): List {
  const atEnd = <T>(items: readonly T[], replace: (item: T) => T): T[] =>
    items.map((item) => (item === items.at(end) ? replace(item) : item));
  return atEnd(list, (step): Step => {
    if (step.kind === "background") return { ...step, list: changeCommand(step.list, end, change) };
    return { ...step, commands: atEnd(step.commands, change) };
  });
}
