// A task's environment variables. They are not the process's, since jobs and embedded scripts each have their own.

import { raise, type Site } from "../../core/errors/errors.ts";
import { current } from "../task.ts";

export type Variables = Record<string, string | undefined>;

export type Limit = Record<"soft" | "hard", number | "unlimited">;

/** Never changed in place, so a job's copy costs nothing. */
export interface Environment {
  readonly inherited: Variables;
  /** Undefined for a variable that has been removed. */
  readonly changes: ReadonlyMap<string, string | undefined>;
  /** For a language whose own variables stand for environment variables: what it keeps with each. */
  readonly companions: ReadonlyMap<string, unknown>;
  /** For programs and redirections, where it is not the process's. */
  readonly umask?: number;
  /** Resource limits for programs, by the names that prlimit(1) has for them. */
  readonly limits?: ReadonlyMap<string, Limit>;
}

/** What `process.env` held before `mirrorEnvironment` overwrote it. */
const displaced = /* @__PURE__ */ new Map<string, string | undefined>();

export function newEnvironment(inherited: Variables): Environment {
  return { inherited, changes: new Map(), companions: new Map() };
}

export function getEnv(name: string): string | undefined {
  const { changes, inherited } = current.env;
  if (changes.has(name)) return changes.get(name);
  if (inherited === process.env && displaced.has(name)) return displaced.get(name);
  return Object.hasOwn(inherited, name) ? inherited[name] : undefined;
}

export function setEnv(name: string, text: string, at: Site): void {
  if (text.includes("\0")) raise(`the environment variable ${name} cannot hold a NUL character`, at);
  current.env = { ...current.env, changes: new Map(current.env.changes).set(name, text) };
}

export function unsetEnv(name: string): void {
  current.env = { ...current.env, changes: new Map(current.env.changes).set(name, undefined) };
}

export function setCompanion(name: string, companion: unknown): void {
  current.env = { ...current.env, companions: new Map(current.env.companions).set(name, companion) };
}

/** All the variables, as a child gets them. */
export function allVariables({ inherited, changes }: Environment): Variables {
  if (changes.size === 0 && displaced.size === 0) return inherited;
  const restored = inherited === process.env ? displaced : [];
  return Object.fromEntries([...Object.entries(inherited), ...restored, ...changes]);
}

/** Does something that never waits under an environment's umask. */
export function withUmask<T>({ umask }: Environment, action: () => T): T {
  if (umask === undefined) return action();
  const outer = process.umask(umask);
  try {
    return action();
  } finally {
    process.umask(outer);
  }
}

export function homeFolder(): string {
  return getEnv("HOME") || process.getBuiltinModule("node:os").userInfo().homedir;
}

/** A path with the home folder for its leading `~`. */
export function expandHome(path: string): string {
  return path === "~" || path.startsWith("~/") ? homeFolder() + path.slice(1) : path;
}

/** Gives the process the current task's environment, for JavaScript that the script calls. */
export function mirrorEnvironment(): void {
  const put = (name: string, text: string | undefined): void => {
    if (text === undefined) delete process.env[name];
    else process.env[name] = text;
  };
  for (const [name, text] of displaced) put(name, text);
  displaced.clear();
  for (const [name, text] of current.env.changes) {
    displaced.set(name, process.env[name]);
    put(name, text);
  }
}
