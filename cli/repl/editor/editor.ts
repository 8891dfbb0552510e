// The line editor: reads one input, which may have many lines.

import { stripVTControlCharacters } from "node:util";
import type { Completion } from "../assistance/completion.ts";
import type { Terminal } from "./terminal.ts";
import { EditBuffer, EDITS } from "./edit-buffer.ts";
import type { Key } from "./keys.ts";
import { layOut, type Frame, type Prompt } from "./layout.ts";
import { Screen } from "./screen.ts";

/** The callbacks and history that the shell supplies for one input. */
export interface Assistance {
  isUnfinished?(text: string): boolean;
  /** The same text, with escape sequences. */
  colour?(text: string): Promise<string | undefined>;
  complete?(before: string): Promise<Completion | undefined>;
  /** Oldest first. */
  history?: readonly string[];
  /** Replaces the label of the Ctrl-R search. */
  searchPrompt?(): Promise<string | undefined>;
}

const MAX_LISTED = 200;

export class Editor {
  private readonly buffer = new EditBuffer();
  private readonly screen: Screen;
  private prompt: Prompt = { left: "", continuation: "" };
  private assistance: Assistance = {};
  /** The entry of the history that is shown, and what had been typed before it. */
  private recalled: { index: number; typed: string } | undefined;

  constructor(private readonly terminal: Terminal) {
    this.screen = new Screen(terminal);
  }

  /** Returns undefined at the end of input, and an empty string after Ctrl-C. */
  async read(prompt: Prompt, assistance: Assistance = {}): Promise<string | undefined> {
    Object.assign(this, { prompt, assistance, recalled: undefined });
    this.buffer.set("");
    this.terminal.beginEditing();
    try {
      this.screen.begin();
      this.screen.show(await this.frame());
      return await this.edit();
    } finally {
      this.terminal.endEditing();
    }
  }

  /** Prints a message while an input is being edited, which is then drawn again below it. */
  async printAbove(print: () => void): Promise<void> {
    this.screen.finish(await this.frame());
    print();
  }

  private async edit(): Promise<string | undefined> {
    const { buffer, screen } = this;
    for (;;) {
      let key = await this.nextKey(() => this.frame());
      if (key?.name === "ctrl-r") key = await this.search();
      if (!key || (key.name === "ctrl-d" && buffer.text === "")) return void screen.finish(await this.frame());
      if (key.name === undefined) buffer.insert(key.text);
      else if (key.name === "ctrl-c") return (screen.finish(await this.frame("^C")), "");
      else if (key.name !== "enter") await this.handleKey(key.name);
      else if (this.assistance.isUnfinished?.(buffer.text)) buffer.insert("\n");
      else return (screen.finish(await this.frame()), buffer.text);
    }
  }

  /** Redraws first, unless more keys are already waiting. */
  private async nextKey(frame: () => Frame | Promise<Frame>): Promise<Key | undefined> {
    for (;;) {
      if (!this.terminal.keys.pending) this.screen.show(await frame());
      const key = await this.terminal.nextKey();
      if (key?.name !== "resize") return key;
      this.screen.erase(Math.min((await frame()).cursor.row, this.terminal.rows - 1));
    }
  }

  private async frame(suffix: string = ""): Promise<Frame> {
    const { text, cursor } = this.buffer;
    const coloured = text && (await this.assistance.colour?.(text));
    const shown = coloured && stripVTControlCharacters(coloured) === text ? coloured : text;
    return layOut(this.prompt, shown + (suffix && `\x1b[0m${suffix}`), cursor, this.terminal.columns);
  }

  private async handleKey(name: string): Promise<void> {
    const step = name === "up" || name === "ctrl-p" ? -1 : name === "down" || name === "ctrl-n" ? 1 : 0;
    if (step !== 0) return this.moveVertically(step);
    this.recalled = undefined;
    if (name === "tab") await this.complete();
    else if (name === "ctrl-l") this.screen.clear();
    else EDITS.get(name)?.(this.buffer);
  }

  /** Moves through the lines of the input, or else through the history entries that start with what was typed. */
  private moveVertically(step: -1 | 1): void {
    const { buffer } = this;
    const history = this.assistance.history ?? [];
    if (buffer.text !== history[this.recalled?.index ?? -1]) this.recalled = undefined;
    if (!this.recalled && buffer.changeLine(step)) return;
    const { index: from, typed } = this.recalled ?? { index: history.length, typed: buffer.text };
    let index = from + step;
    while (index in history && (!history[index].startsWith(typed) || history[index] === buffer.text)) index += step;
    if (index < 0) return;
    this.recalled = index in history ? { index, typed } : undefined;
    buffer.set(history[index] ?? typed);
  }

  private async complete(): Promise<void> {
    const { buffer, screen, terminal } = this;
    const indents = /\n[ \t]*$/.test(buffer.before) || (terminal.keys.pending && /(?:^|\s)$/.test(buffer.before));
    if (indents) return buffer.insert("  ");
    const { word, candidates } = (await this.assistance.complete?.(buffer.before)) ?? { word: "", candidates: [] };
    if (candidates.length === 0) return terminal.write("\x07");
    const shared = candidates.reduce(commonPrefix);
    if (candidates.length === 1 || (shared.length > word.length && shared.startsWith(word)))
      return void buffer.replace(buffer.cursor - word.length, shared);
    screen.finish(await this.frame());
    const folder = shared.slice(0, shared.lastIndexOf("/") + 1);
    screen.list(candidates.slice(0, MAX_LISTED).map((each) => each.slice(folder.length).trimEnd() || each));
    if (candidates.length > MAX_LISTED) terminal.write(`… and ${candidates.length - MAX_LISTED} more\n`);
  }

  /** Ctrl-R. Returns the key that ended the search, which the caller still has to handle. */
  private async search(): Promise<Key | undefined> {
    const { buffer } = this;
    const history = this.assistance.history ?? [];
    const typed = buffer.text;
    const customLabel = await this.assistance.searchPrompt?.();
    const [label, failedLabel] =
      customLabel === undefined
        ? ["(reverse search) ", "(failed reverse search) "]
        : [customLabel, `${customLabel}(failed) `];
    let [query, index, failed] = ["", history.length, false];
    const find = (below: number, except?: string): void => {
      const found = history.findLastIndex((entry, at) => at < below && entry.includes(query) && entry !== except);
      if (!(failed = found < 0)) buffer.set(history[(index = found)], history[found].lastIndexOf(query));
    };
    const frame = (): Frame => {
      const left = `${failed ? failedLabel : label}'${query}': `;
      return layOut(
        { left, continuation: this.prompt.continuation },
        buffer.text,
        buffer.cursor,
        this.terminal.columns,
      );
    };
    for (;;) {
      const key = await this.nextKey(frame);
      if (key?.name === "ctrl-r") find(index, buffer.text);
      else if (key?.text !== undefined || key?.name === "backspace") {
        query = key.text === undefined ? query.replace(/.$/su, "") : query + key.text;
        find(key.text === undefined ? history.length : index + 1);
      } else {
        if (key?.name === "ctrl-g") buffer.set(typed);
        return key;
      }
    }
  }
}

/** The result never ends in half of a surrogate pair or of a backslash escape. */
function commonPrefix(one: string, other: string): string {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return one.slice(0, length).replace(/[\ud800-\udbff]$|(?<!\\)\\$/, "");
}
