// Parses the options of every command except `run`, whose options end at the script's name.

import { parseArgs } from "node:util";
import { nearestName } from "../../runtime/core/text/text.ts";
import { UsageError } from "../../compiler/driver/usage/error.ts";
import { HelpRequest } from "./output.ts";

/** What follows an option: nothing, any value, or one of a list of choices. */
type OptionKind = "nothing" | "value" | readonly string[];

type Values<Options extends Record<string, OptionKind>> = {
  [Name in keyof Options]?: Options[Name] extends "nothing"
    ? true
    : Options[Name] extends readonly string[]
      ? Options[Name][number]
      : string;
};

export function parseOptions<const Options extends Record<string, OptionKind>>(
  args: string[],
  known: Options,
  short: Record<string, keyof Options> = {},
): { options: Values<Options>; operands: string[] } {
  const config = Object.entries(known).map(([name, kind]) => {
    const letter = Object.keys(short).find((each) => short[each] === name);
    return [name, { type: kind === "nothing" ? "boolean" : "string", ...(letter && { short: letter }) }] as const;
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
    const kind: OptionKind = known[name];
    if (kind === "nothing" && value !== undefined) throw new UsageError(`${rawName} takes no value`);
    if (kind !== "nothing" && (!value || value.startsWith("--"))) throw new UsageError(`${rawName} needs a value`);
    if (typeof kind !== "string" && !kind.includes(value!))
      throw new UsageError(`${rawName} takes ${kind.join(", ")}; not "${value}"`);
  }
  return { options: values as Values<Options>, operands: positionals };
}
