// slosh's front end.

import { join } from "node:path";
import { Pair, properItems } from "../../../runtime/index.ts";
import { isMutable, SloshReader } from "../../../runtime/languages/slosh/index.ts";
import { CompileError } from "../../source/diagnostics.ts";
import { apply, array, definition, literal } from "../../ir/builders.ts";
import type { SourceFile, Span } from "../../source/source-file.ts";
import type { Compilation, DocEntry, Role, Unit } from "../shared/front-end.ts";
import { AheadOfTime } from "../lisp/expansion/macro-evaluator.ts";
import { entryOf } from "../shared/builtin.ts";
import { headOf, nameOf, visitData, type Form } from "../lisp/syntax.ts";
import { Reach } from "../lisp/targets/top-level.ts";
import { NeedsRunTime } from "../lisp/targets/incremental-compiler.ts";
import type { Code } from "../lisp/codegen/scope.ts";
import { carrying, stagedUnit } from "../lisp/targets/staged.ts";
import { lowerWhole, type Plan } from "../lisp/targets/whole-program.ts";
import { BUILT_IN_FILES, readForms } from "./forms/definitions.ts";
import { implementationOf, library } from "./dialect.ts";
import type { SloshExpander } from "./expander.ts";
import { BUILTINS, newExpander } from "./globals.ts";
import { reportLaterMistakes } from "./diagnostics/error-recovery.ts";
import { namedGlobals } from "./program/reflection.ts";

export { keywords } from "./globals.ts";

export { naming } from "../lisp/expansion/expander.ts";

export function reference(): DocEntry[] {
  return [...BUILTINS.values()].filter(({ internal }) => !internal).map(entryOf);
}

export async function lower(source: SourceFile, role: Role, compilation: Compilation): Promise<Unit> {
  const expander = newExpander();
  const world = new AheadOfTime(implementationOf(expander), {
    isMutable,
    mutates: (name) => name.endsWith("!") || name === "set-prop",
  });
  expander.world = world;
  if (compilation.index) {
    expander.findFile = (path, span) => findFile(compilation, path, span);
    return new (await import("../lisp/editor/indexing.ts")).Indexer(
      compilation.index,
      source,
      expander,
      SloshReader,
    ).run(world);
  }
  const forms = [...readForms(source)];
  expander.loading.push(source);
  expander.findFile = (path, span) => {
    const found = findFile(compilation, path, span);
    // By the time that it is loaded, the script may have made the file, or changed where it is looked for.
    const moved = ["*load-path*", "cd", ...(found || BUILT_IN_FILES.includes(path) ? [] : ["fopen", "sh", "$sh"])];
    return moved.some((name) => expander.globals.has(name)) && !BUILT_IN_FILES.includes(path)
      ? world.requireRunTime()
      : found;
  };
  try {
    return lowerAhead(forms, role, expander, world, compilation);
  } catch (error) {
    if (!(error instanceof NeedsRunTime) && !(error instanceof CompileError && world.mayDiffer())) throw error;
    const exported = forms.flatMap(({ value }) =>
      ["def", "defn"].includes(headOf(value)!) ? (nameOf(properItems(value)?.[1]) ?? []) : [],
    );
    return stagedUnit(
      "slosh",
      carrying(source, loadedBy(forms, compilation), compilation),
      role === "library" ? exported : undefined,
    );
  }
}

function findFile({ loader, host }: Compilation, path: string, span: Span): SourceFile | undefined {
  const home = host.variable("HOME") ?? "/";
  return loader.findIn(
    path.replace(/^~(?=\/|$)/, () => home),
    [host.cwd, join(home, ".config/slosh"), join(loader.entry.path, ".."), join(span.source.path, "..")],
    span,
  );
}

/** The files that `(load "path")` names anywhere in some forms, and in those files. */
function loadedBy(forms: Form[], compilation: Compilation): [string, SourceFile][] {
  const files = new Map<string, SourceFile>();
  const pending = [...forms];
  for (const { value, span } of pending) {
    visitData(value, (datum) => {
      const path =
        headOf(datum) === "load" && (datum as Pair).cdr instanceof Pair ? ((datum as Pair).cdr as Pair).car : undefined;
      const file = typeof path === "string" && !files.has(path) ? findFile(compilation, path, span) : undefined;
      if (file && files.set(path as string, file)) pending.push(...readForms(file));
    });
  }
  return [...files];
}

function lowerAhead(
  forms: Form[],
  role: Role,
  expander: SloshExpander,
  world: AheadOfTime,
  { diagnostics }: Compilation,
): Unit {
  const { outline } = world;
  const { dialect, documentation } = implementationOf(expander);
  const knownSince = new Map<string, number>();
  // It goes on to the names that are added later.
  const declared = expander.declared.values();
  for (const [index, form] of forms.entries()) {
    const { namespace } = expander;
    let code: Code;
    try {
      code = expander.expandTop(form);
    } catch (error) {
      if (!(error instanceof CompileError) || world.mayDiffer()) throw error;
      diagnostics.absorb(error);
      reportLaterMistakes(form, forms.slice(index + 1), expander, world, diagnostics);
      return { main: definition(), exports: [] };
    }
    if (expander.namespace !== namespace) outline.addStep(entering(expander));
    while (knownSince.size < expander.declared.size) knownSince.set(declared.next().value!, outline.forms);
    world.add(code);
    // A macro that is made anywhere but in a definition may reach a global only when the program runs.
    if (expander.macrosMade > outline.macros) world.requireRunTime();
  }
  const reach = new Reach(outline);
  const exported = [...expander.declared]
    .map((name) => expander.global(name))
    .filter((global) => role === "library" && !world.holdsMacro(global));
  for (const global of exported) reach.includeGlobal(global);
  const named = namedGlobals(expander, reach);
  if (world.mayDiffer(reach)) world.requireRunTime();

  const plan: Plan = { outline, reach };
  // A library's labels would be put on the errors of the script that imports it.
  if (role !== "library") plan.prologue = () => apply(library("labelErrors", "impure"), []);
  if (named) {
    plan.named = new Map(Array.from(named, (global) => [global, knownSince.get(global.name) ?? 0]));
    plan.assignedByName = [...reach.builtins].some(({ reflects }) => reflects === "to assign");
    plan.documentation = ({ builtin }) => builtin && documentation(builtin);
  }
  if (role === "library")
    plan.library = { globals: exported, shapes: apply(library("SHAPES", "pure", { isValue: true }), []) };
  return lowerWhole(plan, dialect);
}

/** Tells a program that finds globals by name which namespace it is in. */
function entering({ namespace: { name, imports } }: SloshExpander): Code {
  const listed = (): ReturnType<typeof array> => array(imports.map((each) => array(each.map((part) => literal(part)))));
  return (target) =>
    target.documented
      ? apply(library("enterNamespace", "pure"), [target.globals(), literal(name), listed()])
      : literal(null);
}
