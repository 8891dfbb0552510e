// Compiling in this process, with files that exist only in memory.

import { relative } from "node:path";
import { compileScript, type Compiled, type Options } from "../compiler/compile.ts";
import { indexScript } from "../compiler/driver/indexing.ts";
import type { CompilerHost } from "../compiler/source/compiler-host.ts";
import type { SymbolIndex } from "../compiler/source/symbol-index.ts";

const FOLDER = "/project";

/** By their names in the working folder. */
export type Files = Record<string, string | Uint8Array>;

export function memoryHost(files: Files = {}): CompilerHost {
  return {
    cwd: FOLDER,
    variable: () => undefined,
    readFile(path) {
      const name = relative(FOLDER, path);
      return Object.hasOwn(files, name) ? { realPath: path, content: Buffer.from(files[name]) } : undefined;
    },
    linkImport: (specifier) => (specifier.startsWith("node:") ? specifier : undefined),
    linkRuntime: (specifier) => specifier,
  };
}

export interface MemoryOptions extends Omit<Options, "host"> {
  /** Its extension chooses the language. */
  name?: string;
  files?: Files;
}

export function compileInMemory(content: string | Uint8Array, options: MemoryOptions = {}): Promise<Compiled> {
  const { name = "main.deli", files, ...settings } = options;
  const host = memoryHost({ ...files, [name]: content });
  return compileScript({ name, path: `${FOLDER}/${name}`, content }, { ...settings, host });
}

/** What an editor is told about a script. */
export function indexInMemory(content: string, options: MemoryOptions = {}): Promise<SymbolIndex | undefined> {
  const { name = "main.deli", files } = options;
  const host = memoryHost({ ...files, [name]: content });
  return indexScript({ name, path: `${FOLDER}/${name}`, content }, { host });
}

/** The JavaScript of a script that must have no mistakes. */
export async function codeOf(content: string | Uint8Array, options?: MemoryOptions): Promise<string> {
  const { output, diagnostics } = await compileInMemory(content, options);
  if (output) return output.code;
  throw new Error(diagnostics.map(({ line, column, message }) => `${line}:${column}: ${message}`).join("\n"));
}

/** The declaration of one function in generated code. */
export function functionIn(code: string, name: string): string {
  const found = new RegExp(`^( *)(?:async )?function ${name}\\([^]*?^\\1\\}`, "m").exec(code);
  if (!found) throw new Error(`there is no function ${name} in:\n${code}`);
  return found[0];
}
