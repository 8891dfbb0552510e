// The options of every command but `run`, whose own end at the script.

import { parseArgs } from "node:util";
import { nearestName } from "../../runtime/core/text/text.ts";
import { UsageError } from "../../compiler/driver/usage/error.ts";
import { HelpRequest } from "./output.ts";

/** An option takes nothing, any value, or one of some. */
type Takes = "nothing" | "value" | readonly string[];

type Values<Options extends Record<string, Takes>> = {
  [Name in keyof Options]?: Options[Name] extends "nothing"
    ? true
    : Options[Name] extends readonly string[]
      ? Options[Name][number]
      : string;
};

export function parseOptions<const Options extends Record<string, Takes>>(
  args: string[],
  known: Options,
  short: Record<string, keyof Options> = {},
): { options: Values<Options>; operands: string[] } {
  const config = Object.entries(known).map(([name, takes]) => {
    const letter = Object.keys(short).find((each) => short[each] === name);
    return [name, { type: takes === "nothing" ? "boolean" : "string", ...(letter && { short: letter }) }] as const;
  });
  const { tokens, values, positionals } = parseArgs({
    args,
    options: Object.fromEntries(config),
    strict: false,
    tokens: true,
  });
  const given = tokens.filter((token) => token.kind === "option");
  if (given.some(({ name }) => name === "help" || name === "h")) throw new HelpRequest();
  for (const { name, rawName, value } of given) {
    if (!Object.hasOwn(known, name)) {
      const nearest = name.length > 1 && nearestName(name, Object.keys(known));
      throw new UsageError(`unknown option ${rawName}${nearest ? ` (did you mean --${nearest}?)` : ""}`);
    }
    const takes: Takes = known[name];
    if (takes === "nothing" && value !== undefined) throw new UsageError(`${rawName} takes no value`);
    if (takes !== "nothing" && (!value || value.startsWith("--"))) throw new UsageError(`${rawName} needs a value`);
    if (typeof takes !== "string" && !takes.includes(value!))
      throw new UsageError(`${rawName} takes ${takes.join(", ")}; not "${value}"`);
  }
  return { options: values as Values<Options>, operands: positionals };
}
