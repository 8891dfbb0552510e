// Reads scripts, and has the small file operations that the driver needs. A cache hit loads this module.

import { codeOf, isMissing, reasonOf } from "../../../runtime/core/errors/system-errors.ts";
import type { Script } from "../../compile.ts";
import { MAX_SOURCE_BYTES } from "../../source/limits.ts";
import { fs, paths } from "../../../runtime/platform/node.ts";
import { readAtMost } from "../../../runtime/platform/real/descriptors.ts";
import { UsageError } from "../usage/error.ts";

interface FileContent {
  realPath: string;
  content: Buffer;
}

export function realPathOf(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch {
    // A pipe, as in `deli <(…)`, has no path of its own.
    return paths.resolve(workingFolder(), path);
  }
}

export function workingFolder(): string {
  try {
    return process.cwd();
  } catch {
    return "/";
  }
}

/** Undefined if there is no such file. */
export function readSourceFile(path: string): FileContent | undefined {
  let fd: number;
  try {
    fd = fs.openSync(path, "r");
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
  try {
    return { realPath: realPathOf(path), content: readAtMost(fd, MAX_SOURCE_BYTES) };
  } finally {
    fs.closeSync(fd);
  }
}

const DESCRIPTOR_OR_KERNEL_FILE = /^\/(?:dev\/fd\/|dev\/std(?:in|out|err)$|proc\/|sys\/)/;

/** Whether this is a pipe, a device or an open descriptor. It can be read only once, and has no real folder. */
export function isSpecialFile(path: string): boolean {
  const stats = fs.existsSync(path) ? fs.statSync(path) : undefined;
  return stats !== undefined && !stats.isDirectory() && (!stats.isFile() || DESCRIPTOR_OR_KERNEL_FILE.test(path));
}

export function isFolder(path: string): boolean {
  return fs.existsSync(path) && fs.statSync(path).isDirectory();
}

/** The nearest folder at or above an absolute path that exists. */
export function nearestExisting(folder: string): string {
  return folder === "/" || fs.existsSync(folder) ? folder : nearestExisting(paths.dirname(folder));
}

/** Creates parents too. Node's `recursive` loops forever under folders like /proc, where mkdir fails with ENOENT. */
export function makeFolder(folder: string, mode?: number): void {
  if (fs.existsSync(folder)) return;
  const parent = paths.dirname(folder);
  if (parent !== folder) makeFolder(parent, mode);
  try {
    fs.mkdirSync(folder, mode);
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }
}

/** A script that has no file. What it includes is looked for in the working folder. */
export function scriptFromText(name: string, content: string | Uint8Array): Script {
  return { name, path: paths.join(workingFolder(), name), content };
}

/** `-` is standard input. */
export function readScript(file: string): Script {
  if (file !== "-" && file !== "/dev/stdin") return readScriptFile(file);
  const content = readOrThrow(file, () => readAtMost(0, MAX_SOURCE_BYTES));
  return scriptFromText("stdin", content);
}

export function readScriptFile(file: string): Script {
  const found = readOrThrow(file, () => readSourceFile(file));
  if (!found) throw new UsageError(`cannot read ${file}: no such file`);
  return { name: file, path: found.realPath, content: found.content };
}

function readOrThrow<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new UsageError(`cannot read ${file}: ${reasonOf(error)}`);
  }
}
