// `arg` statements: checking them, and the script's own command line.

import { basename } from "node:path";
import { apply, array, assign, literal, read, record, site, temporary } from "../../../ir/builders.ts";
import type { Binding, Node } from "../../../ir/nodes.ts";
import { ANY, type Type } from "../../../ir/types.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import type { CastType, Expr, Statement } from "../syntax.ts";
import * as T from "../types.ts";
import { cast } from "./casts.ts";
import { lowerExpr } from "./expressions.ts";
import { acting, library, pure } from "./library.ts";
import { newVariable, type Declaration, type File, type Scope } from "./scope.ts";
import { assignVariable } from "./variables.ts";

/** For each type that an argument may have: the literal that implies it, and what reads it from a word. */
const ARGUMENT_TYPES = {
  String: { literal: "string", word: "stringWord" },
  Path: { literal: "path", word: "pathWord" },
  Integer: { literal: "integer", word: "integerWord" },
  Decimal: { literal: "decimal", word: "decimalWord" },
  Boolean: { literal: "boolean", word: "booleanWord" },
  DateTime: { literal: "dateTime", word: "dateTimeWord" },
  Regex: { literal: "regex", word: "regexWord" },
  Array: { literal: "array", word: "arrayWord" },
} as const satisfies Partial<Record<CastType, { literal: Expr["kind"]; word: string }>>;

export type ArgumentType = keyof typeof ARGUMENT_TYPES;

export function isFlag({ names }: Declaration): boolean {
  return names[0].startsWith("-");
}

/** A flag goes by its longest spelling. */
export function mainName({ names }: Declaration): string {
  return names.reduce((longest, name) => (name.length > longest.length ? name : longest));
}

export function declarationsIn(file: File, body: Statement[], owner: "script" | "function"): Declaration[] {
  const declarations = body.filter((statement) => statement.kind === "declaration");
  const seen = new Set<string>();
  for (const declaration of declarations) {
    const { names, type, span } = declaration;
    for (const name of names) {
      if (name === "$@") file.error("bad-argument", "$@ needs no `arg`: it holds what no `arg` has taken", span);
      if (seen.has(name)) file.error("bad-argument", `${name} is declared twice`, span);
      seen.add(name);
    }
    if (type && !(type in ARGUMENT_TYPES)) {
      const hint = `the types are ${Object.keys(ARGUMENT_TYPES).join(", ")}; leave it out to take any value`;
      file.error("bad-argument", `an argument cannot have the type ${type}`, span, hint);
      declaration.type = undefined;
    } else if (type === "Array" && owner === "script" && !isFlag(declaration)) {
      file.error(
        "bad-argument",
        "only a flag can be an Array",
        span,
        "`$@` holds the positional arguments that are left",
      );
    }
  }
  return declarations;
}

/** The value of an argument that is left out, and has no `|=`. */
export function implicitDefault(declaration: Declaration): Node {
  if (isFlag(declaration) && declaration.type === "Array") return pure("list", T.ARRAY, array([]));
  return literal(isFlag(declaration) && declaration.type === "Boolean" ? false : null);
}

function typeOnCommandLine(declaration: Declaration): ArgumentType | undefined {
  const types = Object.keys(ARGUMENT_TYPES) as ArgumentType[];
  const implied = types.find((type) => ARGUMENT_TYPES[type].literal === declaration.fallback?.kind);
  return (
    (declaration.type as ArgumentType | undefined) ??
    (implied === "Array" && !isFlag(declaration) ? undefined : implied)
  );
}

function defaultOf(scope: Scope, declaration: Declaration): Node {
  const { type, fallback } = declaration;
  if (!fallback) return implicitDefault(declaration);
  const value = lowerExpr(scope, fallback);
  return type ? cast(scope, type, value, site(fallback.span), fallback.span) : value;
}

/** Brings the script's flags into scope, before its statements are lowered. */
export function declareFlags(scope: Scope, declarations: Declaration[]): Map<Declaration, Binding> {
  const flags = new Map(declarations.filter(isFlag).map((flag) => [flag, newVariable(mainName(flag))]));
  for (const [{ names }, binding] of flags) {
    scope.options.declares.push(binding);
    for (const name of names) scope.names.set(name, { binding });
  }
  return flags;
}

export interface Interface {
  declarations: Declaration[];
  flags: Map<Declaration, Binding>;
  /** Absent for an imported file, whose arguments take their defaults. */
  commandLine?: { source: SourceFile; description: string };
}

/** The code that gives a script's arguments their values. `scope` must have no locals, and its statements be lowered. */
export function takeArguments(scope: Scope, { declarations, flags, commandLine }: Interface): Node[] {
  const { rest } = scope.frame;
  if (rest) scope.options.declares.push(rest);
  const give = (declaration: Declaration, value: Node): Node => {
    const { names, span } = declaration;
    scope.file.indexer?.argument(scope, declaration);
    return flags.has(declaration)
      ? assign(flags.get(declaration)!, value, span)
      : assignVariable(scope, names[0], value, span);
  };
  if (!commandLine) {
    const defaults = declarations.map((declaration) => give(declaration, defaultOf(scope, declaration)));
    return rest ? [...defaults, assign(rest, pure("list", T.ARRAY, array([])))] : defaults;
  }

  const { source, description } = commandLine;
  const script = record({
    name: literal(basename(source.name).replace(/(?<=.)\.[^.]*$/, "")),
    description: description ? literal(description) : undefined,
    args: declarations.length > 0 ? array(declarations.map((declaration) => describe(scope, declaration))) : undefined,
    rest: rest && apply(library("list", "pure", { isValue: true }), []),
  });
  const parsing = acting("parseCommandLine", ANY, script);
  if (declarations.length === 0 && !rest) return [parsing];
  const values = temporary("commandLine");
  scope.options.declares.push(values);
  const valueOf = (name: string, type: Type): Node => pure("argument", type, read(values), literal(name));
  return [
    assign(values, parsing),
    ...declarations.map((declaration) => give(declaration, valueOf(mainName(declaration), typeGiven(declaration)))),
    ...(rest ? [assign(rest, valueOf("$@", T.ARRAY))] : []),
  ];
}

function isRequired(declaration: Declaration): boolean {
  return declaration.type !== undefined && !declaration.fallback && !isFlag(declaration);
}

function describe(scope: Scope, declaration: Declaration): Node {
  const type = typeOnCommandLine(declaration);
  const fallback = defaultOf(scope, declaration);
  const isNone = fallback.kind === "literal" && fallback.value === null;
  return record({
    names: array(declaration.names.map((name) => literal(name))),
    type: type && wordType(type, declaration),
    fallback: isNone ? undefined : fallback,
    help: declaration.doc ? literal(declaration.doc) : undefined,
  });
}

function wordType(type: ArgumentType, { span }: Declaration): Node {
  const { word } = ARGUMENT_TYPES[type];
  return type === "DateTime" ? pure(word, ANY, site(span)) : apply(library(word, "pure", { isValue: true }), []);
}

function typeGiven(declaration: Declaration): Type {
  const type = typeOnCommandLine(declaration);
  const { fallback } = declaration;
  if (!type) return T.STRING | (isFlag(declaration) ? T.BOOLEAN : 0) | (fallback ? T.ARRAY | T.OBJECT : T.NONE);
  const hasValue = fallback || isRequired(declaration) || type === "Boolean" || type === "Array";
  const plain = type === "Integer" && (fallback?.kind !== "integer" || fallback.radix === 10);
  return (plain ? T.INT : T.TYPES[type]) | (hasValue ? 0 : T.NONE);
}
