// The comments that become help and documentation.

import type { SourceFile } from "../../../source/source-file.ts";
import type { Scanner } from "./scanner.ts";

function textOf(lines: string[]): string {
  return lines
    .map((line) => line.replace(/^\s*#+ ?/, "").trimEnd())
    .join("\n")
    .replace(/^\n+|\n+$/g, "");
}

/** The comment block at the top of a file, after its `#!` line. */
export function description({ text }: SourceFile): string {
  const block = text.replace(/^(?:#![^\n]*)?\s*/, "");
  const end = block.search(/(?<![^\n])(?![ \t]*#)/);
  return textOf(block.slice(0, end < 0 ? undefined : end).split("\n"));
}

export function commentAbove(source: SourceFile, offset: number): string | undefined {
  const lines: string[] = [];
  const { line, column } = source.position(offset);
  for (let above = line - 1; column === 0 && above > 0 && /^#(?!!)/.test(source.lineText(above)); above--) {
    lines.push(source.lineText(above));
  }
  return (lines.length > 0 && textOf(lines.reverse())) || undefined;
}

export function commentBeside(p: Scanner): string | undefined {
  const comment = p.lookAhead(() => p.match(/[ \t;]*#[^\n]*/y));
  return comment?.replace(/^[^#]*#+/, "").trim();
}
