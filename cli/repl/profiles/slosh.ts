// The interactive shell for slosh. An input that starts with a parenthesis is Lisp, and any other is a command line.

import { readForms, type Form } from "../../../compiler/languages/lisp/syntax.ts";
import { siteOf } from "../../../compiler/languages/lisp/session.ts";
import { SLOSH } from "../../../compiler/languages/slosh/dialect.ts";
import { keywords } from "../../../compiler/languages/slosh/index.ts";
import { SloshSession } from "../../../compiler/languages/slosh/session.ts";
import type { SourceFile } from "../../../compiler/source/source-file.ts";
import { allVariables, caught, current, printLine, reportFailure, type Procedure } from "../../../runtime/index.ts";
import {
  commandNames,
  display,
  elementsOf,
  isUnfinishedLine,
  keyword,
  runCommandLine,
  Text,
  textOf,
} from "../../../runtime/languages/slosh/index.ts";
import { completeFrom, completePath, findPrograms, lastWord, type Completion } from "../assistance/completion.ts";
import type { Prompt } from "../editor/layout.ts";
import { loadStartupFile, type Ask, type Profile } from "./shared/profile.ts";
import { LispProfile } from "./shared/lisp.ts";
import { debug } from "./slosh-debugger.ts";

const LISP = /^\s*\$?\(/;
const PROGRAM_NEXT = /(?:^|[|;&(])\s*[\w.+-]*$/;

export function create(ask: Ask): Profile {
  return new Slosh(ask);
}

class Slosh extends LispProfile<SloshSession> implements Profile {
  readonly historyFile = ".local/share/slosh/history";
  readonly plainPrompt = { left: "slosh> ", continuation: "     … " };
  private lastStatus = 0;

  constructor(private readonly ask: Ask) {
    super(new SloshSession(), keywords());
    if (ask) this.session.rememberCode();
  }

  async start(): Promise<void> {
    const source = loadStartupFile(".config/slosh/init.slosh");
    if (source) await this.session.runAll(readForms(SLOSH, source), null);
  }

  /** Calls the user's hook, or returns its value if it is not a function. Returns undefined if it is not set. */
  private async hook(name: string, ...args: string[]): Promise<unknown> {
    const { session } = this;
    const value = session.isUnchanged(name) ? undefined : session.globals.known.get(name)?.value;
    const texts = args.map((text) => new Text(text));
    return typeof value === "function" ? session.call(value as Procedure, texts, "") : value;
  }

  async prompt(): Promise<Prompt> {
    const result = await this.hook("__prompt");
    return result === undefined ? this.plainPrompt : { left: textOf(result), continuation: "… " };
  }

  async colour(text: string): Promise<string | undefined> {
    const result = await this.hook("__line_handler", text);
    return result === undefined ? undefined : textOf(result);
  }

  protected read(source: SourceFile): Iterable<Form> {
    return readForms(SLOSH, source);
  }

  protected show(value: unknown): void {
    if (value !== null) printLine(display(value, true), "");
  }

  override isUnfinished(text: string): boolean {
    return LISP.test(text) ? super.isUnfinished(text) : isUnfinishedLine(text);
  }

  override async run(source: SourceFile): Promise<void> {
    if (!LISP.test(source.text)) return this.runLine(source);
    try {
      await super.run(source);
    } catch (error) {
      const failure = caught(error, "");
      // Code that could not be compiled has no stack to inspect.
      if (!this.ask || failure.details.kind === "compile") throw failure;
      reportFailure(failure);
      await debug(failure, this.session, this.ask);
    }
  }

  private async runLine(source: SourceFile): Promise<void> {
    const { globals } = this.session;
    if (/^\s*(?:;.*)?$/.test(source.text)) return;
    this.lastStatus = 1;
    try {
      this.lastStatus = await runCommandLine(source.text, siteOf(source.span(0)));
    } finally {
      if (current.cancellation) this.lastStatus = current.cancellation.status;
      globals.declare("*last-status*").value = this.lastStatus;
      globals.declare("*last-command*").value = new Text(source.text);
    }
  }

  status(): number {
    return this.lastStatus;
  }

  protected override names(): string[] {
    const { expander } = this.session;
    const shortened = super.names().flatMap((name) => [name, name.replace(/^.*::/, "")]);
    return shortened.filter((name) => expander.specialForms.has(name) || expander.findGlobal({ name }));
  }

  override async complete(before: string): Promise<Completion> {
    const chosen = await this.hook("__completion_hook", ...before.trimStart().split(/\s+/));
    const offered = chosen === undefined || chosen === null ? undefined : elementsOf(chosen);
    if (offered) return { word: lastWord(before, /\S*$/), candidates: offered.map((each) => textOf(each)) };
    if (chosen === keyword("path")) return completePath(before, "backslash");
    if (/^\s*\(/.test(before)) return super.complete(before);
    const variable = lastWord(before, /\$\w*$/);
    const variables = (): string[] => Object.keys(allVariables(current.env)).map((name) => `$${name}`);
    if (variable) return completeFrom(variable, variables());
    const word = lastWord(before, /[\w.+-]*$/);
    if (!PROGRAM_NEXT.test(before.slice(-1000))) return completePath(before, "backslash");
    return completeFrom(word, [...commandNames(), ...findPrograms(word)], " ");
  }

  /** slosh's command lines have their own `jobs`, `fg` and `bg`. */
  override defines(): boolean {
    return true;
  }
}
