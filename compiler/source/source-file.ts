// Source text, spans, and the conversion of offsets to lines and columns.

import { partitionPoint } from "../../runtime/core/collections/search.ts";
import { checkHeapLimit } from "./heap-limit.ts";

export interface Span {
  source: SourceFile;
  start: number;
  end: number;
}

export class SourceFile {
  private starts: number[] | undefined;
  /** The offsets of the surrogate pairs. */
  private surrogates: number[] | undefined;

  constructor(
    /** The file's name in messages. */
    readonly name: string,
    /** Absolute, with links resolved. Text that has no file gets a path in the working folder. */
    readonly path: string,
    /** With `\n` as its only line ending. */
    readonly text: string,
  ) {}

  span(start: number, end: number = start): Span {
    checkHeapLimit();
    return { source: this, start, end };
  }

  /** The line from 1, and the column from 0 in UTF-16 units, as source maps and editors count. */
  position(offset: number): { line: number; column: number } {
    const starts = this.lineStarts();
    const line = countBelow(starts, offset + 1);
    return { line, column: offset - starts[line - 1] };
  }

  /** The line and the column, both from 1 and the column in code points, as messages count. */
  place(offset: number): { line: number; column: number } {
    const { line, column } = this.position(offset);
    this.surrogates ??= Array.from(this.text.matchAll(/[\ud800-\udbff]/g), ({ index }) => index);
    const pairs = countBelow(this.surrogates, offset) - countBelow(this.surrogates, offset - column);
    return { line, column: column - pairs + 1 };
  }

  lineText(line: number): string {
    const starts = this.lineStarts();
    return this.text.slice(starts[line - 1], line < starts.length ? starts[line] - 1 : undefined);
  }

  private lineStarts(): number[] {
    if (this.starts) return this.starts;
    const starts = [0];
    for (let index = this.text.indexOf("\n"); index >= 0; index = this.text.indexOf("\n", index + 1)) {
      starts.push(index + 1);
    }
    return (this.starts = starts);
  }
}

function countBelow(ascending: number[], bound: number): number {
  return partitionPoint(ascending, (each) => each < bound);
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}
