// Saying what is wrong when the next token does not fit, and why if the cause is a common one.

import { adviceOnParameter, adviceOnWord, FILE_TESTS } from "../shell-advice.ts";
import { indentAt } from "./recovery.ts";
import type { Scanner } from "./scanner.ts";

const TOKEN = /[\w$-]+|[=!<>&|]+|[^]/uy;

/** By what stands at the place of the mistake. */
const HINTS: [RegExp, string][] = [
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

/** By how the statement starts, which says more than the place where it stopped making sense. */
const OPENINGS: [RegExp, string][] = [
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

function hintForStatement(p: Scanner, mistake: number): string | undefined {
  const before = p.text.slice(p.statementStart, mistake);
  // The quote that was meant to open the next string has closed this one.
  if (/\n[^\n"]*"$/.test(before) && /^[^\n"]*"[^"]*"$/.test(before))
    return `the string that starts on line ${p.source.position(p.statementStart).line} may lack its closing quote`;
  const word = /^[a-z]+(?=[ \t])/.exec(before)?.[0];
  const advice = word && !/^(?:exit|trap|export)$/.test(word) ? adviceOnWord(word) : undefined;
  if (advice && !new RegExp(`\\b${word}[ \\t]*=[ \\t]*\\{`).test(p.text)) return advice;
  return p.lookAhead(() => {
    p.offset = p.statementStart;
    return OPENINGS.find(([pattern]) => p.sees(pattern))?.[1];
  });
}

export function expected(p: Scanner, what: string, hint?: string): never {
  const start = p.start();
  p.checkForLookalike();
  const known = hintForStatement(p, start) ?? HINTS.find(([pattern]) => p.sees(pattern))?.[1];
  const ended = p.atEnd ? "the end of the file" : /[\n#]/.test(p.peek()) ? "the end of the line" : undefined;
  const token = ended ?? p.match(TOKEN)!;
  const shown = ended ?? (/\p{C}/u.test(token) ? JSON.stringify(token) : `\`${token}\``);
  p.fail(`expected ${what}, but found ${shown}`, start, known ?? hint, ended !== undefined && p.atEnd);
}

/** Takes a closing bracket. If the file ends first, the mistake is shown where the bracket was opened. */
export function close(p: Scanner, closer: string, openedAt: number): void {
  if (p.eatSign(closer)) return void (closer === "}" && p.blocks.push([openedAt, p.offset - 1]));
  if (!p.atEnd)
    expected(p, `\`${closer}\``, p.peek() === "," ? "arguments are separated by blanks, not commas" : undefined);
  // A block whose `}` stands to the left of it has taken the `}` of the block around it.
  const stolen = p.blocks.find(([opened, closed]) => opened > openedAt && indentAt(p, closed) < indentAt(p, opened));
  const culprit = closer === "}" && stolen ? stolen[0] : openedAt;
  neverClosed(p, p.text[culprit], culprit);
}

export function neverClosed(p: Scanner, opener: string, openedAt: number): never {
  p.unclosed = true;
  p.offset = openedAt + opener.length;
  p.fail(`this \`${opener}\` is never closed`, openedAt, undefined, true);
}
