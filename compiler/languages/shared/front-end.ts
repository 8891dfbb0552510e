// The interface between a front end and the rest of the compiler.

import type { Diagnostics } from "../../source/diagnostics.ts";
import type { CompilerHost } from "../../source/compiler-host.ts";
import type { FunctionDefinition, Export, NodeOf, Program } from "../../ir/nodes.ts";
import type { Language } from "../../source/languages.ts";
import type { Loader } from "../../source/loader.ts";
import type { SymbolIndex } from "../../source/symbol-index.ts";
import type { SourceFile } from "../../source/source-file.ts";

/** What the files of one program share while they are compiled. */
export interface Compilation {
  host: CompilerHost;
  loader: Loader;
  diagnostics: Diagnostics;
  /** Someone will see warnings, so a front end that finds them without lowering should. */
  showsWarnings?: boolean;
  /** The script waits for Enter before each statement. */
  stepping?: boolean;
  /** A file's name in generated code. */
  nameOf(source: SourceFile): string;
  /** For a file that imports one in another language. */
  loadFrontEnd(language: Language): Promise<FrontEnd>;
  /** The module's top level, for constants and helpers. */
  root: NodeOf<"block">;
  /** If present, the front end records every name and recovers from errors. Its code and diagnostics are discarded. */
  index?: SymbolIndex;
}

/**
 * A `script` is run: it reads the command line, and returns a status if it ends early. A `library` is imported: it
 * returns its exports, as a `Map` of JavaScript values.
 */
export type Role = "script" | "library";

/** The result of lowering one file. */
export interface Unit {
  /** The file's top level. */
  main: FunctionDefinition;
  exports: Export[];
  /** Reports language-specific warnings. It may modify the program, and is also called after errors. */
  warn?(program: Program): Promise<void>;
}

/** One built-in, as `deli doc` and the manual show it. */
export interface DocEntry {
  name: string;
  /** The heading under which it is listed. */
  group: string;
  usage: string;
  returnType: string;
  doc: string;
  /** A script, and what it prints. */
  example?: [script: string, output: string];
}

/** The syntax of names, for completion. */
export interface Naming {
  /** Matches one character of a name. */
  character: RegExp;
  /** The operator between a value or module and its member. */
  separator?: string;
  /** The entries of `reference()` that can be members of a value. */
  members?: readonly { name: string }[];
}

export interface FrontEnd {
  naming: Naming;
  /** It supports `Compilation.stepping`. */
  canStep?: boolean;
  /** Parses and lowers a file. The result is discarded if an error was reported. */
  lower(source: SourceFile, role: Role, compilation: Compilation): Promise<Unit>;
  reference(): DocEntry[];
  /** Keywords and type names, or special forms. */
  keywords(): string[];
}
