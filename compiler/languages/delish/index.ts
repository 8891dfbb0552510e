// Delish's front end: parse, resolve, check, lower.

import type { SourceFile } from "../../source/source-file.ts";
import type { Compilation, Role, Unit } from "../shared/front-end.ts";
import { checkBody, checkSignatures } from "./check/errors.ts";
import { emptyUnit, lowerProgram } from "./lower/index.ts";
import { resolveImports } from "./resolve/imports.ts";
import { parseWithIncludes } from "./resolve/includes.ts";
import { resolveNames } from "./resolve/names.ts";
import { Script, type Project } from "./resolve/script.ts";

export { naming, reference } from "./builtins/index.ts";
export { keywords } from "./syntax/keywords.ts";

export const canStep = true;

export async function lower(source: SourceFile, role: Role, compilation: Compilation): Promise<Unit> {
  const { diagnostics, index } = compilation;
  const project: Project = { compilation, scripts: [], modules: new Map() };
  const script = await analyseFile(project, [source], role);
  if (index) (await import("./check/indexing.ts")).indexScripts(project.scripts, index);
  else await check(project);
  return script && !index && !diagnostics.failed ? lowerProgram(script, compilation) : emptyUnit();
}

/** The checker is loaded only if what it finds would stop the script, or be shown. */
export async function check({ scripts, compilation: { diagnostics, showsWarnings = false } }: Project): Promise<void> {
  if (!showsWarnings && (diagnostics.failed || scripts.every(({ file }) => file.strictFiles.size === 0))) return;
  (await import("./check/warnings/index.ts")).checkScripts(scripts, diagnostics, showsWarnings);
}

/** `open` holds the chain of imports that leads to the file, which comes last. Undefined after a syntax error. */
async function analyseFile(project: Project, open: SourceFile[], role: Role): Promise<Script | undefined> {
  const file = parseWithIncludes(open.at(-1)!, project.compilation);
  return file && analyse(project, open, new Script(file, role));
}

/** Resolves and checks a script and all that it imports. Errors are reported in the order of these steps. */
export async function analyse(project: Project, open: SourceFile[], script: Script): Promise<Script> {
  const { diagnostics, showsWarnings } = project.compilation;
  resolveNames(script);
  checkSignatures(script, diagnostics);
  await resolveImports(script, project, open, (chain) => analyseFile(project, chain, "library"));
  if (showsWarnings || script.file.strictFiles.size > 0) script.nodesByKind = new Map();
  checkBody(script, diagnostics);
  project.scripts.push(script);
  return script;
}
