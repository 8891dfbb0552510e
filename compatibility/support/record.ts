// The record of what has been released. Its lists have an entry on each line, and only ever grow.

import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const ROOT = join(import.meta.dirname, "../..");
export const RECORD = join(import.meta.dirname, "../record");

export function readList(name: string, folder: string = RECORD): string[] {
  return readFileSync(join(folder, name), "utf8").split("\n").filter(Boolean);
}

/** Appends the entries that the list lacks, and returns them. */
export function addToList(name: string, entries: string[], folder: string = RECORD): string[] {
  const file = join(folder, name);
  const recorded = new Set(existsSync(file) ? readList(name, folder) : []);
  const added = [...new Set(entries)].filter((entry) => !recorded.has(entry));
  mkdirSync(dirname(file), { recursive: true });
  appendFileSync(file, added.map((entry) => `${entry}\n`).join(""));
  return added;
}
