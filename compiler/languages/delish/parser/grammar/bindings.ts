// The statements that give something a name or a value.

import type { OpenMode } from "../../../../../runtime/streams/opening.ts";
import { throwCompileError } from "../../../../source/diagnostics.ts";
import type { AssignmentOperator, Expr, Name, NodeOf, Statement, Token, TypeAnnotation } from "../../syntax/nodes.ts";
import { walk } from "../../syntax/walk.ts";
import { docAbove, docBeside } from "../doc-comments.ts";
import { throwExpected } from "../errors.ts";
import type { Parser } from "../parser.ts";
import { canNameFunction, EQUALS, FLAG, isType, WORD } from "../scanner.ts";
import { flagAsArg } from "./collections.ts";
import { OPEN_SIGN, parseCommand, startsCommand } from "./commands.ts";
import { startsLambda, startsOperand } from "./lookahead.ts";
import { parseOperand, peekOperand } from "./operands.ts";
import { parsePattern, patternFrom } from "./patterns.ts";
import { parseVariableName } from "./suffixes.ts";

const ASSIGNMENT_SIGN = new RegExp(`[-+*/%|]?${EQUALS.source}`, "y");
const LITERALS = ["integer", "decimal", "string", "path", "boolean", "array", "object", "dateTime", "regex"];
const COMPUTED_DEFAULT_HINT = "assign it afterwards: `$x |= …`";

export function parseFunction(p: Parser, start: number, isExported: boolean): Statement {
  const name = p.name(WORD)!;
  const { text, span } = name;
  const doc = docAbove(p.comments, start);
  p.eatSign("=");
  if (!p.skipLinesTo(/\{/y)) {
    const hint = /^[A-Z_\d]+$/.test(text)
      ? `for an environment variable, write \`env $${text} = …\``
      : `write \`$${text} = …\``;
    throwCompileError("syntax", "a variable's name starts with `$`, and a function's body with `{`", span, hint);
  }
  if (!canNameFunction(text))
    throwCompileError("syntax", `\`${text}\` is a reserved word, so no function can have that name`, span);
  p.defined.add(text);
  return { kind: "function", name, body: p.functionBody(), isExported, doc, span: p.spanFrom(start) };
}

export function startsAssignment(p: Parser): boolean {
  if (!p.sees(/\$[\w@]|\[/y)) return false;
  const { offset } = p;
  peekOperand(p, {});
  const hasSign = p.token(ASSIGNMENT_SIGN) !== undefined;
  p.offset = offset;
  return hasSign;
}

export function parseAssignment(p: Parser, start: number, isExported: boolean): Statement {
  const doc = isExported ? docAbove(p.comments, start) : undefined;
  const target = parseOperand(p, {});
  const operator = p.token<AssignmentOperator>(ASSIGNMENT_SIGN)!;
  if (operator.text === "=" && (target.kind === "array" || target.kind === "object")) {
    const pattern = patternFrom(target);
    return { kind: "destructuring", pattern, value: parseAssignedValue(p), isLocal: false, span: p.spanFrom(start) };
  }
  const { name } = assignedVariable(target, true);
  const place = target.kind === "member" || target.kind === "index" ? target : undefined;
  const value = /[+-]/.test(operator.text) ? flagAsArg(parseAssignedValue(p)) : parseAssignedValue(p);
  return { kind: "assignment", name, place, operator, value, isExported, doc, span: p.spanFrom(start) };
}

/** The variable at the start of what is assigned to. */
function assignedVariable(target: Expr, isLast: boolean): NodeOf<"variable"> {
  if (target.kind === "variable") return target;
  const refuse = (what: string, hint?: string): never =>
    throwCompileError("syntax", `${what} cannot be assigned to`, target.span, hint);
  if (target.kind !== "member" && target.kind !== "index") return refuse("this");
  if (target.isOptional) refuse("a chain with `?`", "test its start first: `if $o != none { … }`");
  if (target.key.kind === "slice") refuse("a slice", "it is a copy: join the parts with `+`");
  if (isLast && target.kind === "member" && target.isParenthesised) refuse("a call");
  return assignedVariable(target.target, false);
}

function parseAssignedValue(p: Parser): Expr {
  p.skipLines();
  const start = p.offset;
  if (p.eatWord("open")) {
    const mode = p.token<OpenMode>(OPEN_SIGN)?.text ?? "<>";
    return { kind: "open", mode, path: parseOperand(p), span: p.spanFrom(start) };
  }
  if (p.peek() === "{" && !startsLambda(p))
    throwExpected(p, "a value", "a block that is a value is written `{ => … }`, and a function's name has no `$`");
  // Under `strict`, `--tag[0]` is an item of the flag's value.
  const isPair = (): unknown => p.token(EQUALS) || ((p.isAfterBlank || !p.isStrict) && startsOperand(p));
  if (!p.lookAhead(() => p.match(FLAG) && isPair())) return parseResult(p);
  const name = p.name(FLAG)!;
  const flag: Expr = { kind: "arg", name, span: name.span };
  p.token(EQUALS);
  return { kind: "flagPair", items: [flag, parseOperand(p)], span: p.spanFrom(start) };
}

/** A command, a job or an expression. */
export function parseResult(p: Parser): Expr {
  const start = p.start();
  if (startsCommand(p)) return parseCommand(p, "value");
  return p.eatWord("async") ? { kind: "job", body: p.block(), span: p.spanFrom(start) } : p.expression();
}

export function parseLocal(p: Parser, start: number): Statement {
  const pattern = parsePattern(p);
  const value = p.token(EQUALS) && parseAssignedValue(p);
  if (pattern.kind === "name") return { kind: "local", name: pattern, value, span: p.spanFrom(start) };
  return {
    kind: "destructuring",
    pattern,
    value: value ?? throwExpected(p, "`=`"),
    isLocal: true,
    span: p.spanFrom(start),
  };
}

export function parseEnv(p: Parser, start: number): Statement {
  const name = parseVariableName(p);
  if (p.eatSign("|=")) return { kind: "env", name, fallback: parseDefault(p), span: p.spanFrom(start) };
  if (!p.token(EQUALS)) return { kind: "env", name, span: p.spanFrom(start) };
  p.skipLines();
  const value = startsCommand(p) ? parseCommand(p, "value") : p.expression();
  return { kind: "env", name, value, span: p.spanFrom(start) };
}

export function parseDeclaration(p: Parser, start: number): Statement {
  const names = p.next() === "$" ? [parseVariableName(p)] : parseSpellings(p);
  const type = p.eatSign(":") ? parseType(p) : undefined;
  if (p.next() === "=" && p.peek(1) !== ">") p.failAt("=", "a default is written with `|=`");
  const fallback = p.eatSign("|=") ? parseDefault(p) : undefined;
  if (fallback) checkForInsertions(fallback);
  const doc = docBeside(p.lookAhead(() => (p.match(/[ \t;]*/y), p.comment())));
  return { kind: "declaration", names, type, fallback, doc, span: p.spanFrom(start) };
}

/** The `$a, $b: Integer =>` at the start of a block. */
export function parseParameters(p: Parser): Statement[] {
  const parameters: Statement[] = [];
  for (p.skipLines(); !p.eat("=>"); p.skipLines()) {
    parameters.push(parseDeclaration(p, p.offset));
    p.skipLines();
    p.eat(",");
  }
  return parameters;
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

function parseType(p: Parser): Token<TypeAnnotation> {
  const word = p.peekWord();
  if (!isType(word) && word !== "Function") throwExpected(p, "a type, such as `String`, `Integer` or `Path`");
  return p.token<TypeAnnotation>(WORD)!;
}

function parseDefault(p: Parser): Expr {
  p.skipLines();
  const value = parseOperand(p);
  if (LITERALS.includes(value.kind)) return value;
  return throwCompileError("syntax", "a default must be a literal", value.span, COMPUTED_DEFAULT_HINT);
}
