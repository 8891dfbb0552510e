// What a file gives to those that import it.

import { array, literal, logical } from "../../../../ir/builders.ts";
import type { Export, ExportedParameter, Node } from "../../../../ir/nodes.ts";
import type { Declaration } from "../../syntax/nodes.ts";
import { checkedType, declaredType, isRequired, mainName, type ArgumentType } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import { namedFunctionValue, withLimit } from "../expressions/functions.ts";
import { peekVariable } from "../expressions/variables.ts";
import type { Lowerer } from "../lowerer.ts";
import { pure } from "../operations/library.ts";

const TYPESCRIPT: Record<ArgumentType | "Object" | "Function", string> = {
  String: "string",
  Path: "string",
  Integer: "number | bigint",
  Decimal: "number",
  Boolean: "boolean",
  DateTime: "Date | string",
  Regex: "RegExp | string",
  Array: "readonly unknown[]",
  Object: "Record<string, unknown>",
  Function: "(...args: any[]) => unknown",
};

/** `value` makes the Object, once the file has run. */
export function exportsOf(cx: Lowerer): { value: Node; exports: Export[] } {
  const { script, linkage } = cx;
  const entries = script.exportedFunctions().map(([name, symbol]): [Export, Node] => {
    const { positionals, flags, statement } = symbol;
    const signature = {
      parameters: positionals.map(describe),
      options: flags.map(describe),
      variadic: script.takesSurplus(statement.body),
    };
    const value = namedFunctionValue(cx, symbol, linkage.declareMember(name));
    return [{ name, doc: statement.doc, signature }, withLimit(cx, statement.body, value)];
  });
  for (const { name, doc } of cx.exportedVariables) {
    const value = logical("??", peekVariable(cx, script.variableOf(name)), literal(null));
    entries.push([{ name: name.text.slice(1), doc }, linkage.store(value)]);
  }
  const pairs = entries.map(([{ name }, value]) => array([literal(name), value]));
  return { value: pure("dict", T.OBJECT, array(pairs)), exports: entries.map(([each]) => each) };
}

function describe(declaration: Declaration): ExportedParameter {
  const type = declaredType(declaration) ?? checkedType(declaration);
  const name = mainName(declaration).replace(/^(?:\$|--?)/, "");
  return { name, type: type ? TYPESCRIPT[type] : "unknown", optional: !isRequired(declaration), doc: declaration.doc };
}
