// Delish's parser: recursive descent for statements and commands, and a Pratt parser for expressions.
// It reads one text and nothing else, and returns its errors as data.

import type { Problem } from "../../../source/diagnostics.ts";
import { SourceFile, type Span } from "../../../source/source-file.ts";
import { HIDEABLE_WORDS } from "../syntax/keywords.ts";
import type { Block, Expr, Statement } from "../syntax/nodes.ts";
import { parseChoice } from "./grammar/branches.ts";
import { parseEnclosed, parseExpression, parseGroup, powerOf } from "./grammar/expressions.ts";
import { parseBlock, parseStatement, parseStatements, startsSimpleStatement } from "./grammar/statements.ts";
import { parseSuffixes } from "./grammar/suffixes.ts";
import { Parser, type Context, type ParseOptions } from "./parser.ts";

const DEFINITION_OF_HIDEABLE = new RegExp(`(?<![$\\w-])(?:${HIDEABLE_WORDS.join("|")})(?=[ \\t]*=[\\s\\\\]*\\{)`, "g");

export interface ParsedFile {
  tree: Block;
  /** In order, each from its `#` to the end of its line. */
  comments: Span[];
  errors: Problem[];
  isStrict: boolean;
  /** The special words that its own functions hide. */
  hides: string[];
}

class DelishParser extends Parser {
  expression(context: Context = {}, loosest?: "??" | ".."): Expr {
    return parseExpression(this, context, loosest && powerOf(loosest));
  }

  enclosed(context: Context): Expr {
    return parseEnclosed(this, context);
  }

  group(): Expr {
    return parseGroup(this);
  }

  suffixes(target: Expr): Expr {
    return parseSuffixes(this, target, { inArgument: true });
  }

  choice(): Expr {
    return parseChoice(this);
  }

  statement(): Statement {
    return parseStatement(this);
  }

  startsSimpleStatement(): boolean {
    return startsSimpleStatement(this);
  }

  block(): Block {
    return parseBlock(this, false);
  }

  functionBody(): Block {
    return parseBlock(this, true);
  }
}

export function parse(input: SourceFile | string, options: ParseOptions = {}): ParsedFile {
  const source = typeof input === "string" ? new SourceFile("", "", input) : input;
  // A function named `match` changes how the text above it is read, so such definitions are searched for first. One
  // that is found in a string or a comment makes a second parse necessary.
  const likely = [...new Set(source.text.match(DEFINITION_OF_HIDEABLE))];
  const parsed = parseHiding(likely, source, options);
  return likely.every((word) => parsed.hides.includes(word)) ? parsed : parseHiding(parsed.hides, source, options);
}

function parseHiding(words: string[], source: SourceFile, options: ParseOptions): ParsedFile {
  const p = new DelishParser(source, { ...options, hidden: new Set([...words, ...(options.hidden ?? [])]) });
  const statements = parseStatements(p, false);
  const tree: Block = { kind: "block", statements, isClosed: true, span: source.span(0, source.text.length) };
  const hides = HIDEABLE_WORDS.filter((word) => p.defined.has(word));
  return { tree, comments: p.comments, errors: p.errors, isStrict: p.isStrict, hides };
}
