// Operators, casts and statements that are certain to fail, given the types of their operands.

import { NEVER, isSubtype, type Type } from "../../../../ir/types.ts";
import type { Span } from "../../../../source/source-file.ts";
import type { Script } from "../../resolve/script.ts";
import type { Expr, MathOperator, Node, NodeOf } from "../../syntax/nodes.ts";
import {
  checkedType,
  declaredType,
  isExpr,
  mainName,
  updateOperatorOf,
  withoutParentheses,
} from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import type { Findings } from "../findings.ts";
import type { Types } from "../inference/index.ts";
import { KEYWORD_OPERANDS } from "../rules/arguments.ts";
import { mixesTextAndNumbers } from "../rules/patterns.ts";
import { invertType, negateType, operatorKinds } from "../rules/results.ts";
import { checkArgument, checkCast } from "./conversions.ts";
import type { Outline } from "./outline.ts";
import { aType, excludes, operandType } from "./wording.ts";

const ORDERED = [T.TEXT, T.NUMERIC, T.DATETIME];
const ITERABLE = T.TEXT | T.ARRAY | T.OBJECT | T.STREAM;
const CAST_FIRST = "cast text to a number first, with `Integer($x)`, or give an argument a type: `arg $x: Integer`";

/** A `match` comes before a `range`, which may be one of its patterns. */
const CHECKED = (
  "math assignment invert negate comparison match cast declaration for range slice arrayPattern " +
  "objectPattern string word command open cd trap close write"
).split(" ") as Node["kind"][];

const SPREADING = ["array", "object", "call", "member", "invoke"] as const;

export function warnAboutOperations(outline: Outline, types: Types, findings: Findings): void {
  const check = new OperationCheck(outline.script, types, findings);
  for (const kind of CHECKED) for (const node of outline.all(kind)) check.node(node);
  for (const kind of outline.all("spread").length > 0 ? SPREADING : [])
    for (const node of outline.all(kind)) check.node(node);
  for (const test of outline.conditions) check.truth(test);
}

class OperationCheck {
  /** The patterns of each `match` so far. A range among them may have Decimal ends. */
  private readonly patterns = new Set<Node>();

  constructor(
    private readonly script: Script,
    private readonly types: Types,
    private readonly findings: Findings,
  ) {}

  node(node: Node): void {
    const { span } = node;
    switch (node.kind) {
      case "math":
        return void node.rest.reduce(
          (left, { operator, operand }) => this.arithmetic(operator.text, left, operand, span),
          this.type(node.first),
        );
      case "assignment": {
        const operator = updateOperatorOf(node);
        return void (operator && this.arithmetic(operator, this.type(node), node.value, span));
      }
      case "invert":
        if (invertType(this.type(node.value))) return;
        return this.unary(
          node,
          "`not` cannot take %s here",
          "in parentheses it takes a Boolean or an Integer, unless the file is `strict`",
        );
      case "negate":
        return negateType(this.type(node.value)) ? undefined : this.unary(node, "`-` cannot take %s", CAST_FIRST);
      case "comparison":
        return this.comparison(node);
      case "match":
        return this.match(node);
      case "cast":
        return checkCast(this.findings, node.type.text, node.value, this.type(node.value), span);
      case "declaration": {
        const type = declaredType(node);
        // The parameter of a block for `map` or its like is given the items.
        const given = this.types.of(node) & ~T.NONE;
        const checked = checkedType(node);
        if (type) checkCast(this.findings, type, undefined, given, span);
        if (checked) checkArgument(this.findings, given, checked, `the argument ${mainName(node)}`, span);
        return type && node.fallback && checkCast(this.findings, type, node.fallback, this.type(node.fallback), span);
      }
      case "for":
        if (node.limit) this.expect(node.limit, T.INTEGER, "the number of passes at a time cannot be %s", CAST_FIRST);
        return this.expect(node.items, ITERABLE, "`for` cannot go through %s", "to count, write `for $i in 1..N`");
      case "range":
      case "slice":
        return this.range(node);
      case "array":
        return this.spreads(
          node.items,
          node.items.every(({ kind }) => kind === "spread") ? T.ARRAY | T.OBJECT : T.ARRAY,
        );
      case "object":
        return this.spreads(node.pairs, T.OBJECT);
      case "call":
      case "member":
      case "invoke":
        return this.spreads(node.args, T.ARRAY);
      case "arrayPattern":
        return this.expect(
          node,
          T.ARRAY,
          "this takes an Array apart, not %s",
          "split text first; an Object's pattern is `[key: $value]`",
        );
      case "objectPattern":
        return this.expect(
          node,
          T.OBJECT,
          "this takes an Object apart, not %s",
          "an Array's pattern is `[$first, $second]`",
        );
      case "string":
        return node.parts.forEach((part) => typeof part !== "string" && this.insertion(part));
      case "word":
        return this.word(node);
      case "command":
        return this.modifiers(node);
      case "open":
        return this.keyword("open", node.path, node.path.span);
      case "cd":
        return this.keyword("cd", node.folder, node.folder.span);
      case "trap":
        return this.keyword("trap", node.signal, node.signal.span);
      case "close":
        return this.keyword("close", node.stream, span);
      case "write":
        return node.member && this.keyword("out", node.stream, span);
    }
  }

  truth(test: Expr): void {
    if (this.type(test) === T.REGEX)
      this.impossible("a Regex is neither true nor false", test.span, "match it with `$text =~ r/…/`");
  }

  private type(node: Node): Type {
    return operandType(this.types, node);
  }

  private impossible(message: string, span: Span, hint: string): void {
    this.findings.warning("impossible-operation", message, span, hint);
  }

  /** The `%s` of `message` is the operand's type. */
  private expect(operand: Node, allowed: Type, message: string, hint: string): void {
    const type = this.type(operand);
    if (excludes(type, allowed)) this.impossible(message.replace("%s", aType(type)), operand.span, hint);
  }

  private unary({ value, span }: { value: Expr; span: Span }, message: string, hint: string): void {
    if (this.type(value)) this.impossible(message.replace("%s", aType(this.type(value))), span, hint);
  }

  private keyword(keyword: keyof typeof KEYWORD_OPERANDS, operand: Expr, span: Span): void {
    const { kind, what } = KEYWORD_OPERANDS[keyword];
    checkArgument(this.findings, this.type(operand), kind, what, span);
  }

  private arithmetic(operator: MathOperator, left: Type, operand: Expr, span: Span): Type {
    const right = this.type(operand);
    const result = operatorKinds(operator, left, right);
    // The types allow an Object and an Array, since that may be `[]`.
    const items = withoutParentheses(operand);
    const addsItemsToObject =
      isSubtype(left, T.OBJECT) && items.kind === "array" && items.items.some(({ kind }) => kind !== "spread");
    const addsNoneToText =
      operator === "+" && right === T.NONE && isSubtype(left, T.TEXT) && this.script.isStrict({ span });
    if (!left || !right || (result && !addsItemsToObject && !addsNoneToText)) return result;
    this.impossible(
      `\`${operator}\` cannot take ${aType(left)} and ${aType(right)}`,
      span,
      hintForOperator(operator, left, right),
    );
    return NEVER;
  }

  private comparison(node: NodeOf<"comparison">): void {
    const [{ text }, { span }] = [node.operator, node];
    const [left, right] = [this.type(node.left), this.type(node.right)];
    if (text === "==" || text === "!=") return this.equality(node.left, node.right, span);
    if (text.endsWith("~")) {
      if (!excludes(left, T.TEXT) && !excludes(right, T.STRING | T.RESULT | T.REGEX)) return;
      const pair = `${aType(this.types.of(node.left))} and ${aType(this.types.of(node.right))}`;
      return this.impossible(`\`${text}\` cannot take ${pair}`, span, "it takes text, and then a Regex");
    }
    if (left && right && !ORDERED.some((kind) => left & kind && right & kind))
      this.impossible(`${aType(left)} and ${aType(right)} have no order`, span, hintForPair(left | right));
  }

  /** A comparison with None is always allowed. */
  private equality(one: Expr, other: Expr, span: Span): void {
    const [left, right] = [this.type(one) & ~T.NONE, this.type(other) & ~T.NONE];
    if (!left || !right || mayBeEqual(left, right)) return;
    const both = left | right;
    const hint =
      both & T.REGEX && both & T.TEXT
        ? "to match text, write `=~`"
        : both & T.RESPONSE
          ? "compare its `.status` or its `.text`"
          : both & T.BOOLEAN && both & (T.STRING | T.PATH)
            ? "compare it with text, or give it a Boolean default: `arg --dry |= false`"
            : hintForPair(both);
    this.findings.warning("impossible-comparison", `${aType(left)} and ${aType(right)} are never equal`, span, hint);
  }

  private match(match: NodeOf<"match">): void {
    const { subject, arms } = match;
    const type = this.type(subject) & ~T.NONE;
    for (const written of arms.flatMap(({ patterns }) => patterns)) {
      const pattern = withoutParentheses(written);
      this.patterns.add(pattern);
      const wanted =
        pattern.kind === "range" ? T.NUMERIC : this.type(pattern) & T.REGEX ? T.TEXT | this.type(pattern) : NEVER;
      // Arms for several types are meant for a subject that is not always the one that it is here.
      if (mixesTextAndNumbers(match)) continue;
      if (!wanted) this.equality(subject, pattern, written.span);
      else if (excludes(type, wanted))
        this.findings.warning(
          "impossible-comparison",
          `${aType(type)} never fits this pattern`,
          written.span,
          hintForPair(type | (wanted & T.NUMERIC)),
        );
    }
  }

  private range(range: NodeOf<"range" | "slice">): void {
    const allowed = this.patterns.has(range) ? T.NUMERIC : T.INTEGER;
    for (const end of [range.from, range.to])
      if (end) this.expect(end, allowed, "an end of a range cannot be %s", "cast it with `Integer(…)`");
  }

  private spreads(entries: Node[], allowed: Type): void {
    for (const entry of entries) {
      if (entry.kind !== "spread") continue;
      const hint =
        this.type(entry.value) & T.TEXT
          ? "split it first, with `.lines` or `.words`"
          : "an Array spreads among items, and an Object among pairs";
      this.expect(entry.value, allowed, "%s cannot be spread here", hint);
    }
  }

  private insertion(value: Expr): void {
    const type = this.type(value);
    if (type === T.ARRAY && this.script.isStrict(value)) return this.insertedItems(value);
    if (!excludes(type, ~(T.NONE | T.OBJECT | T.FUNCTION)) || !this.script.isStrict(value)) return;
    const hint =
      type & T.OBJECT
        ? "insert a key, as in `${o.name}`, or its `.json`"
        : type & T.FUNCTION
          ? "call it: `$($f())`"
          : "`[]` passes no argument";
    this.impossible(`${aType(type)} is not text, so it cannot be inserted`, value.span, hint);
  }

  private insertedItems(array: Expr): void {
    const items = this.types.store.get(this.types.valueOf(array), undefined).kinds;
    if (!excludes(items, ~(T.OBJECT | T.FUNCTION))) return;
    const hint = "take a key of each, as in `$rows.map { $row => $row.name }`, or insert its `.json`";
    this.impossible(`each item is ${aType(items)}, which is not text`, array.span, hint);
  }

  private word({ parts }: NodeOf<"word">): void {
    for (const part of parts) {
      if (!isExpr(part)) continue;
      this.insertion(part);
      if (parts.length > 1)
        this.expect(
          part,
          ~T.ARRAY,
          "%s cannot be part of a longer word",
          'give it a word of its own, or join it: `$($a.join ",")`',
        );
    }
  }

  private modifiers({ modifiers }: NodeOf<"command">): void {
    for (const modifier of modifiers) {
      if (modifier.kind === "timeout")
        this.expect(modifier.value, T.NUMERIC, "the timeout cannot be %s", "write seconds, such as `30s`");
      if (modifier.kind === "retry")
        this.expect(modifier.value, T.INTEGER, "the number of retries cannot be %s", CAST_FIRST);
      for (const { target } of modifier.kind === "redir" ? modifier.redirects : [])
        this.expect(target, T.TEXT | T.STREAM, "the target of a redirection cannot be %s", "write a Path or a Stream");
    }
  }
}

function mayBeEqual(left: Type, right: Type): boolean {
  return (left & right) !== 0 || [T.TEXT, T.NUMERIC].some((kind) => left & kind && right & kind);
}

function hintForOperator(operator: MathOperator, left: Type, right: Type): string {
  if (operator === "or" && right & T.TEXT)
    return "for a default, write `??`; in parentheses `or` takes two Booleans or two Integers";
  if (/^[a-z]/.test(operator) && !operator.startsWith("sh"))
    return "here it takes two Booleans or two Integers: cast each side with `Boolean($x)`";
  if (operator === "/" && left & (T.STRING | T.RESULT) && right & T.TEXT)
    return "the left side must be a Path: `Path($folder) / $name`";
  if (operator === "/" && left & T.PATH) return 'a name is text: `$folder / "$n"`';
  if (operator === "*" && left === T.STRING && right & T.INTEGER)
    return `${CAST_FIRST}; to repeat text, write \`.repeat\``;
  return right === T.NONE ? "give it a default with `??`" : hintForPair(left | right);
}

function hintForPair(types: Type): string {
  if (types & T.RESULT && types & (T.NUMERIC | T.BOOLEAN))
    return "a command's status is its `.exit` or `.ok`, and `Integer(…)` reads its output as a number";
  if (types & T.DATETIME && types & T.NUMERIC) return "cast the seconds to a time first: `DateTime($x)`";
  if (types & T.ARRAY && types & T.NUMERIC) return "the number of an Array's items is its `.len`";
  return types & T.TEXT && types & T.NUMERIC ? CAST_FIRST : "cast one side first, as with `String($x)`";
}
