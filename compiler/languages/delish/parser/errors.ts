// Syntax errors for a token that does not fit, with a hint where the cause is a common one.

import { CompileError } from "../../../source/diagnostics.ts";
import { BUILTINS } from "../builtins/index.ts";
import { adviceOnExpansion, adviceOnParameter, adviceOnWord, FILE_TESTS, MEMBERSHIP } from "../shell-advice.ts";
import { keywords } from "../syntax/keywords.ts";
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
  [/\$\{\w+\}/y, "outside strings and commands, write `$name` without braces"],
  ...["$?", "$#", "$*"].map((name): [RegExp, string] => [new RegExp(`\\$\\${name[1]}`, "y"), adviceOnParameter(name)]),
  [/\$\$/y, "the script's process id is `js 'process.pid'`; for a temporary file, write `Path.temp`"],
  [/\$!/y, "keep the job and read its `id`: `$job = async run …`"],
  [/(?<=\bor\s+)\{/y, "`or` takes one statement: for several, write `if not … { … }`"],
  [/(?<=\band\s+)\{/y, "`and` takes one statement: for several, write `if … { … }`"],
  [/(?:else|elif|catch)\b/y, "it must follow the `}` of its `if` or `try`"],
  [/finally\b/y, "to clean up in any case, write `defer { … }` before the work"],
  [/(?:run|redir|async)\b/y, "a command can be used here only inside parentheses: `(run …)`"],
  [/(?:not|and|or|nand|nor)\b(?!-)/y, "put the condition in parentheses"],
  [
    /if\b(?!-)/y,
    "an `if` that is an argument needs parentheses; to do something on a condition, write `CONDITION and …`",
  ],
  [/in\b(?!-)/y, MEMBERSHIP],
  [/(?:return|break|continue)\b(?!-)/y, "this is a statement: write `$x != none or return` on a line of its own"],
  [/\+\+|--(?![\w-])/y, "write `+= 1` or `-= 1`"],
  [/\/[/*]/y, "a comment starts with `#`"],
  [/\?\?=/y, "write `|=`"],
  [/\?[ \t]/y, "for `a ? b : c`, write `if a { b } else { c }`"],
  [/[=-]>|(?<=\{\s*)\|/y, "a block with parameters is written `{ $a, $b => … }`"],
  [/\{\s*(?:\}|["']?[\w-]+["']?[ \t]*:)/y, "an Object is written `[a: 1]`, or `[:]` when empty"],
  [
    /\{\s*(?:\|[^|\n]*\||\(?\w[\w, ]*\)?[ \t]*[=-]>|[$(][^\n{}=]*=>)/y,
    "a block's parameters are written `{ $a, $b => … }`",
  ],
  [/(?<=\S)\.\.\.[\d$]/y, "a range is written `1..5`, or `0..<5` without its end"],
  [/-(?:eq|ne|lt|le|gt|ge)\b/y, "compare with `==`, `!=`, `<`, `<=`, `>` or `>=`"],
  [/(?:[=!<>]=|[=!]~|[<>])[ \t]/y, "comparisons do not chain: join them with `and`"],
  [/=(?!=)/y, "to compare, write `==`"],
  [/\|/y, "only commands can be piped: `run a | b`"],
  [/(?<=\d)\.[A-Za-z]/y, "a number needs parentheses before a member: `(5).abs`"],
  [
    /\.[A-Za-z]/y,
    "a member follows its value without a blank, and a command needs parentheses first: `(run ls).lines`",
  ],
  [/\\[ \t]+(?:\n|#)/y, "a backslash continues a line only as its very last character"],
  [/\$?\p{L}(?<![A-Za-z])/uy, "names are made of ASCII letters, digits, `_` and `-`"],
];

/** Hints by how the statement starts, which says more than the text at which parsing failed. */
const STATEMENT_HINTS: [RegExp, string][] = [
  [/(?:if|while)[ \t]+(?:![ \t]+)?\[+[ \t][^\n]*\b(?:then|do)\b/y, `blocks are written in braces, and ${FILE_TESTS}`],
  [/(?:(?:if|while)[ \t]+(?:![ \t]+)?)?\[+[ \t]/y, FILE_TESTS],
  [/[A-Za-z][\w-]*[ \t]*\([\w$, ]*\)[ \t]*\{(?![^\n]*=>)/y, adviceOnWord("function")!],
  [/assert[ \t][^\n(]*[=!<>]=? /y, 'a comparison that is an argument needs parentheses: `assert ($n == 4) "why"`'],
  [
    /\[[^\n]*\][ \t]*(?:,[^\n]*)?=>/y,
    "a parameter is one variable: take it apart in the block, with `[$a, $b] = $pair`",
  ],
  [/(?:retry|timeout)[ \t][^\n]*\{/y, "it applies to a command: `retry 3 run …`, `timeout 5s run …`"],
  [/(?:\$[\w-]+[ \t]*,[ \t]*)+\$[\w-]+[ \t]*=(?![=>~])/y, "to take an Array apart, write `[$a, $b] = …`"],
  [/for[ \t]*\(/y, "write `for $i in 0..<10 { … }`, or `for $item in $items { … }`"],
  [/\$[\w-]+[ \t]+["'$\d]/y, "call a Function with parentheses, `$f(1)`, and start a program with `run $program`"],
  [
    /[^\n]*\band[ \t]+(?:out|err)\b[^\n]*\bor[ \t]/y,
    "only the last part can be a statement: write `if … { … } else { … }`",
  ],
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

/** For a statement that starts with a word which means nothing in the script, and so may be a program's name. */
function hintForProgram(p: Parser, errorOffset: number): string | undefined {
  const word = /^[a-z][\w-]*(?=[ \t])/.exec(p.text.slice(p.statementStart, errorOffset))?.[0];
  if (!word || p.sees(/[{(]/y) || keywords().includes(word) || BUILTINS.has(word)) return undefined;
  const isDefined = new RegExp(`(?<![$\\w-])${word}[ \\t]*=`).test(p.text);
  return isDefined || p.text.includes("include") ? undefined : `a program is started with \`run ${word}\``;
}

function hintForToken(p: Parser): string | undefined {
  const expansion = p.lookAhead(() => p.match(/\$\{#?\w+[^\w}.[][^}\n]*\}/y));
  return expansion ? adviceOnExpansion(expansion) : TOKEN_HINTS.find(([pattern]) => p.sees(pattern))?.[1];
}

/** `hint` is the last resort, unless it `isCertain`. */
export function throwExpected(p: Parser, what: string, hint?: string, isCertain: boolean = false): never {
  const start = p.start();
  p.checkForLookalike();
  const known = isCertain ? hint : (hintForStatement(p, start) ?? hintForProgram(p, start) ?? hintForToken(p));
  const ended = p.atEnd ? "the end of the file" : /[\n#]/.test(p.peek()) ? "the end of the line" : undefined;
  const token = ended ?? p.match(TOKEN)!;
  const shown = ended ?? (/\p{C}/u.test(token) ? JSON.stringify(token) : `\`${token}\``);
  const forBlock = token === "{" ? "a block that is an argument or a value is written `{ => … }`" : undefined;
  p.fail(`expected ${what}, but found ${shown}`, start, known ?? hint ?? forBlock, ended !== undefined && p.atEnd);
}

export function expectCloser(p: Parser, closer: ")" | "]", openedAt: number, hint?: string): void {
  if (p.eatSign(closer)) return;
  if (p.atEnd) throwUnclosed(p, p.text[openedAt], openedAt);
  // Parentheses go on over lines, so one that is left open takes in the next statement, which is indented no further.
  const isLaterLine = p.text.lastIndexOf("\n", p.offset) > openedAt && closer === ")";
  if (!isLaterLine || indentAt(p, p.offset) > indentAt(p, openedAt)) throwExpected(p, `\`${closer}\``, hint);
  p.offset = openedAt + 1;
  p.fail("this `(` is never closed", openedAt);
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
