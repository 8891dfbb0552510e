// The types of `deli-shell`. They stand alone, so that a user needs no other package's types.

declare global {
  // These merge with the real ones, which come from the DOM's or Node's types, and stand in where there is neither.
  /* eslint-disable @typescript-eslint/no-empty-object-type */
  interface AbortSignal {}
  interface URL {}
  /* eslint-enable @typescript-eslint/no-empty-object-type */
}

/**
 * What a script is compiled to.
 *
 * - `program` owns the process: it reads the command line, and ends the process with its status.
 * - `module` runs its top level once, and exports what the script does.
 * - `main` has a {@link Main} as its default export.
 */
export type Kind = "program" | "module" | "main";

/** A mistake in a script. */
export interface Diagnostic {
  severity: "error" | "warning";
  /** A stable name for this kind of mistake, such as `unknown-variable`. */
  code: string;
  message: string;
  hint?: string;
  file: string;
  /** From 1. */
  line: number;
  /** From 1, in code points. */
  column: number;
  endLine: number;
  /** Just past the end. */
  endColumn: number;
  /** The text of the line. */
  source: string;
}

export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

export interface CheckOptions {
  /** What messages call the source. It need not exist; the files that the source names are looked for beside it. */
  file: string;
  /** A name that `--lang` takes. By default the extension decides, or else the `#!` line; or else it is Delish. */
  lang?: string;
}

export interface CompileOptions extends CheckOptions {
  /** By default `program`. */
  kind?: Kind;
}

export interface CompileResult {
  /** An ES module for the folder of `file`, which imports `deli-shell/runtime`. It is empty after an error. */
  code: string;
  /** It has no sources and no mappings after an error. */
  map: SourceMap;
  diagnostics: Diagnostic[];
  /** The absolute paths of the other files that went into the code: includes, imported scripts and JSON. */
  dependencies: string[];
}

export interface BuildOptions {
  /** A file or a folder. By default the `.mjs` is written beside the script. */
  output?: string | URL;
  /** By default `inline`. */
  sourcemap?: "inline" | "external" | "none";
  minify?: boolean;
  /** By default `program`. */
  kind?: Kind;
  /** `false` leaves the imports of `deli-shell/runtime` and of other JavaScript. */
  bundle?: boolean;
  /** As in {@link CheckOptions}. */
  lang?: string;
}

export interface BuildResult {
  diagnostics: Diagnostic[];
  /** The absolute paths of the files that were written, the module first. After an error there are none. */
  outputs: string[];
}

export interface MainOptions {
  /** The script's working folder. By default it is the process's. */
  cwd?: string | URL;
  /** All of the script's environment variables. By default they are a copy of the process's. */
  env?: Record<string, string | undefined>;
  /** Stops the script's commands and runs its deferred blocks. The status is then 143. */
  signal?: AbortSignal;
}

export interface RunOptions extends MainOptions {
  /** As in {@link CheckOptions}. */
  lang?: string;
}

/** Runs a whole script afresh, and gives its status. */
export type Main = (args?: readonly string[], options?: MainOptions) => Promise<number>;
