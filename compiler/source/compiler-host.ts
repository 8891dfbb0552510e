// How the compiler reaches the world.

export interface CompilerHost {
  /** Absolute. */
  readonly cwd: string;
  /** An environment variable. */
  variable(name: string): string | undefined;
  /** The script is about to be run by its user, whose configuration files therefore count. */
  readonly configured?: boolean;
  /** Undefined if there is no such file. It throws the system's error for one that cannot be read. */
  readFile(path: string): { realPath: string; content: Uint8Array } | undefined;
  /**
   * What generated code should import in order to get the JavaScript module that `specifier` means in the script at
   * `importer`. Undefined if there is none.
   */
  linkImport(specifier: string, importer: string): string | undefined;
  /**
   * Imported JavaScript is loaded with the generated module, not when the script reaches its `import`. A bundler would
   * split its output at each `import()`, and could not put the `await` of one into CommonJS.
   */
  readonly staticImports?: boolean;
  /** What generated code should import in order to get one of the runtime's modules. */
  linkRuntime(specifier: string): string;
  /** The URL of the running file, where the generated code has none of its own. */
  readonly scriptUrl?: string;
}
