// The pipeline: decode, lower, run the passes, emit.

import { dirname, relative } from "node:path";
import { loadFrontEnd } from "./languages/index.ts";
import { isOverflow } from "../runtime/core/errors/errors.ts";
import { decodeSource, checkInterpreter } from "./source/decode.ts";
import { CompileError, Diagnostics, throwCompileError, type Diagnostic } from "./source/diagnostics.ts";
import { declarationsFor } from "./emit/declarations.ts";
import { emitModule, type Kind } from "./emit/module.ts";
import { printTree, printWithMap, type SourceMap } from "./emit/javascript/print.ts";
import type { CompilerHost } from "./source/compiler-host.ts";
import { define, temporary } from "./ir/builders.ts";
import type { NodeOf, Program } from "./ir/nodes.ts";
import { printProgram } from "./ir/printer.ts";
import { languageOf, languageOfExtension, type Language } from "./source/languages.ts";
import { Loader } from "./source/loader.ts";
import { OutOfMemory, withHeapLimit } from "./source/heap-limit.ts";
import type { SymbolIndex } from "./source/symbol-index.ts";
import { runPasses } from "./passes/index.ts";
import type { SourceFile } from "./source/source-file.ts";
import { emitScriptFragment } from "./emit/fragment.ts";

export interface Script {
  /** The file's name in messages. */
  name: string;
  /** Absolute, with links resolved. */
  path: string;
  content: string | Uint8Array;
}

export interface Options {
  host: CompilerHost;
  language?: Language;
  kind?: Kind;
  /** `nothing` only checks the script, and reports all warnings. */
  emit?: "code" | "code and map" | "ir" | "nothing";
  /** Report the warnings of Delish's checker while compiling, too. */
  warns?: boolean;
  /** The output names files relative to the script's folder, and so reveals nothing about this machine. */
  portable?: boolean;
  stepping?: boolean;
  /** Emit a fragment instead of a module. The host must have a `scriptUrl`. */
  asFragment?: boolean;
  /** False turns off the optimisations, in order to test them. */
  optimise?: boolean;
}

export interface Compiled {
  diagnostics: Diagnostic[];
  /** The paths of the files that were read, the script's own first. */
  files: string[];
  /** Absent after an error. */
  output?: { code: string; map?: SourceMap; declarations?: string };
}

export async function compileScript(script: Script, options: Options): Promise<Compiled> {
  const diagnostics = new Diagnostics();
  let loader: Loader | undefined;
  let output: Compiled["output"];
  try {
    loader = new Loader(options.host, decodeSource(script.name, script.path, script.content));
    output = await withHeapLimit(async () => {
      const program = await lower(loader!, diagnostics, options);
      return diagnostics.failed ? undefined : emit(program, loader!, options);
    });
  } catch (error) {
    diagnostics.absorb(loader ? explainExhaustion(error, loader.entry) : error);
  }
  return { diagnostics: diagnostics.all, files: [...(loader?.sources.keys() ?? [script.path])], output };
}

/** Turns running out of heap or stack into a compile error. Any other error is returned unchanged. */
function explainExhaustion(error: unknown, source: SourceFile): unknown {
  const span = source.span(0);
  if (error instanceof OutOfMemory) {
    const { megabytes, expanding } = error;
    const heap = `Node's heap of ${megabytes} MB`;
    const remedy = `set NODE_OPTIONS=--max-old-space-size=${2 * megabytes}, or more`;
    const [message, hint] = expanding
      ? [`${heap} filled up while this was being expanded`, `unless the macro never ends, ${remedy}`]
      : [`the script is too large to compile in ${heap}`, remedy];
    return new CompileError({ code: "too-large", message, span: expanding ?? span, hint });
  }
  // A script can stay within the limit on nesting and still exhaust the stack, with a long chain at every level.
  const message = "the script is nested too deeply to compile";
  return isOverflow(error) ? new CompileError({ code: "too-deep", message, span }) : error;
}

/** Runs the front end. With an `index`, it also records the script's symbols there. */
export async function lower(
  loader: Loader,
  diagnostics: Diagnostics,
  options: Options,
  index?: SymbolIndex,
): Promise<Program> {
  const { host, kind } = options;
  const { entry } = loader;
  if (!options.language) checkInterpreter(entry, true);
  // A symbolic link may lack the extension of its target, so try both names.
  const language = options.language ?? languageOfExtension(entry.name) ?? languageOf(entry.path, entry.text);
  const frontEnd = await loadFrontEnd(language);
  if (options.stepping && !frontEnd.canStep)
    throwCompileError(
      "cannot-step",
      `only Delish can be stepped through, and this is ${language.title}`,
      entry.span(0),
    );
  const root: NodeOf<"block"> = { kind: "block", declares: [], body: [] };
  const unit = await frontEnd.lower(entry, kind === "module" ? "library" : "script", {
    host,
    loader,
    diagnostics,
    root,
    showsWarnings: options.warns || options.emit === "nothing",
    stepping: options.stepping,
    index,
    loadFrontEnd,
    nameOf: fileNamer(loader, options),
  });
  const main = temporary("main");
  root.declares.push(main);
  root.body.push(define(main, Object.assign(unit.main, { startedByRuntime: true })));
  const program = { root, main, exports: unit.exports, isLibrary: kind === "module" };
  if (options.emit === "nothing")
    await (await import("./languages/shared/warnings/index.ts")).warnAbout(program, unit, frontEnd, diagnostics);
  return program;
}

function fileNamer({ entry }: Loader, { portable }: Options): (source: SourceFile) => string {
  const names = new Map<SourceFile, string>();
  return (source) => {
    if (!names.has(source)) names.set(source, portable ? relative(dirname(entry.path), source.path) : source.name);
    return names.get(source)!;
  };
}

async function emit(program: Program, loader: Loader, options: Options): Promise<Compiled["output"]> {
  const { host, kind = "program", emit = "code", asFragment } = options;
  if (emit === "nothing") return { code: "" };
  runPasses(program, options.optimise);
  if (emit === "ir") return { code: printProgram(program) };

  const { entry } = loader;
  const nameOf = fileNamer(loader, options);
  const located = emit === "code and map";
  const linkRuntime = (module: string): string => host.linkRuntime(module);
  const context = { entry, nameOf, located };
  const tree = asFragment
    ? emitScriptFragment(program, context)
    : emitModule(program, { ...context, kind, linkRuntime });
  const declarations = kind === "program" ? undefined : declarationsFor(kind, program.exports);
  if (!located) return { code: printTree(tree), declarations };
  const sources = new Map(Array.from(loader.sources.values(), (source) => [nameOf(source), source.text]));
  return { ...(await printWithMap(tree, sources)), declarations };
}
