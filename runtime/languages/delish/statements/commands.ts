// Converts Delish's values to a command's arguments, and a command's outcome to a Result.

import { captureOutcome, commandFailure, matchGlob, nextDepth, raise, startCommand } from "../../../index.ts";
import type { CommandOptions, Glob, Job, Site, Stage, Stream } from "../../../index.ts";
import { throwWrongArgument } from "../conversions/checks.ts";
import { display, textOf, unwrapText } from "../conversions/display.ts";
import { Result } from "../values/outside.ts";
import { boxed, type Value } from "../values/value.ts";

/** The arguments for a word that is a single value: one for each item of an Array, and none for None. */
export function wordsOf(value: Value, at: Site, depth: number = 0): string[] {
  const box = boxed(value);
  if (box?.type === "Array") return box.items.flatMap((item) => wordsOf(item, at, nextDepth(depth, at)));
  return value === null ? [] : [display(value, at)];
}

/** The text of a value that is part of a longer word, as in `--name=$x`. */
export function pieceOf(value: Value, at: Site): string {
  if (boxed(value)?.type !== "Array") return display(value, at);
  return raise(
    "an Array cannot be part of a longer word",
    at,
    'give it a word of its own, or join it: `$($a.join ",")`',
  );
}

export function globWords(glob: Glob, at: Site): string[] {
  const matches = matchGlob(glob);
  return matches.length > 0
    ? matches
    : raise(`nothing matches ${glob.join("*")}`, at, "quote a `*` that is meant as text");
}

export function onlyWord(words: string[], at: Site): string {
  return words.length === 1 ? words[0] : raise(`a redirection needs one file, not ${words.length}`, at);
}

export function redirectTarget(value: Value, at: Site): string | Stream {
  const box = boxed(value);
  if (box?.type === "Stream") return box;
  return (
    textOf(unwrapText(value, at)) ?? throwWrongArgument(value, "a Path or a Stream", "the target of a redirection", at)
  );
}

/** The target of a `<` or `>` inside a command, when that word is a single value. */
export function tailTarget(value: Value, at: Site): string | Stream {
  const box = boxed(value);
  return box?.type === "Stream" ? box : onlyWord(wordsOf(value, at), at);
}

export async function capture(stages: readonly Stage[], at: Site, options?: CommandOptions): Promise<Result> {
  return new Result(await captureOutcome(stages, at, options));
}

/** Captures a command whose Result is never read. It throws on failure, which would otherwise go unnoticed. */
export async function captureOrRaise(stages: readonly Stage[], at: Site, options?: CommandOptions): Promise<Result> {
  const outcome = await captureOutcome(stages, at, options);
  if (outcome.status !== 0) throw commandFailure(outcome, at);
  return new Result(outcome);
}

export function startCapture(stages: readonly Stage[], at: Site, options?: CommandOptions): Promise<Job<Result>> {
  return startCommand(stages, at, options, (outcome) => new Result(outcome));
}
