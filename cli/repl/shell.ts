// The interactive shell: the same for every language, but for its profile.

import { loadFrontEnd } from "../../compiler/languages/index.ts";
import { CompileError } from "../../compiler/source/diagnostics.ts";
import type { Language } from "../../compiler/source/languages.ts";
import type { FrontEnd } from "../../compiler/languages/shared/front-end.ts";
import { asFailure } from "../../compiler/languages/shared/failures.ts";
import { SourceFile } from "../../compiler/source/source-file.ts";
import {
  current,
  getEnv,
  guard,
  homeFolder,
  readLine,
  report,
  startTimer,
  stdin,
  Cancellation,
} from "../../runtime/index.ts";
import {
  mirrorFolder,
  trappedSignals,
  wait,
  workingFolder,
  writeDiagnostic,
  type Block,
  type Ending,
} from "../../runtime/index.ts";
import { wantsColour } from "../../runtime/core/errors/report.ts";
import { colourer } from "./assistance/colouring.ts";
import { ownCommand } from "./commands.ts";
import { Editor, type Assistance } from "./editor/editor.ts";
import type { Prompt } from "./editor/layout.ts";
import { History } from "./editor/history.ts";
import { JobControl } from "./jobs/job-control.ts";
import { JobNews } from "./jobs/notifier.ts";
import { PROFILES } from "./profiles/index.ts";
import type { CreateProfile, Profile } from "./profiles/shared/profile.ts";
import { Terminal } from "./editor/terminal.ts";

/** While a line is being edited there is no Ctrl-C to end a hook that hangs. */
const LONGEST_HOOK_MS = 3000;

/** Runs as a script's top level does. With `line`, that is its only input. */
export async function runShell(language: Language, line: string | undefined): Promise<number | void> {
  const [frontEnd, { create }] = await wait(Promise.all([loadFrontEnd(language), PROFILES[language.name]()]));
  const onTerminal = line === undefined && stdin().channel.kind === "terminal";
  const terminal = onTerminal ? Terminal.open() : undefined;
  return new Shell(language, frontEnd, create, onTerminal, terminal && new Editor(terminal)).run(line);
}

class Shell {
  private readonly profile: Profile;
  private readonly control: JobControl;
  private readonly news = new JobNews();
  private inputs = 0;

  constructor(
    private readonly language: Language,
    private readonly frontEnd: FrontEnd,
    create: CreateProfile,
    private readonly onTerminal: boolean,
    private readonly editor: Editor | undefined,
  ) {
    this.control = new JobControl(current, onTerminal);
    this.profile = create(editor && ((left) => editor.read({ left, more: "" })));
    // SIGTERM and SIGHUP unwind the shell as they do a script.
    guard();
    if (onTerminal) trappedSignals.add("SIGINT");
  }

  async run(line: string | undefined): Promise<number | void> {
    const { profile, news } = this;
    try {
      await this.perform("the start-up file", () => profile.start?.());
      if (line !== undefined) await this.obey(line);
      else await this.converse();
      return this.onTerminal ? (profile.status?.() ?? 0) : profile.status?.() || undefined;
    } finally {
      news.hangUp();
    }
  }

  private async converse(): Promise<void> {
    const { profile, editor, news } = this;
    const history = editor && new History(this.historyFile());
    const assistance = editor && this.assistance(editor);
    for (;;) {
      if (this.onTerminal) news.announce();
      const prompt = this.onTerminal ? await this.prompt() : undefined;
      if (history) history.limit = await this.historyLength();
      const help = { ...assistance, history: history?.offered };
      const text = await (editor ? wait(editor.read(prompt!, help)) : this.readPlainly(prompt));
      if (text === undefined && news.mayLeave()) return;
      if (!text?.trim()) continue;
      history?.add(text, profile.isWorthKeeping?.(text) ?? true);
      await this.obey(text);
    }
  }

  private historyFile(): string {
    const { historyFile } = this.profile;
    if (historyFile) return `${homeFolder()}/${historyFile}`;
    const state = getEnv("XDG_STATE_HOME");
    return `${state?.startsWith("/") ? state : `${homeFolder()}/.local/state`}/deli/${this.language.name}-history`;
  }

  private async historyLength(): Promise<number> {
    const { profile } = this;
    const ending = profile.historyLength && (await this.perform("the history", () => profile.historyLength!()));
    return ending?.value ?? Infinity;
  }

  private assistance(editor: Editor): Assistance {
    const { profile, frontEnd } = this;
    let paint: ((text: string) => string) | undefined;
    const colour = async (text: string): Promise<string> => {
      paint ??= colourer(
        profile.tokens,
        frontEnd.keywords(),
        frontEnd.reference().map(({ name }) => name),
      );
      return (profile.colour && (await this.whileEditing(() => profile.colour!(text)))) ?? paint(text);
    };
    return {
      isUnfinished: (text) => this.split(text).unfinished,
      colour: wantsColour() ? colour : undefined,
      complete: async (before) =>
        (await this.reporting(editor, "the completion function", () => profile.completeByHook?.(before))) ??
        this.whileEditing(() => profile.complete(before)),
      searchPrompt: () => this.reporting(editor, "the search delimiter", () => profile.searchPrompt?.()),
    };
  }

  /** An error in the hook counts as no answer, and is not shown. */
  private async whileEditing<T>(hook: Block<T>): Promise<T | undefined> {
    return (await this.runHook(hook))?.value;
  }

  /** As `whileEditing`, but an error is shown above the input. `what` names the hook. */
  private async reporting<T>(editor: Editor, what: string, hook: Block<T>): Promise<T | undefined> {
    const { value, error } = (await this.runHook(hook)) ?? {};
    if (!error) return value;
    await editor.interject(() => {
      const tooLong = `took more than ${LONGEST_HOOK_MS / 1000} seconds`;
      const how = !(error instanceof Cancellation) ? "failed" : error.cause === "kill" ? tooLong : "was ended early";
      writeDiagnostic(`deli: ${what} ${how}\n`);
      if (!(error instanceof Cancellation)) report(error);
    });
  }

  private runHook<T>(hook: Block<T>): Promise<Ending<T> | undefined> {
    const { ending, stop } = this.control.start("a hook", hook);
    const timer = startTimer(LONGEST_HOOK_MS);
    void timer.elapsed.then(() => stop(new Cancellation("kill", 143)));
    return ending.finally(timer.cancel);
  }

  private async prompt(): Promise<Prompt> {
    const { profile } = this;
    return (
      (profile.prompt && (await this.perform("the prompt", () => profile.prompt!()))?.value) ?? profile.plainPrompt
    );
  }

  /** Without the editor. It reads no further than the input goes, so that a program can have the rest. */
  private async readPlainly(prompt: Prompt | undefined): Promise<string | undefined> {
    const lines: string[] = [];
    do {
      if (prompt) writeDiagnostic(lines.length === 0 ? prompt.left : prompt.more);
      const line = await readLine(stdin(), "");
      if (line === null) return lines.length > 0 ? lines.join("\n") : undefined;
      lines.push(line);
    } while (this.isUnfinished(lines.join("\n")));
    return lines.join("\n");
  }

  private isUnfinished(text: string): boolean {
    return this.profile.isUnfinished(text.replace(/^\s*:js\s/, ""));
  }

  /** Pasted lines as the inputs that they would have been if they had been typed. */
  private split(text: string): { inputs: string[]; unfinished: boolean } {
    const inputs: string[] = [];
    let unfinished = false;
    for (const line of this.profile.takesWholePastes ? [text] : text.split("\n")) {
      inputs.push(unfinished || (inputs.length > 0 && /^\s*else\b/.test(line)) ? `${inputs.pop()}\n${line}` : line);
      unfinished = this.isUnfinished(inputs.at(-1)!);
    }
    return { inputs, unfinished };
  }

  private async obey(text: string): Promise<void> {
    const { profile, frontEnd, news } = this;
    for (const input of this.split(text).inputs.filter((each) => each.trim() !== "")) {
      const sourceOf = (code: string): SourceFile =>
        new SourceFile(`input ${++this.inputs}`, `${workingFolder()}/input`, code);
      const own = ownCommand(input, { profile, frontEnd, sourceOf });
      const ending = await this.perform(input, own ?? (() => profile.run(sourceOf(input))));
      if (this.onTerminal) news.listNewJobs(input);
      if (!ending || ending.error instanceof Cancellation) return;
    }
  }

  /** Does work in the foreground, and reports its error. It throws what ends the shell. */
  private async perform<T>(text: string, work: Block<T>): Promise<Ending<T> | undefined> {
    const guarded = async (): Promise<T> => {
      try {
        return await work();
      } catch (error) {
        throw error instanceof CompileError ? asFailure(error) : error;
      }
    };
    const running = this.control.start(text, guarded);
    const ending = await wait(running.ending, (stop) => (running.stop(stop), running.ending));
    // `include` and `import` look in the process's folder, and so does a terminal that opens a new tab.
    mirrorFolder();
    const error = ending?.error;
    if (error instanceof Cancellation && error.cause !== "signal") throw error;
    // The terminal has echoed the key.
    if (!ending || error instanceof Cancellation) writeDiagnostic("\n");
    else if (error) report(error);
    return ending;
  }
}
