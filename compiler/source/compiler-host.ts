// The compiler's only access to files and the environment.

export interface CompilerHost {
  /** Absolute. */
  readonly cwd: string;
  /** An environment variable. */
  variable(name: string): string | undefined;
  /** The user is about to run the script, so their configuration files apply. */
  readonly configured?: boolean;
  /** Returns undefined if there is no such file. Throws the system's error if it cannot be read. */
  readFile(path: string): { realPath: string; content: Uint8Array } | undefined;
  /**
   * Resolves the JavaScript module `specifier` for the script at `importer`. Returns what generated code should import,
   * or undefined if there is no such module.
   */
  linkImport(specifier: string, importer: string): string | undefined;
  /**
   * Import JavaScript statically, instead of when the script reaches its `import`. A bundler would split its output at
   * each `import()`, and cannot put a top-level `await` into CommonJS.
   */
  readonly staticImports?: boolean;
  /** Returns what generated code should import for one of the runtime's modules. */
  linkRuntime(specifier: string): string;
  /** The script's URL, for generated code that has no `import.meta.url`. */
  readonly scriptUrl?: string;
}
