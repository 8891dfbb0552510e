// Atom's front end: parse, decide where each name is stored, and lower.

import * as ir from "../../ir/builders.ts";
import type { Export, Node, NodeOf } from "../../ir/nodes.ts";
import { ANY } from "../../ir/types.ts";
import type { SourceFile } from "../../source/source-file.ts";
import type { Compilation, DocEntry, Naming, Role, Unit } from "../shared/front-end.ts";
import { entryOf } from "../shared/builtin.ts";
import { BUILTINS } from "./builtins/index.ts";
import { lowerExpr } from "./lower/expressions.ts";
import { hoistFunctions } from "./lower/functions.ts";
import { library, ProgramContext } from "./lower/program-context.ts";
import { StorageAnalysis } from "./storage-analysis.ts";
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
  const storage = new StorageAnalysis(program, false);
  const scope = new Scope(new ProgramContext(storage, root, lowerExpr), storage.top);
  const hoisted = hoistFunctions(scope, program.items);
  const statements = program.items.map((statement) => hoisted.get(statement)?.() ?? lowerExpr(scope, statement, true));
  const exported = role === "library" ? [...storage.top.binds].filter((name) => name !== "CWD") : [];
  const result = role === "library" ? exportsObject(scope, exported) : ir.nothing();
  return {
    main: ir.definition([], wrapTopLevel(scope, [...statements, result])),
    exports: exported.map((name) => describeExport(name, program)),
  };
}

/**
 * Lowers one input of the interactive shell to code that returns its value. Every name is a cell in the run-time
 * `Scopes` that `scopes` builds, and any function that the input calls may be async.
 */
export function lowerInput(source: SourceFile, root: NodeOf<"block">, scopes: () => Node): Node {
  const program = parseProgram(source);
  const storage = new StorageAnalysis(program, true);
  const scope = new Scope(new ProgramContext(storage, root, lowerExpr, scopes), storage.top);
  scope.context.escaped.isAsync = true;
  return wrapTopLevel(scope, [program.items.length > 0 ? lowerExpr(scope, program) : ir.literal(null)]);
}

function wrapTopLevel({ context, declares }: Scope, statements: Node[]): Node {
  return ir.block([...context.prologue, ...statements], [...context.constantVariables, ...declares]);
}

function exportsObject(scope: Scope, names: string[]): Node {
  const { context } = scope;
  context.escaped.isAsync = true;
  const [procedure, args] = [ir.temporary("procedure", ANY), ir.temporary("args", ANY)];
  const calling = context.callValue(ir.read(procedure), [ir.spread(ir.read(args))], ir.literal(""));
  const caller = ir.lambda(
    ir.definition([{ binding: procedure }, { binding: args }], calling, { startedByRuntime: true }),
  );
  const pairs = ir.array(names.map((name) => ir.array([ir.literal(name), scope.peek(name)])));
  const adapter = ir.apply(library("ADAPTER", "pure", { isValue: true }), []);
  return ir.callRuntime("definitionsToJs", pairs, adapter, caller);
}

function describeExport(name: string, { items }: ExprOf<"sequence">): Export {
  const last = items.findLast((item) => item.kind === "assign" && item.name === name) as ExprOf<"assign"> | undefined;
  if (last?.value.kind !== "function") return { name };
  const parameters = last.value.parameters.map((parameter) => ({ name: parameter, type: "unknown", optional: false }));
  return { name, signature: { parameters, options: [], variadic: false } };
}
