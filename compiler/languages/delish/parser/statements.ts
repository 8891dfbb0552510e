// Blocks, and the statements that control what runs.

import { CompileError } from "../../../source/diagnostics.ts";
import { constantText, type Expr, type Slot, type Statement, type StatementOf } from "../syntax.ts";
import { parseAssignment, parseDeclaration, parseEnv, parseFunction, parseLocal, parseResult } from "./bindings.ts";
import { parseCommand, startsCommand } from "./commands.ts";
import { parseExpr } from "./conditions.ts";
import { close, expected } from "./mistakes.ts";
import { parseOperand, parseVariable, peekOperand, startsOperand } from "./operands.ts";
import { skipRemnant, skipStatement } from "./recovery.ts";
import { VARIABLE, WORD, type Scanner } from "./scanner.ts";
import { STRING_START } from "./strings.ts";

type Rule = (p: Scanner, start: number) => Statement | Statement[] | undefined;

const DEFINITION = /[A-Za-z][\w-]*[ \t]*=(?![=~])/y;
const STREAM_WRITE = /\$\w[\w-]*\.(?:out|err|in)(?![\w.-])/y;

/** Up to the end of the file or, in a block, its `}`. After a mistake it goes on with the next statement. */
export function parseStatements(p: Scanner, inBlock: boolean): Statement[] {
  const { diagnostics } = p.surroundings;
  const statements: Statement[] = [];
  const { statementStart } = p;
  let broken = false;
  while (p.skipGap() !== "" && !(inBlock && p.peek() === "}") && !diagnostics.full) {
    if (broken && skipRemnant(p)) continue;
    const { offset, depth } = p;
    p.statementStart = offset;
    try {
      const parsed = parseStatement(p);
      if (!p.atStatementEnd()) expected(p, "the end of the statement", hintAfter(parsed));
      for (const statement of Array.isArray(parsed) ? parsed : [parsed]) statements.push(statement);
    } catch (error) {
      if (p.unclosed && p.surroundings.index) {
        Object.assign(p, { unclosed: false, depth }).match(/[^\n]*/y);
        continue;
      }
      const hopeless = p.unclosed || (error instanceof CompileError && /^too-/.test(error.problem.code));
      if (hopeless) throw error;
      diagnostics.absorb(error);
      p.depth = depth;
      skipStatement(p, offset, () => parseBlock(p));
      broken = true;
    }
  }
  p.statementStart = statementStart;
  return statements;
}

function hintAfter(parsed: Statement | Statement[]): string | undefined {
  return !Array.isArray(parsed) && parsed.kind === "write" ? 'items are separated by commas: `out "a", $b`' : undefined;
}

export function parseBlock(p: Scanner): Statement[] {
  const start = p.start();
  if (!p.eat("{")) expected(p, "`{`", p.peek() === "\n" ? "the `{` stands on the same line" : undefined);
  const body = p.nested(() => parseStatements(p, true));
  const { diagnostics, index } = p.surroundings;
  if (!diagnostics.full && !(index && p.atEnd)) close(p, "}", start);
  index?.blocks.set(body, p.source.span(start, p.offset));
  return body;
}

function parseStatement(p: Scanner): Statement | Statement[] {
  const start = p.offset;
  if (p.sees(DEFINITION)) return parseFunction(p, start, false);
  const word = p.word();
  if (word !== undefined && RULES.has(word) && !startsCommand(p)) {
    p.match(WORD);
    const statement = RULES.get(word)!(p, start);
    if (statement) return statement;
    p.offset = start;
  }
  const statement = p.sees(VARIABLE) ? (parseStreamWrite(p, start) ?? parseAssignment(p, start)) : undefined;
  if (statement) return statement;
  if (!startsCommand(p) && !startsOperand(p) && word !== "not") expected(p, "a statement");
  const value = startsCommand(p) ? parseCommand(p, "statement") : parseExpr(p, {});
  return { kind: "expression", value, span: value.span };
}

/** By their first word, which has been taken. A rule gives nothing if that word is just a name here. */
const RULES = new Map<string, Rule>([
  ["if", parseIf],
  ["while", parseWhile],
  ["do", parseDo],
  ["for", parseFor],
  ["async", parseAsync],
  ["try", parseTry],
  ["sub", parseSub],
  ["defer", parseDefer],
  ["trap", parseTrap],
  ["return", parseReturn],
  ["break", wordAlone("break")],
  ["continue", wordAlone("continue")],
  ["push", wordAlone("push")],
  ["pop", wordAlone("pop")],
  ["local", parseLocal],
  ["env", parseEnv],
  ["arg", parseDeclaration],
  ["export", parseExport],
  ["import", parseImport],
  ["include", parseInclude],
  ["close", parseClose],
  ["in", writingTo(0)],
  ["out", writingTo(1)],
  ["err", writingTo(2)],
]);

function wordAlone(kind: "break" | "continue" | "push" | "pop"): Rule {
  return (p, start) => ({ kind, span: p.spanFrom(start) });
}

function parseCondition(p: Scanner): Expr {
  return parseExpr(p, { head: true, condition: true });
}

function parseIf(p: Scanner, start: number): Statement {
  const arms: StatementOf<"if">["arms"] = [];
  do arms.push({ test: parseCondition(p), body: parseBlock(p) });
  while (p.eatWord("elif"));
  if (!p.eatWord("else")) return { kind: "if", arms, span: p.spanFrom(start) };
  if (p.word() === "if") expected(p, "`{`", "write `elif` for `else if`");
  return { kind: "if", arms, otherwise: parseBlock(p), span: p.spanFrom(start) };
}

function parseWhile(p: Scanner, start: number): Statement {
  return { kind: "while", test: parseCondition(p), body: parseBlock(p), testFirst: true, span: p.spanFrom(start) };
}

function parseDo(p: Scanner, start: number): Statement {
  const body = parseBlock(p);
  if (!p.eatWord("while")) expected(p, "`while`", "it must stand on the line of the `}`");
  return { kind: "while", body, test: parseCondition(p), testFirst: false, span: p.spanFrom(start) };
}

function parseFor(p: Scanner, start: number, limit?: Expr): Statement {
  const { name } = parseVariable(p);
  if (!p.eatWord("in")) expected(p, "`in`");
  const items = startsCommand(p) ? parseCommand(p, "loop") : parseExpr(p, { head: true });
  return { kind: "for", name, limit, items, body: parseBlock(p), span: p.spanFrom(start) };
}

function parseAsync(p: Scanner, start: number): Statement {
  if (p.next() === "{") {
    const value: Expr = { kind: "job", body: parseBlock(p), span: p.spanFrom(start) };
    return { kind: "expression", value, span: value.span };
  }
  const hint = "write `async run …`, `async { … }` or `async 4 for …`";
  const limit = startsOperand(p)
    ? parseOperand(p)
    : expected(p, "`run`, a block, or how many passes may run at once", hint);
  return p.eatWord("for") ? parseFor(p, start, limit) : expected(p, "`for`", hint);
}

function parseTry(p: Scanner, start: number): Statement | undefined {
  if (p.next() !== "{") return undefined;
  const body = parseBlock(p);
  if (!p.eatWord("catch")) expected(p, "`catch`", "it must stand on the line of the `}`");
  const name = p.next() === "$" ? parseVariable(p).name : undefined;
  return { kind: "try", body, name, handler: parseBlock(p), span: p.spanFrom(start) };
}

function parseSub(p: Scanner, start: number): Statement {
  return { kind: "sub", body: parseBlock(p), span: p.spanFrom(start) };
}

function parseDefer(p: Scanner, start: number): Statement | undefined {
  return p.next() === "{" ? { kind: "defer", body: parseBlock(p), span: p.spanFrom(start) } : undefined;
}

function parseReturn(p: Scanner, start: number): Statement {
  return { kind: "return", value: p.atStatementEnd() ? undefined : parseResult(p), span: p.spanFrom(start) };
}

function parseTrap(p: Scanner, start: number): Statement | undefined {
  if (!startsOperand(p)) return undefined;
  const signal = peekOperand(p);
  return p.next() === "{" ? { kind: "trap", signal, body: parseBlock(p), span: p.spanFrom(start) } : undefined;
}

function parseExport(p: Scanner, start: number): Statement | undefined {
  p.next();
  if (p.sees(DEFINITION)) return parseFunction(p, start, true);
  if (!p.sees(/\$\w[\w-]*[ \t]*=(?![=~])/y)) return undefined;
  return parseAssignment(p, start, true);
}

function parseImport(p: Scanner, start: number): Statement | undefined {
  p.next();
  if (!p.sees(STRING_START) || !p.lookAhead(() => peekOperand(p) && p.word() === "as")) return undefined;
  const specifier = parseFileName(p);
  p.eatWord("as");
  return { kind: "import", specifier, name: parseVariable(p).name, span: p.spanFrom(start) };
}

function parseInclude(p: Scanner, start: number): Statement[] {
  return p.surroundings.include(parseFileName(p), p.spanFrom(start), p.depth + 1);
}

function parseFileName(p: Scanner): string {
  const start = p.start();
  if (!p.sees(STRING_START)) expected(p, "a file's name in quotes");
  return (
    constantText(parseOperand(p)) ??
    p.fail("nothing can be inserted in this name", start, "the file is read before the script runs")
  );
}

function parseClose(p: Scanner, start: number): Statement {
  return { kind: "close", stream: parseOperand(p), span: p.spanFrom(start) };
}

/** Before a member, as in `out.write "a"`, the word is just an operand. */
function writingTo(slot: Slot): Rule {
  return (p, start) => {
    if (p.sees(/\.[A-Za-z"']/y)) return undefined;
    const stream: Expr = { kind: "stream", slot, span: p.spanFrom(start) };
    return { kind: "write", stream, items: p.atStatementEnd() ? [] : parseItems(p), span: p.spanFrom(start) };
  };
}

function parseStreamWrite(p: Scanner, start: number): Statement | undefined {
  if (!p.lookAhead(() => p.match(STREAM_WRITE) && (startsOperand(p) || p.word() === "not"))) return undefined;
  const stream = parseVariable(p);
  p.match(/\.\w+/y);
  return { kind: "write", stream, items: parseItems(p), span: p.spanFrom(start) };
}

function parseItems(p: Scanner): Expr[] {
  const items: Expr[] = [];
  do items.push(parseExpr(p, {}));
  while (p.eatSign(","));
  return items;
}
