// The commands that run in the script's own process.

import {
  changeFolder,
  Failure,
  flush,
  getEnv,
  homeFolder,
  knownWorkingFolder,
  printLine,
  raise,
  setCompanion,
} from "../../../index.ts";
import { awaitJob, parseJobNumber, printJobs, resumeJob } from "../../../index.ts";
import { setEnv, stderr, systemFailure, unsetEnv, write, type Site } from "../../../index.ts";
import { ulimit, umask } from "./limits.ts";
import { setEntry, tableOf, variable } from "./state.ts";

/** A builtin fails by throwing a `Failure`. */
type Builtin = (args: string[], at: Site) => unknown;

const BUILTINS: Record<string, Builtin> = {
  alias,
  bg: (args, at) => resumeJob(parseJobNumber(args, at)),
  cd,
  export: exportVariables,
  fg: (args, at) => awaitJob(parseJobNumber(args, at)),
  jobs: printJobs,
  ulimit,
  umask,
  unalias,
  unset,
};

/** The builtins and the aliases. */
export function commandNames(): string[] {
  return [...Object.keys(BUILTINS), ...tableOf("shell aliases").keys()];
}

export function isBuiltin(name: string): boolean {
  return Object.hasOwn(BUILTINS, name);
}

/** Returns the exit status. */
export async function runBuiltin([name, ...args]: readonly string[], at: Site): Promise<number> {
  try {
    await BUILTINS[name](args, at);
    flush();
    return 0;
  } catch (error) {
    return reportFailure(name, error, at);
  }
}

/** A synchronous way to run the builtin `cd`. */
export function runCd(args: string[], at: Site): number {
  try {
    cd(args, at);
    return 0;
  } catch (error) {
    return reportFailure("cd", error, at);
  }
}

function reportFailure(name: string, error: unknown, at: Site): number {
  if (!(error instanceof Failure)) throw error;
  try {
    write(stderr(), `${name}: ${error.message}\n`, at);
    flush();
  } catch (writeError) {
    // Standard error may be closed, as by `2>&-`. The status still reports the failure.
    if (!(writeError instanceof Failure)) throw writeError;
  }
  return 1;
}

function cd(args: string[], at: Site): void {
  if (args.length > 1) raise("expected one directory", at);
  const [given = homeFolder()] = args;
  const dotted = /^\.{3,}$/.test(given) ? "../".repeat(given.length - 1) : given;
  const folder = given === "-" ? (getEnv("OLDPWD") ?? raise("OLDPWD is not set", at)) : dotted;
  const previous = knownWorkingFolder() ?? getEnv("PWD");
  try {
    changeFolder(folder, at);
  } catch (error) {
    throw systemFailure(`change to ${folder}`, error, at);
  }
  if (previous !== undefined) setEnv("OLDPWD", previous, at);
}

/** Splits `name=text` at its first `=`. A bare name has no text. */
function splitDefinition(arg: string): [name: string, text?: string] {
  const index = arg.indexOf("=");
  return index < 0 ? [arg] : [arg.slice(0, index), arg.slice(index + 1)];
}

function checkName(name: string, at: Site): void {
  if (!/^\w+$/.test(name)) raise(`\`${name}\` is not a variable's name`, at);
}

function exportVariables(args: string[], at: Site): void {
  if (args.length === 0) raise("expected NAME=value or NAME", at);
  for (const [name, text = variable(name)] of args.map(splitDefinition)) {
    checkName(name, at);
    setEnv(name, text ?? raise(`${name} is not set`, at), at);
    setEntry("shell variables", name);
  }
}

function unset(names: string[], at: Site): void {
  if (names.length === 0) raise("expected a variable's name", at);
  for (const name of names) {
    checkName(name, at);
    unsetEnv(name);
    setEntry("shell variables", name);
  }
}

function lineOf(name: string, at: Site): string {
  return tableOf("shell aliases").get(name) ?? raise(`there is no alias ${name}`, at);
}

function alias(args: string[], at: Site): void {
  const wanted = args.length > 0 ? args : [...tableOf("shell aliases").keys()].sort();
  for (const [name, line] of wanted.map(splitDefinition)) {
    if (!/^[^\s;&|()<>'"\\$]+$/.test(name)) raise(`\`${name}\` cannot be the name of an alias`, at);
    if (line === undefined) printLine(`alias ${name}='${lineOf(name, at).replaceAll("'", `'\\''`)}'`, at);
    else setEntry("shell aliases", name, line);
  }
}

function unalias(names: string[], at: Site): void {
  if (names.length === 0) raise("expected the name of an alias, or -a", at);
  if (names.includes("-a")) return setCompanion("shell aliases", undefined);
  for (const name of names) {
    lineOf(name, at);
    setEntry("shell aliases", name);
  }
}
