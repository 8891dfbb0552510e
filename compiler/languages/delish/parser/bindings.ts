// The statements that give something a name or a value.

import type { OpenMode } from "../../../../runtime/streams/opening.ts";
import { throwCompileError } from "../../../source/diagnostics.ts";
import { visitSyntax, type Assignment, type Expr, type Key, type Statement } from "../syntax.ts";
import { OPEN_SIGN, parseCommand, startsCommand } from "./commands.ts";
import { commentAbove, commentBeside } from "./comments.ts";
import { parseExpr } from "./conditions.ts";
import { expected } from "./mistakes.ts";
import { parseOperand, parseVariable, peekOperand, startsOperand } from "./operands.ts";
import { FLAG, isName, isType, WORD, type Scanner } from "./scanner.ts";
import { parseBlock } from "./statements.ts";

const EQUALS = /=(?![=~])/y;
const ASSIGNMENT_SIGN = /[|+-]?=(?![=~])/y;
const CONSTANTS = ["integer", "decimal", "string", "path", "boolean", "array", "object", "dateTime", "regex"];

export function parseFunction(p: Scanner, start: number, exported: boolean): Statement {
  const at = p.start();
  const name = p.match(WORD)!;
  const span = p.spanFrom(at);
  p.eatSign("=");
  if (p.next() !== "{") {
    const hint = /^[A-Z_\d]+$/.test(name)
      ? `for an environment variable, write \`env $${name} = …\``
      : `write \`$${name} = …\``;
    throwCompileError("syntax", "a variable's name starts with `$`, and a function's body with `{`", span, hint);
  }
  if (!isName(name))
    throwCompileError("syntax", `\`${name}\` is a reserved word, so no function can have that name`, span);
  return { kind: "function", name, exported, doc: commentAbove(p.source, start), body: parseBlock(p), span };
}

/** Gives nothing, and takes nothing, if no assignment sign follows the variable and its members. */
export function parseAssignment(p: Scanner, start: number, exported: boolean = false): Assignment | undefined {
  const { offset } = p;
  let target = peekOperand(p);
  const operator = p.token(ASSIGNMENT_SIGN) as Assignment["operator"] | undefined;
  if (!operator) return void (p.offset = offset);
  const keys: Key[] = [];
  for (; target.kind === "member"; target = target.target) keys.unshift(target.key);
  const { name } = target as Expr & { kind: "variable" };
  const given = parseValue(p);
  const value: Expr = given.kind === "flag" && /[+-]/.test(operator) ? { ...given, kind: "arg" } : given;
  const doc = exported ? commentAbove(p.source, start) : undefined;
  return { kind: "assignment", name, keys, operator, value, exported, doc, span: p.spanFrom(start) };
}

function parseValue(p: Scanner): Expr {
  const start = p.start();
  if (p.eatWord("open")) {
    const mode = (p.token(OPEN_SIGN) ?? "<>") as OpenMode;
    return { kind: "open", mode, path: parseOperand(p), span: p.spanFrom(start) };
  }
  if (p.peek() === "{") expected(p, "a value", "a function's name has no `$`, and an Object is written `[key: value]`");
  if (!p.lookAhead(() => p.match(FLAG) && (p.token(EQUALS) || startsOperand(p)))) return parseResult(p);
  const flag: Expr = { kind: "arg", spelling: p.match(FLAG)!, span: p.spanFrom(start) };
  p.token(EQUALS);
  return { kind: "array", items: [flag, parseOperand(p)], span: p.spanFrom(start) };
}

/** A command, a job or an expression. */
export function parseResult(p: Scanner): Expr {
  const start = p.start();
  if (startsCommand(p)) return parseCommand(p, "statement");
  if (p.eatWord("async")) return { kind: "job", body: parseBlock(p), span: p.spanFrom(start) };
  return parseExpr(p, {});
}

export function parseLocal(p: Scanner, start: number): Statement {
  const { name } = parseVariable(p);
  return { kind: "local", name, value: p.token(EQUALS) ? parseValue(p) : undefined, span: p.spanFrom(start) };
}

export function parseEnv(p: Scanner, start: number): Statement {
  const { name } = parseVariable(p);
  if (p.eatSign("|=")) return { kind: "env", name, fallback: parseConstant(p), span: p.spanFrom(start) };
  if (!p.token(EQUALS)) return { kind: "env", name, span: p.spanFrom(start) };
  const value = startsCommand(p) ? parseCommand(p, "statement") : parseExpr(p, {});
  return { kind: "env", name, value, span: p.spanFrom(start) };
}

export function parseDeclaration(p: Scanner, start: number): Statement {
  const names = p.next() === "$" ? [parseVariable(p).name] : parseSpellings(p);
  const type = p.eatSign(":") ? parseType(p) : undefined;
  if (p.next() === "=") p.failAt("=", "a default is written with `|=`");
  const fallback = p.eatSign("|=") ? parseConstant(p) : undefined;
  visitSyntax(fallback, (node) => {
    if (node.kind !== "string" || node.parts.length === 1) return;
    throwCompileError(
      "syntax",
      "nothing can be inserted in an argument's default",
      node.span,
      "assign it afterwards: `$x |= …`",
    );
  });
  const span = p.spanFrom(start);
  return { kind: "declaration", names, type, fallback, doc: commentBeside(p), span };
}

function parseSpellings(p: Scanner): string[] {
  const spellings = [p.token(FLAG) ?? expected(p, "a variable or a flag")];
  for (let flag = p.token(FLAG); flag; flag = p.token(FLAG)) spellings.push(flag);
  return spellings;
}

function parseType(p: Scanner): (Statement & { kind: "declaration" })["type"] {
  const word = p.word();
  if (!isType(word)) expected(p, "a type, such as `String`, `Integer` or `Path`");
  p.eat(word);
  return word;
}

function parseConstant(p: Scanner): Expr {
  const value = parseOperand(p);
  if (CONSTANTS.includes(value.kind)) return value;
  return throwCompileError("syntax", "a default must be a literal", value.span, "assign it afterwards: `$x |= …`");
}
