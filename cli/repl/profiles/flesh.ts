import { readForms } from "../../../compiler/languages/flesh/expander.ts";
import { keywords } from "../../../compiler/languages/flesh/index.ts";
import { FleshSession } from "../../../compiler/languages/flesh/session.ts";
import { headOf, itemsOf, librarySymbol, listOfForms, type Form } from "../../../compiler/languages/lisp/forms.ts";
import type { SourceFile } from "../../../compiler/source.ts";
import { printLine, Seq, Sym } from "../../../runtime/index.ts";
import { display, valueNamed, written } from "../../../runtime/languages/flesh/index.ts";
import { choose, completePath, lastWord, looksLikePath, programs, type Completion } from "../completion.ts";
import { textWidth, type Prompt } from "../editor/layout.ts";
import type { Profile } from "../profile.ts";
import { LispProfile, SYMBOL } from "./lisp.ts";

const PROGRAM_NEXT = /(?:^|\(|(?:^|\()(?:l|load|load-to-string|bg)\s)\s*$/;

export function create(): Profile {
  return new Flesh(new FleshSession(), keywords());
}

class Flesh extends LispProfile<FleshSession> implements Profile {
  readonly plainPrompt = { left: "λ>", more: "… " };

  start(): Promise<void> {
    return this.session.configure();
  }

  async prompt(): Promise<Prompt> {
    const [start, delimiter, right] = await this.session.prompt();
    const left = start + delimiter;
    return { left, right, more: "… ".padStart(Math.min(textWidth(left), 24)) };
  }

  /** A line that starts with a symbol other than a variable's name is read as if in parentheses. */
  protected read(source: SourceFile): Form[] {
    const forms = readForms(source);
    const first = forms[0]?.value;
    if (
      !(first instanceof Sym) ||
      !["undefined", "function"].includes(typeof valueNamed(this.session.globals, first.name))
    )
      return forms;
    return [{ value: listOfForms(forms), span: source.span(0, source.text.length) }];
  }

  /** A list that starts with an undefined symbol is a command. */
  private asCommand(form: Form): Form | undefined {
    const head = headOf(form.value);
    if (
      head === undefined ||
      this.session.expander.isSpecial(head) ||
      valueNamed(this.session.globals, head) !== undefined
    )
      return;
    return { ...form, value: listOfForms([{ ...form, value: librarySymbol("l") }, ...itemsOf(form)!]) };
  }

  override async run(source: SourceFile): Promise<void> {
    for (const form of await this.formsOf(source)) {
      const command = this.asCommand(form);
      const value = await this.session.run(command ?? form);
      if (!command) this.show(value);
    }
  }

  protected show(value: unknown): void {
    if (!(value instanceof Seq && value.length === 0)) printLine(written(value), "");
  }

  override complete(before: string): Completion {
    const word = lastWord(before, SYMBOL);
    const paths = completePath(before, "string");
    if (looksLikePath(before)) return paths;
    const isFirst = PROGRAM_NEXT.test(before.slice(0, before.length - word.length).slice(-1000));
    const names = word === "" && !isFirst ? [] : choose(word, this.names()).candidates;
    if (isFirst)
      return choose(word, [...names, ...programs(word, display(valueNamed(this.session.globals, "PATH") ?? ""))], " ");
    return { word, candidates: [...names, ...(paths.word === word ? paths.candidates : [])] };
  }
}
