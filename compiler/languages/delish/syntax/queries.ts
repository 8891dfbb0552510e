// What a node means, as far as its syntax alone decides that. Sugar is removed here, for the phases that need it gone.

import type { CastType } from "./keywords.ts";
import type { Application, Argument, Arithmetic, Block, Declaration, Expr, Key, Name, Node, NodeOf } from "./nodes.ts";
import type { Pattern, Redirect, Statement, Word, WordPart } from "./nodes.ts";

/** The text of a string in which nothing is inserted. */
export function constantText(expr: Key | Argument): string | undefined {
  return expr.kind === "string" && expr.parts.length === 1 ? (expr.parts[0] as string) : undefined;
}

export function isFalseLiteral(expr: Expr): boolean {
  if (expr.kind === "boolean" || expr.kind === "integer") return !expr.value;
  if (expr.kind === "array" || expr.kind === "object") return ("items" in expr ? expr.items : expr.pairs).length === 0;
  return constantText(expr) === "";
}

export function withoutParentheses(expr: Expr): Expr {
  return expr.kind === "group" ? withoutParentheses(expr.value) : expr;
}

/** The operator that `+=` or its like applies. */
export function updateOperatorOf({ operator: { text } }: NodeOf<"assignment">): Arithmetic | undefined {
  return text === "=" || text === "|=" ? undefined : (text[0] as Arithmetic);
}

/** The `name` of `$x.name`. */
export function memberNameOf(node: Node): string | undefined {
  return node.kind === "member" && node.key.kind === "name" ? node.key.text : undefined;
}

const HIGHER_ORDER_MEMBERS = ["map", "filter", "sort", "reduce"];

/** Whether a chain ends in `.map` or its like. A script's own function named `map` is an ordinary one. */
export function isHigherOrder(callee: Application): boolean {
  if (callee.kind === "call") return HIGHER_ORDER_MEMBERS.includes(callee.name.text.split(".")[1]);
  return HIGHER_ORDER_MEMBERS.includes(memberNameOf(callee) ?? "");
}

export function operandsOf({ first, rest }: NodeOf<"math" | "logic" | "coalesce">): Expr[] {
  return [first, ...rest.map(({ operand }) => operand)];
}

export function namesIn(pattern: Pattern): Name[] {
  if (pattern.kind === "name") return [pattern];
  const parts = pattern.kind === "arrayPattern" ? pattern.items : pattern.entries.map((entry) => entry.pattern);
  return [...parts.flatMap(namesIn), ...(pattern.rest ? [pattern.rest] : [])];
}

export function loopVariablesOf({ key, pattern }: NodeOf<"for">): Name[] {
  return key ? [key, ...namesIn(pattern)] : namesIn(pattern);
}

/** The blocks of which a statement runs one to its end. */
export function branchesOf(statement: NodeOf<"if" | "match" | "try" | "cd">): Block[] {
  if (statement.kind === "cd") return [statement.body];
  if (statement.kind === "try") return [statement.body, statement.handler];
  return [...statement.arms.map(({ body }) => body), ...(statement.otherwise ? [statement.otherwise] : [])];
}

export function lastStatementOf({ statements }: Block): Statement | undefined {
  return statements.findLast(({ kind }) => kind !== "declaration");
}

/** The expression that a statement is, unless that is a command, which as a statement has no value. */
export function plainValueOf(statement: Statement): Expr | undefined {
  return statement.kind === "expression" && statement.value.kind !== "command" ? statement.value : undefined;
}

export interface CommandSettings {
  async?: boolean;
  quiet?: boolean;
  timeout?: Expr;
  retry?: Expr;
  redirects: Redirect[];
}

/** What a command's modifiers add up to. The last `timeout` and the last `retry` win. */
export function settingsOf({ modifiers }: NodeOf<"command">): CommandSettings {
  const settings: CommandSettings = { redirects: [] };
  for (const modifier of modifiers) {
    if (modifier.kind === "redir") for (const redirect of modifier.redirects) settings.redirects.push(redirect);
    else if ("value" in modifier) settings[modifier.kind] = modifier.value;
    else settings[modifier.kind] = true;
  }
  return settings;
}

export function isExpr(part: WordPart): part is Expr {
  return part.kind !== "text" && part.kind !== "star" && part.kind !== "home" && part.kind !== "alternatives";
}

/** The words that `a{b,c}` stands for. As in bash, one that has nothing in it is dropped. */
export function expandAlternatives(word: Word): Word[] {
  const expand = (parts: WordPart[]): WordPart[][] =>
    parts.reduce<WordPart[][]>(
      (starts, part) => {
        const endings = part.kind === "alternatives" ? part.options.flatMap(expand) : [[part]];
        return starts.flatMap((start) => endings.map((ending) => [...start, ...ending]));
      },
      [[]],
    );
  return expand(word.parts).flatMap((parts) => (parts.length > 0 ? { ...word, parts } : []));
}

/** The value that a word consists of, if it is one unquoted value. An Array then becomes any number of arguments. */
export function soleValueOf({ parts }: Word): Expr | undefined {
  return parts.length === 1 && isExpr(parts[0]) && parts[0].kind !== "string" ? parts[0] : undefined;
}

/** The `arg` statements of a script, a function or a block literal. They take effect first, wherever they stand. */
export function declarationsIn({ statements }: Block): Declaration[] {
  return statements.filter((statement) => statement.kind === "declaration");
}

export function withoutDeclarations({ statements }: Block): Statement[] {
  return statements.filter(({ kind }) => kind !== "declaration");
}

export function isFlag({ names }: Declaration): boolean {
  return names[0].text.startsWith("-");
}

/** A flag goes by its longest spelling. */
export function mainName({ names }: Declaration): string {
  return names.reduce((longest, { text }) => (text.length > longest.length ? text : longest), "");
}

/** The types that an argument may have, each with the kind of default that implies it on a command line. */
export const ARGUMENT_TYPES = {
  String: "string",
  Path: "path",
  Integer: "integer",
  Decimal: "decimal",
  Boolean: "boolean",
  DateTime: "dateTime",
  Regex: "regex",
  Array: "array",
} as const satisfies Partial<Record<CastType, Expr["kind"]>>;

export type ArgumentType = keyof typeof ARGUMENT_TYPES;

/** Undefined if no type is written, or one that an argument cannot have. */
export function declaredType({ type }: Declaration): ArgumentType | undefined {
  return type && type.text in ARGUMENT_TYPES ? (type.text as ArgumentType) : undefined;
}

/** A function's argument may also be an Object or a Function. These are checked, where the other types are cast to. */
export function checkedType({ type }: Declaration): "Object" | "Function" | undefined {
  return type?.text === "Object" || type?.text === "Function" ? type.text : undefined;
}

export function isRequired(declaration: Declaration): boolean {
  return declaration.type !== undefined && !declaration.fallback && !isFlag(declaration);
}

/** The value of an argument that is left out: what follows `|=`, `[]` or `false`. Undefined stands for None. */
export function defaultOf(declaration: Declaration): Expr | undefined {
  const { fallback, span } = declaration;
  const type = isFlag(declaration) && declaredType(declaration);
  if (fallback) return fallback;
  if (type === "Array") return { kind: "array", items: [], span };
  return type === "Boolean" ? { kind: "boolean", value: false, span } : undefined;
}

/** Whether a chain's last operand may do something, as in `count == 0 or fail "why"`. */
export function hasEffect(chain: NodeOf<"logic" | "coalesce">): boolean {
  const last = withoutParentheses(chain.rest.at(-1)!.operand);
  return last.kind === "logic"
    ? hasEffect(last)
    : ["call", "member", "invoke", "command", "choice"].includes(last.kind);
}

export function awaitsArguments(expr: Expr): expr is Extract<Expr, { kind: "call" | "member" }> {
  return (expr.kind === "call" || expr.kind === "member") && !expr.isParenthesised && expr.args.length === 0;
}

/** Whether a chain starts with a function's name, and so takes arguments even where it is itself one. */
export function isGreedy(expr: Expr): boolean {
  return awaitsArguments(expr) && (expr.kind === "call" || isGreedy(expr.target));
}

/** Whether an argument could be the name of a function that is passed, and not called. */
export function isBareName(arg: Argument): arg is Extract<Argument, { kind: "call" }> {
  return arg.kind === "call" && awaitsArguments(arg) && !arg.name.text.includes(".");
}
