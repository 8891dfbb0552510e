// Analyses one script. The result is plain data, which can be sent between processes.

import { dirname } from "node:path";
import { realPathOf } from "../../../compiler/driver/system/files.ts";
import { moduleHost } from "../../../compiler/driver/system/hosts.ts";
import { compileScript } from "../../../compiler/compile.ts";
import { CompileError, type Diagnostic } from "../../../compiler/source/diagnostics.ts";
import type { CompilerHost } from "../../../compiler/source/compiler-host.ts";
import { indexScript } from "../../../compiler/driver/indexing.ts";
import { languageNamed, type LanguageName } from "../../../compiler/source/languages.ts";
import type { Definition, SymbolIndex, ScriptSymbol } from "../../../compiler/source/symbol-index.ts";
import type { Span } from "../../../compiler/source/source-file.ts";

export interface Request {
  path: string;
  text: string;
  language: LanguageName | undefined;
  /** The working folder. */
  folder: string;
  /** The editor's texts by their paths, which override the files on disk. */
  buffers: Map<string, string>;
}

/** A file as the compiler has read it. */
export interface Source {
  path: string;
  text: string;
}

/** A `Span` as plain data. */
export interface SpanData {
  source: Source;
  start: number;
  end: number;
}

/** A `Definition` as plain data. */
export interface DefinitionData extends Omit<Definition, "span" | "extent" | "visible"> {
  span: SpanData;
  extent?: SpanData;
  visible?: SpanData;
}

/** A `ScriptSymbol` as plain data. */
export interface SymbolData extends Pick<ScriptSymbol, "builtins" | "builtinMembers" | "type"> {
  definitions: DefinitionData[];
  uses: SpanData[];
  members: Map<string, SymbolData>;
  /** These two are paths. */
  script: string | undefined;
  file: string | undefined;
}

export interface Analysis {
  /** What `deli check` reports. */
  diagnostics: Diagnostic[];
  /** The paths of the files that were checked, the script's own first. */
  files: string[];
  /** Every path that the compiler tried to read, even if it was missing. */
  requested: Set<string>;
  /** Undefined if the front end could not recover from an error. */
  symbols: SymbolData[] | undefined;
  /** The stack traces of crashes in the compiler itself. */
  crashes: string[];
}

/** Compiles twice, since indexing recovers from errors at which checking must stop. */
export async function analyse({ path, text, language, folder, buffers }: Request): Promise<Analysis> {
  const analysis: Analysis = { diagnostics: [], files: [path], requested: new Set(), symbols: undefined, crashes: [] };
  const disk = moduleHost(dirname(path));
  const host: CompilerHost = {
    ...disk,
    cwd: folder,
    readFile(wanted) {
      const realPath = realPathOf(wanted);
      analysis.requested.add(realPath);
      const buffer = buffers.get(realPath);
      return buffer === undefined ? disk.readFile(wanted) : { realPath, content: Buffer.from(buffer) };
    },
  };
  const script = { name: path, path, content: text };
  const options = { host, language: language && languageNamed(language), emit: "nothing" } as const;
  const recordCrash = (error: unknown): undefined => {
    if (!(error instanceof CompileError)) analysis.crashes.push(String((error as Error).stack ?? error));
  };
  const checked = await compileScript(script, options).catch(recordCrash);
  const index = await indexScript(script, options).catch(recordCrash);
  if (checked) Object.assign(analysis, { diagnostics: checked.diagnostics, files: checked.files });
  return { ...analysis, symbols: index && toPlainData(index) };
}

function toPlainData(index: SymbolIndex): SymbolData[] {
  const sources = new Map<string, Source>();
  const toData = ({ source: { path, text }, start, end }: Span): SpanData => {
    if (!sources.has(path)) sources.set(path, { path, text });
    return { source: sources.get(path)!, start, end: Math.min(end, text.length) };
  };
  const toDefinitionData = ({ span, extent, visible, ...rest }: Definition): DefinitionData => {
    return { ...rest, span: toData(span), extent: extent && toData(extent), visible: visible && toData(visible) };
  };
  const converted = new Map<ScriptSymbol, SymbolData>();
  for (const original of index.all()) {
    const { builtins, builtinMembers, type, script, file } = original;
    const definitions = original.definitions.map(toDefinitionData);
    const locations = { definitions, uses: original.uses.map(toData), script: script?.path, file: file?.path };
    converted.set(original, { builtins, builtinMembers, type, ...locations, members: new Map() });
  }
  for (const [original, { members }] of converted) {
    for (const [name, member] of original.members) if (converted.has(member)) members.set(name, converted.get(member)!);
  }
  return [...converted.values()];
}
