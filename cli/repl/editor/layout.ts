// Where each character of the prompts and the input goes on the screen.

import { widthOf } from "../../../runtime/core/errors/report.ts";

export interface Prompt {
  left: string;
  /** Before each further line of the input. */
  continuation: string;
  /** At the end of the first line, while there is room for it. */
  right?: string;
}

export interface Cell {
  text: string;
  /** The escape sequences that give it its colours. */
  style: string;
  width: number;
}

export interface Row {
  cells: Cell[];
  width: number;
  /** Whether the line continues in the next row, to which the terminal wraps by itself. */
  wraps?: boolean;
}

export interface Frame {
  rows: Row[];
  cursor: { row: number; column: number };
}

/* eslint-disable no-control-regex -- these are the terminal's own characters */
const SEGMENT = /(\x1b\[[\d;:]*m)|(\x1b\[[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\))|\n|\P{M}\p{M}*|\p{M}+/gu;
const RESET = /^\x1b\[0*m$/;
/* eslint-enable no-control-regex */

/** `input` may have colours, which `cursor` does not count. */
export function layOut(prompt: Prompt, input: string, cursor: number, columns: number): Frame {
  const page = new FrameBuilder(columns);
  page.write(prompt.left);
  const first = page.row;
  let position: Frame["cursor"] | undefined;
  let offset = 0;
  page.write(input, (segment) => {
    if (offset >= cursor) position ??= page.next;
    offset += segment.length;
    if (segment === "\n") return prompt.continuation;
  });
  position ??= page.next;
  if (page.row.width === columns) page.wrap();

  const right = new FrameBuilder(Infinity);
  right.write(prompt.right?.replaceAll("\n", " ") ?? "");
  // The last column stays empty, since writing there would leave the cursor between two rows.
  const gap = columns - 1 - first.width - right.row.width;
  if (right.row.width > 0 && gap > 0) {
    first.cells.push({ text: " ".repeat(gap), style: "", width: gap }, ...right.row.cells);
    first.width = columns - 1;
  }
  return { rows: page.rows, cursor: position };
}

export function textWidth(text: string): number {
  const page = new FrameBuilder(Infinity);
  page.write(text.slice(text.lastIndexOf("\n") + 1));
  return page.row.width;
}

class FrameBuilder {
  row: Row = { cells: [], width: 0 };
  readonly rows: Row[] = [this.row];

  constructor(private readonly columns: number) {}

  /** Where the next character goes. */
  get next(): Frame["cursor"] {
    const { length } = this.rows;
    return this.row.width < this.columns ? { row: length - 1, column: this.row.width } : { row: length, column: 0 };
  }

  /** `onCharacter` is called before each character is placed. For a line break, it returns the next line's prefix. */
  write(text: string, onCharacter?: (segment: string) => string | undefined): void {
    let style = "";
    for (const [segment, colour, control] of text.matchAll(SEGMENT)) {
      if (colour) style = RESET.test(colour) ? "" : style.slice(style.lastIndexOf("\x1b", style.length - 200)) + colour;
      else if (control) this.put({ text: control, style, width: 0 });
      else {
        const prefix = onCharacter?.(segment);
        if (segment !== "\n") for (const cell of cellsOf(segment, style)) this.put(cell);
        else this.breakLine(prefix);
      }
    }
  }

  wrap(): void {
    this.row.wraps = true;
    this.rows.push((this.row = { cells: [], width: 0 }));
  }

  private breakLine(prefix: string = ""): void {
    if (this.row.width === this.columns) this.wrap();
    this.rows.push((this.row = { cells: [], width: 0 }));
    this.write(prefix);
  }

  private put(cell: Cell): void {
    if (this.row.width + cell.width > this.columns) this.wrap();
    this.row.cells.push(cell);
    this.row.width += cell.width;
  }
}

/** A control character is replaced, so that the terminal never acts on it. */
function cellsOf(char: string, style: string): Cell[] {
  if (!/^\p{Cc}/u.test(char)) return [{ text: char, style, width: widthOf(char) }];
  return Array.from(char[0] === "\t" ? "  " : "\ufffd", (text) => ({ text, style, width: 1 }));
}
