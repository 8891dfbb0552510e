// Compiles a script for a bundler. Each plugin only adapts the result to its bundler's API.

import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { readScriptFile, readSourceFile } from "../../compiler/driver/system/files.ts";
import { moduleHost } from "../../compiler/driver/system/hosts.ts";
import { runtimeUrl } from "../../compiler/driver/system/installation.ts";
import { compileScript } from "../../compiler/compile.ts";
import { formatDiagnostic, type Diagnostic } from "../../compiler/source/diagnostics.ts";
import type { SourceMap } from "../../compiler/emit/javascript/print.ts";
import type { CompilerHost } from "../../compiler/source/compiler-host.ts";
import type { ImportKind } from "../shared/imports.ts";

export interface Translation {
  /** Absent after an error. The map names its sources by their absolute paths. */
  output?: { code: string; map: SourceMap };
  errors: Message[];
  warnings: Message[];
  /** The files that were read, the script too. */
  read: string[];
  /** The files that were not found. Creating one may fix an error. */
  missing: string[];
}

export interface Message extends Diagnostic {
  /** As the `deli` command prints it. */
  text: string;
}

export async function translate(file: string, kind: ImportKind): Promise<Translation> {
  const script = readScriptFile(file);
  const missing: string[] = [];
  const host: CompilerHost = {
    ...moduleHost(dirname(file), { lenient: true }),
    staticImports: true,
    // The script's folder may have no `deli-shell` above it, or another version.
    linkRuntime: (specifier) => fileURLToPath(runtimeUrl(specifier)),
    readFile(path) {
      const found = readSourceFile(path);
      if (!found) missing.push(path);
      return found;
    },
  };
  const { output, diagnostics, files } = await compileScript(script, {
    host,
    kind,
    emit: "code and map",
    portable: true,
  });
  const messages = diagnostics.map((each) => ({ ...each, text: formatDiagnostic(each, false).trimEnd() }));
  const locate = (source: string): string => resolve(dirname(script.path), source);
  return {
    output: output?.map && { code: output.code, map: { ...output.map, sources: output.map.sources.map(locate) } },
    errors: messages.filter(({ severity }) => severity === "error"),
    warnings: messages.filter(({ severity }) => severity === "warning"),
    read: files,
    missing,
  };
}
