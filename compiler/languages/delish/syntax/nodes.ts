// Delish's syntax tree. It is faithful to the text: sugar stays, and `queries.ts` says what it stands for.

import type { Expression as JsExpression } from "estree";
import type { Int } from "../../../../runtime/core/numbers/integers.ts";
import type { OpenMode } from "../../../../runtime/streams/opening.ts";
import type { Span } from "../../../source/source-file.ts";
import type { CastType } from "./keywords.ts";

export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=" | "=~";
export type Connective = "and" | "or" | "nand" | "nor";
export type MathOperator = Connective | "xor" | "xnor" | "shl" | "shr" | "+" | "-" | "*" | "/" | "%";
export type AssignmentOperator = "=" | "|=" | "+=" | "-=";
export type Quote = '"' | "'" | '"""' | '$"""';
/** A standard stream: `in`, `out` or `err`. */
export type Slot = 0 | 1 | 2;

/** An operator or a keyword. */
export interface Token<Text extends string> {
  text: Text;
  span: Span;
}

/** A variable's text includes its `$`, a flag's its dashes, and a type function's its type, as in `Path.list`. */
export type Name = { kind: "name"; text: string; span: Span };

/** Operators of one precedence in a row. They form a list and not a tree, so that no walk recurses on a long sum. */
interface Chain<Operator extends string> {
  first: Expr;
  rest: { operator: Token<Operator>; operand: Expr }[];
}

export type Expr = { span: Span } & (
  | { kind: "integer"; value: Int; radix: 8 | 10 | 16 }
  /** A `code` is the name of an error or a signal, such as `ENOENT`. */
  | { kind: "decimal" | "path" | "regex" | "dateTime" | "code"; text: string }
  | { kind: "boolean"; value: boolean }
  /** Texts and inserted values alternate, and a text comes first and last. */
  | { kind: "string"; quote: Quote; parts: (string | Expr)[] }
  | { kind: "array"; items: Expr[] }
  | { kind: "object"; pairs: Pair[] }
  | { kind: "variable"; name: Name }
  /** The value of a flag. */
  | { kind: "flag"; name: Name }
  /** The flag itself, as a value of the type Arg. */
  | { kind: "arg"; name: Name }
  /** `$x = --depth 2`, which is short for the Array `[--depth, 2]`. */
  | { kind: "flagPair"; items: [flag: Expr, value: Expr] }
  | { kind: "stream"; slot: Slot }
  | { kind: "group"; value: Expr }
  | { kind: "cast"; type: Token<CastType>; value: Expr }
  | { kind: "call"; name: Name; args: Argument[] }
  | { kind: "member"; target: Expr; key: Key; args: Argument[] }
  /** Inside parentheses, where `and` and `or` evaluate both sides and are bitwise on Integers. */
  | ({ kind: "math" } & Chain<MathOperator>)
  /** Outside parentheses, where `and` and `or` short-circuit. */
  | ({ kind: "logic" } & Chain<Connective>)
  /** `not`: bitwise on Integers inside parentheses (`invert`), and logical outside them. */
  | { kind: "invert" | "not"; operator: Token<"not">; value: Expr }
  | { kind: "comparison"; operator: Token<Comparison>; left: Expr; right: Expr }
  | { kind: "command"; modifiers: Modifier[]; stages: Stage[] }
  | { kind: "job"; body: Block }
  | { kind: "open"; mode: OpenMode; path: Expr }
  /** `variables` are the free variables of the JavaScript whose names start with `$`. */
  | { kind: "js"; tree: JsExpression; variables: NodeOf<"variable">[] }
);

export type Key = Name | Expr;
export type Pair = { kind: "pair"; key: Key; value: Expr | FunctionMember; span: Span };
export type FunctionMember = { kind: "functionMember"; body: Block; span: Span };

export type Argument =
  | Expr
  | { kind: "flagArgument"; name: Name; value?: Expr; span: Span }
  /** These two are the FN of `map` and its like. */
  | { kind: "functionName"; name: Name; span: Span }
  | { kind: "blockLiteral"; body: Block; span: Span };

/** What stands before a command's `run`. */
export type Modifier = { span: Span } & (
  { kind: "async" | "quiet" } | { kind: "timeout" | "retry"; value: Expr } | { kind: "redir"; redirects: Redirect[] }
);

/** The `out>./log` of a `redir`. */
export type Redirect = { kind: "redirect"; slot: Slot; mode: OpenMode; target: Expr; span: Span };

export type Stage = { span: Span } & (
  { kind: "program"; env: EnvPrefix[]; words: Word[]; tails: Tail[] } | { kind: "blockStage"; body: Block }
);

/** The `CC=gcc` of `run CC=gcc make`. */
export type EnvPrefix = { kind: "envPrefix"; name: Name; value: Word; span: Span };
/** A redirection among a program's words, such as `> log` or `2>&1`. */
export type Tail = { kind: "tail"; slot: Slot; mode: OpenMode; target: Word | Slot; span: Span };
export type Word = { kind: "word"; parts: WordPart[]; span: Span };
/** `home` is a leading `~`. A quoted part is a `string`. */
export type WordPart = Expr | { kind: "text"; text: string; span: Span } | { kind: "star" | "home"; span: Span };

/** The quoted name after `include` or `import`. */
export type FileName = { kind: "fileName"; text: string; span: Span };

/** Statements in braces, or those of a whole file. Without its `}`, a block runs to the end of the file. */
export type Block = { kind: "block"; statements: Statement[]; isClosed: boolean; span: Span };

export type Statement = { span: Span } &
  /** The arms are the `if` and each `elif`. */
  (
    | { kind: "if"; arms: { test: Expr; body: Block }[]; otherwise?: Block }
    /** Without `testsFirst` it is a `do … while`. */
    | { kind: "while"; test: Expr; body: Block; testsFirst: boolean }
    /** With `limit` it is `async 4 for …`, whose passes are jobs. */
    | { kind: "for"; limit?: Expr; name: Name; items: Expr; body: Block }
    | { kind: "function"; name: Name; body: Block; isExported: boolean; doc?: string }
    | { kind: "import"; file: FileName; name: Name }
    /** `depth` is the nesting depth of the included file's statements. */
    | { kind: "include"; file: FileName; depth: number }
    | { kind: "try"; body: Block; catchKeyword: Token<"catch">; name?: Name; handler: Block }
    | { kind: "defer"; body: Block }
    | { kind: "sub"; body: Block }
    | { kind: "trap"; signal: Expr; body: Block }
    | Assignment
    | { kind: "local"; name: Name; value?: Expr }
    | { kind: "env"; name: Name; value?: Expr; fallback?: Expr }
    /** An `arg` statement. `names` is one variable, or the spellings of a flag. */
    | { kind: "declaration"; names: Name[]; type?: Token<CastType>; fallback?: Expr; doc?: string }
    /** `out 1` or, with `member`, `$stream.out 1`. */
    | { kind: "write"; stream: Expr; member?: Name; items: Expr[] }
    | { kind: "close"; stream: Expr }
    | { kind: "return"; value?: Expr }
    | { kind: "break" | "continue" | "push" | "pop" }
    | { kind: "expression"; value: Expr }
    /** Text that does not parse, with the blocks inside it that do. */
    | { kind: "error"; blocks: Block[] }
  );

/** `$name = value` or, with `keys`, `$name.a.b = value`. */
interface Assignment {
  kind: "assignment";
  name: Name;
  keys: Key[];
  operator: Token<AssignmentOperator>;
  value: Expr;
  isExported: boolean;
  doc?: string;
}

type CommandPart = Modifier | Redirect | Stage | EnvPrefix | Tail | Word | WordPart;

export type Node = Statement | Block | Argument | Pair | FunctionMember | CommandPart | Name | FileName;

export type NodeOf<Kind extends Node["kind"]> = Node & { kind: Kind };

export type Declaration = NodeOf<"declaration">;
