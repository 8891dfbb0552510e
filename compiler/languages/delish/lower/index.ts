// From resolved and checked scripts to the IR. Lowering reports no errors.

import {
  assign,
  block,
  call,
  define,
  definition,
  labelled,
  lambda,
  literal,
  logical,
  nothing,
  read,
  site,
  temporary,
  uncheckedRead,
} from "../../../ir/builders.ts";
import type { Export, Node } from "../../../ir/nodes.ts";
import { ANY } from "../../../ir/types.ts";
import type { Compilation, Unit } from "../../shared/front-end.ts";
import type { Module, Script } from "../resolve/script.ts";
import type { Expr, NodeOf, Statement } from "../syntax/nodes.ts";
import { withoutDeclarations } from "../syntax/queries.ts";
import * as T from "../types.ts";
import { lowerCondition, lowerExpr } from "./expressions/index.ts";
import { importJs } from "./expressions/javascript.ts";
import { Lowerer } from "./lowerer.ts";
import type { Use } from "./operations/arguments.ts";
import { impure } from "./operations/library.ts";
import { Linkage } from "./operations/linkage.ts";
import { exportsOf } from "./statements/exports.ts";
import { lowerStatement, lowerStatements } from "./statements/index.ts";
import { takeArguments } from "./statements/script-arguments.ts";

export class ScriptLowerer extends Lowerer {
  expression(expr: Expr, use: Use = {}): Node {
    return lowerExpr(this, expr, use);
  }

  condition(expr: Expr): Node {
    return lowerCondition(this, expr, false);
  }

  statement(statement: Statement): Node {
    return lowerStatement(this, statement);
  }

  statements(statements: Statement[]): Node[] {
    return lowerStatements(this, statements);
  }
}

/** What stands for a program that is not lowered, because it has errors or only its index is wanted. */
export function emptyUnit(): Unit {
  return { main: definition([], nothing()), exports: [] };
}

export function lowerProgram(script: Script, compilation: Compilation): Unit {
  const linkage = new Linkage(compilation);
  const isLibrary = script.role === "library";
  if (isLibrary) linkage.admitForeignValues();
  const { body, exports } = lowerScript(new ScriptLowerer(script, linkage, isLibrary));
  if (isLibrary) body.push(impure("exportsToJs", ANY, body.pop()!));
  return { main: linkage.main(body), exports };
}

/** A library's code ends with the Object of its exports. */
export function lowerScript(cx: Lowerer): { body: Node[]; exports: Export[] } {
  const { script, linkage } = cx;
  linkage.isolatesEnvironment ||= usesStrict(script);
  for (const statement of script.body.statements) {
    if (statement.kind === "import")
      cx.imports.set(statement, lowerImport(linkage, statement, script.imports.get(statement)!.module!));
  }
  for (const binding of cx.localsOf(script.body)) linkage.topLevel.push(binding);
  // A script's functions are emitted where they are written. A library's must be outside the function that loads it.
  const hoisted = script.role === "script" ? () => cx.definitions.splice(0) : undefined;
  const statements = lowerStatements(cx, withoutDeclarations(script.body), hoisted);
  const prologue = takeArguments(cx);
  // These are only assigned: by the command line, or by a loop.
  const { variables } = script.scopeOf(script.body);
  for (const global of script.globals.values()) {
    if (global.kind === "global" && !variables.has(global)) linkage.topLevel.push(cx.bindingOf(global));
  }
  if (script.role === "script") return { body: [...prologue, ...statements, nothing()], exports: [] };

  for (const each of cx.definitions) linkage.definitions.push(each);
  const { value, exports } = exportsOf(cx);
  const code = cx.exit ? [labelled(cx.exit, block([...statements, nothing()]))] : statements;
  return { body: [...prologue, ...code, value], exports };
}

function usesStrict(script: Script): boolean {
  const reached = new Set([script]);
  for (const { imports } of reached)
    for (const { module } of imports.values()) if (module?.kind === "delish") reached.add(module.script);
  return [...reached].some(({ file }) => file.strictFiles.size > 0);
}

function lowerImport(linkage: Linkage, statement: NodeOf<"import">, module: Module): Node {
  if (module.kind === "javascript") return importJs(linkage, statement, module.specifier);
  if (module.kind === "json") return linkage.anyStored(impure("json", ANY, literal(module.text), site(statement.span)));
  // The file becomes a function, which the first `import` of it to be reached calls.
  if (!linkage.imported.has(module)) {
    const suffix = linkage.isolatesEnvironment ? `=${++linkage.importCount}` : "";
    const body =
      module.kind === "delish"
        ? block(lowerScript(new ScriptLowerer(module.script, linkage, false, suffix)).body)
        : importOtherLanguage(linkage, module.unit);
    const name = statement.name.text.slice(1);
    const [load, loaded] = [temporary(`load-${name}`), temporary(`${name}-exports`, T.OBJECT)];
    linkage.topLevel.push(load, loaded);
    linkage.definitions.push(define(load, definition([], body)));
    linkage.imported.set(module, { load, loaded });
  }
  const { load, loaded } = linkage.imported.get(module)!;
  return assign(loaded, logical("??", uncheckedRead(loaded), call(read(load), [])));
}

/** Values pass between two languages as JavaScript values. */
function importOtherLanguage(linkage: Linkage, { main }: Unit): Node {
  linkage.admitForeignValues();
  return impure("exportsFromJs", T.OBJECT, call(lambda(main), []));
}
