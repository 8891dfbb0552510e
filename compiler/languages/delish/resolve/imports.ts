// Finds and loads what a script imports: Delish, a script in another language, JSON or JavaScript.

import { dirname, extname } from "node:path";
import { JsonError, readJson } from "../../../../runtime/languages/delish/json/parse.ts";
import { throwCompileError } from "../../../source/diagnostics.ts";
import { languageOf, languageOfExtension } from "../../../source/languages.ts";
import { checkForCycle } from "../../../source/loader.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import type { NodeOf } from "../syntax/nodes.ts";
import type { Import, Module, Project, Script } from "./script.ts";

/** Runs the front end on the last file of a chain of imports. It returns undefined after a syntax error. */
type Analyse = (open: SourceFile[]) => Promise<Script | undefined>;

const BESIDE_HINT = "it is looked for beside this file";

export async function resolveImports(
  script: Script,
  project: Project,
  open: SourceFile[],
  analyse: Analyse,
): Promise<void> {
  const { loader, diagnostics } = project.compilation;
  for (const statement of script.body.statements) {
    if (statement.kind !== "import") continue;
    const {
      file: { text: specifier },
      span,
    } = statement;
    const target: Import = {};
    script.imports.set(statement, target);
    try {
      if (isJavaScript(specifier)) {
        target.module = linkJavaScript(statement, project);
        continue;
      }
      const source = (target.source =
        loader.find(specifier, span) ??
        throwCompileError("missing-file", `there is no file ${specifier} to import`, span, BESIDE_HINT));
      if (extname(specifier).toLowerCase() === ".json") {
        target.module = loadJson(source);
        continue;
      }
      checkForCycle(open, source, "imports", span);
      if (!project.modules.has(source))
        project.modules.set(source, await loadScript([...open, source], project, analyse));
      target.module = project.modules.get(source);
    } catch (error) {
      diagnostics.absorb(error);
    }
  }
}

function isPath(specifier: string): boolean {
  return /^[./]/.test(specifier);
}

function isJavaScript(specifier: string): boolean {
  const extension = extname(specifier).toLowerCase();
  return !isPath(specifier) || (extension !== "" && extension !== ".json" && !languageOfExtension(specifier));
}

function linkJavaScript({ file: { text }, span }: NodeOf<"import">, { compilation }: Project): Module {
  const specifier = compilation.host.linkImport(text, span.source.path);
  if (specifier !== undefined) return { kind: "javascript", specifier };
  if (isPath(text)) throwCompileError("missing-file", `there is no file ${text} to import`, span, BESIDE_HINT);
  const hint = `a package is looked for from ${dirname(span.source.name)} upwards, and a file's name starts with ./`;
  throwCompileError("missing-file", `cannot find the module ${text}`, span, hint);
}

function loadJson(source: SourceFile): Module {
  try {
    readJson(source.text);
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    throwCompileError("invalid-json", `invalid JSON: ${error.message}`, source.span(error.offset));
  }
  return { kind: "json", text: source.text };
}

async function loadScript(open: SourceFile[], { compilation }: Project, analyse: Analyse): Promise<Module | undefined> {
  const source = open.at(-1)!;
  const language = languageOf(source.path, source.text);
  if (language.name === "delish") {
    const script = await analyse(open);
    return script && { kind: "delish", script };
  }
  const frontEnd = await compilation.loadFrontEnd(language);
  return { kind: "otherLanguage", unit: await frontEnd.lower(source, "library", compilation) };
}
