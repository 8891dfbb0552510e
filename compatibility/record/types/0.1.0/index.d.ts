import type { BuildOptions, BuildResult, CheckOptions, CompileOptions, CompileResult } from "./types.js";
import type { Diagnostic, RunOptions } from "./types.js";
export type { BuildOptions, BuildResult, CheckOptions, CompileOptions, CompileResult, Diagnostic, Kind, Main, MainOptions, RunOptions, SourceMap, } from "./types.js";
/** Compiles a script's text to an ES module, and writes nothing. Mistakes in the script come back as diagnostics. */
export declare function compile(source: string, options: CompileOptions): Promise<CompileResult>;
/** Gives the mistakes in a script's text and in the files that it names, and runs nothing. */
export declare function check(source: string, options: CheckOptions): Promise<Diagnostic[]>;
/**
 * Does what `deli compile` does. Mistakes in the script come back as diagnostics, and nothing is written then. It
 * rejects if the script cannot be read, or the output cannot be bundled or written.
 */
export declare function build(file: string | URL, options?: BuildOptions): Promise<BuildResult>;
/**
 * Runs a script inside this process, and gives its status. As with `deli run`, an error in the script is reported on
 * standard error, and one that is found before it runs gives 1. It rejects if the script cannot be read.
 */
export declare function run(file: string | URL, args?: readonly string[], options?: RunOptions): Promise<number>;
