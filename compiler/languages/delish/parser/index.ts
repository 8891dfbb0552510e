// Delish's parser: recursive descent for statements and commands, and a Pratt parser for expressions.
// It reads one text and nothing else, and returns its errors as data.

import type { Problem } from "../../../source/diagnostics.ts";
import { SourceFile, type Span } from "../../../source/source-file.ts";
import type { Block, Expr } from "../syntax/nodes.ts";
import { parseExpression, parseGroup } from "./grammar/expressions.ts";
import { parseBlock, parseStatements } from "./grammar/statements.ts";
import { Parser, type Context, type ParseOptions } from "./parser.ts";

export interface ParsedFile {
  tree: Block;
  /** In order, each from its `#` to the end of its line. */
  comments: Span[];
  errors: Problem[];
}

class DelishParser extends Parser {
  expression(context: Context = {}): Expr {
    return parseExpression(this, context);
  }

  group(): Expr {
    return parseGroup(this);
  }

  block(): Block {
    return parseBlock(this);
  }
}

export function parse(input: SourceFile | string, options: ParseOptions = {}): ParsedFile {
  const source = typeof input === "string" ? new SourceFile("", "", input) : input;
  const p = new DelishParser(source, options);
  const statements = parseStatements(p, false);
  const tree: Block = { kind: "block", statements, isClosed: true, span: source.span(0, source.text.length) };
  return { tree, comments: p.comments, errors: p.errors };
}
