// Decodes a terminal's input into keys.

/** A key with a name, such as `ctrl-a`, `alt-f` or `up`; or text that was typed or pasted. */
export type Key = { name: string; text?: undefined } | { name?: undefined; text: string };

const [PASTE_START, PASTE_END] = ["\x1b[200~", "\x1b[201~"];

/* eslint-disable no-control-regex -- these are the terminal's own characters */
const KEY =
  /^(?:\x1b\[[0-?]*[ -/]*[@-~]|\x1bO.|\x1b[^[O\x1b]|\x1b(?=\x1b)|[\x00-\x1a\x1c-\x1f\x7f]|[^\x00-\x1f\x7f]+)/u;
const BROKEN_SEQUENCE = /^\x1b(?:\[[0-?]*[ -/]*(?=[^ -~])|O(?=[\r\n]))/;
const UNPASTABLE = /[\x00-\x08\x0b-\x1f\x7f]/g;
/* eslint-enable no-control-regex */

const NAMES: Record<string, string> = {
  "\r": "enter",
  "\n": "enter",
  "\t": "tab",
  "\x7f": "backspace",
  "\b": "backspace",
  A: "up",
  B: "down",
  C: "right",
  D: "left",
  H: "home",
  F: "end",
  "1~": "home",
  "7~": "home",
  "4~": "end",
  "8~": "end",
  "3~": "delete",
};

export class KeyDecoder {
  private unread = "";

  add(text: string): void {
    this.unread += text;
  }

  get pending(): boolean {
    return this.unread !== "";
  }

  /** Returns undefined until a whole key has arrived. */
  take(): Key | undefined {
    this.unread = this.unread.replace(BROKEN_SEQUENCE, "");
    if (this.unread.startsWith(PASTE_START)) return this.takePaste();
    const [sent] = KEY.exec(this.unread) ?? [];
    if (sent === undefined) return undefined;
    this.unread = this.unread.slice(this.unread.startsWith("\r\n") ? 2 : sent.length);
    return sent[0] >= " " && sent !== "\x7f" ? { text: sent } : { name: nameOf(sent) };
  }

  private takePaste(): Key | undefined {
    const end = this.unread.indexOf(PASTE_END);
    if (end < 0) return undefined;
    const text = this.unread.slice(PASTE_START.length, end).replace(/\r\n?/g, "\n").replace(UNPASTABLE, "");
    this.unread = this.unread.slice(end + PASTE_END.length);
    return { text };
  }
}

function nameOf(sent: string): string {
  if (sent.length === 1) return NAMES[sent] ?? `ctrl-${String.fromCharCode(sent.charCodeAt(0) + 96)}`;
  if (sent.length === 2) return `alt-${sent[1] > " " && sent[1] !== "\x7f" ? sent[1] : nameOf(sent[1])}`;
  const [, number = "", modifier, final] = /^..(\d+)?(;\d+)?(.)$/.exec(sent) ?? [];
  return (modifier ? "alt-" : "") + NAMES[final === "~" ? `${number}~` : final];
}
