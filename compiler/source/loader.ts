// Reading the files that a script names.

import { dirname, isAbsolute, relative, resolve } from "node:path";
import { reasonOf } from "../../runtime/platform/node.ts";
import { decodeSource, checkInterpreter } from "./decode.ts";
import { throwCompileError } from "./diagnostics.ts";
import type { CompilerHost } from "./compiler-host.ts";
import { MAX_NESTING, MAX_SOURCE_BYTES } from "./limits.ts";
import type { SourceFile, Span } from "./source-file.ts";

/** Even an empty file counts for this much, so that files which include each other twice over soon reach the limit. */
const LEAST_CHARGE = 1024;

export class Loader {
  /** By path, the entry first. */
  readonly sources = new Map<string, SourceFile>();
  private readonly byRequest = new Map<string, SourceFile | undefined>();
  private total: number;

  constructor(
    private readonly host: CompilerHost,
    readonly entry: SourceFile,
  ) {
    this.sources.set(entry.path, entry);
    this.total = entry.text.length;
  }

  /** The file that `name` means beside the file of `span`, or else in one of `otherFolders`. */
  find(name: string, span: Span, otherFolders: readonly string[] = []): SourceFile | undefined {
    return this.findIn(name, [dirname(span.source.path), ...otherFolders], span);
  }

  /** The file of that name in the first of `folders` that has one. */
  findIn(name: string, folders: readonly string[], span: Span): SourceFile | undefined {
    for (const folder of folders) {
      const path = resolve(folder, name);
      if (!this.byRequest.has(path)) this.byRequest.set(path, this.read(path, name, span));
      const source = this.byRequest.get(path);
      if (!source) continue;
      this.total += Math.max(source.text.length, LEAST_CHARGE);
      if (this.total > MAX_SOURCE_BYTES)
        throwCompileError("too-large", "with the files it names, the script is over 16 MB", span);
      return source;
    }
  }

  private read(path: string, name: string, span: Span): SourceFile | undefined {
    let file;
    try {
      file = this.host.readFile(path);
    } catch (error) {
      throwCompileError("unreadable-file", `cannot read ${name}: ${reasonOf(error)}`, span);
    }
    if (!file) return undefined;
    const { realPath, content } = file;
    const shown = isAbsolute(this.entry.name) ? realPath : relative(this.host.cwd, realPath);
    if (!this.sources.has(realPath)) this.sources.set(realPath, decodeSource(shown, realPath, content));
    const source = this.sources.get(realPath)!;
    if (source !== this.entry) checkInterpreter(source);
    return source;
  }
}

/** Refuses to enter a file that is among those being read, or too far inside them. */
export function checkForCycle(open: readonly SourceFile[], next: SourceFile, verb: string, span: Span): void {
  if (open.length > MAX_NESTING)
    throwCompileError("too-deep", `files are nested more than ${MAX_NESTING} levels deep`, span);
  if (!open.includes(next)) return;
  const ring = [...open.slice(open.indexOf(next)), next].map(({ name }) => name);
  throwCompileError("cycle", `${next.name} ${verb} itself: ${ring.join(" -> ")}`, span);
}
