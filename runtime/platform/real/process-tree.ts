// Finding what programs have started. They share our process group, so that they can use the terminal; their
// descendants therefore have to be found one by one, in /proc or else with `ps`.

import { fs } from "../node.ts";
import { monotonicTime } from "../system/event-loop.ts";
import { readProc, statusOf } from "../system/proc.ts";

const CLOCK_TICK_MS = 10;

/** The parent of each live process. */
type ProcessTable = Map<number, number>;

function tableFromProc(): ProcessTable {
  const table: ProcessTable = new Map();
  for (const name of fs.readdirSync("/proc")) {
    const status = /^\d+$/.test(name) ? statusOf(name) : undefined;
    if (status && !status.isZombie) table.set(Number(name), status.parent);
  }
  return table;
}

async function tableFromPs(): Promise<ProcessTable> {
  const { execFile } = process.getBuiltinModule("node:child_process");
  const args = ["-A", "-o", "pid=", "-o", "ppid=", "-o", "state="];
  const text = await new Promise<string>((resolve) => {
    execFile("/bin/ps", args, { cwd: "/", env: {}, maxBuffer: Infinity }, (_, output) => resolve(output));
  });
  const rows = text.matchAll(/^\s*(\d+)\s+(\d+)\s+[^Z\s]/gm);
  return new Map(Array.from(rows, ([, pid, parent]) => [Number(pid), Number(parent)]));
}

async function processTable(): Promise<ProcessTable> {
  try {
    return fs.existsSync("/proc/self/stat") ? tableFromProc() : await tableFromPs();
  } catch {
    // We may be out of descriptors. The programs that we started can still be signalled.
    return new Map();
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

export async function withDescendants(pids: Iterable<number>, mark?: string): Promise<Set<number>> {
  return descendantsIn(await processTable(), pids, mark);
}

export function killWithDescendants(pids: Iterable<number>): void {
  try {
    pids = descendantsIn(tableFromProc(), pids);
  } catch {
    // Without /proc, the processes themselves can still be killed.
  }
  signalAll(pids, "SIGKILL");
}

/** Ctrl-C ends `sh -c 'x & wait'` before we can list its children, and spares `x`, for which `sh` ignores SIGINT. */
export function orphansOf(program: number, since: number): number[] {
  try {
    const uptime = 1000 * parseFloat(fs.readFileSync("/proc/uptime", "latin1"));
    const earliest = (uptime - (monotonicTime() - since)) / CLOCK_TICK_MS - 2;
    const isInGroup = (pid: number): boolean => statusOf(pid)?.group === process.pid;
    const isOrphan = ([pid, parent]: [number, number]): boolean =>
      pid > program && isInGroup(pid) && !isInGroup(parent) && Number(statusOf(pid)?.startTime) >= earliest;
    return [...tableFromProc()].filter(isOrphan).map(([pid]) => pid);
  } catch {
    return [];
  }
}

export function signalAll(pids: Iterable<number>, signal: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      process.kill(pid, signal);
    } catch {
      // It has gone already, or it is no longer ours to signal.
    }
  }
}

export function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch {
    return false;
  }
  return !statusOf(pid)?.isZombie;
}
