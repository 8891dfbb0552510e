// Blocks, and the statements that control what runs.

import type { Block, Expr, FileName, Slot, Statement } from "../../syntax/nodes.ts";
import { constantText } from "../../syntax/queries.ts";
import { reportUnclosedBlock, throwExpected, UnclosedError } from "../errors.ts";
import type { Parser } from "../parser.ts";
import { recover, skipShellRemnant } from "../recovery.ts";
import { WORD } from "../scanner.ts";
import { parseAssignment, parseDeclaration, parseEnv, parseFunction, parseLocal } from "./bindings.ts";
import { parseParameters, parseResult, startsAssignment } from "./bindings.ts";
import { parseCondition, parseIf, parseMatch } from "./branches.ts";
import { parseCommand, startsCommand } from "./commands.ts";
import { parseGuarded } from "./guards.ts";
import { startsLambda, startsOperand } from "./lookahead.ts";
import { parseOperand, peekOperand } from "./operands.ts";
import { parsePattern } from "./patterns.ts";
import { STRING_START } from "./strings.ts";
import { parseVariable, parseVariableName } from "./suffixes.ts";

/** Parses what follows a statement's keyword. It returns undefined if the keyword is an ordinary name here. */
type Rule = (p: Parser, start: number) => Statement | undefined;

const DEFINITION = /[A-Za-z][\w-]*[ \t]*=(?![=~>])/y;
const STREAM_WRITE = /\$\w[\w-]*\.(?:out|err|in)(?![\w.-])/y;
const CATCH = /catch(?![\w-])/y;
const SIMPLE_KEYWORD = /(?:return|break|continue|local|env|close)(?![\w-])/y;
const WRITE_KEYWORD = /(?:out|err)(?![\w-]|\.[A-Za-z"'])/y;

const RULES = new Map<string | undefined, Rule>([
  ["if", parseIf],
  ["match", (p, start) => (p.isSpecial("match") ? parseMatch(p, start) : undefined)],
  ["while", parseWhile],
  ["do", parseDo],
  ["for", parseFor],
  ["async", parseAsync],
  ["try", parseTry],
  ["sub", (p, start) => ({ kind: "sub", body: p.block(), span: p.spanFrom(start) })],
  ["defer", parseDefer],
  ["trap", parseTrap],
  ["return", parseReturn],
  ["break", keywordRule("break")],
  ["continue", keywordRule("continue")],
  ["push", keywordRule("push")],
  ["pop", keywordRule("pop")],
  ["local", parseLocal],
  ["env", parseEnv],
  ["arg", parseDeclaration],
  ["export", parseExport],
  ["import", parseImport],
  ["include", (p, start) => ({ kind: "include", file: parseFileName(p), depth: p.depth + 1, span: p.spanFrom(start) })],
  ["close", (p, start) => ({ kind: "close", stream: parseOperand(p), span: p.spanFrom(start) })],
  ["in", writeRule(0)],
  ["out", writeRule(1)],
  ["err", writeRule(2)],
]);

/** Up to the end of the file or, in a block, its `}`. A statement that does not parse becomes an `error` node. */
export function parseStatements(p: Parser, inBlock: boolean): Statement[] {
  const statements: Statement[] = [];
  const { statementStart, depth } = p;
  const firstBlock = p.pendingBlocks.length;
  let isAfterError = false;
  while (!p.isHalted && p.skipGap() !== "" && !(inBlock && p.peek() === "}")) {
    const start = (p.statementStart = p.offset);
    try {
      const strict = !inBlock && statements.length === 0 && parseStrict(p);
      statements.push(strict || (isAfterError && skipShellRemnant(p)) || parseWholeStatement(p));
    } catch (error) {
      p.depth = depth;
      statements.push(recover(p, error, start, firstBlock));
      isAfterError ||= !(error instanceof UnclosedError);
    }
    while (p.pendingBlocks.length > firstBlock) p.pendingBlocks.pop();
  }
  p.statementStart = statementStart;
  return statements;
}

function parseStrict(p: Parser): Statement | undefined {
  const start = p.offset;
  if (!p.isSpecial("strict") || !p.lookAhead(() => p.eatWord("strict") && p.isAtStatementEnd())) return undefined;
  p.eatWord("strict");
  p.isStrict = true;
  return { kind: "strict", span: p.spanFrom(start) };
}

export function parseBlock(p: Parser, isFunction: boolean): Block {
  const start = p.start();
  const hasArrow = isFunction && startsLambda(p);
  if (!p.eat("{")) throwExpected(p, "`{`", p.peek() === "\n" ? "the `{` stands on the same line" : undefined);
  const parseBody = (): Statement[] => (hasArrow ? parseParameters(p) : []).concat(parseStatements(p, true));
  const statements = p.enclosedBy(false, () => p.nested(parseBody));
  const isClosed = !p.isHalted && p.eat("}");
  if (!isClosed) p.offset = p.text.length;
  const block: Block = { kind: "block", statements, isClosed, hasArrow, span: p.spanFrom(start) };
  if (isClosed) p.closedBlocks.push(block.span);
  else if (!p.isHalted) reportUnclosedBlock(p, start);
  p.pendingBlocks.push(block);
  return block;
}

function parseWholeStatement(p: Parser): Statement {
  const statement = parseStatement(p);
  if (p.isAtStatementEnd()) return statement;
  const hint = statement.kind === "write" ? 'items are separated by commas: `out "a", $b`' : undefined;
  return throwExpected(p, "the end of the statement", hint);
}

export function parseStatement(p: Parser): Statement {
  const start = p.start();
  if (p.sees(DEFINITION)) return parseFunction(p, start, false);
  const word = p.peekWord();
  const rule = RULES.get(word);
  if (rule && !startsCommand(p)) {
    p.match(WORD);
    const statement = rule(p, start);
    if (statement) return statement;
    p.offset = start;
  }
  if (startsStreamWrite(p)) return parseStreamWrite(p, start);
  if (startsAssignment(p)) return parseAssignment(p, start, false);
  if (!startsCommand(p) && !startsOperand(p) && !startsLambda(p) && word !== "not") throwExpected(p, "a statement");
  const statement = parseGuarded(p);
  return (word === "cd" && p.isSpecial("cd") && parseCdBlock(p, statement)) || statement;
}

/** Without `strict`, the `out` of `f or out` is a Stream, and that of `f or $o.out 1` an ordinary member. */
export function startsSimpleStatement(p: Parser): boolean {
  if (p.sees(SIMPLE_KEYWORD) || startsAssignment(p)) return true;
  if (p.isStrict) return p.sees(WRITE_KEYWORD) || startsStreamWrite(p);
  return p.lookAhead(() => p.match(WRITE_KEYWORD) !== undefined && startsItem(p));
}

function parseCdBlock(p: Parser, statement: Statement): Statement | undefined {
  const call = statement.kind === "expression" ? statement.value : undefined;
  if (call?.kind !== "call" || call.args.length !== 1 || p.next() !== "{") return undefined;
  return { kind: "cd", folder: call.args[0] as Expr, body: p.block(), span: p.spanFrom(call.span.start) };
}

function keywordRule(kind: "break" | "continue" | "push" | "pop"): Rule {
  return (p, start) => ({ kind, span: p.spanFrom(start) });
}

function parseWhile(p: Parser, start: number): Statement {
  return { kind: "while", test: parseCondition(p), body: p.block(), testsFirst: true, span: p.spanFrom(start) };
}

function parseDo(p: Parser, start: number): Statement {
  const body = p.block();
  if (!p.eatWord("while")) throwExpected(p, "`while`", "it must stand on the line of the `}`");
  return { kind: "while", test: parseCondition(p), body, testsFirst: false, span: p.spanFrom(start) };
}

function parseFor(p: Parser, start: number, limit?: Expr): Statement {
  const first = parsePattern(p);
  const key = first.kind === "name" && p.eatSign(",") ? first : undefined;
  const pattern = key ? parsePattern(p) : first;
  if (!p.eatWord("in")) throwExpected(p, "`in`");
  const items = startsCommand(p) ? parseCommand(p, "loop") : p.expression({ inHead: true });
  return { kind: "for", limit, key, pattern, items, body: p.block(), span: p.spanFrom(start) };
}

function parseAsync(p: Parser, start: number): Statement {
  if (p.next() === "{") {
    const value: Expr = { kind: "job", body: p.block(), span: p.spanFrom(start) };
    return { kind: "expression", value, span: value.span };
  }
  const hint = "write `async run …`, `async { … }` or `async 4 for …`";
  if (!startsOperand(p)) throwExpected(p, "`run`, a block, or how many passes may run at once", hint);
  const limit = parseOperand(p);
  return p.eatWord("for") ? parseFor(p, start, limit) : throwExpected(p, "`for`", hint);
}

function parseTry(p: Parser, start: number): Statement | undefined {
  if (p.next() !== "{") return undefined;
  const body = p.block();
  if (!p.skipLinesTo(CATCH)) throwExpected(p, "`catch`", "to clean up in any case, write `defer { … }`");
  const catchKeyword = p.token<"catch">(CATCH)!;
  const name = p.next() === "$" ? parseVariableName(p) : undefined;
  return { kind: "try", body, catchKeyword, name, handler: p.block(), span: p.spanFrom(start) };
}

function parseDefer(p: Parser, start: number): Statement | undefined {
  return p.next() === "{" ? { kind: "defer", body: p.block(), span: p.spanFrom(start) } : undefined;
}

function parseReturn(p: Parser, start: number): Statement {
  return { kind: "return", value: p.isAtStatementEnd() ? undefined : parseResult(p), span: p.spanFrom(start) };
}

function parseTrap(p: Parser, start: number): Statement | undefined {
  if (!startsOperand(p)) return undefined;
  const signal = peekOperand(p);
  return p.next() === "{" ? { kind: "trap", signal, body: p.block(), span: p.spanFrom(start) } : undefined;
}

function parseExport(p: Parser, start: number): Statement | undefined {
  p.next();
  if (p.sees(DEFINITION)) return parseFunction(p, start, true);
  return p.sees(/\$\w[\w-]*[ \t]*=(?![=~>])/y) ? parseAssignment(p, start, true) : undefined;
}

function parseImport(p: Parser, start: number): Statement | undefined {
  p.next();
  if (!p.sees(STRING_START) || !p.lookAhead(() => peekOperand(p) && p.peekWord() === "as")) return undefined;
  const file = parseFileName(p);
  p.eatWord("as");
  return { kind: "import", file, name: parseVariableName(p), span: p.spanFrom(start) };
}

function parseFileName(p: Parser): FileName {
  const start = p.start();
  if (!p.sees(STRING_START)) throwExpected(p, "a file's name in quotes");
  const text =
    constantText(parseOperand(p)) ??
    p.fail("nothing can be inserted in this name", start, "the file is read before the script runs");
  return { kind: "fileName", text, span: p.spanFrom(start) };
}

/** Before a member, as in `out.write "a"`, the keyword is an operand. */
function writeRule(slot: Slot): Rule {
  return (p, start) => {
    if (p.sees(/\.[A-Za-z"']/y)) return undefined;
    const stream: Expr = { kind: "stream", slot, span: p.spanFrom(start) };
    return { kind: "write", stream, items: p.isAtStatementEnd() ? [] : parseItems(p), span: p.spanFrom(start) };
  };
}

function startsItem(p: Parser): boolean {
  return startsOperand(p) || p.sees(/(?:not|if)(?![\w-])/y);
}

function startsStreamWrite(p: Parser): boolean {
  return p.sees(STREAM_WRITE) && p.lookAhead(() => (p.match(STREAM_WRITE), startsItem(p)));
}

function parseStreamWrite(p: Parser, start: number): Statement {
  const stream = parseVariable(p);
  p.eat(".");
  return { kind: "write", stream, member: p.name(WORD), items: parseItems(p), span: p.spanFrom(start) };
}

function parseItems(p: Parser): Expr[] {
  const items = [p.expression()];
  while (p.eatSign(",")) items.push((p.skipLines(), p.expression()));
  return items;
}
