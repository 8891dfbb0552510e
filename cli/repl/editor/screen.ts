// Draws frames. Only what differs from the last frame is sent, so typing at the end of a line sends just that.

import type { Terminal } from "./terminal.ts";
import { textWidth, type Cell, type Frame, type Row } from "./layout.ts";

export class Screen {
  private shown: Row[] = [];
  private cursor: Frame["cursor"] = { row: 0, column: 0 };

  constructor(private readonly terminal: Terminal) {}

  /** Starts a fresh line if necessary: a row's worth of spaces wraps only if the cursor is past the first column. */
  begin(): void {
    this.terminal.write(`${" ".repeat(this.terminal.columns)}\r\x1b[K`);
  }

  /** If the frame is taller than the window, this shows the part with the cursor. */
  show({ rows, cursor }: Frame): void {
    const top = Math.max(0, cursor.row + 1 - this.terminal.rows);
    this.paint(rows.slice(top, top + this.terminal.rows), { ...cursor, row: cursor.row - top });
  }

  /** Draws the whole frame, and moves below it for good. */
  finish({ rows }: Frame): void {
    const last = rows.length - 1;
    this.paint(rows, { row: last, column: rows[last].width });
    this.terminal.write("\n");
    this.reset();
  }

  /** Erases the frame after a resize. `row` is the row of the frame that the terminal has moved the cursor to. */
  erase(row: number): void {
    this.terminal.write(`\r${row > 0 ? `\x1b[${row}A` : ""}\x1b[J`);
    this.reset();
  }

  clear(): void {
    this.terminal.write("\x1b[H\x1b[2J");
    this.reset();
  }

  /** Prints words in columns. */
  list(words: string[]): void {
    const width = Math.max(...words.map(textWidth)) + 2;
    const height = Math.ceil(words.length / Math.max(1, Math.floor(this.terminal.columns / width)));
    const lines = new Array<string>(height).fill("");
    words.forEach((word, index) => (lines[index % height] += word + " ".repeat(width - textWidth(word))));
    this.terminal.write(lines.map((line) => `${line.trimEnd()}\n`).join(""));
  }

  private reset(): void {
    this.shown = [];
    this.cursor = { row: 0, column: 0 };
  }

  private paint(rows: Row[], cursor: Frame["cursor"]): void {
    let output = "";
    const change = firstChange(this.shown, rows);
    if (change) {
      const { row, index } = change;
      const kept = rows[row].cells.slice(0, index);
      output = this.moveTo({ row, column: kept.reduce((sum, { width }) => sum + width, 0) });
      if (index < (this.shown[row]?.cells.length ?? 0) || row < this.shown.length - 1) output += "\x1b[J";
      for (let next = row; next < rows.length; next++) {
        const { cells } = rows[next];
        if (next > row && !(rows[next - 1].wraps && cells.length > 0)) output += "\n";
        output += renderCells(next === row ? cells.slice(index) : cells);
      }
      this.cursor = { row: rows.length - 1, column: rows.at(-1)!.width };
    }
    this.terminal.write(output + this.moveTo(cursor));
    this.shown = rows;
  }

  private moveTo({ row, column }: Frame["cursor"]): string {
    const from = this.cursor;
    this.cursor = { row, column };
    if (row === from.row && column === from.column) return "";
    const vertical = row < from.row ? `\x1b[${from.row - row}A` : "\n".repeat(row - from.row);
    return `${vertical}\r${column > 0 ? `\x1b[${column}C` : ""}`;
  }
}

/** The first cell that has to be drawn. The cell before a wrap is redrawn, so that the terminal wraps there too. */
function firstChange(old: Row[], rows: Row[]): { row: number; index: number } | undefined {
  for (const [row, { cells, wraps }] of rows.entries()) {
    const before = old[row]?.cells ?? [];
    const index = cells.findIndex(({ text, style }, at) => text !== before[at]?.text || style !== before[at].style);
    if (index >= 0) return { row, index };
    const endsAlike = cells.length === before.length && row + 1 < rows.length === row + 1 < old.length;
    if (!endsAlike || wraps !== old[row]?.wraps)
      return { row, index: Math.max(0, cells.length - Number(wraps === true)) };
  }
}

function renderCells(cells: Cell[]): string {
  let [output, current] = ["", ""];
  for (const { text, style } of cells) {
    if (style !== current) output += (current && "\x1b[0m") + (current = style);
    output += text;
  }
  return output + (current && "\x1b[0m");
}
