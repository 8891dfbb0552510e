// The shell's own commands, which are the same in every language.

import type { FrontEnd } from "../../compiler/languages/shared/front-end.ts";
import type { SourceFile } from "../../compiler/source/source-file.ts";
import * as runtime from "../../runtime/index.ts";
import type { Block } from "../../runtime/index.ts";
import { describeBuiltin, listBuiltins } from "../shared/reference.ts";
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

interface CommandContext {
  profile: Profile;
  frontEnd: FrontEnd;
  sourceOf(code: string): SourceFile;
}

/** Returns undefined if the input is code in the shell's language. */
export function findShellCommand(
  input: string,
  { profile, frontEnd, sourceOf }: CommandContext,
): Block<unknown> | undefined {
  const [, word, rest] = /^\s*(\S+)\s*([^]*?)\s*$/.exec(input.slice(0, 1_000_000)) ?? [];
  const print = (text: string): void => runtime.write(runtime.stdout(), text, "");
  const args = rest ? [rest] : [];
  const isJobCommand = /^(?:%?\d+)?$/.test(rest) && ["jobs", "fg", "bg"].includes(word) && !profile.defines(word);
  const commands: Record<string, Block<unknown> | false> = {
    ":help": () =>
      print(rest ? describeBuiltin(frontEnd.reference(), rest, (message) => runtime.raise(message, "")) : HELP),
    ":builtins": () => print(listBuiltins(frontEnd.reference(), ":help")),
    ":js": async () => print(await profile.javascriptOf(sourceOf(rest))),
    ":quit": () => runtime.exit(0),
    jobs: isJobCommand && (() => runtime.printJobs(args, "")),
    fg: isJobCommand && (() => runtime.awaitJob(runtime.parseJobNumber(args, ""))),
    bg: isJobCommand && (() => runtime.resumeJob(runtime.parseJobNumber(args, ""))),
  };
  return (Object.hasOwn(commands, word) && commands[word]) || undefined;
}
