// A sandbox as a Node project that depends on Deli. Nothing here uses the network.

import * as fs from "node:fs";
import { dirname, join } from "node:path";
import manifest from "../package.json" with { type: "json" };
import { ROOT, type Sandbox } from "./sandbox.ts";

/** Makes packages that this repository has installed resolvable from the sandbox. */
export function linkPackages(box: Sandbox, names: string[]): void {
  for (const name of names) {
    const link = box.path(`node_modules/${name}`);
    fs.mkdirSync(dirname(link), { recursive: true });
    if (!fs.existsSync(link)) fs.symlinkSync(join(ROOT, "node_modules", name), link);
  }
}

export function copyPackages(box: Sandbox, names: string[]): void {
  for (const name of names)
    fs.cpSync(join(ROOT, "node_modules", name), box.path(`node_modules/${name}`), { recursive: true });
}

/** A copy, so that what still needs it fails once `node_modules` is removed. */
export function installDeli(box: Sandbox): void {
  for (const name of ["package.json", "dist"])
    fs.cpSync(join(ROOT, name), box.path(`node_modules/deli-shell/${name}`), { recursive: true });
  linkPackages(box, Object.keys(manifest.dependencies));
}

/** The command that `installDeli` puts in a sandbox. */
export const INSTALLED = "node_modules/deli-shell/dist/deli.cjs";

/** Those of the installed command's modules whose text matches. */
export function modulesWith(box: Sandbox, pattern: RegExp): string[] {
  const folder = box.path(join(INSTALLED, "../command"));
  const files = fs.readdirSync(folder).map((name) => join(folder, name));
  return files.filter((file) => pattern.test(fs.readFileSync(file, "utf8")));
}

/** Empties the working folder of everything else. */
export function keepOnly(box: Sandbox, ...names: string[]): void {
  for (const name of fs.readdirSync(box.work))
    if (!names.includes(name)) fs.rmSync(box.path(name), { recursive: true });
}

/** The options for `expect.poll` on a busy machine. */
export const PATIENTLY = { timeout: 60_000, interval: 25 };
