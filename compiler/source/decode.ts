// Decodes a source file: detects its encoding, normalises line endings, and rejects binary files and other shells'
// scripts.

import { byteOrderMark } from "../../runtime/core/text/decoding.ts";
import { throwCompileError } from "./diagnostics.ts";
import { shebangWords } from "./languages.ts";
import { MAX_SOURCE_BYTES } from "./limits.ts";
import { SourceFile } from "./source-file.ts";

export function decodeSource(name: string, path: string, content: string | Uint8Array): SourceFile {
  const sourceOf = (text: string): SourceFile => new SourceFile(name, path, normalise(text));
  if (content.length > MAX_SOURCE_BYTES)
    throwCompileError("too-large", "the file is larger than 16 MB", sourceOf("").span(0));
  if (typeof content === "string") return sourceOf(content);

  const encoding = byteOrderMark(content)?.encoding ?? guessEncoding(content);
  const source = sourceOf(new TextDecoder(encoding).decode(content));
  const nul = source.text.slice(0, 200).indexOf("\0");
  if (nul >= 0)
    throwCompileError("not-text", "this is not a text file, or it is UTF-32", sourceOf("").span(0), "save it as UTF-8");
  try {
    if (source.text.includes("\ufffd")) new TextDecoder(encoding, { fatal: true }).decode(content);
  } catch {
    const offset = source.text.indexOf("\ufffd");
    const message = `the file is not valid ${encoding.toUpperCase()} text`;
    const hint = "it may be in an older encoding, such as Latin-1: save it as UTF-8";
    throwCompileError("not-text", message, source.span(offset, offset + 1), hint);
  }
  return source;
}

const OTHER_INTERPRETER = /^(?:(?:ba|da|k|z|fi|c|tc)?sh|python[\d.]*|perl|ruby)$/;

/** Throws if the `#!` line names another interpreter, or with `byExtension` if the file's extension does. */
export function checkInterpreter(source: SourceFile, byExtension: boolean = false): void {
  const words = shebangWords(source.text);
  const isOurs = words.includes("deli") || words.includes("delish");
  const extension = byExtension && !isOurs ? /\.((?:ba|z)?sh)$/.exec(source.name.toLowerCase())?.[1] : undefined;
  const name = words.find((word) => OTHER_INTERPRETER.test(word)) ?? extension;
  if (!name) return;
  const hint = `run it with ${name}; for a Delish script, start with \`#!/usr/bin/env deli\``;
  const span = source.span(0, source.lineText(1).length);
  throwCompileError("other-shell", `this is a script for ${name}, which Deli does not run`, span, hint);
}

/** For a file without a byte-order mark. A script starts with ASCII, which in UTF-16 has a zero in every other byte. */
function guessEncoding([first, second, third, fourth]: Uint8Array): string {
  if (first && second === 0 && third && fourth === 0) return "utf-16le";
  return first === 0 && second && third === 0 && fourth ? "utf-16be" : "utf-8";
}

export function normalise(text: string): string {
  return text.replace(/^\ufeff/, "").replace(text.includes("\n") ? /\r\n/g : /\r/g, "\n");
}
