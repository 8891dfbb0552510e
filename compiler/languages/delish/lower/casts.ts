// `Type(x)`.

import { array, definition, lambda, literal } from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import { NEVER, isSubtype, type Inference, type Type } from "../../../ir/types.ts";
import type { Span } from "../../../source/source-file.ts";
import { BUILTINS } from "../builtins/index.ts";
import type { CastType } from "../syntax.ts";
import * as T from "../types.ts";
import { functionValue } from "./calls.ts";
import { joinTexts, truth } from "./conversions.ts";
import { acting, byType, pure, typeOf } from "./library.ts";
import type { Scope } from "./scope.ts";
import { peekGlobal, withOwnFlags } from "./variables.ts";

export function cast(scope: Scope, type: CastType, value: Node, at: Node, span: Span): Node {
  const name = value.kind === "literal" && typeof value.value === "string" ? value.value : undefined;
  switch (type) {
    case "String":
      return joinTexts([value], "toText", [at]);
    case "Boolean":
      return truth(value, true, at);
    case "Identifier":
      return acting("toIdentifier", T.IDENTIFIER, value, functionTable(scope, name, span), at);
    case "Arg":
      return withOwnFlags(scope, acting("toArg", T.ARG, value, at));
    case "Variable":
      return acting("toVariable", T.VARIABLE, value, globalTable(scope, name), at);
  }
  if (type === "Path" && name !== undefined) return pure("path", T.PATH, value);
  const returnType = ([from]: Type[], flow: Inference): Type => {
    if (type === "Object" || type === "Array") flow.write(scope.linkage.stored, from & ~T.RESULT);
    return type === "Integer" ? T.INT | (from & T.RADIX) : T.TYPES[type];
  };
  // An Array or an Object is copied.
  const isAlready = (typed: Node): boolean =>
    type !== "Array" && type !== "Object" && isSubtype(typeOf(typed), T.TYPES[type]);
  return byType(type, [value], returnType, (typed) =>
    isAlready(typed) ? typed : acting(`to${type}`, NEVER, typed, at),
  );
}

/** The functions that the cast may name: all of them, unless the name is written out. */
function functionTable(scope: Scope, wanted: string | undefined, span: Span): Node {
  const { file, linkage } = scope;
  const builtins = [...BUILTINS.keys()].filter((name) => !name.includes("."));
  const names = [...new Set([...file.functions.keys(), ...builtins])].filter((name) => name === (wanted ?? name));
  file.callsIndirectly = true;
  return array(names.map((name) => array([literal(name), functionValue(scope, name, linkage.identified, span)])));
}

function globalTable({ file, linkage }: Scope, wanted: string | undefined): Node {
  const names = [...file.survey.declared].filter((name) => name.slice(1) === (wanted ?? name.slice(1)));
  const reader = (name: string): Node => lambda(definition([], linkage.keep(peekGlobal(file, name))));
  return array(names.map((name) => array([literal(name.slice(1)), reader(name)])));
}
