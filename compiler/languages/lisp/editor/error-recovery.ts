// Reads as many forms as possible from a file that has syntax errors, because it is still being typed.

import { ReadError, type Item } from "../../../../runtime/index.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import type { Form, Syntax } from "../syntax.ts";

const MAX_CLOSERS = 64;
const SPACE_OR_COMMENT = /\s+|;.*/y;

type ReadResult = Item | ReadError | undefined;

/** An unreadable form is assumed to end before the next `(` that starts a line, and is closed there. */
export function readWithRecovery({ Reader }: Syntax, source: SourceFile): Form[] {
  const { text } = source;
  const forms: Form[] = [];
  for (let offset = 0; offset < text.length;) {
    const tryRead = (input: string): ReadResult => {
      try {
        return Object.assign(new Reader(input, source), { offset }).next();
      } catch (error) {
        if (error instanceof ReadError) return error;
        throw error;
      }
    };
    let item = tryRead(text);
    if (!item) break;
    if (item instanceof ReadError) {
      let start = offset;
      for (SPACE_OR_COMMENT.lastIndex = start; SPACE_OR_COMMENT.test(text);) start = SPACE_OR_COMMENT.lastIndex;
      const end = text.indexOf("\n(", start) + 1 || text.length;
      item = readWithClosers(`${text.slice(0, end)}\n`, tryRead);
      offset = end;
    } else offset = item.end;
    if (item) forms.push({ value: item.value, span: source.span(item.start, item.end) });
  }
  return forms;
}

/** Appends closing brackets and quotes that the reader accepts, until it can read a form. */
function readWithClosers(text: string, tryRead: (text: string) => ReadResult): Item | undefined {
  let result = tryRead(text);
  for (let added = 0; result instanceof ReadError; added++) {
    if (!result.unfinished || added === MAX_CLOSERS) return undefined;
    const closers = result.code === "unbalanced" ? [")", "]", "}"] : [text[result.offset]];
    const accepted = closers.find((closer) => {
      result = tryRead(text + closer);
      return !(result instanceof ReadError) || result.unfinished;
    });
    if (!accepted) return undefined;
    text += accepted;
  }
  return result;
}
