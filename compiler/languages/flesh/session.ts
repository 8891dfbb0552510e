// Compiles Flesh while it runs. Staged programs bundle this, and the interactive shell is built on it.

import {
  absolutePath,
  calledFrom,
  EMPTY,
  Failure,
  getEnv,
  probe,
  Pair,
  seq,
  Sym,
  symbol,
} from "../../../runtime/index.ts";
import type { Exports, Procedure, Seq, Site } from "../../../runtime/index.ts";
import * as flesh from "../../../runtime/languages/flesh/index.ts";
import { SourceFile, type Span } from "../../source/source-file.ts";
import { evalForm, Session, siteOf } from "../lisp/session.ts";
import { firstOperandOf, LIBRARY, librarySymbol, visitData, type Form } from "../lisp/syntax.ts";
import type { EmbeddedFiles } from "../lisp/targets/staged.ts";
import { loadSource } from "../shared/loading.ts";
import { readAllForms, type FleshExpander } from "./expander.ts";
import { expandEvalFunction } from "./forms/quoting.ts";
import { newExpander } from "./globals.ts";

const PROMPT = new Pair(librarySymbol("prompt"), null);

export class FleshSession extends Session<FleshExpander> implements flesh.Compiler {
  /** Embedded copies of the files that were missing when the script started, by absolute path. */
  private readonly embedded = new Map<string, SourceFile>();
  /** The files that have been run, by name. */
  private readonly files = new Map<string, { text: string; forms: Form[] }>();
  /** The names that the files so far could pass to `def` or `set`. Other built-ins are bound early. */
  private readonly redefinable = new Set<string>();
  /** Compiled procedures, by datum and then by context. A `defmacro` invalidates them. */
  private cache = new WeakMap<object, Map<string, Procedure>>();
  private cachedMacroCount = 0;

  constructor(embedded: EmbeddedFiles = []) {
    const expander = newExpander();
    super(expander);
    expander.canBindEarly = (name) => !this.redefinable.has(name);
    flesh.provideCompiler(this.globals, this);
    flesh.inheritEnvironment(this.globals);
    for (const [path, name, text] of embedded)
      if (!probe(path)) this.embedded.set(absolutePath(path), new SourceFile(name, name, text));
  }

  /** Runs the user's configuration file, if there is one. An error there is reported, and ends only that file. */
  async configure(): Promise<void> {
    const { named, usual } = flesh.configurationFiles(getEnv);
    const path = named ?? usual.find((each) => probe(each));
    flesh.beginConfiguration(this.globals);
    try {
      if (path !== undefined) await this.runSource(await this.runFrontEnd(() => this.readFile(path, "")));
    } catch (error) {
      flesh.reportThrown(error, "");
    }
    flesh.endConfiguration(this.globals);
  }

  /** The left prompt, the delimiter and the right prompt. */
  async prompt(): Promise<[left: string, delimiter: string, right: string]> {
    const texts = await this.run({ value: PROMPT, span: LIBRARY.span(0) });
    return (texts as Seq).toArray() as [string, string, string];
  }

  /** The text of a setting that is a part of a prompt, if it is defined. */
  async promptText(setting: string): Promise<string | undefined> {
    if (this.globals.findQualified(setting)?.value === undefined) return undefined;
    const form = new Pair(librarySymbol("%prompt-text"), new Pair(symbol(setting), null));
    return (await this.run({ value: form, span: LIBRARY.span(0) })) as string;
  }

  /** Returns the last form's value. */
  async runSource(source: SourceFile): Promise<unknown> {
    return this.runAll((await this.runFrontEnd(() => this.formsOf(source))).values(), EMPTY);
  }

  private formsOf(source: SourceFile): Form[] {
    const { name, text } = source;
    if (this.files.get(name)?.text !== text) {
      const forms = readAllForms(source);
      for (const { value } of forms) this.findRedefinableNames(value);
      this.files.set(name, { text, forms });
    }
    return this.files.get(name)!.forms;
  }

  /** A name can be redefined only if it occurs after the head of a list, or in a string. */
  private findRedefinableNames(datum: unknown): void {
    visitData(datum, (value) => {
      const next = firstOperandOf(value);
      if (next instanceof Sym) this.redefinable.add(next.name);
      if (typeof value !== "string") return;
      this.redefinable.add(value);
      for (const [, name] of value.matchAll(/\((?:def|defmacro|set)\s+([^\s()]+)/g)) this.redefinable.add(name);
    });
  }

  private readFile(path: string, at: Site): SourceFile {
    const absolute = absolutePath(path);
    if (this.embedded.has(absolute) && !probe(path)) return this.embedded.get(absolute)!;
    return loadSource(path, at);
  }

  async callFile(path: string, args: unknown[], at: Site): Promise<unknown> {
    const source = await this.runFrontEnd(() => this.readFile(path, at));
    const global = this.globals.declare("ARGS");
    const outer = global.value;
    try {
      global.value = seq(args);
      return await this.inNestedFile(at, () => this.runSource(source));
    } finally {
      global.value = outer;
    }
  }

  compileIn(locals: string[], value: unknown, at: Site): Promise<Procedure> {
    return this.compileCached(value, [at, ...locals].join(" "), () => {
      const expr = expandEvalFunction(this.expander, locals.map(symbol), evalForm(flesh.toCode(value), at));
      return this.compiler.evaluate(expr) as Procedure;
    });
  }

  override compileForm(form: Form): Promise<Procedure> {
    return this.compileCached(form.value instanceof Pair ? form.value : undefined, "", () =>
      this.compiler.compile(this.expander.expandTop(form)),
    );
  }

  /** A loop may evaluate the same datum many times. `context` identifies the site and its locals. */
  private async compileCached(datum: unknown, context: string, compile: () => Procedure): Promise<Procedure> {
    if (typeof datum !== "object") return this.runFrontEnd(compile);
    if (this.cachedMacroCount !== this.expander.macroCount) this.cache = new WeakMap();
    this.cachedMacroCount = this.expander.macroCount;
    const byContext = this.cache.get(datum!) ?? new Map<string, Procedure>();
    this.cache.set(datum!, byContext);
    if (!byContext.has(context)) byContext.set(context, await this.runFrontEnd(compile));
    return byContext.get(context)!;
  }

  override callMacro(macro: Procedure, operands: unknown[], span: Span): unknown {
    try {
      return super.callMacro(macro, operands, span);
    } catch (error) {
      throw error instanceof Failure ? calledFrom(error, siteOf(span)) : error;
    }
  }
}

/** Runs a staged script. For a library, it returns the `exported` globals. */
export async function runStaged(
  text: string,
  name: string,
  embedded: EmbeddedFiles,
  runsConfiguration: boolean,
  exported?: string[],
): Promise<Exports | undefined> {
  const session = new FleshSession(embedded);
  if (runsConfiguration) await session.configure();
  await session.runSource(new SourceFile(name, name, text));
  return exported && session.exports(exported, flesh.adapter());
}
