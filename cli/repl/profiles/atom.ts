// The interactive shell for Atom, in which the user's own functions print the prompts and the results.

import { CompileError } from "../../../compiler/source/diagnostics.ts";
import type { Fragment } from "../../../compiler/emit/fragment.ts";
import { definition } from "../../../compiler/ir/builders.ts";
import { BUILTINS } from "../../../compiler/languages/atom/builtins/index.ts";
import { keywords, lowerInput } from "../../../compiler/languages/atom/index.ts";
import { parseProgram } from "../../../compiler/languages/atom/parser/index.ts";
import { asFailure } from "../../../compiler/languages/shared/failures.ts";
import { SourceFile } from "../../../compiler/source/source-file.ts";
import { caught, formatPosition, positionOfFailure, workingFolder } from "../../../runtime/index.ts";
import {
  bind,
  cellNamed,
  ErrorValue,
  lookUp,
  newScopes,
  Path,
  Table,
  textOf,
  type Value,
} from "../../../runtime/languages/atom/index.ts";
import {
  completeFrom,
  completePath,
  findPrograms,
  lastWord,
  looksLikePath,
  type Completion,
} from "../assistance/completion.ts";
import type { Prompt } from "../editor/layout.ts";
import { FragmentCompiler } from "./shared/fragment-compiler.ts";
import { findSyntaxError, loadStartupFile, type Profile } from "./shared/profile.ts";

/** The variable through which the shell passes a result to `report`. */
const RESULT = "shell-result-for-report";

export function create(): Profile {
  return new Atom();
}

class Atom implements Profile {
  readonly tokens = { comment: /#.*/, string: /"(?:\\[^]|[^"\\])*"?/, number: /(?<![\w-])\d[\w.]*/, word: /[\w@./-]+/ };
  readonly historyFile = ".atom-history";
  readonly plainPrompt = { left: "> ", continuation: "> " };
  private readonly scopes = newScopes();
  private readonly hooks = new Map<string, () => unknown>();

  async start(): Promise<void> {
    const folder = workingFolder();
    try {
      const source = loadStartupFile(".atom-prelude");
      if (source) await this.load(source)();
    } finally {
      bind(this.scopes.cwd, new Path(folder, "start"));
    }
  }

  async prompt(): Promise<Prompt> {
    const [left, continuation] = [await this.hook("prompt(CWD)"), await this.hook("incomplete-prompt(CWD)")];
    return { left: textOf(left), continuation: textOf(continuation) };
  }

  /** A blank line ends the input, even if it is incomplete. */
  isUnfinished(text: string): boolean {
    return !/(?:^|\n)[ \t]*$/.test(text) && findSyntaxError(text, parseProgram)?.unfinished === true;
  }

  isSavedInHistory(text: string): boolean {
    return !findSyntaxError(text, parseProgram);
  }

  async run(source: SourceFile): Promise<void> {
    let result: Value;
    try {
      result = await this.load(source)();
    } catch (error) {
      result = asValue(error);
    }
    const cell = cellNamed(this.scopes, RESULT);
    bind(cell, result);
    try {
      await this.hook(`report(${RESULT})`);
    } catch (error) {
      caught(error, "");
    } finally {
      bind(cell, undefined);
    }
  }

  async javascriptOf(source: SourceFile): Promise<string> {
    return this.compile(source, new FragmentCompiler(source)).code;
  }

  private compile(source: SourceFile, fragments: FragmentCompiler): Fragment {
    const body = lowerInput(source, fragments.compilation.root, () => fragments.constant(this.scopes));
    return fragments.emit(definition([], body));
  }

  private load(source: SourceFile): () => unknown {
    const fragments = new FragmentCompiler(source);
    return fragments.load(this.compile(source, fragments));
  }

  /** The code is compiled once, and looks its names up each time. */
  private async hook(call: string): Promise<Value> {
    if (!this.hooks.has(call)) this.hooks.set(call, this.load(new SourceFile(call, "", call)));
    return this.hooks.get(call)!();
  }

  complete(before: string): Completion {
    const paths = (): Completion => completePath(before, "string", textOf(lookUp(this.scopes.cwd)));
    if (looksLikePath(before)) return paths();
    const word = lastWord(before, /[\w@.-]*$/);
    const [holder, ...keys] = word.split("@").slice(0, -1);
    if (holder) return completeFrom(word, this.members(holder, keys));
    const bound = [...this.scopes.cells].filter(([, cell]) => lookUp(cell) !== undefined).map(([name]) => name);
    const builtins = [...BUILTINS.keys()].map((name) => name.replace(/@.*/, "@"));
    const isFirst = /(?:^|[;{\n])\s*$/.test(before.slice(0, before.length - word.length));
    const names = word === "" ? [] : [...bound, ...builtins, ...keywords(), ...(isFirst ? findPrograms(word) : [])];
    const files = paths();
    return {
      word,
      candidates: [...completeFrom(word, names).candidates, ...(files.word === word ? files.candidates : [])],
    };
  }

  private members(holder: string, keys: string[]): string[] {
    const start = `${[holder, ...keys].join("@")}@`;
    const inner = (value: Value, key: string): Value => (value instanceof Table ? value.get(key) : undefined);
    const value = keys.reduce(inner, lookUp(cellNamed(this.scopes, holder)));
    if (value instanceof Table) return value.keys.map((key) => start + key);
    return [...BUILTINS.keys()].map((name) => name.slice(0, name.indexOf("@", start.length) + 1 || undefined));
  }

  defines(word: string): boolean {
    return lookUp(cellNamed(this.scopes, word)) !== undefined;
  }
}

/** Rethrows a cancellation, which ends the shell or interrupts the input. */
function asValue(error: unknown): ErrorValue {
  const failure = caught(asFailure(error), "");
  if (failure.details.data instanceof ErrorValue) return failure.details.data;
  const place = failure.site === "" ? "" : ` (${formatPosition(positionOfFailure(failure))})`;
  const hint = error instanceof CompileError && error.problem.hint ? `; ${error.problem.hint}` : "";
  return new ErrorValue(failure.message + place + hint, error instanceof CompileError);
}
