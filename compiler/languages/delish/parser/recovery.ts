// Error recovery: finding where a broken statement ends, so that later errors are reported and its own echoes are not.

import { CompileError } from "../../../source/diagnostics.ts";
import type { Statement } from "../syntax/nodes.ts";
import { indentAt, UnclosedError } from "./errors.ts";
import { startsLambda } from "./grammar/lookahead.ts";
import type { Parser } from "./parser.ts";

const TOKEN = /"""[^]*?"""|"(?:\\[^]|[^"\\\n])*"|'[^'\n]*'|(?<!\S)'[^']*'(?!\w)|\\[^]|[^]/y;
/** The parts of bash that span several lines and have no brackets: here-documents and `case`. */
const SHELL_PASSAGE = /<<-?[ \t]*["']?(\w+)["']?[^]*?\n[ \t]*\1(?=\n|$)|(?<![^\s;])case [^\n]* in\n[^]*?\besac\b/y;
/** The later lines of an `if` or a loop as bash writes them. */
const SHELL_REMNANT = /(?:then|do|else|fi|elif [^\n]*then|done(?:[ \t]*[<>|][^\n]*)?)[ \t]*(?=[\n;]|$)/y;
/** After one of `=(,:[`, a `{` is more likely to start a JSON object than a block. */
const BLOCK_START = /(?<![=(,:[][ \t]*)(?<=\s)\{(?=\s)/y;

/** Reports `error` and skips the statement that begins at `start`. Its blocks are those from `firstBlock` on. */
export function recover(p: Parser, error: unknown, start: number, firstBlock: number): Statement {
  report(p, error);
  // Backtracking may have left blocks behind that lie after the error, and these are parsed again.
  const before = p.pendingBlocks.splice(firstBlock).filter(({ span }) => p.isHalted || span.end <= p.offset);
  try {
    if (error instanceof UnclosedError) p.match(/[^\n]*/y);
    else if (!p.isHalted) skipStatement(p, start);
  } catch (later) {
    report(p, later);
  }
  if (p.isHalted) p.offset = p.text.length;
  return { kind: "error", blocks: [...before, ...p.pendingBlocks.slice(firstBlock)], span: p.spanFrom(start) };
}

function report(p: Parser, error: unknown): void {
  if (!(error instanceof CompileError)) throw error;
  p.report(error.problem, error instanceof UnclosedError);
}

/** The blocks after the error may have errors of their own, so they are parsed and not skipped. */
function skipStatement(p: Parser, start: number): void {
  const errorOffset = p.offset;
  let [braces, brackets] = [0, 0];
  for (p.offset = start; !p.atEnd;) {
    if (p.offset >= errorOffset - 1 && braces === 0 && p.sees(BLOCK_START) && !startsLambda(p)) {
      p.block();
      continue;
    }
    if (p.sees(/(?<!\S)#/y) && p.comment()) continue;
    const token = p.match(SHELL_PASSAGE) ?? p.match(TOKEN)!;
    if (token === "{" || token === "}") braces += token === "{" ? 1 : -1;
    if (token === "[" || token === "(") brackets++;
    if (token === "]" || token === ")") brackets--;
    if (braces < 0 && p.offset > start + 1) return void p.offset--;
    if (braces < 0) braces = 0;
    if (braces > 0 || p.offset <= errorOffset) continue;
    if (token === ";" && brackets <= 0 && !p.sees(/[ \t]*(?:then|do)\b/y)) return;
    if (token === "\n" && !isContinuationLine(p, start, brackets > 0)) return;
  }
}

/** Whether the line that starts here belongs to the statement above. A bracket left open must not swallow later ones. */
function isContinuationLine(p: Parser, start: number, isInBrackets: boolean): boolean {
  if (p.sees(/[ \t]*(?:\{|\??\.[A-Za-z]|(?:else|elif|catch)\b[^\n]*\{)/y) || p.sees(/(?<=\|[ \t]*\n)/y)) return true;
  return isInBrackets && (p.sees(/[ \t]*[\])]|(?<=[[,][ \t]*\n)/y) || indentAt(p, p.offset) > indentAt(p, start));
}

/** Skips a line such as `fi`, which needs no error of its own once bash's `if` has had one. */
export function skipShellRemnant(p: Parser): Statement | undefined {
  const remnant = p.token(SHELL_REMNANT);
  return remnant && { kind: "error", blocks: [], span: p.spanFrom(remnant.span.start) };
}
