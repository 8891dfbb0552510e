// Flesh, compiled while it runs. A staged program takes this module along, and the interactive shell is built on it.

import {
  calledFrom,
  EMPTY,
  Failure,
  getEnv,
  absolutePath,
  look,
  Pair,
  seq,
  Sym,
  symbol,
  type Procedure,
  type Seq,
  type Site,
  type Exports,
} from "../../../runtime/index.ts";
import {
  beginConfiguration,
  configurationFiles,
  endConfiguration,
  inheritEnvironment,
  provideCompiler,
  reportThrown,
  shapes,
  toCode,
  type Compiler,
} from "../../../runtime/languages/flesh/index.ts";
import { SourceFile, type Span } from "../../source/source-file.ts";
import { LIBRARY, librarySymbol, visitData, type Form } from "../lisp/syntax.ts";
import { evaluatedAt, Session, siteOf } from "../lisp/session.ts";
import type { Carried } from "../lisp/targets/staged.ts";
import { loadSource } from "../shared/loading.ts";
import { implementationOf } from "./dialect.ts";
import { readForms, type FleshExpander } from "./expander.ts";
import { newExpander } from "./globals.ts";
import { evaluatorOf } from "./forms/quoting.ts";

const PROMPT = new Pair(librarySymbol("prompt"), null);

interface Read {
  text: string;
  forms: Form[];
}

export class FleshSession extends Session<FleshExpander> implements Compiler {
  /** What stands in for the files that were not there when the script started, by absolute path. */
  private readonly carried = new Map<string, SourceFile>();
  /** The files that have been run, by name. */
  private readonly files = new Map<string, Read>();
  /** The names that the files so far could give to `def` or `set`. Calls of other built-ins are compiled in place. */
  private readonly doubted = new Set<string>();
  /** What code has been compiled to since the last `defmacro`, for each place where it has run. */
  private compiled = new WeakMap<object, Map<string, Procedure>>();
  private macrosKnown = 0;

  constructor(carried: Carried = []) {
    const expander = newExpander();
    super(expander, implementationOf(expander));
    expander.keeps = (name) => !this.doubted.has(name);
    provideCompiler(this.globals, this);
    inheritEnvironment(this.globals);
    for (const [path, name, text] of carried)
      if (!look(path)) this.carried.set(absolutePath(path), new SourceFile(name, name, text));
  }

  /** Runs the user's configuration file, if there is one. An error there is reported, and ends only that file. */
  async configure(): Promise<void> {
    const { named, usual } = configurationFiles(getEnv);
    const path = named ?? usual.find((each) => look(each));
    beginConfiguration(this.globals);
    try {
      if (path !== undefined) await this.runSource(await this.expanding(() => this.readFile(path, "")));
    } catch (error) {
      reportThrown(error, "");
    }
    endConfiguration(this.globals);
  }

  /** The left prompt, the delimiter and the right prompt. */
  async prompt(): Promise<[left: string, delimiter: string, right: string]> {
    const texts = await this.run({ value: PROMPT, span: LIBRARY.span(0) });
    return (texts as Seq).toArray() as [string, string, string];
  }

  /** The text of a setting that is a part of a prompt, if it is defined. */
  async promptText(setting: string): Promise<string | undefined> {
    if (this.globals.exactly(setting)?.value === undefined) return undefined;
    const form = new Pair(librarySymbol("%prompt-text"), new Pair(symbol(setting), null));
    return (await this.run({ value: form, span: LIBRARY.span(0) })) as string;
  }

  /** Runs a whole text, and gives its last value. */
  async runSource(source: SourceFile): Promise<unknown> {
    return this.runAll((await this.expanding(() => this.formsOf(source))).values(), EMPTY);
  }

  private formsOf(source: SourceFile): Form[] {
    const { name, text } = source;
    if (this.files.get(name)?.text !== text) {
      const forms = readForms(source);
      for (const { value } of forms) this.noteNames(value);
      this.files.set(name, { text, forms });
    }
    return this.files.get(name)!.forms;
  }

  /** A name can be redefined only if it stands somewhere other than first in a list, or is spelt in a string. */
  private noteNames(code: unknown): void {
    visitData(code, (value) => {
      const next = value instanceof Pair && value.cdr instanceof Pair ? value.cdr.car : undefined;
      if (next instanceof Sym) this.doubted.add(next.name);
      if (typeof value !== "string") return;
      this.doubted.add(value);
      for (const [, name] of value.matchAll(/\((?:def|defmacro|set)\s+([^\s()]+)/g)) this.doubted.add(name);
    });
  }

  private readFile(path: string, at: Site): SourceFile {
    const absolute = absolutePath(path);
    if (this.carried.has(absolute) && !look(path)) return this.carried.get(absolute)!;
    return loadSource(path, at);
  }

  async callFile(path: string, args: unknown[], at: Site): Promise<unknown> {
    const source = await this.expanding(() => this.readFile(path, at));
    const global = this.globals.declare("ARGS");
    const outer = global.value;
    try {
      global.value = seq(args);
      return await this.inFile(at, () => this.runSource(source));
    } finally {
      global.value = outer;
    }
  }

  compileIn(locals: string[], value: unknown, at: Site): Promise<Procedure> {
    return this.remembered(value, [at, ...locals].join(" "), () => {
      const code = evaluatorOf(this.expander, locals.map(symbol), evaluatedAt(toCode(value), at));
      return this.pieces.evaluate(code) as Procedure;
    });
  }

  override compileForm(form: Form): Promise<Procedure> {
    return this.remembered(form.value instanceof Pair ? form.value : undefined, "", () =>
      this.pieces.compile(this.expander.expandTop(form)),
    );
  }

  /** Compiles code once for each place, since a loop may run it many times. */
  private async remembered(code: unknown, place: string, compile: () => Procedure): Promise<Procedure> {
    if (typeof code !== "object") return this.expanding(compile);
    if (this.macrosKnown !== this.expander.macrosMade) this.compiled = new WeakMap();
    this.macrosKnown = this.expander.macrosMade;
    const places = this.compiled.get(code!) ?? new Map<string, Procedure>();
    this.compiled.set(code!, places);
    if (!places.has(place)) places.set(place, await this.expanding(compile));
    return places.get(place)!;
  }

  override callMacro(macro: Procedure, operands: unknown[], span: Span): unknown {
    try {
      return super.callMacro(macro, operands, span);
    } catch (error) {
      throw error instanceof Failure ? calledFrom(error, siteOf(span)) : error;
    }
  }
}

/** Runs a staged script, after the configuration file if it is `configured`. With `exported`, it gives those globals. */
export async function runStaged(
  text: string,
  name: string,
  carried: Carried,
  configured: boolean,
  exported?: string[],
): Promise<Exports | undefined> {
  const session = new FleshSession(carried);
  if (configured) await session.configure();
  await session.runSource(new SourceFile(name, name, text));
  return exported && session.exports(exported, shapes());
}
