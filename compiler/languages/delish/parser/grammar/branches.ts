// `if` and `match`, as statements and as values.

import type { Block, Expr, NodeOf } from "../../syntax/nodes.ts";
import { throwExpected, throwUnclosed } from "../errors.ts";
import type { Parser } from "../parser.ts";
import { WORD } from "../scanner.ts";
import { startsLambda } from "./lookahead.ts";

const ELIF = /(?:elif|else[ \t]+if)(?![\w-])/y;
/** An `else =>` is the next arm of the `match` around the `if`. */
const ELSE = /else(?![\w-]|[ \t]*=>)/y;
const OTHER_DEFAULTS = /(?:_|\*|default)[ \t]*(?:=>|:|\))/y;

export function parseChoice(p: Parser): Expr {
  const start = p.start();
  const parse = p.match(WORD) === "if" ? parseIf : parseMatch;
  const statement = p.nested(() => parse(p, start));
  return { kind: "choice", statement, span: statement.span };
}

export function parseCondition(p: Parser): Expr {
  return p.expression({ inHead: true, inCondition: true });
}

export function parseIf(p: Parser, start: number): NodeOf<"if"> {
  const arms: NodeOf<"if">["arms"] = [];
  do arms.push({ test: parseCondition(p), body: p.block() });
  while (p.skipLinesTo(ELIF) && p.match(ELIF));
  const otherwise = p.skipLinesTo(ELSE) && p.match(ELSE) ? p.block() : undefined;
  return { kind: "if", arms, otherwise, span: p.spanFrom(start) };
}

export function parseMatch(p: Parser, start: number): NodeOf<"match"> {
  const subject = p.expression({ inHead: true, inSubject: true });
  const openedAt = p.start();
  if (!p.eat("{")) throwExpected(p, "`{`", "write `match VALUE { PATTERN => … }`; a String has the member `.match`");
  const arms: NodeOf<"match">["arms"] = [];
  let otherwise: Block | undefined;
  const parseArms = (): void => {
    while (p.skipGap() !== "}") {
      if (p.atEnd) throwUnclosed(p, "{", openedAt);
      if (otherwise) throwExpected(p, "`}`", "the `else` arm comes last");
      if (p.sees(OTHER_DEFAULTS)) throwExpected(p, "a pattern", "the arm for all other values is `else => …`");
      if (p.eatWord("else")) otherwise = parseArmBody(p);
      else arms.push({ patterns: parsePatterns(p), body: parseArmBody(p) });
      if (!p.isAtStatementEnd())
        throwExpected(p, "the end of the arm", "arms end at a line break or `;`", p.sees(/,|=>/y));
    }
  };
  p.enclosedBy(false, () => p.nested(parseArms));
  p.eat("}");
  return { kind: "match", subject, arms, otherwise, span: p.spanFrom(start) };
}

function parsePatterns(p: Parser): Expr[] {
  const patterns: Expr[] = [];
  do patterns.push((p.skipLines(), p.expression({ inHead: true, inSubject: true }, "..")));
  while (p.eatSign(","));
  return patterns;
}

function parseArmBody(p: Parser): Block {
  if (!p.eatSign("=>")) throwExpected(p, "`=>`", 'an arm is written `"a", "b" => …`', true);
  if (p.skipLines() === "{" && !startsLambda(p)) return p.block();
  const { statementStart } = p;
  p.statementStart = p.offset;
  const statement = p.statement();
  p.statementStart = statementStart;
  return { kind: "block", statements: [statement], isClosed: true, span: statement.span };
}
