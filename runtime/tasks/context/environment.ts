// The current task's environment variables.

import { raise, type Site } from "../../core/errors/errors.ts";
import { currentUser } from "../../platform/system/machine.ts";
import { current } from "../task.ts";
import { variableIn } from "./variables.ts";

export function getEnv(name: string): string | undefined {
  return variableIn(current.env, name);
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

export function homeFolder(): string {
  return getEnv("HOME") || currentUser().homedir;
}

/** Replaces a path's leading `~` by the home folder. */
export function expandHome(path: string): string {
  return path === "~" || path.startsWith("~/") ? homeFolder() + path.slice(1) : path;
}
