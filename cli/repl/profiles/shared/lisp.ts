// What the Lisps' profiles share.

import { naming, type Expander } from "../../../../compiler/languages/lisp/expansion/expander.ts";
import type { Form } from "../../../../compiler/languages/lisp/syntax.ts";
import type { Session } from "../../../../compiler/languages/lisp/session.ts";
import type { SourceFile } from "../../../../compiler/source/source-file.ts";
import { LISP_TOKENS } from "../../assistance/colouring.ts";
import { completeFrom, completePath, lastWord, looksLikePath, type Completion } from "../../assistance/completion.ts";
import { findSyntaxError } from "./profile.ts";

export const SYMBOL = new RegExp(`${naming.character.source}*$`);

export abstract class LispProfile<S extends Session<Expander>> {
  readonly tokens = LISP_TOKENS;

  constructor(
    protected readonly session: S,
    private readonly keywords: string[],
  ) {}

  protected abstract read(source: SourceFile): Iterable<Form>;
  protected abstract show(value: unknown): void;

  isUnfinished(text: string): boolean {
    return findSyntaxError(text, (source) => [...this.read(source)])?.unfinished === true;
  }

  /** Reads every form before it runs the first, so an input with a syntax error has no effect. */
  async run(source: SourceFile): Promise<void> {
    for (const form of await this.formsOf(source)) this.show(await this.session.run(form));
  }

  async javascriptOf(source: SourceFile): Promise<string> {
    let code = "";
    for (const form of await this.formsOf(source)) code += await this.session.javascriptOf(form);
    return code;
  }

  protected formsOf(source: SourceFile): Promise<Form[]> {
    return this.session.runFrontEnd(() => [...this.read(source)]);
  }

  protected names(): string[] {
    const { globals } = this.session;
    const isBound = (name: string): boolean => !globals.known.has(name) || globals.known.get(name)!.value !== undefined;
    return [...globals.names().filter(isBound), ...this.keywords];
  }

  complete(before: string): Completion | Promise<Completion> {
    return looksLikePath(before)
      ? completePath(before, "string")
      : completeFrom(lastWord(before, SYMBOL), this.names());
  }

  defines(word: string): boolean {
    return this.session.globals.findQualified(word)?.value !== undefined;
  }
}
