// What a command is, and what comes of it. Every language describes its commands in these terms.

import { hideCredentialsInWords } from "../core/errors/credentials.ts";
import { Failure, type Site } from "../core/errors/errors.ts";
import type { OpenMode } from "../streams/opening.ts";
import type { Stream } from "../streams/stream.ts";
import type { Variables } from "../tasks/context/variables.ts";
import type { Folder } from "../tasks/context/folder.ts";
import type { Block } from "../tasks/task.ts";

/** The number of a descriptor, as a command knows it. */
export type Slot = number;

/** Points a slot at a file, at a stream, or at wherever another slot points at that moment. `null` closes it. */
export type Redirect = readonly [slot: Slot, mode: OpenMode, target: string | Stream | Slot | null];

export interface Program {
  words: readonly string[];
  /** Takes the place of the task's whole environment. The program is looked for in this `PATH`. */
  environment?: Variables;
  /** Variables on top of the environment. */
  env?: readonly (readonly [name: string, value: string])[];
  redirects?: readonly Redirect[];
}

/** A pipeline as one stage of another. Its redirections are as those of a whole command. */
export interface Group {
  stages: readonly Stage[];
  redirects?: readonly Redirect[];
}

/** A program, its words alone, a group, or a block of the script that reads and writes the pipes. */
export type Stage = Program | readonly string[] | Group | Block;

export interface CommandOptions {
  /** For the whole pipeline: 0 is the first stage's, 1 the last one's, 2 everybody's. */
  redirects?: readonly Redirect[];
  /** The folder that it runs in, if not the task's. */
  folder?: Folder;
  /** Shows neither output. */
  quiet?: boolean;
  /** Seconds, for each try. */
  timeout?: number;
  retry?: number;
  /** The status is the last stage's, even if an earlier program failed. */
  lastStatus?: boolean;
  /** A program that cannot start has status 126 or 127. This also says so on its standard error, or raises at once. */
  unstartable?: "report" | "raise";
  /** Is given the programs' process ids once they are running, before any block starts. */
  onStart?(ids: number[]): void;
}

export interface StageEnd {
  status: number;
  /** What happened, as the end of a sentence about the stage; absent for an exit or a signal. */
  problem?: string;
  hint?: string;
  /** The signal that ended it. */
  signal?: NodeJS.Signals;
  /** A block's own error. */
  failure?: Failure;
}

export interface Outcome extends StageEnd {
  /** The stage that failed, or else the last one. */
  stageName: string;
  /** The last program's process id. */
  id: number | undefined;
  out: Buffer;
  err: Buffer;
  tries: number;
  /** The last stage lost the reader of the script's own output. */
  readerGone: boolean;
  /** It wrote to the script's own pipe and exited with 141, as a shell does when its child has lost its reader. */
  readerLikelyGone?: boolean;
}

const ERROR_LINES_SHOWN = 10;
const MAX_NAME_LENGTH = 200;

export function programOf(stage: Stage): Program | undefined {
  return typeof stage === "function" || "stages" in stage ? undefined : "words" in stage ? stage : { words: stage };
}

/** The programs and blocks, with groups flattened. */
export function leavesOf(stages: readonly Stage[]): Stage[] {
  return stages.flatMap((stage) => ("stages" in stage ? leavesOf(stage.stages) : [stage]));
}

export function hasBlocks(stages: readonly Stage[]): boolean {
  return leavesOf(stages).some((stage) => typeof stage === "function");
}

/** The redirections of the stages, and of all that is inside them. */
export function redirectsIn(stages: readonly Stage[]): Redirect[] {
  return stages.flatMap((stage) => [
    ...(("redirects" in stage && stage.redirects) || []),
    ...("stages" in stage ? redirectsIn(stage.stages) : []),
  ]);
}

/** A word as `sh` would need it written. */
export function quoteWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** These include those of bash, which is `sh` on macOS. */
const SHELL_KEYWORDS = /^(?:case|coproc|do|done|elif|else|esac|fi|for|function|if|in|select|then|time|until|while)$/;

function describeWords(words: readonly string[]): string {
  const [program, ...args] = hideCredentialsInWords(words);
  const special = program.includes("=") || SHELL_KEYWORDS.test(program);
  return [special && !/'/.test(quoteWord(program)) ? `'${program}'` : quoteWord(program), ...args.map(quoteWord)].join(
    " ",
  );
}

function describeRedirect([slot, mode, target]: Redirect): string {
  const sign = `${slot === (mode.startsWith("<") ? 0 : 1) ? "" : slot}${mode.slice(0, 2)}`;
  if (typeof target === "number" || target === null) return `${sign.replace(/>>|<>/, ">")}&${target ?? "-"}`;
  return `${sign} ${quoteWord(typeof target === "string" ? target : target.path || "/dev/stdin")}`;
}

/** A stage as messages name it. Its variables are left out, since that is where secrets go. */
export function nameOfStage(stage: Stage): string {
  const program = programOf(stage);
  const name = program ? describeWords(program.words) : "{ … }";
  return name.length > MAX_NAME_LENGTH ? `${name.slice(0, MAX_NAME_LENGTH)}…` : name;
}

/** The command as it could be pasted into `sh`, with `cat` in place of a block. */
export function describeCommand(stages: readonly Stage[], { redirects = [] }: CommandOptions): string {
  const described = stages.map((stage): string => {
    if ("stages" in stage) return describeCommand(stage.stages, stage);
    const { words = ["cat"], env = [], redirects = [] } = programOf(stage) ?? {};
    const variables = hideCredentialsInWords(env.map((pair) => pair.join("="))).map((variable) =>
      variable.replace(/(?<==)[^]*/, quoteWord),
    );
    // To `sh`, a name that starts with a digit is a program's.
    if (env.some(([name]) => /^\d/.test(name))) variables.unshift("env");
    return [...variables, describeWords(words), ...redirects.map(describeRedirect)].join(" ");
  });
  const grouped = redirects.length > 0 && (stages.length > 1 || "redirects" in stages[0] || "stages" in stages[0]);
  const pipeline = grouped ? `{ ${described.join(" | ")}; }` : described.join(" | ");
  return [pipeline, ...redirects.map(describeRedirect)].join(" ");
}

export function commandFailure(outcome: Outcome, at: Site): Failure {
  const { stageName, status, signal, hint, tries, err } = outcome;
  if (outcome.failure) return outcome.failure;
  const problem = outcome.problem ?? (signal ? `was ended by ${signal}` : `failed with status ${status}`);
  const tail = err.subarray(-4096).toString().trimEnd();
  const output = tail === "" ? [] : tail.split(/\r?\n/).slice(-ERROR_LINES_SHOWN);
  const message = `\`${stageName}\` ${problem}${tries > 1 ? ` (tried ${tries} times)` : ""}`;
  return new Failure(message, at, { exit: status, hint, output, silent: outcome.readerLikelyGone });
}
