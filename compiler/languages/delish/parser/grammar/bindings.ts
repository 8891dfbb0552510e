// The statements that give something a name or a value.

import type { OpenMode } from "../../../../../runtime/streams/opening.ts";
import { throwCompileError } from "../../../../source/diagnostics.ts";
import type { CastType } from "../../syntax/keywords.ts";
import type { AssignmentOperator, Expr, Key, Name, NodeOf, Statement, Token } from "../../syntax/nodes.ts";
import { walk } from "../../syntax/walk.ts";
import { docAbove, docBeside } from "../doc-comments.ts";
import { throwExpected } from "../errors.ts";
import type { Parser } from "../parser.ts";
import { canNameFunction, EQUALS, FLAG, isType, WORD } from "../scanner.ts";
import { OPEN_SIGN, parseCommand, startsCommand } from "./commands.ts";
import { flagAsArg, parseOperand, parseVariableName, peekOperand, startsOperand } from "./operands.ts";

const ASSIGNMENT_SIGN = /[|+-]?=(?![=~])/y;
const LITERALS = ["integer", "decimal", "string", "path", "boolean", "array", "object", "dateTime", "regex"];
const COMPUTED_DEFAULT_HINT = "assign it afterwards: `$x |= …`";

export function parseFunction(p: Parser, start: number, isExported: boolean): Statement {
  const name = p.name(WORD)!;
  const { text, span } = name;
  p.eatSign("=");
  if (p.next() !== "{") {
    const hint = /^[A-Z_\d]+$/.test(text)
      ? `for an environment variable, write \`env $${text} = …\``
      : `write \`$${text} = …\``;
    throwCompileError("syntax", "a variable's name starts with `$`, and a function's body with `{`", span, hint);
  }
  if (!canNameFunction(text))
    throwCompileError("syntax", `\`${text}\` is a reserved word, so no function can have that name`, span);
  const doc = docAbove(p.comments, start);
  return { kind: "function", name, body: p.block(), isExported, doc, span: p.spanFrom(start) };
}

/** Backtracks and returns undefined if no assignment sign follows the variable and its members. */
export function parseAssignment(p: Parser, start: number, isExported: boolean): Statement | undefined {
  const { offset } = p;
  const doc = isExported ? docAbove(p.comments, start) : undefined;
  let target = peekOperand(p);
  const operator = p.token<AssignmentOperator>(ASSIGNMENT_SIGN);
  if (!operator) return void (p.offset = offset);
  const keys: Key[] = [];
  for (; target.kind === "member"; target = target.target) keys.unshift(target.key);
  const { name } = target as NodeOf<"variable">;
  const value = /[+-]/.test(operator.text) ? flagAsArg(parseAssignedValue(p)) : parseAssignedValue(p);
  return { kind: "assignment", name, keys, operator, value, isExported, doc, span: p.spanFrom(start) };
}

function parseAssignedValue(p: Parser): Expr {
  const start = p.start();
  if (p.eatWord("open")) {
    const mode = p.token<OpenMode>(OPEN_SIGN)?.text ?? "<>";
    return { kind: "open", mode, path: parseOperand(p), span: p.spanFrom(start) };
  }
  if (p.peek() === "{")
    throwExpected(p, "a value", "a function's name has no `$`, and an Object is written `[key: value]`");
  if (!p.lookAhead(() => p.match(FLAG) && (p.token(EQUALS) || startsOperand(p)))) return parseResult(p);
  const flag = flagAsArg(parseOperand(p));
  p.token(EQUALS);
  return { kind: "flagPair", items: [flag, parseOperand(p)], span: p.spanFrom(start) };
}

/** A command, a job or an expression. */
export function parseResult(p: Parser): Expr {
  const start = p.start();
  if (startsCommand(p)) return parseCommand(p, "statement");
  return p.eatWord("async") ? { kind: "job", body: p.block(), span: p.spanFrom(start) } : p.expression();
}

export function parseLocal(p: Parser, start: number): Statement {
  const name = parseVariableName(p);
  return { kind: "local", name, value: p.token(EQUALS) && parseAssignedValue(p), span: p.spanFrom(start) };
}

export function parseEnv(p: Parser, start: number): Statement {
  const name = parseVariableName(p);
  if (p.eatSign("|=")) return { kind: "env", name, fallback: parseDefault(p), span: p.spanFrom(start) };
  const value = p.token(EQUALS) && (startsCommand(p) ? parseCommand(p, "statement") : p.expression());
  return { kind: "env", name, value, span: p.spanFrom(start) };
}

export function parseDeclaration(p: Parser, start: number): Statement {
  const names = p.next() === "$" ? [parseVariableName(p)] : parseSpellings(p);
  const type = p.eatSign(":") ? parseType(p) : undefined;
  if (p.next() === "=") p.failAt("=", "a default is written with `|=`");
  const fallback = p.eatSign("|=") ? parseDefault(p) : undefined;
  if (fallback) checkForInsertions(fallback);
  const doc = docBeside(p.lookAhead(() => (p.match(/[ \t;]*/y), p.comment())));
  return { kind: "declaration", names, type, fallback, doc, span: p.spanFrom(start) };
}

function checkForInsertions(fallback: Expr): void {
  walk(fallback, (node) => {
    if (node.kind === "string" && node.parts.length > 1)
      throwCompileError("syntax", "nothing can be inserted in an argument's default", node.span, COMPUTED_DEFAULT_HINT);
  });
}

function parseSpellings(p: Parser): Name[] {
  const names: Name[] = [];
  for (let name; (name = p.name(FLAG)); p.next()) names.push(name);
  return names.length > 0 ? names : throwExpected(p, "a variable or a flag");
}

function parseType(p: Parser): Token<CastType> {
  if (!isType(p.peekWord())) throwExpected(p, "a type, such as `String`, `Integer` or `Path`");
  return p.token<CastType>(WORD)!;
}

function parseDefault(p: Parser): Expr {
  const value = parseOperand(p);
  if (LITERALS.includes(value.kind)) return value;
  return throwCompileError("syntax", "a default must be a literal", value.span, COMPUTED_DEFAULT_HINT);
}
