// Parses the command line by a script's `arg` statements.

import { hideCredentials, current, exit, nearestName, stderr, stdout, write } from "../../../index.ts";
import { quoted, type Value } from "../values/value.ts";
import { scriptArguments } from "./flags.ts";
import { helpText, usageLine } from "./help.ts";
import { isFlag, isRequired, type ArgDeclaration, type CommandLineSpec } from "./types.ts";

const USAGE_STATUS = 2;

/** One occurrence of a flag, with any value attached to it, as in `-n3` or `--count=3`. */
interface FlagUse {
  flag: ArgDeclaration;
  spelling: string;
  attached?: string;
}

class Parser {
  readonly values = new Map<ArgDeclaration, Value>();
  readonly rest: string[] = [];
  readonly problems: string[] = [];
  private readonly words = [...current.run.args];
  private readonly unfilled: ArgDeclaration[];
  private readonly acceptsExtra: boolean;

  constructor(
    private readonly script: CommandLineSpec,
    private readonly flags: readonly ArgDeclaration[],
  ) {
    this.unfilled = (script.args ?? []).filter((arg) => !isFlag(arg));
    this.acceptsExtra = script.rest !== undefined || this.unfilled.length === 0;
  }

  parse(): void {
    let flagsEnded = false;
    for (let word = this.words.shift(); word !== undefined; word = this.words.shift()) {
      if (flagsEnded || !/^-(?!\.?\d|$)/.test(word)) this.positional(word);
      else if (word === "--") flagsEnded = true;
      else this.flagWord(word);
    }
    for (const { names } of this.unfilled.filter(isRequired)) this.problems.push(`<${names[0].slice(1)}> is missing`);
  }

  private positional(word: string): void {
    const arg = this.unfilled.shift();
    if (arg) this.assign(arg, `<${arg.names[0].slice(1)}>`, word);
    else if (this.acceptsExtra) this.rest.push(word);
    else this.problems.push(`unexpected argument ${quoted(word)}`);
  }

  private assign(arg: ArgDeclaration, name: string, word: string): void {
    const value = arg.type ? arg.type.parse(word, this.values.get(arg)) : word;
    if (value === undefined) this.problems.push(`${name} needs ${arg.type!.wanted}, not ${quoted(word)}`);
    else this.values.set(arg, value);
  }

  private flagWord(word: string): void {
    const [, spelling, attached] = /^(.[^=:]*)(?:[=:](.*))?$/s.exec(word)!;
    const uses = this.wholeFlag(spelling, attached) ?? (word.startsWith("--") ? undefined : this.shortFlags(word));
    if (uses) return uses.forEach((use, index) => this.use(use, index === uses.length - 1));
    if (this.script.rest) return void this.rest.push(word);
    const spellings = this.flags.flatMap(({ names }) => names);
    const nearest = spelling.length > 2 && nearestName(spelling, spellings);
    this.problems.push(`unknown flag ${spelling}${nearest ? ` (did you mean ${nearest}?)` : ""}`);
  }

  private find(spelling: string): ArgDeclaration | undefined {
    return this.flags.find(({ names }) => names.includes(spelling));
  }

  private wholeFlag(spelling: string, attached: string | undefined): FlagUse[] | undefined {
    const flag = this.find(spelling);
    if (flag) return [{ flag, spelling, attached }];
    const negated = attached === undefined ? this.find(spelling.replace(/^--no-/, "--")) : undefined;
    return negated?.type?.name === "boolean" ? [{ flag: negated, spelling, attached: "false" }] : undefined;
  }

  private shortFlags(word: string): FlagUse[] | undefined {
    // `-abc` is `-a -b -c`, provided that all three are declared.
    const uses: FlagUse[] = [];
    for (let index = 1; index < word.length; index++) {
      const spelling = `-${word[index]}`;
      const flag = this.find(spelling);
      if (!flag) return undefined;
      const rest = word.slice(index + 1);
      if (/^[=:]/.test(rest)) return [...uses, { flag, spelling, attached: rest.slice(1) }];
      if (rest !== "" && takesValue(flag, rest)) return [...uses, { flag, spelling, attached: rest }];
      uses.push({ flag, spelling });
    }
    return uses;
  }

  private use({ flag, spelling, attached }: FlagUse, last: boolean): void {
    const word = attached ?? (last && takesValue(flag, this.words[0] ?? "") ? this.words.shift() : undefined);
    if (word !== undefined) this.assign(flag, spelling, word);
    else if (isCounter(flag)) this.values.set(flag, Number(this.values.get(flag) ?? 0) + 1);
    else if (takesValue(flag, "")) this.problems.push(`${spelling} needs ${flag.type!.wanted}`);
    else this.values.set(flag, true);
  }
}

/** A flag whose default is 0 counts its occurrences, as in `-vvv`. */
function isCounter({ fallback }: ArgDeclaration): boolean {
  return fallback === 0;
}

/** Whether a flag takes the text that follows it as its value. */
function takesValue(flag: ArgDeclaration, text: string): boolean {
  if (!flag.type || flag.type.name === "boolean") return false;
  return !isCounter(flag) || flag.type.parse(text) !== undefined;
}

/** Returns each argument's value under each of its names, and `$@`. Exits for `--help` or a usage error. */
export function parseCommandLine(script: CommandLineSpec): ReadonlyMap<string, Value> {
  const { args = [] } = script;
  const helpNames = ["-h", "--help"].filter((name) => !args.some(({ names }) => names.includes(name)));
  const help: ArgDeclaration = { names: helpNames, help: "show this help" };
  const flags = [...args.filter(isFlag), ...(helpNames.length > 0 ? [help] : [])];
  const parser = new Parser(script, flags);
  parser.parse();
  if (parser.values.has(help)) {
    write(stdout(), helpText(script, flags), "");
    exit(0);
  }
  if (parser.problems.length > 0) {
    write(stderr(), `${script.name}: ${hideCredentials(parser.problems[0])}\n${usageLine(script)}\n`, "");
    exit(USAGE_STATUS);
  }
  const values = new Map<string, Value>([["$@", script.rest?.(parser.rest) ?? null]]);
  for (const arg of args) {
    for (const name of arg.names) values.set(name, parser.values.get(arg) ?? arg.fallback ?? null);
  }
  scriptArguments().values = values;
  return values;
}

export function argument(values: ReadonlyMap<string, Value>, name: string): Value {
  return values.get(name)!;
}
