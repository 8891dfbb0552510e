// Flesh's front end.

import { properItems } from "../../../runtime/index.ts";
import { FleshReader } from "../../../runtime/languages/flesh/index.ts";
import { CompileError } from "../../source/diagnostics.ts";
import { apply, literal } from "../../ir/builders.ts";
import type { SymbolIndex } from "../../source/symbol-index.ts";
import type { SourceFile } from "../../source/source-file.ts";
import type { Compilation, DocEntry, Role, Unit } from "../shared/front-end.ts";
import { AheadOfTime, type Staging } from "../lisp/expansion/macro-evaluator.ts";
import { entryOf } from "../shared/builtin.ts";
import { headOf, nameOf, type Form } from "../lisp/syntax.ts";
import { Reach } from "../lisp/targets/top-level.ts";
import { NeedsRunTime } from "../lisp/targets/incremental-compiler.ts";
import { carrying, stagedUnit } from "../lisp/targets/staged.ts";
import { lowerWhole, type Plan } from "../lisp/targets/whole-program.ts";
import { implementationOf, library } from "./dialect.ts";
import { readForms } from "./expander.ts";
import { calledFiles, findFile, Inlining } from "./program/files.ts";
import { BUILTINS, newExpander } from "./globals.ts";
import { namedGlobals } from "./program/reflection.ts";

export { keywords } from "./globals.ts";

export { naming } from "../lisp/expansion/expander.ts";

const IMMUTABLE: Staging = { isMutable: () => false, mutates: () => false };

export function reference(): DocEntry[] {
  return [...BUILTINS.values()].filter(({ internal }) => !internal).map(entryOf);
}

export async function lower(source: SourceFile, role: Role, compilation: Compilation): Promise<Unit> {
  if (compilation.index) return indexNames(source, compilation.index, compilation);
  const forms = readForms(source);
  const configured = role === "script" && compilation.host.configured === true;
  try {
    return lowerAhead(source, forms, role, configured, compilation);
  } catch (error) {
    if (!(error instanceof NeedsRunTime)) throw error;
  }
  const called = calledFiles(source, forms, compilation);
  return stagedUnit(
    "flesh",
    [...carrying(source, called.files, compilation), literal(configured)],
    role === "library" ? called.forms.flatMap(definedBy) : undefined,
  );
}

async function indexNames(source: SourceFile, index: SymbolIndex, compilation: Compilation): Promise<Unit> {
  const expander = newExpander();
  const world = new AheadOfTime(implementationOf(expander), IMMUTABLE);
  const indexer = new (await import("../lisp/editor/indexing.ts")).Indexer(index, source, expander, FleshReader);
  expander.world = world;
  expander.inline = (path, args, span) => {
    const file = findFile(compilation, source, path, span);
    if (file) indexer.include(file, span);
    return args;
  };
  return indexer.run(world);
}

function definedBy({ value }: Form): string[] {
  const name = headOf(value) === "def" ? nameOf(properItems(value)![1]) : undefined;
  return name === undefined ? [] : [name];
}

function lowerAhead(
  source: SourceFile,
  forms: Form[],
  role: Role,
  configured: boolean,
  compilation: Compilation,
): Unit {
  const expander = newExpander();
  const implementation = implementationOf(expander);
  const world = new AheadOfTime(implementation, IMMUTABLE);
  const inlining = new Inlining(source, expander, world, compilation);
  expander.world = world;
  expander.inline = (...call) => inlining.expand(...call);
  try {
    if (configured) inlining.configure();
    for (const form of forms) world.add(expander.expandTop(form));
  } catch (error) {
    if (error instanceof CompileError && world.mayDiffer()) world.requireRunTime();
    throw error;
  }
  inlining.finish();

  const { outline } = world;
  const reach = new Reach(outline);
  const exported = [...expander.globals.values()].filter(
    (global) => role === "library" && outline.definitions.has(global) && !world.holdsMacro(global),
  );
  for (const global of exported) reach.includeGlobal(global);
  const named = namedGlobals(expander, reach);
  const mayLoadScripts = [...expander.mentions.programs].some((each) => reach.changes(each) && !reach.functionIn(each));
  if (mayLoadScripts || world.mayDiffer(reach)) world.requireRunTime();

  const plan: Plan = { outline, reach };
  if (named) {
    plan.named = new Map(Array.from(named, (global) => [global, 0]));
    plan.documentation = ({ builtin }) => builtin && implementation.documentation(builtin);
    plan.prologue = (target) => apply(library("inheritEnvironment", "impure"), [target.globals()]);
  }
  if (role === "library") plan.library = { globals: exported, shapes: apply(library("shapes", "pure"), []) };
  return {
    ...lowerWhole(plan, implementation.dialect),
    warn: async (program) => (await import("./diagnostics/warnings.ts")).warn(program, expander, reach, compilation),
  };
}
