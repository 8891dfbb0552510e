// The compiler hosts for the real file system. They differ in how the generated code imports other modules.

import { dirname, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Script } from "../../compile.ts";
import type { CompilerHost } from "../../source/compiler-host.ts";
import { packBytes, type Inputs } from "../cache/cache.ts";
import { readSourceFile, workingFolder } from "./files.ts";
import { runtimeUrl } from "./installation.ts";
import { isPath, resolveImport } from "./resolve.ts";

/** For code that this process runs, which has no file and so imports by URL. `inputs` records what is read. */
export function inProcessHost(script: Script): CompilerHost & { inputs: Inputs } {
  const inputs: Inputs = { files: [], imports: [], variables: [] };
  return {
    inputs,
    cwd: workingFolder(),
    scriptUrl: pathToFileURL(script.path).href,
    linkRuntime: runtimeUrl,
    variable(name) {
      inputs.variables.push([name, process.env[name] ?? null]);
      return process.env[name];
    },
    readFile(path) {
      const found = readSourceFile(path);
      inputs.files.push([path, found ? { realPath: found.realPath, content: packBytes(found.content) } : null]);
      return found;
    },
    linkImport(specifier, importer) {
      const url = resolveImport(specifier, importer);
      inputs.imports.push([specifier, importer, url ?? null]);
      return url;
    },
  };
}

export interface ModuleHost extends CompilerHost {
  /** The JavaScript files that the script imports. */
  readonly imported: Set<string>;
  /** The files that the script imports by path, but that do not exist. */
  readonly missing: Set<string>;
}

/**
 * For a module that is written to `folder`. It imports a file by a relative path, and a package by name if that
 * resolves to the same file from there. A `lenient` host leaves an unresolved package for the bundler to find.
 */
export function moduleHost(folder: string, { lenient = false }: { lenient?: boolean } = {}): ModuleHost {
  const [imported, missing] = [new Set<string>(), new Set<string>()];
  return {
    cwd: workingFolder(),
    imported,
    missing,
    variable: (name) => process.env[name],
    readFile: readSourceFile,
    linkRuntime: (specifier) => specifier,
    linkImport(specifier, importer) {
      const url = resolveImport(specifier, importer);
      if (!url && isPath(specifier)) missing.add(resolve(dirname(importer), specifier));
      if (!url) return lenient && !isPath(specifier) ? specifier : undefined;
      if (!url.startsWith("file:")) return url;
      const file = fileURLToPath(url);
      imported.add(file);
      const resolvesAlike =
        !isPath(specifier) && (dirname(importer) === folder || resolveImport(specifier, `${folder}/_`) === url);
      return resolvesAlike ? specifier : relative(folder, file).replace(/^(?!\.\.\/)/, "./");
    },
  };
}
