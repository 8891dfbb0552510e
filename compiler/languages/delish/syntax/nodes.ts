// Delish's syntax tree. It is faithful to the text: sugar stays, and `queries.ts` says what it stands for.

import type { Expression as JsExpression } from "estree";
import type { Int } from "../../../../runtime/core/numbers/integers.ts";
import type { OpenMode } from "../../../../runtime/streams/opening.ts";
import type { Span } from "../../../source/source-file.ts";
import type { CastType } from "./keywords.ts";

export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=" | "=~" | "!~";
export type Connective = "and" | "or" | "nand" | "nor";
export type Arithmetic = "+" | "-" | "*" | "/" | "%";
export type MathOperator = Connective | Arithmetic | "xor" | "xnor" | "shl" | "shr" | "**";
export type AssignmentOperator = "=" | "|=" | `${Arithmetic}=`;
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

interface Arguments {
  args: Argument[];
  /** They are written `f(a, b)`, and not `f a b`. */
  isParenthesised?: boolean;
}

/** `?.` or `?[`, which may skip the rest of its chain. */
interface Link {
  target: Expr;
  isOptional?: boolean;
}

export type Expr = { span: Span } &
  /** A number has its value here, so `2m` is the Integer 120. */
  (
    | { kind: "integer"; value: Int; radix: 8 | 10 | 16 }
    /** A `code` is the name of an error or a signal, such as `ENOENT`. A path may start with `~`. */
    | { kind: "decimal" | "path" | "dateTime" | "code"; text: string }
    | { kind: "regex"; text: string; flags: string }
    | { kind: "boolean"; value: boolean }
    /** Texts and inserted values alternate, and a text comes first and last. */
    | { kind: "string"; quote: Quote; parts: (string | Expr)[] }
    | { kind: "array"; items: (Expr | Spread)[] }
    | { kind: "object"; pairs: (Pair | Spread)[] }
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
    | ({ kind: "call"; name: Name } & Arguments)
    | ({ kind: "member"; key: Key } & Link & Arguments)
    | ({ kind: "index"; key: Expr | Slice } & Link)
    /** A call of a value: `$f(1)`. */
    | ({ kind: "invoke" } & Link & Arguments)
    /** A block with parameters, as a value. */
    | { kind: "lambda"; body: Block }
    /** Its `and` and `or` evaluate both sides and are bitwise on Integers, as in parentheses without `strict`. */
    | ({ kind: "math" } & Chain<MathOperator>)
    /** Its `and` and `or` short-circuit. */
    | ({ kind: "logic" } & Chain<Connective>)
    | ({ kind: "coalesce" } & Chain<"??">)
    /** `not` is `invert`, which is bitwise on Integers, in the places where `and` is. */
    | { kind: "invert" | "not"; operator: Token<"not">; value: Expr }
    | { kind: "negate"; value: Expr }
    | { kind: "range"; from: Expr; to: Expr; isInclusive: boolean }
    /** An `if` or a `match` as a value. */
    | { kind: "choice"; statement: If | Match }
    | { kind: "comparison"; operator: Token<Comparison>; left: Expr; right: Expr }
    | { kind: "command"; modifiers: Modifier[]; stages: Stage[] }
    | { kind: "job"; body: Block }
    | { kind: "open"; mode: OpenMode; path: Expr }
    /** `variables` are the free variables of the JavaScript whose names start with `$`. */
    | { kind: "js"; tree: JsExpression; variables: NodeOf<"variable">[] }
  );

export type Key = Name | Expr;
/** The range of `$a[1..2]`, where either end may be left out. */
export type Slice = { kind: "slice"; from?: Expr; to?: Expr; isInclusive: boolean; span: Span };
export type Spread = { kind: "spread"; value: Expr; span: Span };
export type Pair = { kind: "pair"; key: Key; value: Expr | FunctionMember; span: Span };
export type FunctionMember = { kind: "functionMember"; body: Block; span: Span };

export type Argument =
  | Expr
  | Spread
  | { kind: "flagArgument"; name: Name; value?: Expr; span: Span }
  /** These two are the FN of `map` and its like. */
  | { kind: "functionName"; name: Name; span: Span }
  | { kind: "blockLiteral"; body: Block; span: Span };

/** What a value is assigned to, or taken apart into. */
export type Pattern =
  | Name
  | { kind: "arrayPattern"; items: Pattern[]; rest?: Name; span: Span }
  | { kind: "objectPattern"; entries: { key: Key; pattern: Pattern }[]; rest?: Name; span: Span };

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
export type WordPart =
  | Expr
  | { kind: "text"; text: string; span: Span }
  | { kind: "star" | "home"; span: Span }
  /** `{a,b}`, under `strict`. */
  | { kind: "alternatives"; options: WordPart[][]; span: Span };

/** The quoted name after `include` or `import`. */
export type FileName = { kind: "fileName"; text: string; span: Span };

/**
 * Statements in braces, those of a whole file, or the one after an arm's `=>`. Without its `}`, a block runs to the end
 * of the file. In one that `hasArrow`, the parameters before the `=>` are its first statements, as declarations.
 */
export type Block = { kind: "block"; statements: Statement[]; isClosed: boolean; hasArrow?: boolean; span: Span };

/** A condition, and the `and` or `or` that leads from it to the rest of its statement. */
export type Guard = { test: Expr; operator: Token<Connective> };

/** The types that may follow the `:` of an argument. */
export type TypeAnnotation = CastType | "Function";

/** The arms are the `if` and each `elif`. */
type If = { kind: "if"; arms: { test: Expr; body: Block }[]; otherwise?: Block; span: Span };
type Match = { kind: "match"; subject: Expr; arms: { patterns: Expr[]; body: Block }[]; otherwise?: Block; span: Span };

export type Statement = { span: Span } & (
  | If
  | Match
  /** `a or b and out 1`, with the guards `a or` and `b and`. */
  | { kind: "guarded"; guards: Guard[]; body: Statement }
  /** Without `testsFirst` it is a `do … while`. */
  | { kind: "while"; test: Expr; body: Block; testsFirst: boolean }
  /** With `limit` it is `async 4 for …`, whose passes are jobs. `key` is the first of two variables. */
  | { kind: "for"; limit?: Expr; key?: Name; pattern: Pattern; items: Expr; body: Block }
  | { kind: "function"; name: Name; body: Block; isExported: boolean; doc?: string }
  | { kind: "import"; file: FileName; name: Name }
  /** `depth` is the nesting depth of the included file's statements. */
  | { kind: "include"; file: FileName; depth: number }
  | { kind: "try"; body: Block; catchKeyword: Token<"catch">; name?: Name; handler: Block }
  | { kind: "defer"; body: Block }
  | { kind: "sub"; body: Block }
  /** Without a block, `cd` is a call. */
  | { kind: "cd"; folder: Expr; body: Block }
  | { kind: "trap"; signal: Expr; body: Block }
  | Assignment
  | { kind: "destructuring"; pattern: Pattern; value: Expr; isLocal: boolean }
  | { kind: "local"; name: Name; value?: Expr }
  | { kind: "env"; name: Name; value?: Expr; fallback?: Expr }
  /** An `arg` statement. `names` is one variable, or the spellings of a flag. */
  | { kind: "declaration"; names: Name[]; type?: Token<TypeAnnotation>; fallback?: Expr; doc?: string }
  /** `out 1` or, with `member`, `$stream.out 1`. */
  | { kind: "write"; stream: Expr; member?: Name; items: Expr[] }
  | { kind: "close"; stream: Expr }
  | { kind: "return"; value?: Expr }
  | { kind: "break" | "continue" | "push" | "pop" | "strict" }
  | { kind: "expression"; value: Expr }
  /** Text that does not parse, with the blocks inside it that do. */
  | { kind: "error"; blocks: Block[] }
);

/** `$name = value` or, with `place`, `$name.a[0] = value`. */
interface Assignment {
  kind: "assignment";
  name: Name;
  place?: Extract<Expr, { kind: "member" | "index" }>;
  operator: Token<AssignmentOperator>;
  value: Expr;
  isExported: boolean;
  doc?: string;
}

type CommandPart = Modifier | Redirect | Stage | EnvPrefix | Tail | Word | WordPart;

export type Node = Statement | Block | Argument | Pair | FunctionMember | Slice | CommandPart | Pattern | FileName;

export type NodeOf<Kind extends Node["kind"]> = Node & { kind: Kind };

export type Declaration = NodeOf<"declaration">;

/** A node that takes arguments. */
export type Application = NodeOf<"call" | "member" | "invoke">;
