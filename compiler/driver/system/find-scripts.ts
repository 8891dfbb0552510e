// Finds the scripts in a folder.

import type { Dirent } from "node:fs";
import { join } from "node:path";
import { languageOfExtension, LANGUAGES, shebangWords } from "../../source/languages.ts";
import { fs } from "../../../runtime/platform/node.ts";

/** Visits at most `maxEntries` entries, and skips hidden ones, `node_modules` and links. */
export function findScripts(
  root: string,
  onUnreadable: (path: string, error: unknown) => void,
  maxEntries: number = Infinity,
): string[] {
  const scripts: string[] = [];
  const visit = (path: string, name: string, isFolder: boolean): void => {
    let entries: Dirent[] = [];
    try {
      if (isFolder) entries = entriesOf(path);
      else if (isScript(path, name)) scripts.push(path);
    } catch (error) {
      onUnreadable(path, error);
    }
    for (const entry of entries) if (maxEntries-- > 0) visit(join(path, entry.name), entry.name, entry.isDirectory());
  };
  visit(root, "", true);
  return scripts;
}

function entriesOf(folder: string): Dirent[] {
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() || entry.isDirectory())
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((one, other) => (one.name < other.name ? -1 : 1));
}

function isScript(path: string, name: string): boolean {
  if (name.includes(".")) return languageOfExtension(name) !== undefined;
  const start = Buffer.alloc(200);
  const fd = fs.openSync(path, "r");
  fs.readSync(fd, start);
  fs.closeSync(fd);
  const programs = ["deli", ...LANGUAGES.flatMap(({ interpreters }) => interpreters)];
  return shebangWords(start.toString()).some((word) => programs.includes(word));
}
