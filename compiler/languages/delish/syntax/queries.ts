// What a node means, as far as its syntax alone decides that. Sugar is removed here, for the phases that need it gone.

import type { CastType } from "./keywords.ts";
import type { Block, Declaration, Expr, Key, NodeOf, Redirect, Statement, Word, WordPart } from "./nodes.ts";

/** The text of a string in which nothing is inserted. */
export function constantText(expr: Key): string | undefined {
  return expr.kind === "string" && expr.parts.length === 1 ? (expr.parts[0] as string) : undefined;
}

export function withoutParentheses(expr: Expr): Expr {
  return expr.kind === "group" ? withoutParentheses(expr.value) : expr;
}

const holders = new WeakMap<Statement, Expr>();

/** The `$a.b` of `$a.b.c = 1`, as an expression whose failures are reported at the whole statement. */
export function holderOf(assignment: NodeOf<"assignment">): Expr {
  const { name, keys, span } = assignment;
  if (!holders.has(assignment)) {
    let target: Expr = { kind: "variable", name, span: name.span };
    for (const key of keys.slice(0, -1)) target = { kind: "member", target, key, args: [], span };
    holders.set(assignment, target);
  }
  return holders.get(assignment)!;
}

/** The operator that `+=` or `-=` applies. */
export function updateOperatorOf({ operator }: NodeOf<"assignment">): "+" | "-" | undefined {
  return operator.text === "+=" ? "+" : operator.text === "-=" ? "-" : undefined;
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
  return part.kind !== "text" && part.kind !== "star" && part.kind !== "home";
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

export function isRequired(declaration: Declaration): boolean {
  return declaredType(declaration) !== undefined && !declaration.fallback && !isFlag(declaration);
}

/** The value of an argument that is left out: what follows `|=`, `[]` or `false`. Undefined stands for None. */
export function defaultOf(declaration: Declaration): Expr | undefined {
  const { fallback, span } = declaration;
  const type = isFlag(declaration) && declaredType(declaration);
  if (fallback) return fallback;
  if (type === "Array") return { kind: "array", items: [], span };
  return type === "Boolean" ? { kind: "boolean", value: false, span } : undefined;
}
