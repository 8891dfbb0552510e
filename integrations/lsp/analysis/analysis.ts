// What the compiler finds in one script, as plain data that can pass between processes.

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
  /** The editor's texts by their paths, which count instead of the files. */
  buffers: Map<string, string>;
}

/** A file as the compiler has read it. */
export interface Source {
  path: string;
  text: string;
}

export interface Place {
  source: Source;
  start: number;
  end: number;
}

export interface Defined extends Omit<Definition, "span" | "extent" | "visible"> {
  place: Place;
  extent?: Place;
  visible?: Place;
}

/** The index's `Thing`. */
export interface Named extends Pick<ScriptSymbol, "builtins" | "builtinMembers" | "type"> {
  definitions: Defined[];
  uses: Place[];
  members: Map<string, Named>;
  /** These two are paths. */
  script: string | undefined;
  file: string | undefined;
}

export interface Analysis {
  /** What `deli check` reports. */
  diagnostics: Diagnostic[];
  /** The paths of the files that were checked, the script's own first. */
  files: string[];
  /** Every path that was tried, also in vain. */
  asked: Set<string>;
  /** Undefined if the front end has given up. */
  names: Named[] | undefined;
  /** What has gone wrong in the compiler itself. */
  faults: string[];
}

/** Compiles twice, since a front end that fills an index carries on where one that checks must stop. */
export async function analyse({ path, text, language, folder, buffers }: Request): Promise<Analysis> {
  const analysis: Analysis = { diagnostics: [], files: [path], asked: new Set(), names: undefined, faults: [] };
  const disk = moduleHost(dirname(path));
  const host: CompilerHost = {
    ...disk,
    cwd: folder,
    readFile(wanted) {
      const realPath = realPathOf(wanted);
      analysis.asked.add(realPath);
      const buffer = buffers.get(realPath);
      return buffer === undefined ? disk.readFile(wanted) : { realPath, content: Buffer.from(buffer) };
    },
  };
  const script = { name: path, path, content: text };
  const options = { host, language: language && languageNamed(language), emit: "nothing" } as const;
  const noteFault = (error: unknown): undefined => {
    if (!(error instanceof CompileError)) analysis.faults.push(String((error as Error).stack ?? error));
  };
  const checked = await compileScript(script, options).catch(noteFault);
  const index = await indexScript(script, options).catch(noteFault);
  if (checked) Object.assign(analysis, { diagnostics: checked.diagnostics, files: checked.files });
  return { ...analysis, names: index && plain(index) };
}

function plain(index: SymbolIndex): Named[] {
  const sources = new Map<string, Source>();
  const placeOf = ({ source: { path, text }, start, end }: Span): Place => {
    if (!sources.has(path)) sources.set(path, { path, text });
    return { source: sources.get(path)!, start, end: Math.min(end, text.length) };
  };
  const made = new Map<ScriptSymbol, Named>();
  for (const thing of index.all()) {
    const { builtins, builtinMembers, type, script, file } = thing;
    const definitions = thing.definitions.map(({ span, extent, visible, ...rest }) => {
      return { ...rest, place: placeOf(span), extent: extent && placeOf(extent), visible: visible && placeOf(visible) };
    });
    const places = { definitions, uses: thing.uses.map(placeOf), script: script?.path, file: file?.path };
    made.set(thing, { builtins, builtinMembers, type, ...places, members: new Map() });
  }
  for (const [thing, { members }] of made) {
    for (const [name, member] of thing.members) if (made.has(member)) members.set(name, made.get(member)!);
  }
  return [...made.values()];
}
