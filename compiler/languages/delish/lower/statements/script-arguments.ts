// A script's `arg` statements, which describe its command line.

import { basename } from "node:path";
import { apply, array, assign, literal, read, record, site, temporary } from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import { ANY, type Type } from "../../../../ir/types.ts";
import type { Span } from "../../../../source/source-file.ts";
import { commandLineType, scriptArgumentType } from "../../check/rules/results.ts";
import type { Declaration } from "../../syntax/nodes.ts";
import { ARGUMENT_TYPES, declarationsIn, declaredType, mainName, type ArgumentType } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import { lowerDefault } from "../expressions/functions.ts";
import { assignVariable } from "../expressions/variables.ts";
import type { Lowerer } from "../lowerer.ts";
import { convert } from "../operations/conversions.ts";
import { impure, library, pure } from "../operations/library.ts";

/** The code that gives a script's arguments their values. Without a command line, they take their defaults. */
export function takeArguments(cx: Lowerer): Node[] {
  const { script, linkage } = cx;
  const declarations = declarationsIn(script.body);
  const rest = cx.context.frame.rest && cx.bindingOf(cx.context.frame.rest);
  if (rest) linkage.topLevel.push(rest);
  const assignAll = (valueOf: (declaration: Declaration) => Node, surplus: () => Node): Node[] => [
    ...declarations.map((each) => assignVariable(cx, each.names[0], valueOf(each), each.span)),
    ...(rest ? [assign(rest, surplus())] : []),
  ];
  if (!script.hasCommandLine)
    return assignAll(
      (each) => typedDefault(cx, each),
      () => pure("list", T.ARRAY, array([])),
    );

  const { source, description } = script.file;
  const commandLine = record({
    name: literal(basename(source.name).replace(/(?<=.)\.[^.]*$/, "")),
    description: description ? literal(description) : undefined,
    args: declarations.length > 0 ? array(declarations.map((declaration) => describe(cx, declaration))) : undefined,
    rest: rest && apply(library("list", "pure", { isValue: true }), []),
  });
  const parsing = impure("parseCommandLine", ANY, commandLine);
  if (declarations.length === 0 && !rest) return [parsing];
  const values = temporary("commandLine");
  linkage.topLevel.push(values);
  const valueOf = (name: string, type: Type): Node => pure("argument", type, read(values), literal(name));
  return [
    assign(values, parsing),
    ...assignAll(
      (each) => valueOf(mainName(each), scriptArgumentType(each)),
      () => valueOf("$@", T.ARRAY),
    ),
  ];
}

function typedDefault(cx: Lowerer, declaration: Declaration): Node {
  const [type, value] = [declaredType(declaration), lowerDefault(cx, declaration)];
  return type && declaration.fallback
    ? convert(cx.linkage, type, value, site(declaration.fallback.span), cx.script.isStrict(declaration))
    : value;
}

function describe(cx: Lowerer, declaration: Declaration): Node {
  const type = commandLineType(declaration);
  const fallback = typedDefault(cx, declaration);
  const isNone = fallback.kind === "literal" && fallback.value === null;
  return record({
    names: array(declaration.names.map(({ text }) => literal(text))),
    type: type && wordParser(type, declaration.span),
    fallback: isNone ? undefined : fallback,
    help: declaration.doc ? literal(declaration.doc) : undefined,
  });
}

export function wordParser(type: ArgumentType, span: Span): Node {
  const name = `${ARGUMENT_TYPES[type]}Word` as const;
  return type === "DateTime" ? pure(name, ANY, site(span)) : apply(library(name, "pure", { isValue: true }), []);
}
