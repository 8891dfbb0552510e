// Atom's front end.

import {
  apply,
  array,
  block,
  definition,
  lambda,
  literal,
  nothing,
  read,
  sharedPrimitive,
  spread,
  temporary,
} from "../../ir/builders.ts";
import type { Export, Node, NodeOf } from "../../ir/nodes.ts";
import { ANY } from "../../ir/types.ts";
import type { SourceFile } from "../../source/source-file.ts";
import type { Compilation, DocEntry, Naming, Role, Unit } from "../shared/front-end.ts";
import { entryOf } from "../shared/builtin.ts";
import { BUILTINS } from "./builtins/index.ts";
import { lowerExpr } from "./lower/expressions.ts";
import { fixFunctions } from "./lower/functions.ts";
import { library, Linkage } from "./lower/program-context.ts";
import { Names } from "./storage-analysis.ts";
import { parseProgram } from "./parser/index.ts";
import { KEYWORDS } from "./parser/scanner.ts";
import { Scope } from "./lower/scope.ts";
import type { ExprOf } from "./syntax.ts";

export const naming: Naming = { character: /[\w./+*$-]/, separator: "@" };

export function reference(): DocEntry[] {
  return [...BUILTINS.values()].map(entryOf);
}

export function keywords(): string[] {
  return [...KEYWORDS];
}

export async function lower(source: SourceFile, role: Role, { root, index }: Compilation): Promise<Unit> {
  if (index) return (await import("./indexing.ts")).indexNames(source, index);
  const program = parseProgram(source);
  const names = new Names(program, false);
  const scope = new Scope(new Linkage(names, root), names.top);
  const fixed = fixFunctions(scope, program.items);
  const statements = program.items.map((statement) => fixed.get(statement)?.() ?? lowerExpr(scope, statement, true));
  const exported = role === "library" ? [...names.top.binds].filter((name) => name !== "CWD") : [];
  const result = role === "library" ? exportsObject(scope, exported) : nothing();
  return {
    main: definition([], topLevel(scope, [...statements, result])),
    exports: exported.map((name) => describe(name, program)),
  };
}

/**
 * One input of the interactive shell, which gives its value. Every name is a cell of the `Scopes` that `scopes` gives,
 * and any function that it calls may wait.
 */
export function lowerInput(source: SourceFile, root: NodeOf<"block">, scopes: () => Node): Node {
  const program = parseProgram(source);
  const names = new Names(program, true);
  const scope = new Scope(new Linkage(names, root, scopes), names.top);
  scope.linkage.escaped.isAsync = true;
  return topLevel(scope, [program.items.length > 0 ? lowerExpr(scope, program) : literal(null)]);
}

function topLevel({ linkage, declares }: Scope, statements: Node[]): Node {
  return block([...linkage.prologue, ...statements], [...linkage.outermost, ...declares]);
}

function exportsObject(scope: Scope, names: string[]): Node {
  const { linkage } = scope;
  linkage.escaped.isAsync = true;
  const [procedure, args] = [temporary("procedure", ANY), temporary("args", ANY)];
  const calling = linkage.callValue(read(procedure), [spread(read(args))], literal(""));
  const caller = lambda({
    ...definition([{ binding: procedure }, { binding: args }], calling),
    startedByRuntime: true,
  });
  const pairs = array(names.map((name) => array([literal(name), scope.peek(name)])));
  return apply(sharedPrimitive("definitionsToJs", "impure"), [
    pairs,
    apply(library("SHAPES", "pure", { isValue: true }), []),
    caller,
  ]);
}

function describe(name: string, { items }: ExprOf<"sequence">): Export {
  const last = items.findLast((item) => item.kind === "assign" && item.name === name) as ExprOf<"assign"> | undefined;
  if (last?.value.kind !== "function") return { name };
  const parameters = last.value.parameters.map((parameter) => ({ name: parameter, type: "unknown", optional: false }));
  return { name, signature: { parameters, options: [], variadic: false } };
}
