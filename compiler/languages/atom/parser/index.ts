// Atom's parser: recursive descent, with a function for each rule of the grammar, from the lowest precedence up.

import { narrow } from "../../../../runtime/core/numbers/integers.ts";
import { float } from "../../../../runtime/core/numbers/numbers.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import { Scanner } from "./scanner.ts";
import type { Arithmetic, Connective, Expr, ExprOf } from "../syntax.ts";

const SIZE_UNITS = ["bytes", "kb", "mb", "gb"];
const CONSTANTS = { nil: null, true: true, truth: true, false: false };

export function parseProgram(source: SourceFile, p: Scanner = new Scanner(source)): ExprOf<"sequence"> {
  if (p.token().kind === "end") return { kind: "sequence", items: [], span: source.span(0) };
  const program = parseSequence(p);
  if (p.token().kind !== "end") failAfterStatement(p, "`;`", program);
  return program;
}

function failAfterStatement(p: Scanner, wanted: string, { items }: ExprOf<"sequence">): never {
  const last = items.at(-1);
  const { start, text } = p.token();
  // After a name that stands alone, a word on the same line is most likely a command's argument.
  if (last?.kind !== "name" || p.source.text.slice(last.span.end, start).includes("\n"))
    p.expected(wanted, "statements are separated by `;`, also after a `}`");
  p.expected(wanted, `a command has a quote after its name: \`${last.name}' …\``, /^-\D/.test(text));
}

function parseSequence(p: Scanner): ExprOf<"sequence"> {
  const { start } = p.token();
  if (p.parseWithRecovery)
    return { kind: "sequence", items: p.parseWithRecovery(parseStatement), span: p.spanFrom(start) };
  const items: Expr[] = [];
  do items.push(parseStatement(p));
  while (p.takeSign(";") && !p.isSign("}") && p.token().kind !== "end");
  return { kind: "sequence", items, span: p.spanFrom(start) };
}

function parseBody(p: Scanner): Expr {
  p.expect("{");
  const body = p.nested(() => parseSequence(p));
  if (!p.takeSign("}") && !p.parseWithRecovery) failAfterStatement(p, "`;` or `}`", body);
  return body;
}

function parseStatement(p: Scanner): Expr {
  const callee = parseExpr(p);
  if (!p.takeSign("'", "`")) return callee;
  const args: Expr[] = [];
  while (!p.isSign(";") && !p.isSign("}") && p.token().kind !== "end") args.push(parseRange(p, false));
  return { kind: "call", callee, args, isCommand: true, span: p.spanFrom(callee.span.start) };
}

function parseExpr(p: Scanner): Expr {
  const { start, kind } = p.token();
  const keyword = p.takeSign("fn", "macro");
  if (keyword && p.token().kind === "name") {
    const name = p.name();
    const value = parseFunction(p, start, keyword === "macro", parseParameters(p), true);
    return { kind: "assign", name, value, span: p.spanFrom(start) };
  }
  if (keyword) return parseFunction(p, start, keyword === "macro", parseParameters(p));
  if (p.takeSign("\\")) {
    const parameters = parseSeparated(p, "->", () => p.name(), false);
    return parseFunction(p, start, false, parameters);
  }
  if (kind === "name" && p.isSign("->", 1)) return parseFunction(p, start, false, [p.name()]);
  return p.isSign("(") && p.isSign(")", 1) && p.isSign("->", 2)
    ? parseFunction(p, start, false, parseParameters(p))
    : parseControl(p);
}

function parseParameters(p: Scanner): string[] {
  p.expect("(");
  return parseSeparated(p, ")", () => p.name());
}

function parseSeparated<T>(p: Scanner, closer: string, parseItem: () => T, consumeCloser: boolean = true): T[] {
  const items: T[] = [];
  while (!p.isSign(closer)) {
    items.push(p.nested(parseItem));
    if (!p.takeSign(",") && !p.isSign(closer)) p.expected(`\`,\` or \`${closer}\``);
  }
  if (consumeCloser) p.take();
  return items;
}

function parseFunction(
  p: Scanner,
  start: number,
  isMacro: boolean,
  parameters: string[],
  isNamed: boolean = false,
): Expr {
  if (!isNamed) p.expect("->");
  const from = p.token().start;
  const written = isNamed ? parseBody(p) : p.nested(() => parseExpr(p));
  // A block that is the whole body makes no scope of its own.
  const body = written.kind === "block" && written.span.start === from ? written.body : written;
  const text = `${isMacro ? "macro" : "fn"}(${parameters.join(", ")}) -> ${p.text.slice(from, p.offset)}`;
  return { kind: "function", isMacro, parameters, body, text, span: p.spanFrom(start) };
}

function parseControl(p: Scanner): Expr {
  const { start, kind } = p.token();
  const parseHead = (): Expr => p.nested(() => parseExpr(p));
  if (kind === "name" && p.isSign(":=", 1)) {
    const name = p.name();
    p.take();
    return { kind: "assign", name, value: parseHead(), span: p.spanFrom(start) };
  }
  if (p.takeSign("while")) return { kind: "while", test: parseHead(), body: parseBody(p), span: p.spanFrom(start) };
  if (p.takeSign("for")) {
    const name = p.name();
    p.expect("in");
    return { kind: "for", name, items: parseHead(), body: parseBody(p), span: p.spanFrom(start) };
  }
  const arms: ExprOf<"if">["arms"] = [];
  while (p.takeSign("if")) {
    arms.push({ test: parseHead(), body: parseBody(p) });
    if (!p.takeSign("else")) return { kind: "if", arms, span: p.spanFrom(start) };
  }
  return arms.length > 0 ? { kind: "if", arms, otherwise: parseBody(p), span: p.spanFrom(start) } : parseConditional(p);
}

function parseConditional(p: Scanner): Expr {
  const { start } = p.token();
  const arms: ExprOf<"if">["arms"] = [];
  let last = parseOr(p);
  while (p.takeSign("?")) {
    arms.push({ test: last, body: p.nested(() => parseControl(p)) });
    p.expect(":");
    const startsControl = ["if", "while", "for"].some((word) => p.isSign(word)) || p.isSign(":=", 1);
    last = startsControl ? p.nested(() => parseControl(p)) : parseOr(p);
  }
  return arms.length === 0 ? last : { kind: "if", arms, otherwise: last, span: p.spanFrom(start) };
}

/**
 * Parses a chain after its first operand. The caller parses that one, so that 256 levels of nesting fit on the stack.
 */
function parseChain<Operator extends string>(
  p: Scanner,
  operators: Operator[],
  parseOperand: (p: Scanner) => Expr,
): { operator: Operator; operand: Expr }[] {
  const rest = [];
  for (let operator; (operator = p.takeSign(...operators));) rest.push({ operator, operand: parseOperand(p) });
  return rest;
}

function parseLogic(p: Scanner, operators: Connective[], parseOperand: (p: Scanner) => Expr): Expr {
  const { start } = p.token();
  const first = parseOperand(p);
  const rest = parseChain(p, operators, parseOperand);
  return rest.length === 0 ? first : { kind: "logic", first, rest, span: p.spanFrom(start) };
}

function parseOr(p: Scanner): Expr {
  return parseLogic(p, ["or", "nor"], parseAnd);
}

function parseAnd(p: Scanner): Expr {
  return parseLogic(p, ["and", "nand"], parseComparison);
}

function parseComparison(p: Scanner): Expr {
  const { start } = p.token();
  if (p.takeSign("not")) return { kind: "not", value: p.nested(() => parseComparison(p)), span: p.spanFrom(start) };
  const left = parseEquality(p);
  const operator = p.takeSign("<", "<=", ">", ">=");
  return operator ? { kind: "comparison", operator, left, right: parseEquality(p), span: p.spanFrom(start) } : left;
}

function parseEquality(p: Scanner): Expr {
  const { start } = p.token();
  const left = parseSum(p);
  const sign = p.takeSign("=", "!=", "is");
  if (!sign) return left;
  const operator = sign === "!=" || (sign === "is" && p.takeSign("not")) ? "!=" : "=";
  return { kind: "comparison", operator, left, right: parseSum(p), span: p.spanFrom(start) };
}

function parseArithmetic(p: Scanner, operators: Arithmetic[], parseOperand: (p: Scanner) => Expr): Expr {
  const { start } = p.token();
  const first = parseOperand(p);
  const rest = parseChain(p, operators, parseOperand);
  return rest.length === 0 ? first : { kind: "arithmetic", first, rest, span: p.spanFrom(start) };
}

function parseSum(p: Scanner): Expr {
  return parseArithmetic(p, ["+", "-"], parseProduct);
}

function parseProduct(p: Scanner): Expr {
  return parseArithmetic(p, ["*", "/", "%"], parseUnary);
}

function parseUnary(p: Scanner): Expr {
  const { start } = p.token();
  if (p.takeSign("~", "neg")) return { kind: "negate", value: p.nested(() => parseUnary(p)), span: p.spanFrom(start) };
  return parseRange(p, true);
}

function parseRange(p: Scanner, allowBrackets: boolean): Expr {
  const { start } = p.token();
  const left = parsePostfix(p, allowBrackets);
  return p.takeSign("to")
    ? { kind: "range", left, right: parsePostfix(p, allowBrackets), span: p.spanFrom(start) }
    : left;
}

/** A command's argument may have members (`a@b`), but no calls or indices. */
function parsePostfix(p: Scanner, allowBrackets: boolean): Expr {
  const [{ start }, { depth, deepest }] = [p.token(), p];
  p.deepest = depth;
  let left = parsePrimary(p);
  for (let sign; (sign = allowBrackets ? p.takeSign("@", "[", "(") : p.takeSign("@"));) {
    // Each suffix nests everything before it one level deeper.
    p.depth = p.deepest;
    p.deepen();
    p.depth = depth;
    if (sign === "(") {
      const args = parseSeparated(p, ")", () => parseExpr(p));
      left = { kind: "call", callee: left, args, isCommand: false, span: p.spanFrom(start) };
    } else {
      const right: Expr =
        sign === "@" ? { kind: "constant", value: p.name(), span: p.spanFrom(start) } : p.nested(() => parseExpr(p));
      if (sign === "[") p.expect("]");
      left = { kind: "index", left, right, span: p.spanFrom(start) };
    }
  }
  p.deepest = Math.max(p.deepest, deepest);
  return left;
}

function parsePrimary(p: Scanner): Expr {
  const { kind, text, start } = p.token();
  if (kind === "name") return { kind, name: p.name(), span: p.spanFrom(start) };
  if (kind === "string") return { kind: "constant", value: p.take().text, span: p.spanFrom(start) };
  if (kind === "integer" || kind === "float") return parseNumber(p);
  if (p.isSign("{"))
    return p.isSign("}", 1) || (p.token(1).kind === "string" && p.isSign(":", 2))
      ? parseTable(p)
      : { kind: "block", body: parseBody(p), span: p.spanFrom(start) };
  if (p.takeSign("["))
    return { kind: "list", items: parseSeparated(p, "]", () => parseExpr(p)), span: p.spanFrom(start) };
  if (p.takeSign("/")) return { kind: "root", span: p.spanFrom(start) };
  if (p.takeSign("nil", "true", "truth", "false"))
    return { kind: "constant", value: CONSTANTS[text as keyof typeof CONSTANTS], span: p.spanFrom(start) };
  if (!p.takeSign("(")) p.expected("a value", text === "-" ? "negation is written `~x` or `neg x`" : undefined);
  if (p.takeSign(")")) return { kind: "constant", value: null, span: p.spanFrom(start) };
  const inner = p.nested(() => parseExpr(p));
  p.expect(")");
  return inner;
}

function parseNumber(p: Scanner): Expr {
  const { kind, text, start } = p.take();
  const unit = p.takeSign(...SIZE_UNITS.slice(kind === "integer" ? 0 : 1));
  if (!unit) {
    const value = kind === "integer" ? narrow(BigInt(text.replace("+", ""))) : float(Number(text));
    return { kind: "constant", value, span: p.spanFrom(start) };
  }
  const bytes = SIZE_UNITS.slice(0, SIZE_UNITS.indexOf(unit)).reduce((total) => total * 1000, Number(text));
  return { kind: "size", bytes, span: p.spanFrom(start) };
}

function parseTable(p: Scanner): Expr {
  const { start } = p.take();
  const keys: string[] = [];
  const items = parseSeparated(p, "}", () => {
    keys.push(p.token().kind === "string" ? p.take().text : p.expected("a key in quotes"));
    p.expect(":");
    return parseExpr(p);
  });
  return { kind: "table", keys, items, span: p.spanFrom(start) };
}
