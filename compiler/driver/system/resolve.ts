// Resolves the JavaScript that a script imports, as Node would from the script's own folder.

import type * as Resolver from "import-meta-resolve";
import { fs, paths } from "../../../runtime/platform/node.ts";

const { fileURLToPath, pathToFileURL } = process.getBuiltinModule("node:url");
const { createRequire, isBuiltin } = process.getBuiltinModule("node:module");

export function isPath(specifier: string): boolean {
  return /^[./]/.test(specifier);
}

/** A `file:` or `node:` URL, or undefined if there is no such module. */
export function resolveImport(specifier: string, importer: string): string | undefined {
  if (isBuiltin(specifier)) return specifier.replace(/^(?!node:)/, "node:");
  try {
    const file = isPath(specifier)
      ? paths.resolve(paths.dirname(importer), specifier)
      : packageFile(specifier, importer);
    return fs.statSync(file).isFile() ? pathToFileURL(fs.realpathSync.native(file)).href : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Node's own `import.meta.resolve` accepts another importer only behind a flag. The build converts this package to
 * CommonJS, so that it can be loaded synchronously when a script first imports a package.
 */
function loadResolver(): typeof Resolver {
  return createRequire(import.meta.url)("./package-resolver.cjs") as typeof Resolver;
}

function packageFile(specifier: string, importer: string): string {
  const file = fileURLToPath(loadResolver().resolve(specifier, pathToFileURL(importer).href));
  // A CommonJS package's `lodash/chunk` has no extension.
  return fs.existsSync(file) && fs.statSync(file).isFile() ? file : createRequire(importer).resolve(specifier);
}
