// Reads the files that a script includes or imports, each once, and limits their total size.

import { dirname, isAbsolute, relative, resolve } from "node:path";
import { reasonOf } from "../../runtime/core/errors/system-errors.ts";
import { decodeSource, checkInterpreter } from "./decode.ts";
import { throwCompileError } from "./diagnostics.ts";
import type { CompilerHost } from "./compiler-host.ts";
import { MAX_NESTING, MAX_SOURCE_BYTES } from "./limits.ts";
import type { SourceFile, Span } from "./source-file.ts";

/** Even an empty file counts as this large, so that an exponential tree of includes soon reaches the limit. */
const MIN_COUNTED_SIZE = 1024;

export class Loader {
  /** By path, the entry first. */
  readonly sources = new Map<string, SourceFile>();
  private readonly byRequest = new Map<string, SourceFile | undefined>();
  private totalSize: number;

  constructor(
    private readonly host: CompilerHost,
    readonly entry: SourceFile,
  ) {
    this.sources.set(entry.path, entry);
    this.totalSize = entry.text.length;
  }

  /** Looks for `name` beside the file that contains `span`, and then in `otherFolders`. */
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
      this.totalSize += Math.max(source.text.length, MIN_COUNTED_SIZE);
      if (this.totalSize > MAX_SOURCE_BYTES)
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
    const displayName = isAbsolute(this.entry.name) ? realPath : relative(this.host.cwd, realPath);
    if (!this.sources.has(realPath)) this.sources.set(realPath, decodeSource(displayName, realPath, content));
    const source = this.sources.get(realPath)!;
    if (source !== this.entry) checkInterpreter(source);
    return source;
  }
}

/** Throws if `next` is already being loaded, or if files are nested too deeply. */
export function checkForCycle(loading: readonly SourceFile[], next: SourceFile, verb: string, span: Span): void {
  if (loading.length > MAX_NESTING)
    throwCompileError("too-deep", `files are nested more than ${MAX_NESTING} levels deep`, span);
  if (!loading.includes(next)) return;
  const cycle = [...loading.slice(loading.indexOf(next)), next].map(({ name }) => name);
  throwCompileError("cycle", `${next.name} ${verb} itself: ${cycle.join(" -> ")}`, span);
}
