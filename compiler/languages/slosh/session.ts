// slosh, compiled while it runs. A staged program takes this module along.

import {
  current,
  fs,
  getEnv,
  homeFolder,
  locate,
  Pair,
  paths,
  placeOf,
  type Evaluator,
  type Failure,
  type Exports,
} from "../../../runtime/index.ts";
import {
  candidatesIn,
  elementsOf,
  fail,
  labelErrors,
  SHAPES,
  stringOf,
} from "../../../runtime/languages/slosh/index.ts";
import { SourceFile, type Span } from "../../source/source-file.ts";
import { refuseExpansion } from "../lisp/expansion/expander.ts";
import { itemsOf } from "../lisp/syntax.ts";
import { evaluatedAt, Session, siteOf } from "../lisp/session.ts";
import type { Carried } from "../lisp/targets/staged.ts";
import { loadSource } from "../shared/loading.ts";
import { BUILT_IN_FILES, readForms } from "./forms/definitions.ts";
import { implementationOf } from "./dialect.ts";
import type { SloshExpander } from "./expander.ts";
import { newExpander } from "./globals.ts";
import { asWritten } from "./forms/quoting.ts";

export class SloshSession extends Session<SloshExpander> implements Evaluator {
  private readonly sources = new Map<string, SourceFile>();

  constructor(carried: Carried = [], isLibrary: boolean = false) {
    const expander = newExpander();
    super(expander, implementationOf(expander));
    if (!isLibrary) labelErrors();
    this.globals.evaluator = this;
    this.globals.isAvailable = (name) => expander.isKnown(name);
    this.globals.candidates = (name) => {
      const known = candidatesIn(expander.namespace, name).filter((each) => expander.isKnown(each));
      return known.map((each) => this.globals.declare(each).name);
    };
    expander.findFile = (path, span) => {
      const [, name, text] = carried.find(([each]) => each === path) ?? [];
      return name === undefined
        ? this.findFile(path, siteOf(span))
        : this.remembered(new SourceFile(name, name, text!));
    };
  }

  /** A file that loads itself is noticed by being the same object. */
  private remembered(source: SourceFile): SourceFile {
    if (this.sources.get(source.path)?.text !== source.text) this.sources.set(source.path, source);
    return this.sources.get(source.path)!;
  }

  private findFile(given: string, at: string): SourceFile | undefined {
    const path = given.replace(/^~(?=\/|$)/, () => getEnv("HOME") ?? homeFolder());
    const folders =
      elementsOf(this.globals.exactly("*load-path*")?.value)?.flatMap((folder) => stringOf(folder) ?? []) ?? [];
    const { listing } = current.run;
    const beside = [listing.file, placeOf(at, listing).file].map((file) => paths.dirname(file));
    const searched = path.startsWith("/") ? [] : [...folders, ...beside];
    const candidates = [path, ...searched.map((folder) => paths.join(folder, path))];
    const name = candidates.find((candidate) => fs.existsSync(locate(candidate)));
    return name === undefined ? undefined : this.remembered(loadSource(name, at));
  }

  protected override checkpoint(): () => void {
    const { expander } = this;
    const { namespace, doc } = expander;
    return () => Object.assign(expander, { namespace, doc });
  }

  protected override macroFailed(error: Failure, span: Span): void {
    if (!error.details.silent) refuseExpansion(error, span);
  }

  compile(form: unknown, at: string): Promise<unknown> {
    return this.compileForm(evaluatedAt(form, at));
  }

  async runFile(path: string, at: string): Promise<unknown> {
    const source = await this.expanding(() => this.findFile(path, at));
    if (source) return this.inFile(at, () => this.runAll(readForms(source), null));
    if (!BUILT_IN_FILES.includes(path)) fail("io", `there is no file ${path} to run`, at);
    this.expander.libraries.add(path);
    return null;
  }

  expandOnce(value: unknown, at: string): Promise<unknown> {
    const { expander } = this;
    const form = evaluatedAt(value, at);
    return this.expanding(() => {
      const [head, ...operands] = (value instanceof Pair && itemsOf(form)) || [];
      const scope = expander.topScope();
      const macro =
        head && !(head.value instanceof Pair) ? expander.formOf(expander.expand(head, scope), form.span) : undefined;
      if (typeof macro === "function")
        return expander.applyMacro(
          macro,
          operands.map((operand) => operand.value),
          form.span,
        ).value;
      return macro?.rewrite ? asWritten(macro.rewrite({ expander, scope, operands, span: form.span })) : value;
    });
  }

  generatedCode(form: unknown, at: string): Promise<string> {
    return this.textOf(evaluatedAt(form, at));
  }
}

/** Runs a staged script. With `exported`, it gives those globals. */
export async function runStaged(
  text: string,
  name: string,
  carried: Carried,
  exported?: string[],
): Promise<Exports | undefined> {
  const session = new SloshSession(carried, exported !== undefined);
  await session.runAll(readForms(new SourceFile(name, name, text)), null);
  return exported && session.exports(exported, SHAPES);
}
