// What a front end is to the rest of the compiler.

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
  /** The script waits for Enter before each statement. Only Delish can. */
  stepping?: boolean;
  /** What the generated code calls a file. */
  nameOf(source: SourceFile): string;
  /** For a file that imports one in another language. */
  loadFrontEnd(language: Language): Promise<FrontEnd>;
  /** The module's top level, for constants and helpers. */
  root: NodeOf<"block">;
  /** With it, a front end notes every name and carries on past mistakes; its code and its diagnostics are not used. */
  index?: SymbolIndex;
}

/**
 * A `script` is run: it reads the command line, and gives a status if it ends early. A `library` is imported: it gives
 * its exports, as a `Map` of JavaScript values.
 */
export type Role = "script" | "library";

export interface Unit {
  /** The file's top level. */
  main: FunctionDefinition;
  exports: Export[];
  /** Reports what only this language would warn about. It may change the program, and is also called after errors. */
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

/** How names are written, as far as completing one depends on it. */
export interface Naming {
  /** Matches one character of a name. */
  character: RegExp;
  /** What stands between a value or a module and its member. */
  separator?: string;
  /** The entries of `reference()` that can be members of a value. */
  members?: readonly { name: string }[];
}

export interface FrontEnd {
  naming: Naming;
  /** It supports `Compilation.stepping`. */
  canStep?: boolean;
  /** Its result is not used if it has reported an error. */
  lower(source: SourceFile, role: Role, compilation: Compilation): Promise<Unit>;
  reference(): DocEntry[];
  /** The words that mean something to its grammar: keywords and type names, or special forms. */
  keywords(): string[];
}
