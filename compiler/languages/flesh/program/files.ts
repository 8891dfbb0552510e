// Finds and inlines a program's other files at compile time: those that it calls, and the user's configuration file.

import { dirname } from "node:path";
import { configurationFiles, isScriptName } from "../../../../runtime/languages/flesh/index.ts";
import { read, temporary } from "../../../ir/builders.ts";
import { ANY } from "../../../ir/types.ts";
import { CompileError } from "../../../source/diagnostics.ts";
import type { SourceFile, Span } from "../../../source/source-file.ts";
import * as ex from "../../lisp/codegen/expressions.ts";
import { GlobalName, Local, type Expr } from "../../lisp/codegen/scope.ts";
import type { MacroEvaluator } from "../../lisp/expansion/macro-evaluator.ts";
import { firstOperandOf, headOf, LIBRARY, nameOf, type Form } from "../../lisp/syntax.ts";
import { findLoadedFiles } from "../../lisp/targets/staged.ts";
import { Reachability } from "../../lisp/targets/top-level.ts";
import type { Compilation } from "../../shared/front-end.ts";
import { readAllForms, type FleshExpander } from "../expander.ts";

const FILE_WRITERS = ["write-to-file", "write-file", "append-file", "delete-file"];

/** The built-ins that start external programs, any of which may write a file. */
const PROGRAM_STARTERS = ["%run", "%load", "%capture", "%start"];

/** A script that is compiled or imported will run in another folder, so its files may also be beside it. */
export function findFile(
  { loader, host }: Compilation,
  entry: SourceFile,
  path: string,
  span: Span,
): SourceFile | undefined {
  return loader.findIn(path, host.configured ? [host.cwd] : [host.cwd, dirname(entry.path)], span);
}

/** Returns undefined after a compile error. An error in another file is reported only if that file is run. */
function ignoringErrors<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
  }
}

/** The files that a staged script names literally in any `call` or `load`. */
export function filesToEmbed(
  entry: SourceFile,
  forms: Form[],
  compilation: Compilation,
): ReturnType<typeof findLoadedFiles> {
  return findLoadedFiles(forms, {
    pathIn(datum) {
      const [head, operand] = [headOf(datum), firstOperandOf(datum)];
      const text = typeof operand === "string" ? operand : head === "load" ? nameOf(operand) : undefined;
      return head === "call" || (head === "load" && isScriptName(text ?? "")) ? text : undefined;
    },
    find: (path, span) => ignoringErrors(() => findFile(compilation, entry, path, span)),
    read: (file) => ignoringErrors(() => readAllForms(file)) ?? [],
  });
}

/** Expands a whole program with its other files inlined. It stages the program if that could change the result. */
export class Inliner {
  /** The files that are being expanded, innermost last. */
  private readonly active: SourceFile[];
  /** Some call is not at the top level, so it may run at any time. */
  private hasNestedCall = false;
  /** How many of the active files are inlined somewhere other than the top level. */
  private nestedDepth = 0;

  constructor(
    private readonly entry: SourceFile,
    private readonly expander: FleshExpander,
    private readonly macros: MacroEvaluator,
    private readonly compilation: Compilation,
  ) {
    this.active = [entry];
  }

  /** Adds the program's forms to the macro evaluator's top level. */
  expandProgram(forms: Form[], runsConfiguration: boolean): void {
    const { expander, macros } = this;
    expander.inlineFile = (...call) => this.inlineFile(...call);
    try {
      if (runsConfiguration) this.inlineConfiguration();
      for (const form of forms) macros.addForm(expander.expandTop(form));
    } catch (error) {
      if (error instanceof CompileError && macros.mayDiverge()) macros.requireStaging();
      throw error;
    }
    if (this.hasNestedCall && this.mayChangeFiles()) macros.requireStaging();
  }

  private inlineConfiguration(): void {
    const { expander, macros } = this;
    const source = this.findConfiguration();
    if (!source) return;
    this.nestedDepth++;
    const body = ignoringErrors(() => this.expandAsSequence(readAllForms(source))) ?? macros.requireStaging();
    this.nestedDepth--;
    const call = (name: string, ...args: Expr[]): Expr => expander.callBuiltin(name, args, LIBRARY.span(0));
    for (const setting of ["CFG_FLESH_POSIX", "CFG_FLESH_ENV"]) expander.mentions.byName.add(expander.global(setting));
    macros.addForm(call("%begin-configuration"));
    macros.addForm((gen) => {
      const binding = temporary("error", ANY);
      return { kind: "try", body: body(gen), handler: { binding, body: call("%report", () => read(binding))(gen) } };
    });
    macros.addForm(call("%end-configuration"));
  }

  /** If the file is unreadable, or named but missing, the program is staged and reports that when it runs. */
  private findConfiguration(): SourceFile | undefined {
    const { host, loader } = this.compilation;
    const { named, usual } = configurationFiles((name) => host.variable(name));
    for (const path of named === undefined ? usual : [named]) {
      const found = ignoringErrors(() => ({ source: loader.findIn(path, [host.cwd], this.entry.span(0)) }));
      if (found?.source) return found.source;
      if (!found || named !== undefined) this.macros.requireStaging();
    }
  }

  private inlineFile(path: string, args: Expr, span: Span, isTopLevel: boolean): Expr {
    const source = ignoringErrors(() => findFile(this.compilation, this.entry, path, span));
    if (!source || this.active.includes(source) || this.mayChangeFiles() || this.mayHaveRunPrograms())
      this.macros.requireStaging();
    const isNested = !isTopLevel || this.nestedDepth > 0;
    const inline = isNested ? this.inlineAsBlock : this.inlineAtTopLevel;
    this.active.push(source);
    this.nestedDepth += Number(isNested);
    const expr = ignoringErrors(() => inline.call(this, readAllForms(source), args, span));
    this.nestedDepth -= Number(isNested);
    this.active.pop();
    return expr ?? this.macros.requireStaging();
  }

  private mayChangeFiles(): boolean {
    return this.expander.mentions.changesFiles || FILE_WRITERS.some((name) => this.expander.globals.has(name));
  }

  /** Whether an earlier top-level form can have started an external program. */
  private mayHaveRunPrograms(): boolean {
    return [...new Reachability(this.macros.topLevel).builtins].some(({ name }) => PROGRAM_STARTERS.includes(name));
  }

  /** The file's forms become the program's own, so its functions are called directly and its macros apply. */
  private inlineAtTopLevel(forms: Form[], args: Expr, span: Span): Expr {
    const { expander, macros } = this;
    const [current, saved] = [expander.global("ARGS"), new GlobalName("outer-args", undefined)];
    macros.addForm(ex.defineGlobal(saved, ex.readGlobal(current, span), span));
    macros.addForm(ex.writeGlobal(current, args, span));
    for (const form of forms) macros.addForm(expander.expandTop(form));
    return ex.writeGlobal(current, ex.readGlobal(saved, span), span);
  }

  private inlineAsBlock(forms: Form[], args: Expr, span: Span): Expr {
    const { expander } = this;
    const [current, saved] = [expander.global("ARGS"), new Local("%outer-args", expander.newTopScope().body)];
    const body = ex.sequence([ex.writeGlobal(current, args, span), this.expandAsSequence(forms)]);
    this.hasNestedCall = true;
    const guarded = ex.tryFinally(body, ex.writeGlobal(current, ex.readLocal(saved, span), span));
    return ex.scoped([saved], ex.sequence([ex.initialiseLocal(saved, ex.readGlobal(current, span)), guarded]));
  }

  /** A macro that is defined inside another form exists only once that has run, so it makes the program staged. */
  private expandAsSequence(forms: Form[]): Expr {
    const { expander } = this;
    const { macroCount } = expander;
    const body = ex.sequence(forms.map((form) => expander.expandTop(form)));
    return expander.macroCount > macroCount ? this.macros.requireStaging() : body;
  }
}
