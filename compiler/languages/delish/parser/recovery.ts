// Finding where to go on after a mistake, so that later ones are reported and its echoes are not.

import type { Scanner } from "./scanner.ts";

const TOKEN = /"""[^]*?"""|"(?:\\[^]|[^"\\\n])*"|'[^'\n]*'|(?<!\S)'[^']*'(?!\w)|(?<!\S)#[^\n]*|\\[^]|[^]/y;
/** The parts of bash that take several lines and have no brackets: here-documents and `case`. */
const SHELL_PASSAGE = /<<-?[ \t]*["']?(\w+)["']?[^]*?\n[ \t]*\1(?=\n|$)|(?<![^\s;])case [^\n]* in\n[^]*?\besac\b/y;
/** The later lines of an `if` or a loop as bash has them. */
const SHELL_REMNANT = /(?:then|do|else|fi|elif [^\n]*then|done(?:[ \t]*[<>|][^\n]*)?)[ \t]*(?=[\n;]|$)/y;
/** After these a `{` is more likely to start an object as JSON has it than a block. */
const BLOCK = /(?<![=(,:[][ \t]*)(?<=\s)\{(?=\s)/y;

/**
 * Goes to the end of the broken statement that begins at `start`. The blocks after the mistake may have mistakes of
 * their own, so `parseBlock` reads those.
 */
export function skipStatement(p: Scanner, start: number, parseBlock: () => void): void {
  const mistake = p.offset;
  let [braces, brackets] = [0, 0];
  for (p.offset = start; !p.atEnd;) {
    const isPast = p.offset >= mistake - 1;
    if (isPast && braces === 0 && p.sees(BLOCK)) {
      parseBlock();
      continue;
    }
    const token = p.match(SHELL_PASSAGE) ?? p.match(TOKEN)!;
    if (token === "{" || token === "}") braces += token === "{" ? 1 : -1;
    if (token === "[" || token === "(") brackets++;
    if (token === "]" || token === ")") brackets--;
    if (braces < 0 && p.offset > start + 1) return void p.offset--;
    if (braces < 0) braces = 0;
    if (braces > 0 || p.offset <= mistake) continue;
    if (token === ";" && brackets <= 0 && !p.sees(/[ \t]*(?:then|do)\b/y)) return;
    if (token === "\n" && !goesOn(p, start, brackets > 0)) return;
  }
}

/** At the start of a line, whether it belongs to the statement above. A bracket that is never closed takes no others. */
function goesOn(p: Scanner, start: number, isOpen: boolean): boolean {
  if (p.sees(/[ \t]*\{/y) || p.sees(/(?<=\|[ \t]*\n)/y)) return true;
  return isOpen && (p.sees(/[ \t]*[\])]|(?<=[[,][ \t]*\n)/y) || indentAt(p, p.offset) > indentAt(p, start));
}

/** Takes a line such as `fi`, which has nothing new to say once the `if` has been refused. */
export function skipRemnant(p: Scanner): boolean {
  return p.match(SHELL_REMNANT) !== undefined;
}

/** That of the line which holds an offset. */
export function indentAt({ source }: Scanner, offset: number): number {
  return /^[ \t]*/.exec(source.lineText(source.position(offset).line))![0].length;
}
