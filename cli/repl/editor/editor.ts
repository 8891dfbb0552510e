// The line editor: reads one input, which may have many lines.

import { stripVTControlCharacters } from "node:util";
import type { Completion } from "../assistance/completion.ts";
import type { Terminal } from "./terminal.ts";
import { Draft, EDITS } from "./draft.ts";
import type { Key } from "./keys.ts";
import { layOut, type Picture, type Prompt } from "./layout.ts";
import { Screen } from "./screen.ts";

/** What the editor asks of a language. */
export interface Assistance {
  isUnfinished?(text: string): boolean;
  /** The same text, with escape sequences. */
  colour?(text: string): Promise<string | undefined>;
  complete?(before: string): Promise<Completion | undefined>;
  /** Oldest first. */
  history?: readonly string[];
  /** What stands before the text that Ctrl-R looks for, in place of the usual label. */
  searchPrompt?(): Promise<string | undefined>;
}

const MAX_LISTED = 200;

export class Editor {
  private readonly draft = new Draft();
  private readonly screen: Screen;
  private prompt: Prompt = { left: "", more: "" };
  private help: Assistance = {};
  /** The entry of the history that is shown, and what had been typed before it. */
  private recalled: { index: number; typed: string } | undefined;

  constructor(private readonly terminal: Terminal) {
    this.screen = new Screen(terminal);
  }

  /** Undefined at the end of input. After Ctrl-C it gives an empty input. */
  async read(prompt: Prompt, help: Assistance = {}): Promise<string | undefined> {
    Object.assign(this, { prompt, help, recalled: undefined });
    this.draft.set("");
    this.terminal.beginEditing();
    try {
      this.screen.begin();
      this.screen.show(await this.picture());
      return await this.edit();
    } finally {
      this.terminal.endEditing();
    }
  }

  /** Prints a message while an input is being edited, which is then drawn again below it. */
  async interject(print: () => void): Promise<void> {
    this.screen.finish(await this.picture());
    print();
  }

  private async edit(): Promise<string | undefined> {
    const { draft, screen } = this;
    for (;;) {
      let key = await this.nextKey(() => this.picture());
      if (key?.name === "ctrl-r") key = await this.search();
      if (!key || (key.name === "ctrl-d" && draft.text === "")) return void screen.finish(await this.picture());
      if (key.name === undefined) draft.insert(key.text);
      else if (key.name === "ctrl-c") return (screen.finish(await this.picture("^C")), "");
      else if (key.name !== "enter") await this.obey(key.name);
      else if (this.help.isUnfinished?.(draft.text)) draft.insert("\n");
      else return (screen.finish(await this.picture()), draft.text);
    }
  }

  /** It draws only when it has caught up with the keys. */
  private async nextKey(picture: () => Picture | Promise<Picture>): Promise<Key | undefined> {
    for (;;) {
      if (!this.terminal.keys.pending) this.screen.show(await picture());
      const key = await this.terminal.nextKey();
      if (key?.name !== "resize") return key;
      this.screen.erase(Math.min((await picture()).cursor.row, this.terminal.rows - 1));
    }
  }

  private async picture(suffix: string = ""): Promise<Picture> {
    const { text, cursor } = this.draft;
    const coloured = text && (await this.help.colour?.(text));
    const shown = coloured && stripVTControlCharacters(coloured) === text ? coloured : text;
    return layOut(this.prompt, shown + (suffix && `\x1b[0m${suffix}`), cursor, this.terminal.columns);
  }

  private async obey(name: string): Promise<void> {
    const step = name === "up" || name === "ctrl-p" ? -1 : name === "down" || name === "ctrl-n" ? 1 : 0;
    if (step !== 0) return this.goVertically(step);
    this.recalled = undefined;
    if (name === "tab") await this.complete();
    else if (name === "ctrl-l") this.screen.clear();
    else EDITS.get(name)?.(this.draft);
  }

  /** Through the lines of the input, or else through the entries of the history that start with what was typed. */
  private goVertically(step: -1 | 1): void {
    const { draft } = this;
    const history = this.help.history ?? [];
    if (draft.text !== history[this.recalled?.index ?? -1]) this.recalled = undefined;
    if (!this.recalled && draft.changeLine(step)) return;
    const { index: from, typed } = this.recalled ?? { index: history.length, typed: draft.text };
    let index = from + step;
    while (index in history && (!history[index].startsWith(typed) || history[index] === draft.text)) index += step;
    if (index < 0) return;
    this.recalled = index in history ? { index, typed } : undefined;
    draft.set(history[index] ?? typed);
  }

  private async complete(): Promise<void> {
    const { draft, screen, terminal } = this;
    const indents = /\n[ \t]*$/.test(draft.before) || (terminal.keys.pending && /(?:^|\s)$/.test(draft.before));
    if (indents) return draft.insert("  ");
    const { word, candidates } = (await this.help.complete?.(draft.before)) ?? { word: "", candidates: [] };
    if (candidates.length === 0) return terminal.write("\x07");
    const shared = candidates.reduce(sharedStart);
    if (candidates.length === 1 || (shared.length > word.length && shared.startsWith(word)))
      return void draft.replace(draft.cursor - word.length, shared);
    screen.finish(await this.picture());
    const folder = shared.slice(0, shared.lastIndexOf("/") + 1);
    screen.list(candidates.slice(0, MAX_LISTED).map((each) => each.slice(folder.length).trimEnd() || each));
    if (candidates.length > MAX_LISTED) terminal.write(`… and ${candidates.length - MAX_LISTED} more\n`);
  }

  /** Ctrl-R. It gives the key that ended the search, which still has to be obeyed. */
  private async search(): Promise<Key | undefined> {
    const { draft } = this;
    const history = this.help.history ?? [];
    const typed = draft.text;
    const chosen = await this.help.searchPrompt?.();
    const [label, failedLabel] =
      chosen === undefined ? ["(reverse search) ", "(failed reverse search) "] : [chosen, `${chosen}(failed) `];
    let [wanted, index, failed] = ["", history.length, false];
    const find = (below: number, unlike?: string): void => {
      const found = history.findLastIndex((entry, at) => at < below && entry.includes(wanted) && entry !== unlike);
      if (!(failed = found < 0)) draft.set(history[(index = found)], history[found].lastIndexOf(wanted));
    };
    const picture = (): Picture => {
      const left = `${failed ? failedLabel : label}'${wanted}': `;
      return layOut({ left, more: this.prompt.more }, draft.text, draft.cursor, this.terminal.columns);
    };
    for (;;) {
      const key = await this.nextKey(picture);
      if (key?.name === "ctrl-r") find(index, draft.text);
      else if (key?.text !== undefined || key?.name === "backspace") {
        wanted = key.text === undefined ? wanted.replace(/.$/su, "") : wanted + key.text;
        find(key.text === undefined ? history.length : index + 1);
      } else {
        if (key?.name === "ctrl-g") draft.set(typed);
        return key;
      }
    }
  }
}

/** Without half of a surrogate pair, or a backslash that has lost what it escapes. */
function sharedStart(one: string, other: string): string {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return one.slice(0, length).replace(/[\ud800-\udbff]$|(?<!\\)\\$/, "");
}
