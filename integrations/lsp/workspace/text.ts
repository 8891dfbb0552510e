// Converts between the compiler's offsets and LSP positions. The compiler's text has no byte-order mark and no
// carriage returns, and the editor's may have changed since it was compiled.

import type { Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { normalise } from "../../../compiler/source/decode.ts";

/** One version of a file, in the compiler's offsets. */
export class Text {
  readonly content: string;
  private readonly lines: TextDocument;
  /** How many columns of the first line the compiler does not see. */
  private readonly bomLength: number;
  /** Filled on demand. For the compiler, unlike LSP, a lone carriage return does not start a line. */
  private readonly lineStarts = [0];

  constructor(readonly raw: string) {
    this.content = normalise(raw);
    this.lines = TextDocument.create("", "", 0, this.content);
    this.bomLength = Number(raw.startsWith("\ufeff"));
  }

  offsetAt({ line, character }: Position): number {
    return this.lines.offsetAt({ line, character: line === 0 ? Math.max(character - this.bomLength, 0) : character });
  }

  positionAt(offset: number): Position {
    const { line, character } = this.lines.positionAt(offset);
    return { line, character: line === 0 ? character + this.bomLength : character };
  }

  range(start: number, end: number): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  /** The offset of a diagnostic's line and column, which count from 1 and in code points. */
  offsetOfLocation(line: number, column: number): number {
    const { content, lineStarts } = this;
    while (lineStarts.length < line) lineStarts.push(content.indexOf("\n", lineStarts.at(-1)) + 1 || content.length);
    let offset = lineStarts[line - 1];
    for (let passed = 1; passed < column; passed++) offset += content.codePointAt(offset)! > 0xffff ? 2 : 1;
    return offset;
  }
}

/** Returns a function that maps an offset in `from` to one in `to`. It treats their difference as a single edit. */
export function offsetMapper(from: string, to: string): (offset: number) => number {
  if (from === to) return (offset) => offset;
  const shorter = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < shorter && from[head] === to[head]) head++;
  while (tail < shorter - head && from[from.length - 1 - tail] === to[to.length - 1 - tail]) tail++;
  return (offset) =>
    offset >= from.length - tail ? offset + to.length - from.length : Math.min(offset, to.length - tail);
}
