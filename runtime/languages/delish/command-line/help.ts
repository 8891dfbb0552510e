// Generates a script's usage line and `--help` text from its `arg` statements.

import { display } from "../conversions/display.ts";
import { isFlag, isRequired, type ArgDeclaration, type CommandLineSpec } from "./types.ts";

export function usageLine({ name, args = [] }: CommandLineSpec): string {
  const positionals = args
    .filter((arg) => !isFlag(arg))
    .map((arg) => (isRequired(arg) ? `<${arg.names[0].slice(1)}>` : `[${arg.names[0].slice(1)}]`));
  return ["Usage:", name, "[options]", ...positionals].join(" ");
}

/** `flags` are the script's own, and then the help flag. */
export function helpText(script: CommandLineSpec, flags: readonly ArgDeclaration[]): string {
  const positionals = (script.args ?? []).filter((arg) => !isFlag(arg));
  const parts = [script.description, usageLine(script), section("Arguments", positionals), section("Options", flags)];
  return `${parts.filter(Boolean).join("\n\n").replace(/ +$/gm, "")}\n`;
}

function section(title: string, args: readonly ArgDeclaration[]): string | undefined {
  if (args.length === 0) return undefined;
  const labels = args.map(label);
  const width = Math.max(...labels.map(({ length }) => length));
  return [`${title}:`, ...args.map((arg, index) => `  ${labels[index].padEnd(width)}  ${explanation(arg)}`)].join("\n");
}

function label(arg: ArgDeclaration): string {
  if (!isFlag(arg)) return arg.names[0].slice(1);
  return arg.names.join(", ") + (arg.type && arg.type.name !== "boolean" ? ` <${arg.type.name}>` : "");
}

function explanation({ help, fallback = null }: ArgDeclaration): string {
  const shown = fallback === false ? "" : display(fallback, "");
  const empty = shown === "" || (shown === "[]" && typeof fallback === "object");
  return [help, !empty && `(default: ${shown})`].filter(Boolean).join(" ");
}
