// Small trees of files for tests: making one from a description, and describing what is on the disk.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";

export type Entry =
  | { kind: "file"; mode: number }
  | { kind: "folder"; mode: number }
  | { kind: "link"; target: string }
  | { kind: "hard link"; to: string }
  | { kind: "fifo" };

export type Tree = (readonly [path: string, entry: Entry])[];

/** Makes the entries in order, and leaves out those that cannot be made. Gives the named pipes still to be made. */
export function plant(root: string, tree: Tree): string[] {
  const fifos: string[] = [];
  for (const [name, entry] of tree) {
    const path = `${root}/${name}`;
    try {
      if (entry.kind === "file") fs.writeFileSync(path, `text of ${name}`, { flag: "wx" });
      else if (entry.kind === "folder") fs.mkdirSync(path);
      else if (entry.kind === "link") fs.symlinkSync(entry.target, path);
      else if (entry.kind === "hard link") fs.linkSync(`${root}/${entry.to}`, path);
      else fifos.push(path);
      if ("mode" in entry) fs.chmodSync(path, entry.mode);
    } catch {
      // Its name is taken, or its folder is missing.
    }
  }
  return fifos;
}

/** One process makes them all, and leaves out those that it cannot. */
export function makeFifos(paths: string[]): void {
  execFileSync("sh", ["-c", "xargs -0 mkfifo 2> /dev/null; true"], { input: paths.join("\0") });
}

/** A line for each entry under the folders. With `withHardLinks`, a file's further names point at its first. */
export function describeTree(folders: Record<string, string>, withHardLinks: boolean = true): Record<string, string> {
  const lines: Record<string, string> = {};
  const firstNames = new Map<string, string>();
  const visit = (path: string, name: string): void => {
    const stats = fs.lstatSync(path);
    const mode = (stats.mode & 0o7777).toString(8);
    const first = firstNames.get(`${stats.dev}:${stats.ino}`);
    firstNames.set(`${stats.dev}:${stats.ino}`, first ?? name);
    if (stats.isDirectory()) lines[name] = `folder ${mode}`;
    else if (stats.isSymbolicLink()) lines[name] = `link to ${fs.readlinkSync(path)}`;
    else lines[name] = stats.isFile() ? `file ${mode}: ${fs.readFileSync(path, "utf8")}` : `special ${mode}`;
    if (first && withHardLinks) lines[name] += ` (also ${first})`;
    if (stats.isDirectory())
      for (const inner of fs.readdirSync(path).sort()) visit(join(path, inner), `${name}/${inner}`);
  };
  for (const [name, path] of Object.entries(folders)) visit(path, name);
  return lines;
}
