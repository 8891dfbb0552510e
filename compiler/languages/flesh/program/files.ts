// The other files of a program: those that it calls, and the configuration file.

import { dirname } from "node:path";
import { Pair, properItems } from "../../../../runtime/index.ts";
import { configurationFiles, isScriptName } from "../../../../runtime/languages/flesh/index.ts";
import { CompileError } from "../../../source/diagnostics.ts";
import { read, temporary } from "../../../ir/builders.ts";
import { ANY } from "../../../ir/types.ts";
import type { SourceFile, Span } from "../../../source/source-file.ts";
import type { Compilation } from "../../shared/front-end.ts";
import type { AheadOfTime } from "../../lisp/expansion/macro-evaluator.ts";
import * as c from "../../lisp/codegen/expressions.ts";
import { headOf, LIBRARY, nameOf, visitData, type Form } from "../../lisp/syntax.ts";
import { Reach } from "../../lisp/targets/top-level.ts";
import { GlobalName, Local, type Code } from "../../lisp/codegen/scope.ts";
import { readForms, type FleshExpander } from "../expander.ts";

const WRITERS = ["write-to-file", "write-file", "append-file", "delete-file"];

/** The built-ins that start programs, any of which may write a file. */
const STARTERS = ["%run", "%load", "%capture", "%start"];

/** A script that is compiled or imported will run elsewhere, so its files may also be beside it. */
export function findFile(
  { loader, host }: Compilation,
  entry: SourceFile,
  path: string,
  span: Span,
): SourceFile | undefined {
  return loader.findIn(path, host.configured ? [host.cwd] : [host.cwd, dirname(entry.path)], span);
}

/** Undefined after a mistake, which is for the running script to report. */
function unlessMistaken<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
  }
}

/** The files that `call` and `load` name literally anywhere in a script, and in those files; and all their forms. */
export function calledFiles(
  entry: SourceFile,
  forms: Form[],
  compilation: Compilation,
): { files: Map<string, SourceFile>; forms: Form[] } {
  const files = new Map<string, SourceFile>();
  const pending = [forms];
  for (const each of pending) {
    for (const { value, span } of each) {
      visitData(value, (datum) => {
        const path = literalPathIn(datum);
        if (path === undefined || files.has(path)) return;
        const file = unlessMistaken(() => findFile(compilation, entry, path, span));
        if (file && files.set(path, file)) pending.push(unlessMistaken(() => readForms(file)) ?? []);
      });
    }
  }
  return { files, forms: pending.flat() };
}

function literalPathIn(datum: unknown): string | undefined {
  const head = headOf(datum);
  const operand = (head === "call" || head === "load") && datum instanceof Pair ? properItems(datum)![1] : undefined;
  const text = typeof operand === "string" ? operand : head === "load" ? nameOf(operand) : undefined;
  return head === "call" || isScriptName(text ?? "") ? text : undefined;
}

/** Expands the files that a whole program calls in place. Where that could change the result, it stages the program. */
export class Inlining {
  private readonly open: SourceFile[];
  /** Some call is not at the top level, and so may run at any time. */
  private anyNested = false;
  /** How many of the calls that are being expanded are so. */
  private nesting = 0;

  constructor(
    private readonly entry: SourceFile,
    private readonly expander: FleshExpander,
    private readonly world: AheadOfTime,
    private readonly compilation: Compilation,
  ) {
    this.open = [entry];
  }

  /** Starts the program with the user's configuration file, if there is one. */
  configure(): void {
    const { expander, world } = this;
    const source = this.findConfiguration();
    if (!source) return;
    this.nesting++;
    const forms = unlessMistaken(() => this.asOneForm(readForms(source))) ?? world.requireRunTime();
    this.nesting--;
    const step = (name: string, ...args: Code[]): Code => expander.library(name, args, LIBRARY.span(0));
    for (const setting of ["CFG_FLESH_POSIX", "CFG_FLESH_ENV"]) expander.mentions.byName.add(expander.global(setting));
    world.add(step("%begin-configuration"));
    world.add((target) => {
      const binding = temporary("error", ANY);
      return {
        kind: "try",
        body: forms(target),
        handler: { binding, body: step("%report", () => read(binding))(target) },
      };
    });
    world.add(step("%end-configuration"));
  }

  /** One that cannot be read is for the running script to report. */
  private findConfiguration(): SourceFile | undefined {
    const { host, loader } = this.compilation;
    const { named, usual } = configurationFiles((name) => host.variable(name));
    for (const path of named === undefined ? usual : [named]) {
      const found = unlessMistaken(() => ({ source: loader.findIn(path, [host.cwd], this.entry.span(0)) }));
      if (found?.source) return found.source;
      if (!found || named !== undefined) this.world.requireRunTime();
    }
  }

  expand(path: string, args: Code, span: Span, atTop: boolean): Code {
    const source = unlessMistaken(() => findFile(this.compilation, this.entry, path, span));
    if (!source || this.open.includes(source) || this.filesMayChange() || this.hasRunPrograms())
      this.world.requireRunTime();
    const nested = !atTop || this.nesting > 0;
    this.open.push(source);
    this.nesting += Number(nested);
    const code = unlessMistaken(() => (nested ? this.asBlock : this.asSteps).call(this, readForms(source), args, span));
    this.nesting -= Number(nested);
    this.open.pop();
    return code ?? this.world.requireRunTime();
  }

  /** Call this when the whole program has been expanded. */
  finish(): void {
    if (this.anyNested && this.filesMayChange()) this.world.requireRunTime();
  }

  private filesMayChange(): boolean {
    return this.expander.mentions.changesFiles || WRITERS.some((name) => this.expander.globals.has(name));
  }

  /** Whether a top-level form before this one can have started a program. */
  private hasRunPrograms(): boolean {
    return [...new Reach(this.world.outline).builtins].some(({ name }) => STARTERS.includes(name));
  }

  /** The file's forms become the program's own, so its functions are called directly and its macros apply. */
  private asSteps(forms: Form[], args: Code, span: Span): Code {
    const { expander, world } = this;
    const [current, outer] = [expander.global("ARGS"), new GlobalName("outer-args", undefined)];
    world.add(c.defineGlobal(outer, c.readGlobal(current, span), span));
    world.add(c.writeGlobal(current, args, span));
    for (const form of forms) world.add(expander.expandTop(form));
    return c.writeGlobal(current, c.readGlobal(outer, span), span);
  }

  /** A macro that is defined inside another form is known only once that has run. */
  private asOneForm(forms: Form[]): Code {
    const { expander } = this;
    const { macrosMade } = expander;
    const body = c.sequence(forms.map((form) => expander.expandTop(form)));
    return expander.macrosMade > macrosMade ? this.world.requireRunTime() : body;
  }

  private asBlock(forms: Form[], args: Code, span: Span): Code {
    const { expander } = this;
    const [current, outer] = [expander.global("ARGS"), new Local("%outer-args", expander.topScope().body)];
    const running = c.sequence([c.writeGlobal(current, args, span), this.asOneForm(forms)]);
    this.anyNested = true;
    const restoring = c.withFinalizer(running, c.writeGlobal(current, c.readLocal(outer, span), span));
    return c.scoped([outer], c.sequence([c.initialiseLocal(outer, c.readGlobal(current, span)), restoring]));
  }
}
