// The shell's own commands, which are the same in every language.

import type { FrontEnd } from "../../compiler/languages/shared/front-end.ts";
import type { SourceFile } from "../../compiler/source/source-file.ts";
import {
  awaitJob,
  chosenJob,
  exit,
  printJobs,
  raise,
  resumeJob,
  stdout,
  write,
  type Block,
} from "../../runtime/index.ts";
import { lookUp, overview } from "../shared/reference.ts";
import type { Profile } from "./profiles/shared/profile.ts";

const HELP = `:help NAME   explain a built-in, or all those of a heading
:builtins    list them all
:js INPUT    show the JavaScript that INPUT becomes, without running it
:quit        leave (also Ctrl-D)
jobs         list the jobs
fg [N]       bring a job to the foreground
bg [N]       let a stopped job go on in the background

Tab completes, Ctrl-R searches the history, and Alt-Enter starts another line.
Ctrl-C discards the line or interrupts what is running, and Ctrl-Z suspends that.
`;

export interface Surroundings {
  profile: Profile;
  frontEnd: FrontEnd;
  sourceOf(code: string): SourceFile;
}

/** Undefined for an input that is the language's. */
export function ownCommand(input: string, { profile, frontEnd, sourceOf }: Surroundings): Block<unknown> | undefined {
  const [, word, rest] = /^\s*(\S+)\s*([^]*?)\s*$/.exec(input.slice(0, 1_000_000)) ?? [];
  const say = (text: string): void => write(stdout(), text, "");
  const args = rest ? [rest] : [];
  const isForJobs = /^(?:%?\d+)?$/.test(rest) && ["jobs", "fg", "bg"].includes(word) && !profile.defines(word);
  const commands: Record<string, Block<unknown> | false> = {
    ":help": () => say(rest ? lookUp(frontEnd.reference(), rest, (message) => raise(message, "")) : HELP),
    ":builtins": () => say(overview(frontEnd.reference(), ":help")),
    ":js": async () => say(await profile.javascriptOf(sourceOf(rest))),
    ":quit": () => exit(0),
    jobs: isForJobs && (() => printJobs(args, "")),
    fg: isForJobs && (() => awaitJob(chosenJob(args, ""))),
    bg: isForJobs && (() => resumeJob(chosenJob(args, ""))),
  };
  return (Object.hasOwn(commands, word) && commands[word]) || undefined;
}
