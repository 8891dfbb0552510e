// What a file gives to those that import it.

import { array, literal, logical, read } from "../../../ir/builders.ts";
import type { Export, ExportedParameter, Node } from "../../../ir/nodes.ts";
import * as T from "../types.ts";
import { callable } from "./calls.ts";
import { isFlag, mainName, type ArgumentType } from "./declarations.ts";
import { pure } from "./library.ts";
import type { Declaration, Scope } from "./scope.ts";

const TYPESCRIPT: Record<ArgumentType, string> = {
  String: "string",
  Path: "string",
  Integer: "number | bigint",
  Decimal: "number",
  Boolean: "boolean",
  DateTime: "Date | string",
  Regex: "RegExp | string",
  Array: "readonly unknown[]",
};

/** `value` makes the Object, once the file has run. */
export function exportsOf(scope: Scope): { value: Node; exports: Export[] } {
  const { file, linkage } = scope;
  const { survey } = file;
  const entries: [Export, Node][] = [];
  for (const [name, named] of file.functions) {
    const statement = survey.functions.get(name)!;
    if (survey.hasExports && !survey.exportedFunctions.has(name)) continue;
    const { positionals, flags, definition } = named;
    const signature = {
      parameters: positionals.map(describe),
      options: flags.map(describe),
      variadic: definition.rest !== undefined,
    };
    entries.push([
      { name, doc: statement.doc, signature },
      callable(scope, named, read(named.binding), linkage.membersNamed(name)),
    ]);
  }
  for (const [{ name, doc }, value] of file.exportedVariables) {
    entries.push([{ name: name.slice(1), doc }, linkage.keep(logical("??", value, literal(null)))]);
  }
  const pairs = entries.map(([{ name }, value]) => array([literal(name), value]));
  return { value: pure("dict", T.OBJECT, array(pairs)), exports: entries.map(([each]) => each) };
}

function describe(declaration: Declaration): ExportedParameter {
  const { type, fallback, doc } = declaration;
  const optional = !type || fallback !== undefined || isFlag(declaration);
  return {
    name: mainName(declaration).replace(/^(?:\$|--?)/, ""),
    type: type ? TYPESCRIPT[type as ArgumentType] : "unknown",
    optional,
    doc,
  };
}
