// Finding the scripts in a folder.

import type { Dirent } from "node:fs";
import { join } from "node:path";
import { languageOfExtension, LANGUAGES, shebangWords } from "../../source/languages.ts";
import { fs } from "../../../runtime/platform/node.ts";

/** It looks at no more than `most` entries. Hidden ones, `node_modules` and links are left out. */
export function findScripts(
  root: string,
  unreadable: (path: string, error: unknown) => void,
  max: number = Infinity,
): string[] {
  const scripts: string[] = [];
  const visit = (path: string, name: string, isFolder: boolean): void => {
    let entries: Dirent[] = [];
    try {
      if (isFolder) entries = entriesOf(path);
      else if (isScript(path, name)) scripts.push(path);
    } catch (error) {
      unreadable(path, error);
    }
    for (const entry of entries) if (max-- > 0) visit(join(path, entry.name), entry.name, entry.isDirectory());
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
