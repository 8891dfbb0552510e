// Flesh's commands, jobs and working folder. A shell form first builds a `Command`, and then runs it.

import {
  addJob,
  awaitJob,
  captureOutcome,
  changeFolder,
  decodeMarked,
  EMPTY,
  homeFolder,
  jobTable,
  leavesOf,
  newestJob,
  onFile,
  programOf,
  raise,
  runToOutcome,
  seq,
  Seq,
  startDetached,
  textStream,
  workingFolder,
} from "../../../index.ts";
import type { CommandOptions, Globals, Group, ListedJob, OpenMode, Program, Redirect, Site } from "../../../index.ts";
import { environmentOf, requireShell } from "./environment.ts";
import { asInteger, asString, wrongType } from "../values/errors.ts";
import { callFile, isScriptName } from "../reflection/evaluation.ts";
import { globalNamed, valueNamed } from "../reflection/globals.ts";
import { display } from "../values/print.ts";
import type { Value } from "../values/value.ts";

type Command = Program | { stages: Command[]; redirects?: Group["redirects"] };

const OPTIONS: CommandOptions = { lastStatus: true, unstartable: "report" };

interface Shell {
  lastStatus: number;
  /** The number of the newest job. Job numbers are never reused. */
  lastJob: number;
}

/** Keyed by `Globals`, since one run can load several Flesh programs. */
const shells = /* @__PURE__ */ new WeakMap<Globals, Shell>();

/** Throws if the shell is disabled. `who` is the built-in being called. */
function shellOf(globals: Globals, who: string, at: Site): Shell {
  requireShell(globals, who, at);
  if (!shells.has(globals)) shells.set(globals, { lastStatus: 0, lastJob: 0 });
  return shells.get(globals)!;
}

function homeOf(globals: Globals): string {
  return display(valueNamed(globals, "HOME") ?? homeFolder());
}

/** The word for a symbol in a command: its value if it is a variable, or else its name with `~` expanded. */
export function localWord(globals: Globals, name: string, value: Value): Value {
  if (value !== undefined && typeof value !== "function") return value;
  return name.replace(/^~(?=\/|$)/, () => homeOf(globals));
}

export function word(globals: Globals, name: string): Value {
  return localWord(globals, name, valueNamed(globals, name));
}

export function argumentsOf(words: Value[]): string[] {
  const args: string[] = [];
  for (const pending = words.toReversed(); pending.length > 0;) {
    const next = pending.pop();
    if (next instanceof Seq) for (let index = next.length - 1; index >= 0; index--) pending.push(next.at(index));
    else args.push(display(next));
  }
  return args;
}

function oneArgument(value: Value, who: string, at: Site): string {
  const [first, second] = argumentsOf([value]);
  return first === undefined || second !== undefined ? wrongType(who, "exactly one argument", value, at) : first;
}

export function program(words: Value[]): Command {
  return { words: argumentsOf(words) };
}

export function pipe(stages: Command[]): Command {
  return { stages };
}

export function pipeAll(stages: Command[]): Command {
  return pipe(stages.map((stage, index) => (index < stages.length - 1 ? redirected([[2, ">", 1]], stage) : stage)));
}

export function redirected(redirects: Redirect[], command: Command): Command {
  return { stages: [command], redirects };
}

export function toFile(slot: number, mode: OpenMode, path: Value, at: Site): Redirect {
  return [slot, mode, oneArgument(path, "load-with", at)];
}

export function fromText(text: Value, at: Site): Redirect {
  return [0, "<", textStream(oneArgument(text, "stdin-text", at))];
}

/** Adds the environment to each stage. It is read last, since evaluating a word may assign a global. */
function stagesOf(globals: Globals, command: Command): Command[] {
  const environment = environmentOf(globals);
  const complete = (each: Command): Command =>
    "stages" in each ? { ...each, stages: each.stages.map(complete) } : { ...each, environment };
  const whole = complete(command);
  return "stages" in whole && !whole.redirects ? whole.stages : [whole];
}

export async function runCommand(globals: Globals, who: string, command: Command, at: Site): Promise<number> {
  const shell = shellOf(globals, who, at);
  return (shell.lastStatus = (await runToOutcome(stagesOf(globals, command), at, OPTIONS)).status);
}

export function load(globals: Globals, words: Value[], at: Site): Promise<Value> {
  const [first = "", ...others] = argumentsOf(words);
  return isScriptName(first) ? callFile(globals, first, others, at) : runCommand(globals, "load", program(words), at);
}

export async function loadToString(globals: Globals, command: Command, at: Site): Promise<string> {
  const shell = shellOf(globals, "load-to-string", at);
  const { status, out, stageName } = await captureOutcome(stagesOf(globals, command), at, OPTIONS);
  shell.lastStatus = status;
  const text = decodeMarked(out, { name: `the output of \`${stageName}\``, line: 1 }, at);
  let end = text.length;
  while (text[end - 1] === "\n") end--;
  return text.slice(0, end);
}

export function lastStatus(globals: Globals, at: Site): number {
  return shellOf(globals, "last-status", at).lastStatus;
}

export async function startJob(globals: Globals, command: Command, at: Site): Promise<number> {
  const shell = shellOf(globals, "bg", at);
  const running = await startDetached(stagesOf(globals, command), at, OPTIONS);
  const programs = leavesOf([command]).map((stage) => programOf(stage)!.words.join(" "));
  const { id, group, outcome } = running;
  const job: ListedJob = {
    text: programs.join(" | "),
    id,
    group,
    done: false,
    staysUntilAwaited: true,
    finished: outcome.then(({ status }) => (Object.assign(job, { done: true }), status)),
    signal: (signal) => running.signal(signal),
  };
  return (shell.lastJob = addJob(job, shell.lastJob + 1));
}

export function listJobs(globals: Globals, at: Site): Seq {
  requireShell(globals, "jobs", at);
  return seq(Array.from(jobTable(), ([number, { text }]) => seq([number, text])));
}

function jobNumber(given: Value, who: string, at: Site): number {
  const number = asInteger(given, who, at);
  return jobTable().has(number) ? number : raise(`${who}: there is no job ${given}`, at);
}

export async function collectJob(globals: Globals, given: Value, at: Site): Promise<number> {
  const shell = shellOf(globals, "fg", at);
  const number = jobNumber(given ?? (newestJob() || raise("fg: there is no job", at)), "fg", at);
  return (shell.lastStatus = await awaitJob(number));
}

export function killJob(globals: Globals, number: Value, at: Site): Seq {
  requireShell(globals, "kill-job", at);
  jobTable()
    .get(jobNumber(number, "kill-job", at))!
    .signal("SIGTERM");
  return EMPTY;
}

export function cd(globals: Globals, folder: Value, at: Site): void {
  requireShell(globals, "cd", at);
  const path = oneArgument(folder ?? homeOf(globals), "cd", at);
  onFile("change to", path, at, () => changeFolder(path, at));
  globals.declare("PWD").value = workingFolder();
}

export function pwd(globals: Globals, at: Site): string {
  requireShell(globals, "pwd", at);
  return workingFolder();
}

export function addPath(globals: Globals, folder: Value, at: Site): Seq {
  requireShell(globals, "add-path", at);
  const path = globalNamed(globals, "PATH", at);
  path.value = `${asString(path.value, "add-path", at)}:${asString(folder, "add-path", at)}`;
  return EMPTY;
}
