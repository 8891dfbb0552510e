// Reading as much as can be read of a file that is being typed.

import { ReadFault, type Item, type Reader } from "../../../../runtime/index.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import type { Form } from "../syntax.ts";

export type ReaderOf = new (text: string, source: SourceFile) => Reader;

const MAX_CLOSERS = 64;
const GAP = /\s+|;.*/y;

/** A form that cannot be read is taken to end before the next `(` that starts a line, and is closed there. */
export function salvageForms(source: SourceFile, readerOf: ReaderOf): Form[] {
  const { text } = source;
  const forms: Form[] = [];
  for (let offset = 0; offset < text.length;) {
    const attempt = (whole: string): Item | ReadFault | undefined => {
      try {
        return Object.assign(new readerOf(whole, source), { offset }).next();
      } catch (error) {
        if (error instanceof ReadFault) return error;
        throw error;
      }
    };
    let item = attempt(text);
    if (!item) break;
    if (item instanceof ReadFault) {
      let start = offset;
      for (GAP.lastIndex = start; GAP.test(text);) start = GAP.lastIndex;
      const end = text.indexOf("\n(", start) + 1 || text.length;
      item = closed(`${text.slice(0, end)}\n`, attempt);
      offset = end;
    } else offset = item.end;
    if (item) forms.push({ value: item.value, span: source.span(item.start, item.end) });
  }
  return forms;
}

/** Adds whichever closers the reader accepts, until it has a form. */
function closed(text: string, attempt: (text: string) => Item | ReadFault | undefined): Item | undefined {
  let outcome = attempt(text);
  for (let added = 0; outcome instanceof ReadFault; added++) {
    if (!outcome.unfinished || added === MAX_CLOSERS) return undefined;
    const closers = outcome.code === "unbalanced" ? [")", "]", "}"] : [text[outcome.offset]];
    const fitting = closers.find((closer) => {
      outcome = attempt(text + closer);
      return !(outcome instanceof ReadFault) || outcome.unfinished;
    });
    if (!fitting) return undefined;
    text += fitting;
  }
  return outcome;
}
