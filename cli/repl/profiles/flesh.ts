// The interactive shell for Flesh, in which a line needs no outer parentheses and an unknown name is a program.

import { readAllForms } from "../../../compiler/languages/flesh/expander.ts";
import { keywords } from "../../../compiler/languages/flesh/index.ts";
import { FleshSession } from "../../../compiler/languages/flesh/session.ts";
import { headOf, itemsOf, librarySymbol, listOfForms, type Form } from "../../../compiler/languages/lisp/syntax.ts";
import type { SourceFile } from "../../../compiler/source/source-file.ts";
import { isInteger, printLine, seq, Seq, Sym } from "../../../runtime/index.ts";
import { asFunction, display, valueNamed, written, wrongType } from "../../../runtime/languages/flesh/index.ts";
import {
  completeFrom,
  completePath,
  findPrograms,
  lastWord,
  looksLikePath,
  type Completion,
} from "../assistance/completion.ts";
import { textWidth, type Prompt } from "../editor/layout.ts";
import type { Profile } from "./shared/profile.ts";
import { LispProfile, SYMBOL } from "./shared/lisp.ts";

const PROGRAM_NEXT = /(?:^|\(|(?:^|\()(?:l|load|load-to-string|bg)\s)\s*$/;

// These settings start undefined, since `env` would list a default in the output of every script that calls it.
const COMPLETION = "CFG_FLESH_COMPLETION";
const HISTORY_LENGTH = "CFG_FLESH_HISTORY_LENGTH";
const SEARCH_DELIMITER = "CFG_FLESH_SEARCH_DELIMITER";

/** A string, which may still be open; a comment; a parenthesis; or any other word. */
const TOKEN = /(["'`])(?:\\[^]?|(?!\1)[^\\])*\1?|[;#].*|[()]|[^\s();]+/g;

export function create(): Profile {
  return new Flesh(new FleshSession(), keywords());
}

class Flesh extends LispProfile<FleshSession> implements Profile {
  readonly plainPrompt = { left: "λ>", continuation: "… " };
  /** The left prompt that is on the screen. */
  private leftPrompt = "";
  /** The bad value of the history length that has been reported, so that not every prompt repeats the message. */
  private reportedLength: unknown;

  start(): Promise<void> {
    return this.session.configure();
  }

  async prompt(): Promise<Prompt> {
    // If this fails, the plain prompt is shown.
    this.leftPrompt = "λ";
    const [start, delimiter, right] = await this.session.prompt();
    this.leftPrompt = start;
    const left = start + delimiter;
    return { left, right, continuation: "… ".padStart(Math.min(textWidth(left), 24)) };
  }

  async searchPrompt(): Promise<string | undefined> {
    const delimiter = await this.session.promptText(SEARCH_DELIMITER);
    return delimiter === undefined ? undefined : this.leftPrompt + delimiter;
  }

  historyLength(): number | undefined {
    const value = valueNamed(this.session.globals, HISTORY_LENGTH);
    const isReported = Object.is(value, this.reportedLength);
    this.reportedLength = value;
    // A value from the environment is a string.
    if ((isInteger(value) || typeof value === "string") && /^\d+$/.test(String(value))) return Number(value);
    if (value !== undefined && !isReported) wrongType(HISTORY_LENGTH, "an integer, 0 or more", value, "");
  }

  /** A line that starts with a symbol other than a variable's name is read as if in parentheses. */
  protected read(source: SourceFile): Form[] {
    const forms = readAllForms(source);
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

  async completeByHook(before: string): Promise<Completion | undefined> {
    const hook = valueNamed(this.session.globals, COMPLETION);
    if (hook === undefined) return undefined;
    const words = wordsOfOpenList(before);
    const result = await this.session.call(asFunction(hook, COMPLETION, ""), [seq([...words])], "");
    if (result === "path") return completePath(before, "string");
    const items = result instanceof Seq ? result.toArray() : undefined;
    if (!items || items.some((item) => item instanceof Seq || typeof item === "function"))
      wrongType(COMPLETION, 'a list of words or "path" as its result', result, "");
    const { word, candidates } = completeFrom(
      words.at(-1)!,
      items.map((item) => display(item)),
    );
    // After `src/` or `--color=` the word continues, so no space is added.
    const ended = candidates.map((each) => (/[/= ]$/.test(each) ? each : `${each} `));
    return ended.length > 0 ? { word, candidates: ended } : undefined;
  }

  override complete(before: string): Completion {
    const word = lastWord(before, SYMBOL);
    const paths = completePath(before, "string");
    if (looksLikePath(before)) return paths;
    const isFirst = PROGRAM_NEXT.test(before.slice(0, before.length - word.length).slice(-1000));
    const names = word === "" && !isFirst ? [] : completeFrom(word, this.names()).candidates;
    if (isFirst)
      return completeFrom(
        word,
        [...names, ...findPrograms(word, display(valueNamed(this.session.globals, "PATH") ?? ""))],
        " ",
      );
    return { word, candidates: [...names, ...(paths.word === word ? paths.candidates : [])] };
  }
}

/**
 * The elements, as they were typed, of the innermost list that is open at the end of a text; or of the text, if none
 * is. The last is the word that the cursor is in, which is empty after a space: `(if x (git co ` has "git", "co" and "".
 */
function wordsOfOpenList(text: string): string[] {
  const outer: { start: number; words: string[] }[] = [];
  let words: string[] = [];
  let isInWord = false;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const isWord = !/^[();#]/.test(token);
    isInWord = isWord && index + token.length === text.length;
    if (isWord) words.push(token);
    else if (token === "(") {
      outer.push({ start: index, words });
      words = [];
    } else if (token === ")" && outer.length > 0) {
      const closed = outer.pop()!;
      words = closed.words;
      words.push(text.slice(closed.start, index + 1));
    }
  }
  return isInWord ? words : [...words, ""];
}
