// Delish's syntax tree.

import type { Expression as JsExpression } from "estree";
import type { Int } from "../../../runtime/core/numbers/integers.ts";
import type { OpenMode } from "../../../runtime/streams/opening.ts";
import type { Span } from "../../source/source-file.ts";

export const TYPE_NAMES = [
  "String",
  "Identifier",
  "Variable",
  "Arg",
  "Path",
  "Integer",
  "Decimal",
  "DateTime",
  "Boolean",
  "Array",
  "Object",
  "Regex",
  "Stream",
  "Error",
  "Signal",
] as const;

export type CastType = (typeof TYPE_NAMES)[number];

export const KEYWORDS = (
  "if elif else do while for in sub local arg env include out err open close run async redir return break continue " +
  "push pop true false shl shr not and or xor nand nor xnor"
).split(" ");

/** These have their meaning only where the grammar fits, and are names elsewhere. */
const CONTEXTUAL_KEYWORDS = "try catch defer trap import as export js quiet timeout retry".split(" ");

export function keywords(): string[] {
  return [...KEYWORDS, ...CONTEXTUAL_KEYWORDS, ...TYPE_NAMES];
}

export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=" | "=~";
export type Connective = "and" | "or" | "nand" | "nor";
export type MathOperator = Connective | "xor" | "xnor" | "shl" | "shr" | "+" | "-" | "*" | "/" | "%";
export type Slot = 0 | 1 | 2;

export type Expr = { span: Span } & (
  | { kind: "integer"; value: Int; radix: 8 | 10 | 16 }
  | { kind: "decimal" | "path" | "regex" | "dateTime" | "code"; text: string }
  | { kind: "boolean"; value: boolean }
  | { kind: "string"; parts: (string | Expr)[] }
  | { kind: "array"; items: Expr[] }
  | { kind: "object"; pairs: { key: Key; value: Expr | FunctionMember }[] }
  /** Its name has its `$`. */
  | { kind: "variable"; name: string }
  /** The value of a flag. */
  | { kind: "flag"; spelling: string }
  /** A flag as itself. */
  | { kind: "arg"; spelling: string }
  | { kind: "stream"; slot: Slot }
  | { kind: "group"; value: Expr }
  | { kind: "cast"; type: CastType; value: Expr }
  /** `name` is `greet` or `Path.list`. */
  | { kind: "call"; name: string; args: Argument[] }
  | { kind: "member"; target: Expr; key: Key; args: Argument[] }
  /** The FN of `map` and its like. */
  | { kind: "functionName"; name: string }
  | { kind: "blockLiteral"; body: Statement[] }
  /** Operators of one level, inside parentheses. */
  | { kind: "math"; first: Expr; rest: { operator: MathOperator; operand: Expr }[] }
  | { kind: "invert"; value: Expr }
  /** Operators of one level, outside parentheses. */
  | { kind: "logic"; first: Expr; rest: { operator: Connective; operand: Expr }[] }
  | { kind: "not"; value: Expr }
  | { kind: "comparison"; operator: Comparison; left: Expr; right: Expr }
  | Command
  | { kind: "job"; body: Statement[] }
  | { kind: "open"; mode: OpenMode; path: Expr }
  /** `variables` are the names with a `$` that it does not bind itself. */
  | { kind: "js"; tree: JsExpression; variables: ExprOf<"variable">[] }
);

export type ExprOf<Kind extends Expr["kind"]> = Expr & { kind: Kind };

export type Key = { kind: "name"; name: string; span: Span } | Expr;

export interface FunctionMember {
  kind: "functionMember";
  body: Statement[];
  span: Span;
}

export interface FlagArgument {
  kind: "flagArgument";
  spelling: string;
  value?: Expr;
  span: Span;
}

export type Argument = Expr | FlagArgument;

export type Piece =
  | { kind: "text"; text: string }
  | { kind: "star" }
  | { kind: "home" }
  /** A quoted string. */
  | { kind: "quoted"; value: Expr }
  | { kind: "value"; value: Expr };

export interface Word {
  pieces: Piece[];
  span: Span;
}

export interface Tail {
  slot: Slot;
  mode: OpenMode;
  target: Word | Slot;
}

export type Stage =
  | { kind: "program"; env: { name: string; value: Word }[]; words: Word[]; tails: Tail[] }
  | { kind: "blockStage"; body: Statement[]; span: Span };

export interface Command {
  kind: "command";
  span: Span;
  stages: Stage[];
  redirects: { slot: Slot; mode: OpenMode; target: Expr }[];
  background?: boolean;
  quiet?: boolean;
  timeout?: Expr;
  retry?: Expr;
}

export type Statement = { span: Span } & (
  | { kind: "if"; arms: { test: Expr; body: Statement[] }[]; otherwise?: Statement[] }
  | { kind: "while"; test: Expr; body: Statement[]; testFirst: boolean }
  /** With `limit`, the passes are jobs. */
  | { kind: "for"; name: string; items: Expr; body: Statement[]; limit?: Expr }
  | { kind: "function"; name: string; body: Statement[]; exported: boolean; doc?: string }
  | { kind: "import"; specifier: string; name: string }
  | { kind: "try"; body: Statement[]; name?: string; handler: Statement[] }
  | { kind: "defer" | "sub"; body: Statement[] }
  | { kind: "trap"; signal: Expr; body: Statement[] }
  | Assignment
  | { kind: "local"; name: string; value?: Expr }
  | { kind: "env"; name: string; value?: Expr; fallback?: Expr }
  /** `names` is a variable, or the spellings of a flag. */
  | { kind: "declaration"; names: string[]; type?: CastType; fallback?: Expr; doc?: string }
  | { kind: "write"; stream: Expr; items: Expr[] }
  | { kind: "close"; stream: Expr }
  | { kind: "return"; value?: Expr }
  | { kind: "break" | "continue" | "push" | "pop" }
  | { kind: "expression"; value: Expr }
);

export interface Assignment {
  kind: "assignment";
  span: Span;
  name: string;
  keys: Key[];
  operator: "=" | "|=" | "+=" | "-=";
  value: Expr;
  exported?: boolean;
  doc?: string;
}

export type StatementOf<Kind extends Statement["kind"]> = Statement & { kind: Kind };

export interface Script {
  /** With those of included files in place. */
  body: Statement[];
  /** The comment block at the top. */
  description: string;
}

export type Syntax = Expr | Statement | FunctionMember | FlagArgument | Stage | Piece | Key;

/** Visits every node under `tree`, parents first, but not inside one for which `visit` gives "skip". */
export function visitSyntax(tree: unknown, visit: (node: Syntax) => unknown): void {
  if (typeof tree !== "object" || tree === null) return;
  if (Array.isArray(tree)) return tree.forEach((item) => visitSyntax(item, visit));
  if ("kind" in tree && visit(tree as Syntax) === "skip") return;
  for (const field in tree) {
    const inner: unknown = tree[field as keyof typeof tree];
    if (typeof inner === "object" && field !== "span" && field !== "tree") visitSyntax(inner, visit);
  }
}

/** The text of a string in which nothing is inserted. */
export function constantText(expr: Expr | Key): string | undefined {
  if (expr.kind !== "string" || expr.parts.some((part) => typeof part !== "string")) return undefined;
  return expr.parts.join("");
}
