// A program on a real pseudo-terminal, and a user who types at it.

import { constants } from "node:os";
import { stripVTControlCharacters } from "node:util";
import { spawn, type IPty } from "@lydell/node-pty";
import { killGroup } from "./running.ts";
import type { Sandbox } from "./sandbox.ts";
import { Transcript, until } from "./transcript.ts";

export const KEYS = {
  enter: "\r",
  tab: "\t",
  backspace: "\x7f",
  up: "\x1b[A",
  down: "\x1b[B",
  right: "\x1b[C",
  left: "\x1b[D",
  ctrlC: "\x03",
  ctrlD: "\x04",
  ctrlZ: "\x1a",
};

export interface TerminalOptions {
  env?: Record<string, string | undefined>;
  columns?: number;
  rows?: number;
}

export interface TerminalEnd {
  /** 128 plus the number of the signal, if one ended it. */
  status: number;
  signal: string | null;
}

export class Terminal {
  /** Everything that the terminal was sent, with escape sequences and the echo of what was typed. */
  raw = "";
  private readonly transcript = new Transcript();
  private readonly pty: IPty;
  private end: TerminalEnd | undefined;

  /** The program leads a session of its own, in the sandbox's working folder. Call `dispose` when the test ends. */
  constructor(box: Sandbox, [program, ...args]: string[], { env, columns = 80, rows = 24 }: TerminalOptions = {}) {
    const variables = Object.entries({ ...box.env, ...env }).filter(([, value]) => value !== undefined);
    this.pty = spawn(program, args, {
      name: env?.TERM ?? "xterm-256color",
      cols: columns,
      rows,
      cwd: box.work,
      env: Object.fromEntries(variables),
    });
    this.pty.onData((data) => {
      this.raw += data;
      this.transcript.text = stripVTControlCharacters(this.raw).replaceAll("\r", "");
    });
    this.pty.onExit(({ exitCode, signal }) => {
      const name = Object.entries(constants.signals).find(([, number]) => number === signal)?.[0];
      this.end = { status: signal ? 128 + signal : exitCode, signal: name ?? null };
    });
  }

  get pid(): number {
    return this.pty.pid;
  }

  /** What was shown, without escape sequences and carriage returns. */
  get text(): string {
    return this.transcript.text;
  }

  type(keys: string): void {
    this.pty.write(keys);
  }

  typeLine(line: string): void {
    this.type(line + KEYS.enter);
  }

  /** Waits for `text` to show something new. Gives the match and its groups. */
  waitFor(wanted: string | RegExp): Promise<string[]> {
    return this.transcript.waitFor(wanted);
  }

  resize(columns: number, rows: number): void {
    this.pty.resize(columns, rows);
  }

  /** Closes the window. */
  hangUp(): void {
    (this.pty as IPty & { destroy(): void }).destroy();
  }

  ended(): Promise<TerminalEnd> {
    return until(
      () => this.end,
      () => `the end of the program that showed ${JSON.stringify(this.text.slice(-2000))}`,
    );
  }

  dispose(): void {
    killGroup(this.pid);
  }
}
