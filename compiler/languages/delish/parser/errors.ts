// Syntax errors for a token that does not fit, with a hint where the cause is a common one.

import { CompileError } from "../../../source/diagnostics.ts";
import { adviceOnParameter, adviceOnWord, FILE_TESTS } from "../shell-advice.ts";
import type { Parser } from "./parser.ts";

const TOKEN = /[\w$-]+|[=!<>&|]+|[^]/uy;

/** Hints by the text at which parsing failed. */
const TOKEN_HINTS: [RegExp, string][] = [
  [/(?:then|fi|done|esac|;[ \t]*(?:then|do))\b/y, "blocks are written in braces: `if $a == $b { … }`"],
  [/\)(?=[^]*?\besac\b)/y, adviceOnWord("case")!],
  [/&&/y, "write `and`"],
  [/\|\|/y, "write `or`"],
  [/!(?!=)/y, "write `not`"],
  [/`/y, "to use a command's output, write `(run …)`"],
  [/\$\(/y, "outside strings and commands, write `(…)` without the `$`"],
  [/\$\{/y, "outside strings and commands, write `$name` without braces"],
  ...["$?", "$#", "$*"].map((name): [RegExp, string] => [new RegExp(`\\$\\${name[1]}`, "y"), adviceOnParameter(name)]),
  [/\$\$/y, "the script's process id is `js 'process.pid'`; for a temporary file, write `Path.temp`"],
  [/\$!/y, "keep the job and read its `id`: `$job = async run …`"],
  [/(?:else|elif|catch)\b/y, "it must stand on the line of the `}` before it"],
  [/(?:run|redir|async)\b/y, "a command can be used here only inside parentheses: `(run …)`"],
  [/(?:not|and|or|nand|nor)\b(?!-)/y, "put the condition in parentheses"],
  [/(?:[-+*/%]|shl|shr|xor|xnor)[ \t]/y, "arithmetic exists only inside parentheses: `($a + 1)`"],
  [/\+\+|--(?![\w-])/y, "write `+= 1` or `-= 1`"],
  [/[-+*/%][\d$(]/y, "an operator needs a blank on each side, and parentheses around the sum: `($a + 1)`"],
  [/(?:[=!<>]=|=~|[<>])[ \t]/y, "comparisons do not chain: join them with `and`"],
  [/=(?!=)/y, "to compare, write `==`"],
  [/\|/y, "only commands can be piped: `run a | b`"],
  [/\.[A-Za-z]/y, 'a member follows its value without a blank, and a literal needs parentheses first: `("a").upper`'],
  [/\\[ \t]+(?:\n|#)/y, "a backslash continues a line only as its very last character"],
  [/~/y, "`~` is the home folder only in a command: write `Path.home`"],
  [/(?<=[\w\]])\[/y, "an item is a member: `$a.0`, `$a.$i`"],
  [/\$?\p{L}(?<![A-Za-z])/uy, "names are made of ASCII letters, digits, `_` and `-`"],
];

/** Hints by how the statement starts, which says more than the text at which parsing failed. */
const STATEMENT_HINTS: [RegExp, string][] = [
  [/(?:if|while)[ \t]+(?:![ \t]+)?\[+[ \t][^\n]*\b(?:then|do)\b/y, `blocks are written in braces, and ${FILE_TESTS}`],
  [/(?:(?:if|while)[ \t]+(?:![ \t]+)?)?\[+[ \t]/y, FILE_TESTS],
  [
    /[A-Za-z][\w-]*[ \t]*\(\)[ \t]*\{/y,
    "define a function with `name = { … }`, and its arguments inside with `arg $x`",
  ],
  [/[A-Za-z][\w-]*\(\)/y, "a call needs no parentheses: write the name alone"],
  [/\.[ \t]+\S/y, 'write `include "file"`'],
  [/\/[/*]/y, "a comment starts with `#`"],
  [/\.{0,2}\/\w\S*[ \t]/y, "a program is started with `run`"],
];

function hintForStatement(p: Parser, errorOffset: number): string | undefined {
  const before = p.text.slice(p.statementStart, errorOffset);
  // The quote that was meant to open the next string has closed this one.
  if (/\n[^\n"]*"$/.test(before) && /^[^\n"]*"[^"]*"$/.test(before))
    return `the string that starts on line ${p.source.position(p.statementStart).line} may lack its closing quote`;
  const word = /^[a-z]+(?=[ \t])/.exec(before)?.[0];
  const advice = word && !/^(?:exit|trap|export)$/.test(word) ? adviceOnWord(word) : undefined;
  if (advice && !new RegExp(`\\b${word}[ \\t]*=[ \\t]*\\{`).test(p.text)) return advice;
  return p.lookAhead(() => {
    p.offset = p.statementStart;
    return STATEMENT_HINTS.find(([pattern]) => p.sees(pattern))?.[1];
  });
}

export function throwExpected(p: Parser, what: string, hint?: string): never {
  const start = p.start();
  p.checkForLookalike();
  const known = hintForStatement(p, start) ?? TOKEN_HINTS.find(([pattern]) => p.sees(pattern))?.[1];
  const ended = p.atEnd ? "the end of the file" : /[\n#]/.test(p.peek()) ? "the end of the line" : undefined;
  const token = ended ?? p.match(TOKEN)!;
  const shown = ended ?? (/\p{C}/u.test(token) ? JSON.stringify(token) : `\`${token}\``);
  p.fail(`expected ${what}, but found ${shown}`, start, known ?? hint, ended !== undefined && p.atEnd);
}

export function expectCloser(p: Parser, closer: ")" | "]", openedAt: number): void {
  if (p.eatSign(closer)) return;
  const hint = p.peek() === "," ? "arguments are separated by blanks, not commas" : undefined;
  if (!p.atEnd) throwExpected(p, `\`${closer}\``, hint);
  throwUnclosed(p, p.text[openedAt], openedAt);
}

/** The file ends inside a quote or a bracket. The error is shown where that was opened. */
export class UnclosedError extends CompileError {
  constructor({ source }: Parser, opener: string, openedAt: number) {
    const span = source.span(openedAt, openedAt + opener.length);
    super({ code: "syntax", message: `this \`${opener}\` is never closed`, span, unfinished: true });
  }
}

export function throwUnclosed(p: Parser, opener: string, openedAt: number): never {
  p.offset = openedAt + opener.length;
  throw new UnclosedError(p, opener, openedAt);
}

export function reportUnclosedBlock(p: Parser, openedAt: number): void {
  // An inner block whose `}` is indented less than its `{` has taken the `}` of the block around it.
  const culprit = p.closedBlocks.find(
    ({ start, end }) => start > openedAt && indentAt(p, end - 1) < indentAt(p, start),
  );
  p.report(new UnclosedError(p, "{", culprit?.start ?? openedAt).problem, true);
}

/** The indentation of the line that holds an offset. */
export function indentAt({ source }: Parser, offset: number): number {
  return /^[ \t]*/.exec(source.lineText(source.position(offset).line))![0].length;
}
