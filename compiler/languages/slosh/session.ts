// Compiles slosh while it runs. Staged programs bundle this, and the interactive shell is built on it.

import {
  current,
  getEnv,
  homeFolder,
  hostFiles,
  Pair,
  paths,
  positionOf,
  statQuietly,
  systemPath,
} from "../../../runtime/index.ts";
import type { Evaluator, Exports, Failure } from "../../../runtime/index.ts";
import * as slosh from "../../../runtime/languages/slosh/index.ts";
import { SourceFile, type Span } from "../../source/source-file.ts";
import { throwMacroError } from "../lisp/expansion/expander.ts";
import { evalForm, Session, siteOf } from "../lisp/session.ts";
import { itemsOf, readForms } from "../lisp/syntax.ts";
import type { EmbeddedFiles } from "../lisp/targets/staged.ts";
import { loadSource } from "../shared/loading.ts";
import { SLOSH } from "./dialect.ts";
import { BUILTIN_FILES, type SloshExpander } from "./expander.ts";
import { stripHygiene } from "./forms/quoting.ts";
import { newExpander } from "./globals.ts";

export class SloshSession extends Session<SloshExpander> implements Evaluator {
  private readonly sources = new Map<string, SourceFile>();

  constructor(embedded: EmbeddedFiles = [], isLibrary: boolean = false) {
    const expander = newExpander();
    super(expander);
    if (!isLibrary) slosh.labelErrors();
    this.globals.evaluator = this;
    this.globals.isAvailable = (name) => expander.isDeclared(name);
    this.globals.candidates = (name) => {
      const known = slosh.candidatesIn(expander.namespace, name).filter((each) => expander.isDeclared(each));
      return known.map((each) => this.globals.declare(each).name);
    };
    expander.findFile = (path, span) => {
      const [, name, text] = embedded.find(([each]) => each === path) ?? [];
      return name === undefined ? this.findFile(path, siteOf(span)) : this.intern(new SourceFile(name, name, text!));
    };
  }

  /** Keeps one object for each file, since a cycle of loads is detected by identity. */
  private intern(source: SourceFile): SourceFile {
    if (this.sources.get(source.path)?.text !== source.text) this.sources.set(source.path, source);
    return this.sources.get(source.path)!;
  }

  private findFile(requested: string, at: string): SourceFile | undefined {
    const path = requested.replace(/^~(?=\/|$)/, () => getEnv("HOME") ?? homeFolder());
    const loadPath = slosh.elementsOf(this.globals.findQualified("*load-path*")?.value) ?? [];
    const folders = loadPath.flatMap((folder) => slosh.stringOf(folder) ?? []);
    const { listing } = current.run;
    const beside = [listing.file, positionOf(at, listing).file].map((file) => paths.dirname(file));
    const searched = path.startsWith("/") ? [] : [...folders, ...beside];
    const candidates = [path, ...searched.map((folder) => paths.join(folder, path))];
    const name = candidates.find((candidate) => statQuietly(hostFiles(), systemPath(candidate)));
    return name === undefined ? undefined : this.intern(loadSource(name, at));
  }

  protected override checkpoint(): () => void {
    const { expander } = this;
    const { namespace, doc } = expander;
    return () => Object.assign(expander, { namespace, doc });
  }

  protected override onMacroError(error: Failure, span: Span): void {
    if (!error.details.silent) throwMacroError(error, span);
  }

  compile(form: unknown, at: string): Promise<unknown> {
    return this.compileForm(evalForm(form, at));
  }

  async runFile(path: string, at: string): Promise<unknown> {
    const source = await this.runFrontEnd(() => this.findFile(path, at));
    if (source) return this.inNestedFile(at, () => this.runAll(readForms(SLOSH, source), null));
    if (!BUILTIN_FILES.includes(path)) slosh.fail("io", `there is no file ${path} to run`, at);
    this.expander.loadedBuiltinFiles.add(path);
    return null;
  }

  expandOnce(value: unknown, at: string): Promise<unknown> {
    const { expander } = this;
    const form = evalForm(value, at);
    return this.runFrontEnd(() => {
      const [head, ...operands] = (value instanceof Pair && itemsOf(form)) || [];
      if (!head || head.value instanceof Pair) return value;
      const scope = expander.newTopScope();
      const macro = expander.findSyntax(expander.expand(head, scope), form.span);
      if (typeof macro === "function") return expander.expandMacro(macro, operands, form.span).value;
      return macro?.rewrite ? stripHygiene(macro.rewrite({ expander, scope, operands, span: form.span })) : value;
    });
  }

  generatedCode(form: unknown, at: string): Promise<string> {
    return this.javascriptOf(evalForm(form, at));
  }
}

/** Runs a staged script. For a library, it returns the `exported` globals. */
export async function runStaged(
  text: string,
  name: string,
  embedded: EmbeddedFiles,
  exported?: string[],
): Promise<Exports | undefined> {
  const session = new SloshSession(embedded, exported !== undefined);
  await session.runAll(readForms(SLOSH, new SourceFile(name, name, text)), null);
  return exported && session.exports(exported, slosh.ADAPTER);
}
