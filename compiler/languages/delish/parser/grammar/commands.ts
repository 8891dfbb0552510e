// Commands: their modifiers, stages and redirections.

import type { OpenMode } from "../../../../../runtime/streams/opening.ts";
import type { EnvPrefix, Expr, Modifier, Redirect, Stage, Tail, Word } from "../../syntax/nodes.ts";
import { throwExpected } from "../errors.ts";
import type { Parser } from "../parser.ts";
import { slotNamed } from "../scanner.ts";
import { startsOperand } from "./lookahead.ts";
import { parseOperand, peekOperand } from "./operands.ts";
import { parseWord } from "./words.ts";

/** Where a command stands, which decides where it ends and what modifiers it may have. */
type Position = "statement" | "value" | "condition" | "loop" | "group";

export const OPEN_SIGN = /<>|>>|<|>/y;
const REDIRECT = /(?:in|out|err)(?=[ \t]*[<>])/y;
const TAIL = /(?:2>&1|>&2)(?![^\s;|)])|(?:<|2?>>?)(?![^\s;|)])/y;
const ENV_NAME = /\w+(?==)/y;
const END = /[\n;#}|]|$|(?:and|or|\{)(?![^\s;|])/y;

const SHELL_HABITS: [pattern: RegExp, message: string, hint: string][] = [
  [
    /&&(?!\S)/y,
    "`&&` is not Delish",
    "a failed command stops the script, so write the next on its own line; or write `run a and run b`",
  ],
  [
    /\|\|/y,
    "`||` is not Delish",
    'write `run a or run b`, `run a or fail "why"`, or to ignore a failure `run a or true`',
  ],
  [/&(?![^\s;)])/y, "`&` is not Delish", "to start a job, write `async run …`"],
  [/&>\S*/y, "this is not a redirection that Delish has", "write `> FILE 2>&1`, with a blank after the `>`"],
  [/<<\S*/y, "Delish has no here-documents", "feed text with `redir in<Stream($text) run …`"],
  [
    /[12]?>\S*|<\S*/y,
    "this is not a redirection that Delish has",
    "set `<`, `>`, `>>`, `2>` or `2>>` apart with blanks, or quote the word",
  ],
];

/** `quiet`, `timeout` and `retry` are not reserved: they are modifiers only if `run` or `redir` follows. */
export function startsCommand(p: Parser): boolean {
  p.next();
  if (!p.sees(/run|redir|async|quiet|timeout|retry/y)) return false;
  return p.lookAhead(() => {
    for (;;) {
      const word = p.peekWord();
      if (word === "run" || word === "redir") return true;
      if (word !== "async" && word !== "quiet" && word !== "timeout" && word !== "retry") return false;
      p.eat(word);
      if (word === "async" || word === "quiet") continue;
      if (!startsOperand(p)) return false;
      peekOperand(p);
    }
  });
}

/** A line break ends a command, also in parentheses. */
export function parseCommand(p: Parser, position: Position): Expr {
  const start = p.start();
  return p.enclosedBy(false, () => parsePipeline(p, position, start));
}

function parsePipeline(p: Parser, position: Position, start: number): Expr {
  const modifiers: Modifier[] = [];
  while (!p.eatWord("run")) modifiers.push(parseModifier(p, position));
  if (p.next() === "{" && p.sees(END)) {
    p.failAt("{", "a command cannot start with a block", "a block can only follow a `|`");
  }
  const inGroup = position === "group";
  const stages = [parseProgram(p, inGroup)];
  while (eatPipe(p)) stages.push(p.peek() === "{" ? parseBlockStage(p) : parseProgram(p, inGroup));
  const word = p.peekWord();
  const mayBeJoined = position === "statement" || position === "condition" || (inGroup && p.isStrict);
  if (!mayBeJoined && (word === "and" || word === "or")) {
    const hint = `keep the result and then test it: \`$r = run …; $r ${word} …\`; or quote the word`;
    p.failAt(word, `\`${word}\` joins commands only in a condition or a statement`, hint);
  }
  return { kind: "command", modifiers, stages, span: p.spanFrom(start) };
}

/** Consumes a `|`, with the comments and line breaks after it. */
function eatPipe(p: Parser): boolean {
  p.next();
  checkForShellHabit(p);
  if (!p.eat("|")) return false;
  p.skipLines();
  return true;
}

function parseModifier(p: Parser, position: Position): Modifier {
  const start = p.start();
  if (p.eatWord("redir")) {
    const redirects = [parseRedirect(p)];
    while (p.peekWord() && p.sees(REDIRECT)) redirects.push(parseRedirect(p));
    return { kind: "redir", redirects, span: p.spanFrom(start) };
  }
  if (p.eatWord("quiet")) return { kind: "quiet", span: p.spanFrom(start) };
  if (p.eatWord("timeout")) return { kind: "timeout", value: parseOperand(p), span: p.spanFrom(start) };
  if (p.eatWord("async")) {
    if (position === "condition" || position === "loop")
      p.fail(`\`async\` cannot be used in a ${position}'s command`, start);
    return { kind: "async", span: p.spanFrom(start) };
  }
  if (!p.eatWord("retry")) throwExpected(p, "`run`");
  const hint = "the loop would see the lines of every try";
  if (position === "loop") p.fail("`retry` cannot be used in a loop's command", start, hint);
  return { kind: "retry", value: parseOperand(p), span: p.spanFrom(start) };
}

function parseRedirect(p: Parser): Redirect {
  const start = p.start();
  const slot = slotNamed(p.match(REDIRECT)) ?? throwExpected(p, "a redirection, such as `out>./log`");
  const mode = p.token<OpenMode>(OPEN_SIGN)!.text;
  if (!startsOperand(p)) throwExpected(p, "a Path, a String or a Stream");
  return { kind: "redirect", slot, mode, target: parseOperand(p), span: p.spanFrom(start) };
}

function parseBlockStage(p: Parser): Stage {
  const body = p.block();
  return { kind: "blockStage", body, span: body.span };
}

function parseProgram(p: Parser, inGroup: boolean): Stage {
  const start = p.start();
  const env: EnvPrefix[] = [];
  for (let name; (name = p.name(ENV_NAME)); p.next()) {
    p.eat("=");
    const value = parseWord(p, { inGroup, allowsGlob: false });
    env.push({ kind: "envPrefix", name, value, span: p.spanFrom(name.span.start) });
  }
  const hint = env.length > 0 ? "`env $NAME = …` sets a variable for good" : undefined;
  const words = [expectWord(p, inGroup, "a program to run", hint)];
  const tails: Tail[] = [];
  while (!isAtCommandEnd(p, inGroup)) {
    if (p.sees(TAIL)) tails.push(parseTail(p, inGroup));
    else words.push(expectWord(p, inGroup, "a word"));
  }
  return { kind: "program", env, words, tails, span: p.spanFrom(start) };
}

function isAtCommandEnd(p: Parser, inGroup: boolean): boolean {
  return (p.next() === ")" && inGroup) || p.sees(END);
}

function expectWord(p: Parser, inGroup: boolean, what: string, hint?: string): Word {
  if (isAtCommandEnd(p, inGroup) || p.sees(TAIL)) throwExpected(p, what, hint);
  checkForShellHabit(p);
  return parseWord(p, { inGroup, allowsGlob: true });
}

function parseTail(p: Parser, inGroup: boolean): Tail {
  const { text: sign, span } = p.token(TAIL)!;
  if (sign === "2>&1") return { kind: "tail", slot: 2, mode: ">", target: 1, span };
  if (sign === ">&2") return { kind: "tail", slot: 1, mode: ">", target: 2, span };
  const slot = sign === "<" ? 0 : sign.startsWith("2") ? 2 : 1;
  const target = expectWord(p, inGroup, `a file after \`${sign}\``);
  return { kind: "tail", slot, mode: sign.replace("2", "") as OpenMode, target, span: p.spanFrom(span.start) };
}

function checkForShellHabit(p: Parser): void {
  const start = p.offset;
  for (const [pattern, message, hint] of SHELL_HABITS) if (p.match(pattern)) p.fail(message, start, hint);
}
