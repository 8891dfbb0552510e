// Whole files, and files that go when the script does.

import type { Site } from "../errors.ts";
import { fs, paths, systemError } from "../node.ts";
import { openStream, standardStream } from "../streams/opening.ts";
import { readText } from "../streams/reading.ts";
import { write } from "../streams/writing.ts";
import { getEnv, locate } from "../tasks/environment.ts";
import { guard } from "../tasks/signals.ts";
import { current } from "../tasks/task.ts";
import { isMissing, onFile } from "./access.ts";
import { baseName, joinNames } from "./names.ts";
import { replaceFile } from "./replace.ts";

export async function readFile(path: string, encoding: string | undefined, at: Site): Promise<string> {
  const stream = await openStream(path, "<", "read", at);
  try {
    return await readText(stream, encoding, at);
  } finally {
    if (stream.owner) stream.channel.close();
  }
}

export function writeFile(path: string, text: string, at: Site): void {
  const standard = standardStream(path);
  if (standard) write(standard, text, at);
  else onFile("write", path, at, (file) => replaceFile(file, text));
}

export function appendFile(path: string, text: string, at: Site): void {
  const standard = standardStream(path);
  if (standard) write(standard, text, at);
  else onFile("append to", path, at, (file) => fs.appendFileSync(file, text));
}

/** Removes a file or a link, and with `recursive` a folder. Nothing there is no error. */
export function removePath(path: string, recursive: boolean, at: Site): void {
  onFile("remove", path, at, (given) => {
    if (path === "") return;
    // `link/` would otherwise name the folder that the link points at.
    const file = given.replace(/(?<=[^/])\/+$/, "");
    try {
      if (!fs.lstatSync(file).isDirectory()) return fs.unlinkSync(file);
    } catch (error) {
      if (isMissing(error)) return;
      throw error;
    }
    if (!recursive) throw systemError("EISDIR");
    if ([".", "..", "/"].includes(baseName(path))) throw new Error("`.`, `..` and `/` are never removed");
    fs.rmSync(file, { recursive: true, force: true });
  });
}

export function temporaryFolder(): string {
  return getEnv("TMPDIR") || "/tmp";
}

/** A new private file or folder, which is removed after the script's deferred blocks. */
export function makeTemporary(folder: boolean, at: Site): string {
  const base = paths.resolve(locate(temporaryFolder()));
  guard();
  const path = onFile("make a temporary file in", base, at, () => {
    if (folder) return fs.mkdtempSync(joinNames(base, "deli-"));
    const file = joinNames(base, `deli-${crypto.randomUUID().slice(-12)}`);
    fs.closeSync(fs.openSync(file, "wx", 0o600));
    return file;
  });
  current.script.finalizers.add(() => removeTemporary(path));
  return path;
}

export function removeTemporary(path: string): void {
  const makeWritable = (folder: string): void => {
    fs.chmodSync(folder, 0o700);
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      if (entry.isDirectory()) makeWritable(`${folder}/${entry.name}`);
    }
  };
  try {
    // An unpacked archive often holds read-only folders.
    if (fs.lstatSync(path).isDirectory()) makeWritable(path);
    fs.rmSync(path, { recursive: true, force: true });
  } catch {
    // The script has moved or removed it itself.
  }
}
