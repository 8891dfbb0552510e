// Commands: their flags, stages and redirections.

import type { OpenMode } from "../../../../runtime/streams/opening.ts";
import type { Command, Stage, Tail, Word } from "../syntax.ts";
import { expected } from "./mistakes.ts";
import { parseOperand, peekOperand, startsOperand } from "./operands.ts";
import { slotNamed, type Scanner } from "./scanner.ts";
import { parseBlock } from "./statements.ts";
import { parseWord } from "./words.ts";

/** Where a command stands, which decides where it may end and what flags it may have. */
export type Place = "statement" | "condition" | "loop" | "parentheses";

export const OPEN_SIGN = /<>|>>|<|>/y;
const REDIRECT = /(?:in|out|err)(?=[ \t]*[<>])/y;
const TAIL = /(?:2>&1|>&2)(?![^\s;|)])|(?:<|2?>>?)(?![^\s;|)])/y;
const AFTER_PIPE = /[ \t\n]+|\\\n|#[^\n]*/y;
const ENV_NAME = /\w+=/y;
const END = /[\n;#}|]|$|(?:and|or|\{)(?![^\s;|])/y;

const SHELL_HABITS: [RegExp, string, string][] = [
  [
    /&&(?!\S)/y,
    "`&&` is not Delish",
    "a failed command stops the script, so write the next on its own line; or use `if run a and run b`",
  ],
  [/\|\|/y, "`||` is not Delish", "write `if not run a { … }`, or `if run a or run b`"],
  [/&(?![^\s;)])/y, "`&` is not Delish", "to start a job, write `async run …`"],
  [/&>\S*/y, "this is not a redirection that Delish has", "write `> FILE 2>&1`, with a blank after the `>`"],
  [/<<\S*/y, "Delish has no here-documents", "feed text with `redir in<Stream($text) run …`"],
  [
    /[12]?>\S*|<\S*/y,
    "this is not a redirection that Delish has",
    "set `<`, `>`, `>>`, `2>` or `2>>` apart with blanks, or quote the word",
  ],
];

/** The words of most flags are not reserved: they are flags only if `run` or `redir` follows. */
export function startsCommand(p: Scanner): boolean {
  p.next();
  if (!p.sees(/run|redir|async|quiet|timeout|retry/y)) return false;
  return p.lookAhead(() => {
    for (;;) {
      const word = p.word();
      if (word === "run" || word === "redir") return true;
      if (word !== "async" && word !== "quiet" && word !== "timeout" && word !== "retry") return false;
      p.eat(word);
      if (word === "async" || word === "quiet") continue;
      if (!startsOperand(p)) return false;
      peekOperand(p);
    }
  });
}

export function parseCommand(p: Scanner, place: Place): Command {
  const start = p.start();
  const command: Command = { kind: "command", stages: [], redirects: [], span: p.spanFrom(start) };
  while (!p.eatWord("run")) parseFlag(p, command, place);
  if (p.next() === "{" && p.sees(END)) {
    p.failAt("{", "a command cannot start with a block", "a block can only follow a `|`");
  }
  command.stages.push(parseProgram(p, place));
  while (eatPipe(p)) command.stages.push(p.peek() === "{" ? parseBlockStage(p) : parseProgram(p, place));
  const word = p.word();
  if (place !== "condition" && (word === "and" || word === "or")) {
    const hint = `write \`if run a ${word} run b { … }\`, or quote the word`;
    p.failAt(word, `\`${word}\` joins commands only in a condition`, hint);
  }
  command.span = p.spanFrom(start);
  return command;
}

/** Takes a `|`, with the comments and line breaks after it. */
function eatPipe(p: Scanner): boolean {
  p.next();
  refuseShellHabit(p);
  if (!p.eat("|")) return false;
  p.skip(AFTER_PIPE);
  return true;
}

function parseFlag(p: Scanner, command: Command, place: Place): void {
  const start = p.start();
  if (p.eatWord("redir")) {
    do command.redirects.push(parseRedirect(p));
    while (p.word() && p.sees(REDIRECT));
  } else if (p.eatWord("quiet")) {
    command.quiet = true;
  } else if (p.eatWord("async")) {
    if (place === "condition" || place === "loop") p.fail(`\`async\` cannot be used in a ${place}'s command`, start);
    command.background = true;
  } else if (p.eatWord("timeout")) {
    command.timeout = parseOperand(p);
  } else if (p.eatWord("retry")) {
    const hint = "the loop would see the lines of every try";
    if (place === "loop") p.fail("`retry` cannot be used in a loop's command", start, hint);
    command.retry = parseOperand(p);
  } else {
    expected(p, "`run`");
  }
}

function parseRedirect(p: Scanner): Command["redirects"][number] {
  const slot = slotNamed(p.token(REDIRECT)) ?? expected(p, "a redirection, such as `out>./log`");
  const mode = p.token(OPEN_SIGN) as OpenMode;
  if (!startsOperand(p)) expected(p, "a Path, a String or a Stream");
  return { slot, mode, target: parseOperand(p) };
}

function parseBlockStage(p: Scanner): Stage {
  const start = p.offset;
  return { kind: "blockStage", body: parseBlock(p), span: p.spanFrom(start) };
}

function parseProgram(p: Scanner, place: Place): Stage {
  const stage: Stage = { kind: "program", env: [], words: [], tails: [] };
  const enclosed = place === "parentheses";
  for (let name = p.token(ENV_NAME); name; name = p.token(ENV_NAME)) {
    stage.env.push({ name: name.slice(0, -1), value: parseWord(p, enclosed, false) });
  }
  const hint = stage.env.length > 0 ? "`env $NAME = …` sets a variable for good" : undefined;
  stage.words.push(expectWord(p, enclosed, "a program to run", hint));
  while (!atCommandEnd(p, enclosed)) {
    const sign = p.match(TAIL);
    if (sign) stage.tails.push(parseTail(p, sign, enclosed));
    else stage.words.push(expectWord(p, enclosed, "a word"));
  }
  return stage;
}

function atCommandEnd(p: Scanner, enclosed: boolean): boolean {
  return (p.next() === ")" && enclosed) || p.sees(END);
}

function expectWord(p: Scanner, enclosed: boolean, what: string, hint?: string): Word {
  if (atCommandEnd(p, enclosed) || p.sees(TAIL)) expected(p, what, hint);
  refuseShellHabit(p);
  return parseWord(p, enclosed, true);
}

function parseTail(p: Scanner, sign: string, enclosed: boolean): Tail {
  if (sign === "2>&1") return { slot: 2, mode: ">", target: 1 };
  if (sign === ">&2") return { slot: 1, mode: ">", target: 2 };
  const slot = sign === "<" ? 0 : sign.startsWith("2") ? 2 : 1;
  const target = expectWord(p, enclosed, `a file after \`${sign}\``);
  return { slot, mode: sign.replace("2", "") as OpenMode, target };
}

function refuseShellHabit(p: Scanner): void {
  const start = p.offset;
  for (const [pattern, message, hint] of SHELL_HABITS) if (p.match(pattern)) p.fail(message, start, hint);
}
