// What Linux's /proc says of a process.

import { codeOf } from "../../core/errors/system-errors.ts";
import { fs } from "../node.ts";

interface ProcessStatus {
  isZombie: boolean;
  parent: number;
  group: number;
  session: number;
  /** In clock ticks since the machine started. */
  startTime: string;
}

/** Undefined if the process has gone, or there is no /proc. */
export function readProc(pid: number | string, file: string): string | undefined {
  try {
    return fs.readFileSync(`/proc/${pid}/${file}`, "latin1");
  } catch {
    return undefined;
  }
}

export function statusOf(pid: number | string): ProcessStatus | undefined {
  const stat = readProc(pid, "stat");
  if (stat === undefined) return undefined;
  // The fields follow the program's name, which may itself hold spaces and parentheses.
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ", 20);
  const [parent, group, session] = fields.slice(1, 4).map(Number);
  return { isZombie: fields[0] === "Z", parent, group, session, startTime: fields[19] };
}

/** Tells a live process from earlier ones with its id. It is empty without /proc, and undefined if the process has ended. */
export function startTimeOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) !== "EPERM") return undefined;
  }
  const status = statusOf(pid);
  return status?.isZombie ? undefined : (status?.startTime ?? "");
}

/** Names the set of processes within which an id is unique: one container, say. It is empty without /proc. */
export function pidNamespace(): string {
  return fs.existsSync("/proc/self/ns/pid") ? fs.readlinkSync("/proc/self/ns/pid") : "";
}

/** Whether we are in the process group of the session's leader. False without /proc. */
export function leadsSession(): boolean {
  const status = statusOf("self");
  return status !== undefined && status.group === status.session;
}
