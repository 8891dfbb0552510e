// The interactive shell's read-eval-print loop. Everything that depends on the language is in its `Profile`.

import { loadFrontEnd } from "../../compiler/languages/index.ts";
import { CompileError } from "../../compiler/source/diagnostics.ts";
import type { Language } from "../../compiler/source/languages.ts";
import type { FrontEnd } from "../../compiler/languages/shared/front-end.ts";
import { asFailure } from "../../compiler/languages/shared/failures.ts";
import { SourceFile } from "../../compiler/source/source-file.ts";
import * as runtime from "../../runtime/index.ts";
import { Cancellation, type Block, type BlockResult } from "../../runtime/index.ts";
import { wantsColour } from "../../runtime/platform/real/terminal.ts";
import { createColourer } from "./assistance/colouring.ts";
import { findShellCommand } from "./commands.ts";
import { Editor, type Assistance } from "./editor/editor.ts";
import type { Prompt } from "./editor/layout.ts";
import { History } from "./editor/history.ts";
import { JobControl } from "./jobs/job-control.ts";
import { JobNotifier } from "./jobs/notifier.ts";
import { PROFILES } from "./profiles/index.ts";
import type { CreateProfile, Profile } from "./profiles/shared/profile.ts";
import { Terminal } from "./editor/terminal.ts";

/** While a line is being edited there is no Ctrl-C to end a hook that hangs. */
const MAX_HOOK_MS = 3000;

/** Must be called as the main task of a program. If there is a `line`, it is the only input. */
export async function runShell(language: Language, line: string | undefined): Promise<number | void> {
  const [frontEnd, { create }] = await runtime.wait(Promise.all([loadFrontEnd(language), PROFILES[language.name]()]));
  const onTerminal = line === undefined && runtime.stdin().channel.kind === "terminal";
  const terminal = onTerminal ? Terminal.open() : undefined;
  return new Shell(language, frontEnd, create, onTerminal, terminal && new Editor(terminal)).run(line);
}

class Shell {
  private readonly profile: Profile;
  private readonly control: JobControl;
  private readonly notifier = new JobNotifier();
  private inputCount = 0;

  constructor(
    private readonly language: Language,
    private readonly frontEnd: FrontEnd,
    create: CreateProfile,
    private readonly onTerminal: boolean,
    private readonly editor: Editor | undefined,
  ) {
    this.control = new JobControl(runtime.current, onTerminal);
    this.profile = create(editor && ((left) => editor.read({ left, continuation: "" })));
    // SIGTERM and SIGHUP unwind the shell as they do a script.
    runtime.handleSignals();
    if (onTerminal) runtime.current.run.signals.trapped.add("SIGINT");
  }

  async run(line: string | undefined): Promise<number | void> {
    const { profile, notifier } = this;
    try {
      await this.runInForeground("the start-up file", () => profile.start?.(this.onTerminal));
      if (line !== undefined) await this.evaluate(line);
      else await this.loop();
      return this.onTerminal ? (profile.status?.() ?? 0) : profile.status?.() || undefined;
    } finally {
      notifier.hangUp();
    }
  }

  private async loop(): Promise<void> {
    const { profile, editor, notifier } = this;
    const history = editor && new History(this.historyFile());
    const assistance = editor && this.assistance(editor);
    for (;;) {
      if (this.onTerminal) notifier.announce();
      const prompt = this.onTerminal ? await this.prompt() : undefined;
      if (history) history.limit = await this.historyLength();
      const options = { ...assistance, history: history?.offered };
      const text = await (editor ? runtime.wait(editor.read(prompt!, options)) : this.readWithoutEditor(prompt));
      if (text === undefined && notifier.confirmExit()) return;
      if (!text?.trim()) continue;
      history?.add(text, profile.isSavedInHistory?.(text) ?? true);
      await this.evaluate(text);
    }
  }

  private historyFile(): string {
    const { historyFile } = this.profile;
    if (historyFile) return `${runtime.homeFolder()}/${historyFile}`;
    const state = runtime.getEnv("XDG_STATE_HOME");
    const folder = state?.startsWith("/") ? state : `${runtime.homeFolder()}/.local/state`;
    return `${folder}/deli/${this.language.name}-history`;
  }

  private async historyLength(): Promise<number> {
    const { profile } = this;
    const result = profile.historyLength && (await this.runInForeground("the history", () => profile.historyLength!()));
    return result?.value ?? Infinity;
  }

  private assistance(editor: Editor): Assistance {
    const { profile, frontEnd } = this;
    let paint: ((text: string) => string) | undefined;
    const colour = async (text: string): Promise<string> => {
      paint ??= createColourer(
        profile.tokens,
        frontEnd.keywords(),
        frontEnd.reference().map(({ name }) => name),
      );
      return (profile.colour && (await this.tryHook(() => profile.colour!(text)))) ?? paint(text);
    };
    return {
      isUnfinished: (text) => this.split(text).unfinished,
      colour: wantsColour() ? colour : undefined,
      complete: async (before) =>
        (await this.tryHookOrReport(editor, "the completion function", () => profile.completeByHook?.(before))) ??
        this.tryHook(() => profile.complete(before)),
      searchPrompt: () => this.tryHookOrReport(editor, "the search delimiter", () => profile.searchPrompt?.()),
    };
  }

  /** An error in the hook counts as no answer, and is not shown. */
  private async tryHook<T>(hook: Block<T>): Promise<T | undefined> {
    return (await this.runHook(hook))?.value;
  }

  /** Like `tryHook`, but an error is shown above the input. `what` names the hook. */
  private async tryHookOrReport<T>(editor: Editor, what: string, hook: Block<T>): Promise<T | undefined> {
    const { value, error } = (await this.runHook(hook)) ?? {};
    if (!error) return value;
    await editor.printAbove(() => {
      const tooLong = `took more than ${MAX_HOOK_MS / 1000} seconds`;
      const how = !(error instanceof Cancellation) ? "failed" : error.cause === "kill" ? tooLong : "was ended early";
      runtime.writeDiagnostic(`deli: ${what} ${how}\n`);
      if (!(error instanceof Cancellation)) runtime.reportFailure(error);
    });
  }

  private runHook<T>(hook: Block<T>): Promise<BlockResult<T> | undefined> {
    const { result, stop } = this.control.start("a hook", hook);
    const timer = runtime.startTimer(MAX_HOOK_MS);
    void timer.result.then(() => stop(Cancellation.kill()));
    return result.finally(timer.cancel);
  }

  private async prompt(): Promise<Prompt> {
    const { profile } = this;
    return (
      (profile.prompt && (await this.runInForeground("the prompt", () => profile.prompt!()))?.value) ??
      profile.plainPrompt
    );
  }

  /** Reads one input and no further, so that a program that it starts can read the following lines. */
  private async readWithoutEditor(prompt: Prompt | undefined): Promise<string | undefined> {
    const lines: string[] = [];
    do {
      if (prompt) runtime.writeDiagnostic(lines.length === 0 ? prompt.left : prompt.continuation);
      const line = await runtime.readLine(runtime.stdin(), "");
      if (line === null) return lines.length > 0 ? lines.join("\n") : undefined;
      lines.push(line);
    } while (this.isUnfinished(lines.join("\n")));
    return lines.join("\n");
  }

  private isUnfinished(text: string): boolean {
    return this.profile.isUnfinished(text.replace(/^\s*:js\s/, ""));
  }

  /** Splits pasted lines into the inputs that typing them would have made. An `else` continues the input before it. */
  private split(text: string): { inputs: string[]; unfinished: boolean } {
    const inputs: string[] = [];
    let unfinished = false;
    for (const line of this.profile.takesWholePastes ? [text] : text.split("\n")) {
      inputs.push(unfinished || (inputs.length > 0 && /^\s*else\b/.test(line)) ? `${inputs.pop()}\n${line}` : line);
      unfinished = this.isUnfinished(inputs.at(-1)!);
    }
    return { inputs, unfinished };
  }

  private async evaluate(text: string): Promise<void> {
    const { profile, frontEnd, notifier } = this;
    for (const input of this.split(text).inputs.filter((each) => each.trim() !== "")) {
      const sourceOf = (code: string): SourceFile =>
        new SourceFile(`input ${++this.inputCount}`, `${runtime.workingFolder()}/input`, code);
      const command = findShellCommand(input, { profile, frontEnd, sourceOf });
      const result = await this.runInForeground(input, command ?? (() => profile.run(sourceOf(input))));
      if (this.onTerminal) notifier.listNewJobs(input);
      if (!result || result.error instanceof Cancellation) return;
    }
  }

  /** Runs `work` and reports its error. A cancellation that ends the shell, such as `exit`, is rethrown. */
  private async runInForeground<T>(text: string, work: Block<T>): Promise<BlockResult<T> | undefined> {
    const guarded = async (): Promise<T> => {
      try {
        return await work();
      } catch (error) {
        throw error instanceof CompileError ? asFailure(error) : error;
      }
    };
    const running = this.control.start(text, guarded);
    const result = await runtime.wait(running.result, (stop) => (running.stop(stop), running.result));
    // `include` and `import` look in the process's folder, and so does a terminal that opens a new tab.
    runtime.mirrorFolder();
    const error = result?.error;
    if (error instanceof Cancellation && error.cause !== "signal") throw error;
    // The terminal has echoed ^C or ^Z, so the prompt needs a fresh line.
    if (!result || error instanceof Cancellation) runtime.writeDiagnostic("\n");
    else if (error) runtime.reportFailure(error);
    return result;
  }
}
