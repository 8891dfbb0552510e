// Operations that are certain to fail, given the types of their operands.

import { nearestName } from "../../../../../runtime/core/text/text.ts";
import { isSubtype, NEVER, type Type } from "../../../../ir/types.ts";
import type { Diagnostics } from "../../../../source/diagnostics.ts";
import type { Span } from "../../../../source/source-file.ts";
import { describeParameter, parametersOf, type Builtin, type Kind } from "../../builtins/builtin.ts";
import { BUILTINS } from "../../builtins/index.ts";
import type { Script } from "../../resolve/script.ts";
import { isBuiltin } from "../../resolve/symbols.ts";
import type { CastType } from "../../syntax/keywords.ts";
import type { Expr, MathOperator, Node, NodeOf } from "../../syntax/nodes.ts";
import { declaredType, holderOf, updateOperatorOf, withoutParentheses } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import { Types, type Typed } from "../inference.ts";
import { findUnknownFlag, KEYWORD_OPERANDS, matchBuiltin, type Passed } from "../rules/arguments.ts";
import { MemberLookup, ownerType } from "../rules/members.ts";
import { invertType, operatorType } from "../rules/results.ts";

const TEXT = T.STRING | T.RESULT;
const NAME = T.IDENTIFIER | T.VARIABLE | T.ARG;
const ORDERED = [TEXT | T.PATH, T.NUMERIC, T.DATETIME];
const ITERABLE = TEXT | T.ARRAY | T.OBJECT | T.PATH | T.STREAM | T.FOREIGN;

/** What each type can be cast from, besides text. Anything can be cast to String. */
const CAST_SOURCES: Record<Exclude<CastType, "String" | "Boolean">, Type> = {
  Identifier: NAME,
  Variable: NAME,
  Arg: NAME,
  Path: T.PATH | T.IDENTIFIER | T.ARG | T.INTEGER | T.BOOLEAN | T.ARRAY | T.STREAM,
  Integer: T.NUMERIC | T.BOOLEAN | T.ARRAY | T.OBJECT | T.STREAM | T.ERROR | T.SIGNAL,
  Decimal: T.NUMERIC | T.DATETIME,
  DateTime: T.NUMERIC | T.DATETIME,
  Array: T.ARRAY | T.PATH | T.OBJECT | T.BOOLEAN | T.REGEX | NAME | T.INTEGER,
  Object: T.OBJECT | T.ARRAY | T.INTEGER | T.BOOLEAN | NAME | T.STREAM,
  Regex: T.REGEX | T.ARRAY,
  Stream: T.STREAM | T.INTEGER | T.ARRAY,
  Error: T.ERROR | T.INTEGER,
  Signal: T.SIGNAL | T.INTEGER,
};

/** The parameters that take more than their own type. */
const ACCEPTED: Partial<Record<Kind, Type>> = { String: TEXT | T.NUMERAL, Path: TEXT | T.PATH, Number: T.NUMERIC };

export function warnAboutOperations(scripts: Script[], diagnostics: Diagnostics): void {
  // A function may test what it is given, and may have callers in other files, so only a written type counts.
  const types = new Types(scripts, false);
  for (const { node, script } of types.nodes) new OperationCheck(types, script, node.span, diagnostics).check(node);
}

/** The checks of one node, whose span is where they report by default. */
class OperationCheck {
  constructor(
    private readonly types: Types,
    private readonly script: Script,
    private readonly span: Span,
    private readonly diagnostics: Diagnostics,
  ) {}

  check(node: Node): void {
    switch (node.kind) {
      case "math":
        return void node.rest.reduce(
          (left, { operator, operand }) => this.arithmetic(operator.text, left, operand),
          this.operand(node.first),
        );
      case "assignment":
        return this.update(node);
      case "invert":
        return this.invert(this.operand(node.value));
      case "comparison":
        return this.comparison(node);
      case "cast":
        return this.cast(node.type.text, this.operand(node.value));
      case "declaration": {
        const type = declaredType(node);
        return type && node.fallback && this.cast(type, this.operand(node.fallback));
      }
      case "if":
        return node.arms.forEach(({ test }) => this.condition(test));
      case "while":
        return this.condition(node.test);
      case "not":
        return this.condition(node.value);
      case "logic":
        return [node.first, ...node.rest.map(({ operand }) => operand)].forEach((each) => this.condition(each));
      case "for":
        return this.iteration(node.items);
      case "call":
        return this.call(node);
      case "member":
        return this.member(node);
      case "open":
        return this.keyword("open", node.path, node.path.span);
      case "trap":
        return this.keyword("trap", node.signal, node.signal.span);
      case "close":
        return this.keyword("close", node.stream, node.span);
      case "write":
        return this.keyword("out", node.stream, node.span);
    }
  }

  /**
   * NEVER, about which nothing is reported, for a variable that is only ever None: it is waiting for a value that its
   * uses test for.
   */
  private operand(node: Node): Type {
    const [bare, type] = [node.kind === "group" ? withoutParentheses(node) : node, this.types.of(node)];
    const isVariable = (bare.kind === "variable" || bare.kind === "flag") && this.script.variables.has(bare.name);
    return isVariable && type === T.NONE ? NEVER : type;
  }

  private impossible(message: string, hint: string, span: Span = this.span): void {
    this.diagnostics.warning("impossible-operation", message, span, hint);
  }

  private arithmetic(operator: MathOperator, left: Type, operand: Expr): Type {
    const right = this.operand(operand);
    const result = operatorType(this.types.heap, operator, left, right, this.types);
    // The types allow an Object and an Array, since that may be `[]`.
    const items = withoutParentheses(operand);
    const addsItemsToObject = isSubtype(left, T.OBJECT) && items.kind === "array" && items.items.length > 0;
    if (!left || !right || (result && !addsItemsToObject)) return result;
    const hint =
      /^[a-z]/.test(operator) && !operator.startsWith("sh")
        ? "in parentheses it takes two Booleans or two Integers: cast each side with `Boolean($x)`"
        : hintForPair(left | right);
    this.impossible(`\`${operator}\` cannot take ${aType(left)} and ${aType(right)}`, hint);
    return result;
  }

  private update(assignment: NodeOf<"assignment">): void {
    const operator = updateOperatorOf(assignment);
    if (!operator) return;
    const key = assignment.keys.at(-1);
    if (key) this.key(new MemberLookup(key, true), this.operand(holderOf(assignment)));
    const target = this.types.ofTarget(assignment, this.script);
    this.arithmetic(operator, target === T.NONE ? NEVER : target, assignment.value);
  }

  private invert(type: Type): void {
    if (type && !invertType(type))
      this.impossible(`\`not\` cannot take ${aType(type)} here`, "in parentheses it takes a Boolean or an Integer");
  }

  private comparison(node: NodeOf<"comparison">): void {
    const [operator, left, right] = [node.operator.text, this.operand(node.left), this.operand(node.right)];
    if (operator === "=~" && (excludes(left, TEXT | T.PATH) || excludes(right, TEXT | T.REGEX))) {
      const pair = `${aType(this.types.of(node.left))} and ${aType(this.types.of(node.right))}`;
      this.impossible(`\`=~\` cannot take ${pair}`, "it takes text, and then a Regex");
    }
    if (/^[<>]/.test(operator) && left && right && !ORDERED.some((kind) => left & kind && right & kind))
      this.impossible(`${aType(left)} and ${aType(right)} have no order`, hintForPair(left | right));
  }

  private cast(target: CastType, type: Type): void {
    if (target === "Boolean") return this.truth(type, this.span);
    if (target === "String" || !excludes(type, CAST_SOURCES[target] | TEXT)) return;
    const hint = `${target} takes ${T.typeNames(CAST_SOURCES[target] | T.STRING).join(", ")}`;
    this.diagnostics.warning("impossible-cast", `${aType(type)} cannot be cast to ${target}`, this.span, hint);
  }

  private condition(test: Expr): void {
    this.truth(this.operand(test), test.span);
  }

  private truth(type: Type, span: Span): void {
    if (type === T.REGEX) this.impossible("a Regex is neither true nor false", "match it with `$text =~ r/…/`", span);
  }

  private iteration(items: Expr): void {
    const type = this.operand(items);
    if (excludes(type, ITERABLE))
      this.impossible(
        `\`for\` cannot go through ${aType(type)}`,
        "to count, write `for $i in Array.seq N`",
        items.span,
      );
  }

  private call(call: NodeOf<"call">): void {
    const callee = this.script.calleeNamed(call.name.text)!;
    const passed = this.arguments(this.script.argumentsOf(call));
    if (isBuiltin(callee)) return this.builtin(callee, passed);
    const mismatch = findUnknownFlag(callee, passed);
    if (mismatch) this.diagnostics.warning("wrong-arguments", mismatch.message, this.span, mismatch.hint);
  }

  private member({ target, key, args }: NodeOf<"member">): void {
    const [lookup, type] = [new MemberLookup(key), this.operand(target)];
    const builtin = lookup.soleBuiltin(this.types.heap, type, args.length > 0);
    if (builtin) return this.builtin(builtin, [{ value: { type: ownerType(builtin) } }, ...this.arguments(args)]);
    this.key(lookup, type);
  }

  private key(lookup: MemberLookup, type: Type): void {
    const { text } = lookup;
    if (text !== undefined && lookup.candidates(type).length === 0 && excludes(type, T.OBJECT | T.FOREIGN))
      this.impossible(`${aType(type)} has no member \`${text}\``, hintForMember(text, type));
  }

  private arguments(args: NodeOf<"call">["args"]): Passed<Typed>[] {
    return this.types.ofArguments(args, (value) => this.operand(value));
  }

  private builtin(builtin: Builtin, passed: Passed<Typed>[]): void {
    const match = matchBuiltin(
      builtin,
      passed,
      () => ({ type: T.BOOLEAN }),
      () => ({ type: T.ARG }),
    );
    if ("message" in match) return this.diagnostics.warning("wrong-arguments", match.message, this.span, match.hint);
    const check = (value: Typed | undefined, kind: Kind, name: string): void =>
      value && this.argument(value.type, kind, describeParameter(builtin, name), this.span);
    for (const [index, { name, kind, variadic }] of parametersOf(builtin).entries())
      if (!variadic) check(match.given[index][0], kind, name);
    for (const [flag, kind] of Object.entries(builtin.flags ?? {})) check(match.flags.get(flag), kind, flag);
  }

  private keyword(keyword: keyof typeof KEYWORD_OPERANDS, operand: Expr, span: Span): void {
    const { kind, what } = KEYWORD_OPERANDS[keyword];
    this.argument(this.operand(operand), kind, what, span);
  }

  private argument(type: Type, kind: Kind, what: string, span: Span): void {
    if (kind === "Boolean") return this.truth(type, span);
    if (kind === "Any" || kind === "Function") return;
    const cast = kind === "Number" ? "Decimal" : kind;
    if (excludes(type, ACCEPTED[kind] ?? T.TYPES[cast]))
      this.diagnostics.warning(
        "wrong-arguments",
        `${what} cannot be ${aType(type)}`,
        span,
        `cast it with \`${cast}(…)\``,
      );
  }
}

function excludes(type: Type, allowed: Type): boolean {
  return type !== NEVER && !(type & allowed);
}

/** "an Integer or a Decimal", for a message. */
function aType(type: Type): string {
  const names = T.typeNames(type & ~T.NONE);
  if (names.length === 0) return "None";
  const withArticle = (name: string): string => `${/^[AEIO]/.test(name) ? "an" : "a"} ${name}`;
  return names.length > 3 ? "this value" : names.map(withArticle).join(" or ");
}

function hintForPair(types: Type): string {
  return types & TEXT && types & T.NUMERIC
    ? "cast text to a number first, with `Integer($x)`, or give an argument a type: `arg $x: Integer`"
    : "cast one side first, as with `String($x)`";
}

function hintForMember(name: string, type: Type): string {
  if (type & TEXT && BUILTINS.has(`Path.${name}`)) return `it is a member of a Path: write \`Path($x).${name}\``;
  const offered = [...BUILTINS.values()].filter(({ owner }) => owner && type & T.TYPES[owner]);
  const nearest = nearestName(
    name,
    offered.map((builtin) => builtin.member),
  );
  if (nearest) return `did you mean \`${nearest}\`?`;
  return offered.length > 0 ? `\`deli doc ${offered[0].owner}\` lists its members` : "cast it to a type that has one";
}
