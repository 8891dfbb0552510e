// The entry points of slosh's command-line language, for Lisp code and for the interactive shell.

import { current, escapeGlob, expandHome, homeFolder, pipeFromCommand, pipeToCommand } from "../../../index.ts";
import type { ScriptPipe, Site } from "../../../index.ts";
import { elementsOf } from "../forms/collections.ts";
import { provideDefaultVariables } from "../system/environment.ts";
import { asString, fail } from "../values/errors.ts";
import { asPath, Handle } from "../system/handles.ts";
import { textOf } from "../values/print.ts";
import { Keyword, Text, type Value } from "../values/value.ts";
import { runCd } from "./builtins.ts";
import { matchesOr } from "./expansion.ts";
import { captureList, runList, startList, type Result } from "./lists.ts";
import { parseLine } from "./parser.ts";
import { Port, portsOf, Words, type List, type Piece } from "./syntax.ts";

export { commandNames } from "./builtins.ts";
export { isUnfinishedLine } from "./parser.ts";

export function literalWords(value: Value): Words {
  return new Words((elementsOf(value) ?? [value]).map((element) => textOf(element)));
}

function pieceOf(value: Value): Piece {
  if (value instanceof Words) return value;
  const [, digits, mode] = (value instanceof Keyword && /^(\d*)([<>])$/.exec(value.name)) || [];
  if (mode !== "<" && mode !== ">") return textOf(value);
  return new Port(digits ? Number(digits) : mode === "<" ? 0 : 1, mode, textOf(value));
}

export async function sh(values: Value[], at: Site): Promise<Value> {
  const pieces = values.map(pieceOf);
  const list = parseLine(pieces, at);
  const used = portsOf(list);
  const ports = pieces.filter((piece) => piece instanceof Port).filter((port) => used.includes(port));
  if (ports.length > 0) return startWithHandles(list, ports, at);
  const { status, job } = await runAndWait(list, at);
  return job ? (job.id ?? null) : status;
}

export async function captureSh(values: Value[], at: Site): Promise<Text> {
  const list = parseLine(values.map(pieceOf), at);
  if (portsOf(list).length > 0) fail("shell", "$sh cannot have a handle", at, "use `sh`, and read from `:>`");
  provideDefaultVariables();
  return new Text(await captureList(list, at, false).finally(adoptUmask));
}

/** Runs one command line and returns its status, which is 0 for a background job. It throws as `sh` does. */
export async function runCommandLine(line: string, at: Site): Promise<number> {
  return (await runAndWait(parseLine([line], at), at)).status;
}

function runAndWait(list: List, at: Site): Promise<Result> {
  provideDefaultVariables();
  return runList(list, { at, pipes: new Map() }).finally(adoptUmask);
}

/**
 * The commands before the first that has a handle run in the foreground, since its process id is needed for the result.
 */
async function startWithHandles(list: List, ports: Port[], at: Site): Promise<Value[]> {
  const first = list.findIndex((step) => portsOf([step]).length > 0);
  const { status } = await runAndWait(list.slice(0, first), at);
  const pipes = new Map<Port, ScriptPipe>();
  try {
    for (const port of ports) pipes.set(port, await (port.mode === "<" ? pipeToCommand(at) : pipeFromCommand(at)));
    const { id } = await startList(list.slice(first), { at, pipes }, status);
    return [id ?? null, ...Array.from(pipes.values(), ({ scriptEnd }) => new Handle(scriptEnd))];
  } catch (error) {
    for (const pipe of pipes.values()) void (pipe.release(), pipe.hangUp());
    throw error;
  }
}

/**
 * Applies `umask` to the process, so that it also affects the script's own files. An embedded script must not do so.
 */
function adoptUmask(): void {
  const { env, run, root } = current;
  // eslint-disable-next-line no-restricted-properties -- a process has only one umask
  if (env.umask !== undefined && current === root && !run.isEmbedded) process.umask(env.umask);
}

export function changeDirectory(path: Value, at: Site): true | null {
  provideDefaultVariables();
  return runCd(path === undefined ? [] : [asPath(path, "cd", at)], at) === 0 || null;
}

export function globPaths(patterns: Value[], at: Site): Text[] {
  return patterns.flatMap((value) => {
    const given = asString(value, "glob", at);
    const path = expandHome(given);
    const pattern = path === given ? given : escapeGlob(homeFolder()) + given.slice(1);
    return matchesOr(pattern, path).map((match) => new Text(match));
  });
}
