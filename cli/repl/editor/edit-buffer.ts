// The text that is being typed, and the keys that only change it or move in it.

const WORD_BEFORE = /[\p{L}\p{N}\p{M}_]*[^\p{L}\p{N}\p{M}_]*$/u;
const WORD_AFTER = /^[^\p{L}\p{N}\p{M}_]*[\p{L}\p{N}\p{M}_]*/u;
const CHAR_BEFORE = /\P{M}?\p{M}*$/u;
const CHAR_AFTER = /^\P{M}?\p{M}*/u;
/** A pattern that ends at the cursor is tried at every position, so its input is limited to this many characters. */
const MAX_LOOK_BACK = 400;

export class EditBuffer {
  text = "";
  cursor = 0;
  /** The text that Ctrl-Y inserts: whichever was last deleted by `kill`. */
  killed = "";

  get before(): string {
    return this.text.slice(0, this.cursor);
  }

  get lineStart(): number {
    return this.before.lastIndexOf("\n") + 1;
  }

  get lineEnd(): number {
    return this.offsetAfter(/^.*/);
  }

  set(text: string, cursor: number = text.length): void {
    Object.assign(this, { text, cursor });
  }

  /** Replaces the text between the cursor and `offset`, and returns it. */
  replace(offset: number, added: string = ""): string {
    const [start, end] = [Math.min(offset, this.cursor), Math.max(offset, this.cursor)];
    const removed = this.text.slice(start, end);
    this.set(this.text.slice(0, start) + added + this.text.slice(end), start + added.length);
    return removed;
  }

  insert(text: string): void {
    this.replace(this.cursor, text);
  }

  kill(offset: number): void {
    this.killed = this.replace(offset) || this.killed;
  }

  offsetBefore(pattern: RegExp): number {
    return this.cursor - pattern.exec(this.before.slice(-MAX_LOOK_BACK))![0].length;
  }

  offsetAfter(pattern: RegExp): number {
    return this.cursor + pattern.exec(this.text.slice(this.cursor))![0].length;
  }

  /** Moves to the same column of the line above or below, and returns whether there is one. */
  changeLine(step: -1 | 1): boolean {
    const column = [...this.text.slice(this.lineStart, this.cursor)].length;
    const target = step < 0 ? this.lineStart - 1 : this.lineEnd + 1;
    if (target < 0 || target > this.text.length) return false;
    this.cursor = target;
    this.cursor = this.lineStart;
    this.cursor += [...this.text.slice(this.cursor, this.lineEnd)].slice(0, column).join("").length;
    return true;
  }
}

/** The keys of each entry are separated by spaces. */
const BINDINGS: Record<string, (buffer: EditBuffer) => unknown> = {
  "left ctrl-b": (buffer) => (buffer.cursor = buffer.offsetBefore(CHAR_BEFORE)),
  "right ctrl-f": (buffer) => (buffer.cursor = buffer.offsetAfter(CHAR_AFTER)),
  "alt-left alt-b": (buffer) => (buffer.cursor = buffer.offsetBefore(WORD_BEFORE)),
  "alt-right alt-f": (buffer) => (buffer.cursor = buffer.offsetAfter(WORD_AFTER)),
  "home ctrl-a": (buffer) => (buffer.cursor = buffer.lineStart),
  "end ctrl-e": (buffer) => (buffer.cursor = buffer.lineEnd),
  backspace: (buffer) => buffer.replace(buffer.offsetBefore(CHAR_BEFORE)),
  "delete ctrl-d": (buffer) => buffer.replace(buffer.offsetAfter(CHAR_AFTER)),
  "ctrl-w": (buffer) => buffer.kill(buffer.offsetBefore(/\S*\s*$/)),
  "alt-backspace": (buffer) => buffer.kill(buffer.offsetBefore(WORD_BEFORE)),
  "alt-d": (buffer) => buffer.kill(buffer.offsetAfter(WORD_AFTER)),
  "ctrl-u": (buffer) => buffer.kill(buffer.lineStart),
  "ctrl-k": (buffer) => buffer.kill(buffer.offsetAfter(/^(?:.+|\n?)/)),
  "ctrl-y": (buffer) => buffer.insert(buffer.killed),
  "alt-enter": (buffer) => buffer.insert("\n"),
};

export const EDITS = new Map(
  Object.entries(BINDINGS).flatMap(([keys, edit]) => keys.split(" ").map((key) => [key, edit] as const)),
);
