// The open scripts, which of them include which, and the workspace's folders.

import { basename, dirname, join, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { realPathOf, workingFolder } from "../../../compiler/driver/system/files.ts";
import { languageNamed, languageOfExtension, type Language } from "../../../compiler/source/languages.ts";
import type { Analysis, SymbolData, Request, Source } from "../analysis/analysis.ts";
import { Scheduler, type Listener } from "./scheduler.ts";
import { Text } from "./text.ts";

export interface Script {
  uri: string;
  path: string;
  text: Text;
  /** If undefined, the `#!` line decides. */
  language: Language | undefined;
  analysis?: Analysis;
  /** From the last analysis that produced an index. */
  symbols?: SymbolData[];
}

export interface OpenScript extends Script {
  version: number;
}

export class Workspace {
  /** By URI. */
  readonly scripts = new Map<string, OpenScript>();
  folders: string[] = [];
  readonly scheduler: Scheduler;

  constructor(
    private readonly language: Language | undefined,
    listener: Listener,
  ) {
    this.scheduler = new Scheduler((script) => this.requestFor(script), listener);
  }

  update(uri: string, languageId: string, version: number, content: string): void {
    const script = this.scripts.get(uri) ?? this.newScript(uri, languageId);
    this.scripts.set(uri, Object.assign(script, { version, text: new Text(content) }));
    this.changed(script.path);
  }

  close(uri: string): void {
    const script = this.scripts.get(uri);
    if (!script) return;
    this.scripts.delete(uri);
    this.scheduler.drop(script);
    this.changed(script.path);
  }

  /** Without a path, any file may have changed. */
  changed(path?: string): void {
    this.scheduler.changed(this.scripts.values(), path);
  }

  /** Analyses files that are not open. */
  async analyseClosed(files: Source[]): Promise<Script[]> {
    const scripts = files.map(({ path, text }) => {
      return { ...this.newScript(pathToFileURL(path).href, ""), text: new Text(text) };
    });
    await this.scheduler.finish(scripts);
    return scripts;
  }

  openAt(path: string): OpenScript | undefined {
    return [...this.scripts.values()].find((script) => script.path === path);
  }

  uriOf(path: string): string {
    return this.openAt(path)?.uri ?? pathToFileURL(path).href;
  }

  /** The open scripts that include, import or load this one. It is checked with them, as it may use their names. */
  includersOf({ path, analysis }: Script): OpenScript[] {
    return [...this.scripts.values()].filter(
      (other) => other.path !== path && other.analysis?.files.includes(path) && !analysis?.files.includes(other.path),
    );
  }

  folderOf(path: string): string {
    return this.folders.find((folder) => path.startsWith(folder + sep)) ?? dirname(path);
  }

  private newScript(uri: string, languageId: string): Script {
    const file = pathOf(uri);
    const path = file ? realPathOf(file) : join(this.folders[0] ?? workingFolder(), encodeURIComponent(uri));
    const detected = languageOfExtension(basename(uri)) ?? languageOfExtension(path) ?? languageNamed(languageId);
    return { uri, path, text: new Text(""), language: this.language ?? detected };
  }

  private requestFor({ path, text, language }: Script): Request {
    const buffers = new Map(Array.from(this.scripts.values(), (each) => [each.path, each.text.raw]));
    // The compiler reports a `#!` line for another shell only if it is left to choose the language itself.
    const chosen = language === languageOfExtension(path) ? this.language : language;
    return { path, text: text.raw, language: chosen?.name, folder: this.folderOf(path), buffers };
  }
}

/** Undefined unless it is a file of this machine. */
export function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}
