// The interactive shell on a real pseudo-terminal, with an emulator that shows what its user would see.

import { stripVTControlCharacters } from "node:util";
import xterm from "@xterm/headless";
import { onTestFinished } from "vitest";
import { DELI, sandbox, type Sandbox } from "./sandbox.ts";
import { KEYS, Terminal, type TerminalOptions } from "./terminal.ts";
import { until } from "./transcript.ts";

/** The editor turns bracketed pastes on each time that it starts to read. */
const READING = "\x1b[?2004h";

export interface ShellOptions extends TerminalOptions {
  box?: Sandbox;
  /** By their names in the home folder. */
  home?: Record<string, string>;
  command?: string[];
}

export class Shell extends Terminal {
  private readonly emulator: xterm.Terminal;
  private drawn = 0;
  private reads = 0;

  constructor(
    readonly box: Sandbox,
    command: string[],
    options: TerminalOptions,
  ) {
    super(box, command, options);
    const { columns = 80, rows = 24 } = options;
    this.emulator = new xterm.Terminal({ cols: columns, rows, scrollback: 5000, allowProposedApi: true });
  }

  private async catchUp(): Promise<xterm.IBuffer> {
    const fresh = this.raw.slice(this.drawn, (this.drawn = this.raw.length));
    await new Promise<void>((done) => this.emulator.write(fresh, done));
    return this.emulator.buffer.active;
  }

  /** The rows of the screen and of what has scrolled off it, with `‸` at the cursor. */
  async screen(): Promise<string> {
    const buffer = await this.catchUp();
    const rows = Array.from({ length: buffer.length }, (_, index) => {
      const row = buffer.getLine(index)!;
      if (index !== buffer.baseY + buffer.cursorY) return row.translateToString().trimEnd();
      return `${row.translateToString(false, 0, buffer.cursorX)}‸${row.translateToString(false, buffer.cursorX).trimEnd()}`;
    });
    return rows.join("\n").trimEnd();
  }

  /** Waits until the screen ends with a text. */
  async shows(ending: string): Promise<void> {
    let seen = "";
    const look = (): boolean => (void this.screen().then((text) => (seen = text)), seen.endsWith(ending));
    await until(look, () => `${JSON.stringify(ending)} at the end of\n${seen.slice(-1500)}`);
  }

  /** Waits for the next prompt. */
  async ready(): Promise<void> {
    await until(
      () => this.raw.split(READING).length - 1 > this.reads,
      () => `a prompt after\n${this.text.slice(-1500)}`,
    );
    this.reads++;
  }

  /** Presses keys that end an input, and gives what is printed between it and the next prompt. */
  async press(keys: string): Promise<string> {
    const start = this.raw.length;
    this.type(keys);
    await this.ready();
    const between = this.raw.slice(start, this.raw.lastIndexOf(READING)).split("\x1b[?2004l").at(-1)!;
    return stripVTControlCharacters(between).replaceAll("\r", "");
  }

  enter(line: string): Promise<string> {
    return this.press(line + KEYS.enter);
  }

  override resize(columns: number, rows: number): void {
    this.emulator.resize(columns, rows);
    super.resize(columns, rows);
  }
}

/** A shell at its first prompt, whose working folder is its home. It goes when the test ends. */
export async function startShell(lang: string, options: ShellOptions = {}): Promise<Shell> {
  const { home, box = sandbox(home), command = [process.execPath, DELI, "repl", "--lang", lang] } = options;
  const shell = new Shell(box, command, { ...options, env: { HOME: box.work, ...options.env } });
  onTestFinished(() => shell.dispose());
  await shell.ready();
  return shell;
}

export function pasted(text: string): string {
  return `\x1b[200~${text.replaceAll("\n", "\r")}\x1b[201~`;
}
