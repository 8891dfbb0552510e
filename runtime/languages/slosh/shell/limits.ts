// `umask` and `ulimit`. Both change the task's environment rather than the process, so a subshell's changes stay in it.
// They only read the process's own values, as defaults.

import { current, findPrlimit, parseModeClause, printLine, processUmask, raise } from "../../../index.ts";
import type { Limit, Site } from "../../../index.ts";

/** By letter: prlimit's name, the name in Node's report, and the unit in bytes where it is a size. */
const RESOURCES: Record<string, [name: string, reported: string, unit: number]> = {
  c: ["core", "core_file_size", 1024],
  d: ["data", "data_seg_size", 1024],
  f: ["fsize", "file_size", 1024],
  l: ["memlock", "max_locked_memory", 1024],
  m: ["rss", "max_memory_size", 1024],
  n: ["nofile", "open_files", 1],
  s: ["stack", "stack_size", 1024],
  t: ["cpu", "cpu_time", 1],
  u: ["nproc", "max_user_processes", 1],
  v: ["as", "virtual_memory", 1024],
};

export function umask(args: string[], at: Site): void {
  const mask = current.env.umask ?? processUmask();
  if (args.length === 0) return printLine(mask.toString(8).padStart(4, "0"), at);
  if (args.length > 1) raise("expected one mask", at);
  current.env = { ...current.env, umask: parseMask(args[0], mask, at) };
}

function parseMask(text: string, mask: number, at: Site): number {
  if (/^0*[0-7]{1,3}$/.test(text)) return parseInt(text, 8);
  const allow = (mode: number, clause: string): number =>
    parseModeClause(clause)?.(mode, true) ?? raise(`${text} is not a mask such as 022 or u=rwx,go-w`, at);
  return ~text.split(",").reduce(allow, ~mask & 0o777) & 0o777;
}

export function ulimit(args: string[], at: Site): void {
  const flags = args.flatMap((arg) => (/^-[A-Za-z]+$/.test(arg) ? [...arg.slice(1)] : []));
  const values = args.filter((arg) => !/^-[A-Za-z]+$/.test(arg));
  const named = flags.includes("a") ? Object.keys(RESOURCES) : flags.filter((flag) => flag !== "S" && flag !== "H");
  const letters = named.length > 0 ? named : ["f"];
  if (values.length > (letters.length === 1 ? 1 : 0)) raise("expected one resource and one limit", at);
  const own = (process.report.getReport() as { userLimits: Record<string, Limit> }).userLimits;
  for (const letter of letters) {
    const [name, reported, unit] = RESOURCES[letter] ?? raise(`-${letter} is not a known resource`, at);
    // The unit suffixes of the report's keys vary with Node's version, but the numbers do not.
    const inherited = Object.entries(own).find(([key]) => key.startsWith(reported))?.[1];
    const limit = current.env.limits?.get(name) ?? inherited ?? raise(`this system has no limit -${letter}`, at);
    if (values.length > 0) return setLimit(name, limit, parseLimit(values[0], limit, unit, at), flags, at);
    const shown = limit[flags.includes("H") ? "hard" : "soft"];
    const label = letters.length > 1 ? `${`${reported.replaceAll("_", " ")} (-${letter})`.padEnd(25)}` : "";
    printLine(`${label}${shown === "unlimited" ? shown : Math.floor(shown / unit)}`, at);
  }
}

function parseLimit(text: string, limit: Limit, unit: number, at: Site): Limit["soft"] {
  if (text === "unlimited") return text;
  if (text === "soft" || text === "hard") return limit[text];
  const size = /^\d+$/.test(text) ? Number(text) * unit : NaN;
  return Number.isSafeInteger(size) ? size : raise(`${text} is not a number or \`unlimited\``, at);
}

function setLimit(name: string, old: Limit, value: Limit["soft"], flags: string[], at: Site): void {
  const sets = (own: string, other: string): boolean => flags.includes(own) || !flags.includes(other);
  const limit = { soft: sets("S", "H") ? value : old.soft, hard: sets("H", "S") ? value : old.hard };
  const size = (each: Limit["soft"]): number => (each === "unlimited" ? Infinity : each);
  if (size(limit.hard) > size(old.hard)) raise("a hard limit cannot be raised", at);
  if (size(limit.soft) > size(limit.hard)) raise("a soft limit cannot be above the hard one", at);
  if (!findPrlimit()) raise("setting a limit needs prlimit, which this system does not have", at);
  current.env = { ...current.env, limits: new Map(current.env.limits).set(name, limit) };
}
