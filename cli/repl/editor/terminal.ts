// The terminal. The line editor owns it while an input is typed, and programs own it while the input runs.

import type { ReadStream, WriteStream } from "node:tty";
import { fs } from "../../../runtime/platform/node.ts";
import { KeyDecoder, type Key } from "./keys.ts";

const tty = process.getBuiltinModule("node:tty");

const [BRACKET_PASTES, PLAIN_PASTES] = ["\x1b[?2004h", "\x1b[?2004l"];

export class Terminal {
  readonly keys = new KeyDecoder();
  private readonly input: ReadStream;
  private ended = false;
  private resized = false;
  private wake: (() => void) | undefined;

  /** Undefined unless there is a terminal that can move its cursor. */
  static open(): Terminal | undefined {
    const output = tty.isatty(1) ? process.stdout : tty.isatty(2) ? process.stderr : undefined;
    if (!output || process.env.TERM === "dumb") return undefined;
    // Node makes the descriptor that it reads non-blocking, so it must not be the one that programs inherit.
    for (const path of ["/dev/fd/0", "/dev/tty"]) {
      try {
        return new Terminal(fs.openSync(path, fs.constants.O_RDWR | fs.constants.O_NOCTTY), output);
      } catch {
        // After `su`, the terminal's own name still belongs to the first user.
      }
    }
  }

  private constructor(
    fd: number,
    private readonly output: WriteStream,
  ) {
    const decoder = new TextDecoder();
    const callback = (count: number, buffer: Uint8Array): boolean => {
      this.keys.add(decoder.decode(buffer.subarray(0, count), { stream: true }));
      this.wake?.();
      return false;
    };
    const end = (): void => void ((this.ended = true), this.wake?.());
    this.input = new tty.ReadStream(fd, { onread: { buffer: Buffer.alloc(4096), callback } } as object);
    this.input.on("end", end).on("error", end);
    output.on("error", end).on("resize", () => ((this.resized = true), this.wake?.()));
  }

  get columns(): number {
    return Math.max(2, this.output.columns || 80);
  }

  get rows(): number {
    return this.output.rows || 24;
  }

  write(text: string): void {
    if (text && !this.ended) this.output.write(text);
  }

  beginEditing(): void {
    this.resized = false;
    this.input.setRawMode(true);
    this.write(BRACKET_PASTES);
  }

  endEditing(): void {
    this.input.pause();
    this.write(PLAIN_PASTES);
    this.input.setRawMode(false);
  }

  /** Returns undefined once the terminal has closed. A change of the window's size counts as a key. */
  async nextKey(): Promise<Key | undefined> {
    for (;;) {
      if (this.resized) return ((this.resized = false), { name: "resize" });
      const key = this.keys.take();
      if (key || this.ended) return key;
      this.input.resume();
      await new Promise<void>((resume) => (this.wake = resume));
    }
  }
}
