// Running lists and pipelines. A subshell is a block in a pipeline: a task of its own, with a copy of the environment.

import { addJob, captureOutcome, current, getEnv, runToOutcome, setEnv } from "../../../index.ts";
import type { Outcome, Redirect, ScriptPipe, Site, Stage } from "../../../index.ts";
import { withoutAlias } from "./aliases.ts";
import { Background, type OnStart } from "./background.ts";
import { expandCommand, redirectsOf, type Action, type ExpandContext } from "./commands.ts";
import { portsOf, type Command, type List, type Port } from "./syntax.ts";

export interface Context {
  at: Site;
  pipes: ReadonlyMap<Port, ScriptPipe>;
  /** Set if the list runs in the background. */
  onStart?: OnStart;
}

export interface Result {
  status: number;
  /** Present if the last command was put in the background. */
  job?: Background;
}

interface PreparedStage {
  action: Action;
  redirects: Redirect[];
}

export async function runList(list: List, context: Context, status: number = 0): Promise<Result> {
  let result: Result = { status };
  let index = 0;
  try {
    for (const step of list) {
      const own = index === list.length - 1 ? context : withMoreToCome(context);
      if (step.kind === "background") {
        result = { status: 0, job: await startJob(step.list, step.text, own) };
      } else {
        const shouldRun = step.after === ";" || (step.after === "&&") === (result.status === 0);
        if (shouldRun) result = { status: await runPipeline(step.commands, own) };
        for (const pipe of pipesOf([step], context)) pipe.release();
      }
      index++;
    }
    return result;
  } finally {
    for (const pipe of pipesOf(list.slice(index), context)) pipe.release();
  }
}

/** Starts a list in the background. `status` is that of the command before it. */
export async function startList(list: List, context: Context, status: number, input?: string): Promise<Background> {
  const run = (onStart: OnStart): Promise<unknown> => {
    const own: Context = { ...context, onStart: (ids, last) => (onStart(ids, last), context.onStart?.(ids, false)) };
    const action = async (): Promise<number> => (await runList(list, own, status)).status;
    return input === undefined ? action() : runStages([{ action, redirects: [[0, "<", input]] }], context);
  };
  const work = new Background(run, pipesOf(list, context), context.at);
  await work.begin();
  return work;
}

/** Returns a list's output, with its lines trimmed and joined. In a `subshell`, its `cd` and `export` do not last. */
export async function captureList(list: List, at: Site, subshell: boolean): Promise<string> {
  const action = async (): Promise<number> => (await runList(list, { at, pipes: new Map() })).status;
  const { out } = checked(await captureOutcome([subshell ? action : keepingChanges(action)], at));
  const lines = out.toString().replace(/\n$/, "").split("\n");
  return lines.map((line) => line.trim()).join(" ");
}

async function startJob(list: List, text: string, context: Context): Promise<Background> {
  const work = await startList(list, context, 0, "/dev/null");
  addJob(work.listing(text));
  return work;
}

function pipesOf(list: List, { pipes }: Context): ScriptPipe[] {
  return pipes.size === 0 ? [] : portsOf(list).map((port) => pipes.get(port)!);
}

function withMoreToCome(context: Context): Context {
  const { onStart } = context;
  return { ...context, onStart: onStart && ((ids) => onStart(ids, false)) };
}

async function runPipeline(written: readonly Command[], context: Context): Promise<number> {
  const commands = written.map((command) => withoutAlias(command, context.at));
  const inner = commands.length === 1 ? context : withMoreToCome(context);
  const stages: PreparedStage[] = [];
  for (const command of commands) stages.push(await prepare(command, inner));
  const [{ action, redirects }] = stages;
  if (stages.length === 1 && commands[0].kind !== "subshell" && typeof action === "function") {
    return redirects.length === 0 ? action() : runStages([{ action: keepingChanges(action), redirects }], context);
  }
  const status = await runStages(stages, context);
  if (getEnv("LAST_STATUS") !== String(status)) setEnv("LAST_STATUS", String(status), context.at);
  return status;
}

async function prepare(command: Command, context: Context): Promise<PreparedStage> {
  const expandContext: ExpandContext = { ...context, substitute: (list) => captureList(list, context.at, true) };
  const action =
    command.kind === "simple"
      ? await expandCommand(command, expandContext)
      : async (): Promise<number> => (await runList(command.list, context)).status;
  return { action, redirects: await redirectsOf(command.redirections, expandContext) };
}

async function runStages(prepared: readonly PreparedStage[], { at, onStart }: Context): Promise<number> {
  const statuses = prepared.map(() => 0);
  const stages = prepared.map(({ action, redirects }, index): Stage => {
    if (typeof action !== "function") return { ...action, redirects };
    return { stages: [async () => (statuses[index] = await action())], redirects };
  });
  const onlyPrograms = prepared.every(({ action }) => typeof action !== "function");
  const outcome = await runToOutcome(stages, at, {
    lastStatus: true,
    unstartable: "raise",
    onStart: (ids) => ids.length > 0 && onStart?.(ids, onlyPrograms),
  });
  return checked(outcome).status || statuses.at(-1)!;
}

/** Rethrows an error from a subshell, so that the whole command line fails. */
function checked(outcome: Outcome): Outcome {
  if (outcome.failure) throw outcome.failure;
  return outcome;
}

/** A redirected builtin, as in `cd build 2> /dev/null`, runs as its own task. This copies its changes back. */
function keepingChanges(action: () => Promise<number>): () => Promise<number> {
  const outer = current;
  return async () => {
    const task = current;
    try {
      return await action();
    } finally {
      outer.moveTo(task.cwd);
      outer.env = task.env;
    }
  };
}
