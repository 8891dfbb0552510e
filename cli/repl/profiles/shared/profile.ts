// The interface between the shell and a language. Each method that may run the user's code is called as a task.

import { CompileError } from "../../../../compiler/source/diagnostics.ts";
import { loadSource } from "../../../../compiler/languages/shared/loading.ts";
import { SourceFile } from "../../../../compiler/source/source-file.ts";
import { homeFolder, probe } from "../../../../runtime/index.ts";
import type { Tokens } from "../../assistance/colouring.ts";
import type { Completion } from "../../assistance/completion.ts";
import type { Prompt } from "../../editor/layout.ts";

export interface Profile {
  tokens: Tokens;
  /** The history file of the language's original shell, relative to the home folder. */
  historyFile?: string;
  /** The prompt, if there is no `prompt` or that fails. */
  plainPrompt: Prompt;
  /** Whether pasted lines are a single input. Otherwise they run one by one, as if they had been typed. */
  takesWholePastes?: boolean;
  /** Runs the start-up file. */
  start?(isOnTerminal: boolean): Promise<void>;
  prompt?(): Prompt | Promise<Prompt>;
  /** Whether more lines could complete the text. */
  isUnfinished(text: string): boolean;
  /** Whether an input goes to the history file. By default all do. */
  isSavedInHistory?(text: string): boolean;
  /** Compiles an input, runs it and shows its results. */
  run(source: SourceFile): Promise<void>;
  javascriptOf(source: SourceFile): Promise<string>;
  complete(before: string): Completion | Promise<Completion>;
  /** The user's own completions. `complete` is the fallback if there are none, or after an error, which is reported. */
  completeByHook?(before: string): Promise<Completion | undefined>;
  /** The label of the Ctrl-R search, if the user has set one. */
  searchPrompt?(): Promise<string | undefined>;
  /** How many of the history's newest entries are offered, if not all. It is asked before each input. */
  historyLength?(): number | undefined;
  /** The text as the user's own hook colours it, if there is one. */
  colour?(text: string): Promise<string | undefined>;
  /** Whether the language or the user defines `jobs`, `fg` or `bg`, which then hides the shell's own command. */
  defines(word: string): boolean;
  /** The shell's exit status at the end of its input. By default it is 0. */
  status?(): number;
}

/** Asks the user for a line. It is undefined without a terminal. */
export type Ask = ((prompt: string) => Promise<string | undefined>) | undefined;

export type CreateProfile = (ask: Ask) => Profile;

/** A start-up file in the home folder, if it is there. */
export function loadStartupFile(name: string): SourceFile | undefined {
  const path = `${homeFolder()}/${name}`;
  return probe(path) && loadSource(path, "");
}

/** The syntax error in a text, if it has one. */
export function findSyntaxError(
  text: string,
  parse: (source: SourceFile) => unknown,
): CompileError["problem"] | undefined {
  try {
    parse(new SourceFile("", "", text));
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return error.problem;
  }
}
