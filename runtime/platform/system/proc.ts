// What Linux's /proc says of a process.

import { codeOf, fs } from "../node.ts";

/** Where `statusOf` has the time at which a process started, in ticks since the machine did. */
export const START_FIELD = 19;

/** Undefined if the process has gone, or there is no /proc. */
export function readProc(pid: number | string, file: string): string | undefined {
  try {
    return fs.readFileSync(`/proc/${pid}/${file}`, "latin1");
  } catch {
    return undefined;
  }
}

/** The fields of `stat` from the state on. They follow the program's name, which may itself hold anything. */
export function statusOf(pid: number | string): string[] | undefined {
  const stat = readProc(pid, "stat");
  return stat?.slice(stat.lastIndexOf(")") + 2).split(" ", START_FIELD + 1);
}

/** What tells a live process from others that have had its id: empty without /proc, and undefined once it has ended. */
export function startTimeOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) !== "EPERM") return undefined;
  }
  const status = statusOf(pid);
  return status?.[0] === "Z" ? undefined : (status?.[START_FIELD] ?? "");
}
