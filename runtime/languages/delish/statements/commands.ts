// From Delish's values to a command's words, and from its outcome to a value.

import { captureOutcome, commandFailure, deeper, matchGlob, raise, startCommand } from "../../../index.ts";
import type { CommandOptions, Glob, Job, Site, Stage, Stream } from "../../../index.ts";
import { refuseArgument } from "../conversions/checks.ts";
import { display, textOf, unwrapText } from "../conversions/display.ts";
import { Result } from "../values/outside.ts";
import { boxed, type Value } from "../values/value.ts";

/** The arguments that a word which is only a value gives. */
export function wordsOf(value: Value, at: Site, depth: number = 0): string[] {
  const box = boxed(value);
  if (box?.type === "Array") return box.items.flatMap((item) => wordsOf(item, at, deeper(depth, at)));
  return value === null ? [] : [display(value, at)];
}

/** A value inside a longer word. */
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
    textOf(unwrapText(value, at)) ?? refuseArgument(value, "a Path or a Stream", "the target of a redirection", at)
  );
}

/** The target of a `tail` that is only a value. */
export function tailTarget(value: Value, at: Site): string | Stream {
  const box = boxed(value);
  return box?.type === "Stream" ? box : onlyWord(wordsOf(value, at), at);
}

export async function capture(stages: readonly Stage[], at: Site, options?: CommandOptions): Promise<Result> {
  return new Result(await captureOutcome(stages, at, options));
}

/** For a result that nothing will read, whose failure would therefore pass unnoticed. */
export async function captureOrRaise(stages: readonly Stage[], at: Site, options?: CommandOptions): Promise<Result> {
  const outcome = await captureOutcome(stages, at, options);
  if (outcome.status !== 0) throw commandFailure(outcome, at);
  return new Result(outcome);
}

export function startCapture(stages: readonly Stage[], at: Site, options?: CommandOptions): Promise<Job<Result>> {
  return startCommand(stages, at, options, (outcome) => new Result(outcome));
}
