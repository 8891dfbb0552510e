// Ending programs together with what they started. They share our process group, so that they can use the terminal;
// their descendants therefore have to be found one by one.

import { fs } from "../platform/node.ts";
import { startTimer } from "../time/clock.ts";
import { launch } from "./launch.ts";
import { readProc, START_FIELD, statusOf } from "../platform/system/proc.ts";

/** An environment variable that lets a timeout find descendants whose parents have gone. Each timeout adds a word. */
export const MARK_VARIABLE = "DELI_TIMEOUTS";

const KILL_AFTER_MS = 2000;
const POLL_MS = 20;
const TICK_MS = 10;

/** The parent of each live process. */
type ProcessTable = Map<number, number>;

/** Whether we are in the process group of the session's leader. Without /proc it is taken that we are not. */
export function leadsSession(): boolean {
  const [, , group, session] = statusOf("self") ?? [];
  return group !== undefined && group === session;
}

function tableFromProc(): ProcessTable {
  const table: ProcessTable = new Map();
  for (const name of fs.readdirSync("/proc")) {
    const [state = "Z", parent] = (/^\d+$/.test(name) && statusOf(name)) || [];
    if (state !== "Z") table.set(Number(name), Number(parent));
  }
  return table;
}

async function tableFromPs(): Promise<ProcessTable> {
  const words = ["/bin/ps", "-A", "-o", "pid=", "-o", "ppid=", "-o", "state="];
  const { child, exited } = launch(words, { cwd: "/", env: {}, stdio: ["ignore", "pipe", "ignore"] });
  let text = "";
  child?.stdout?.on("data", (chunk: Buffer) => (text += chunk.toString()));
  if (child?.pid !== undefined) await new Promise((done) => child.on("close", done));
  await exited;
  const rows = text.matchAll(/^\s*(\d+)\s+(\d+)\s+[^Z\s]/gm);
  return new Map(Array.from(rows, ([, pid, parent]) => [Number(pid), Number(parent)]));
}

async function processTable(): Promise<ProcessTable> {
  try {
    return fs.existsSync("/proc/self/stat") ? tableFromProc() : await tableFromPs();
  } catch {
    // Out of descriptors, say. The programs that we started can still be signalled.
    return new Map();
  }
}

/** The processes, those that carry `mark`, and all their descendants; parents come first. */
export async function withDescendants(pids: Iterable<number>, mark?: string): Promise<Set<number>> {
  return descendantsIn(await processTable(), pids, mark);
}

/** For when there is no time to wait. Without /proc the descendants are missed. */
export function killWithDescendants(pids: Iterable<number>): void {
  try {
    pids = descendantsIn(tableFromProc(), pids);
  } catch {
    // The processes themselves can still be killed.
  }
  signalAll(pids, "SIGKILL");
}

/**
 * What a program that was started at `since` may have left in our own process group. Ctrl-C ends `sh -c 'x & wait'`
 * before we can look at its children, and spares `x`, for which the shell has turned SIGINT off.
 */
export function orphansOf(program: number, since: number): number[] {
  try {
    const uptime = 1000 * parseFloat(fs.readFileSync("/proc/uptime", "latin1"));
    const earliest = (uptime - (performance.now() - since)) / TICK_MS - 2;
    const inGroup = (pid: number): boolean => Number(statusOf(pid)?.[2]) === process.pid;
    const isOrphan = ([pid, parent]: [number, number]): boolean =>
      pid > program && inGroup(pid) && !inGroup(parent) && Number(statusOf(pid)?.[START_FIELD]) >= earliest;
    return [...tableFromProc()].filter(isOrphan).map(([pid]) => pid);
  } catch {
    return [];
  }
}

function descendantsIn(table: ProcessTable, pids: Iterable<number>, mark?: string): Set<number> {
  const found = new Set(pids);
  const children = new Map<number, number[]>();
  for (const [pid, parent] of table) {
    if (!children.get(parent)?.push(pid)) children.set(parent, [pid]);
    if (mark && readProc(pid, "environ")?.includes(mark)) found.add(pid);
  }
  for (const pid of found) for (const child of children.get(pid) ?? []) found.add(child);
  return found;
}

export function signalAll(pids: Iterable<number>, signal: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      process.kill(pid, signal);
    } catch {
      // It has gone already, or it is no longer ours to signal, as with sudo.
    }
  }
}

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch {
    return false;
  }
  return statusOf(pid)?.[0] !== "Z";
}

/** Removes processes from the set as they end, until none is left or the time is up. */
async function outlast(pids: Set<number>, milliseconds: number): Promise<void> {
  const deadline = performance.now() + milliseconds;
  for (let delay = 1; ; delay = Math.min(2 * delay, POLL_MS)) {
    for (const pid of pids) if (!isAlive(pid)) pids.delete(pid);
    if (pids.size === 0 || performance.now() >= deadline) return;
    await startTimer(delay).elapsed;
  }
}

/**
 * Sends SIGTERM after `graceMs`, and SIGKILL to whatever survives that. `doomed` starts as the programs themselves,
 * and always holds the processes that are still to be ended. `strays` finds those that have lost their parents.
 */
export async function terminate(
  doomed: Set<number>,
  graceMs: number,
  mark?: string,
  strays?: () => number[],
): Promise<void> {
  const widen = async (): Promise<void> => {
    for (const pid of strays?.() ?? []) doomed.add(pid);
    if (doomed.size > 0 || mark) for (const pid of await withDescendants(doomed, mark)) doomed.add(pid);
  };
  if (graceMs > 0) {
    await widen();
    await outlast(doomed, graceMs);
  }
  await widen();
  signalAll(doomed, "SIGTERM");
  signalAll(doomed, "SIGCONT");
  await outlast(doomed, KILL_AFTER_MS);
  await widen();
  signalAll(doomed, "SIGKILL");
  await outlast(doomed, KILL_AFTER_MS);
}
