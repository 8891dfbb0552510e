// Whole files: the script itself, and those that it imports.

import { extname } from "node:path";
import { JsonError, readJson } from "../../../../runtime/languages/delish/json/parse.ts";
import { throwCompileError } from "../../../source/diagnostics.ts";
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
  uncheckedRead,
  read,
  site,
  temporary,
  variable,
} from "../../../ir/builders.ts";
import type { Export, Node } from "../../../ir/nodes.ts";
import { ANY } from "../../../ir/types.ts";
import { checkForCycle } from "../../../source/loader.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import { languageOf, languageOfExtension, type Language } from "../../../source/languages.ts";
import type { Compilation, Role, Unit } from "../../shared/front-end.ts";
import { parseScript } from "../parser/index.ts";
import type { Statement, StatementOf } from "../syntax.ts";
import * as T from "../types.ts";
import { declarationsIn, declareFlags, takeArguments } from "./declarations.ts";
import { exportsOf } from "./exports.ts";
import { signatureOf } from "./functions.ts";
import { importJs } from "./javascript.ts";
import { acting } from "./library.ts";
import { Linkage } from "./linkage.ts";
import { settleLoops } from "./loops.ts";
import { File, Scope } from "./scope.ts";
import { lowerStatements } from "./statements.ts";
import { survey } from "./survey.ts";

export async function lower(source: SourceFile, role: Role, compilation: Compilation): Promise<Unit> {
  const linkage = new Linkage(compilation);
  if (role === "library") linkage.admitForeign();
  const { body, exports } = await lowerFile(linkage, [source], role, role === "library");
  if (role === "library") body.push(acting("exportsToJs", ANY, body.pop()!));
  return {
    main: definition([], block([...linkage.definitions, ...body], linkage.outermost)),
    exports,
    warn: async (program) => (await import("../warnings/index.ts")).warn(program, linkage),
  };
}

/** `open` holds the files that are being imported, this one last. A library's code ends with the Object of its exports. */
async function lowerFile(
  linkage: Linkage,
  open: SourceFile[],
  role: Role,
  hosted: boolean,
): Promise<{ body: Node[]; exports: Export[] }> {
  const { diagnostics, index } = linkage.compilation;
  const source = open.at(-1)!;
  const known = diagnostics.all.length;
  const { body, description } = parseScript(source, linkage.compilation);
  // What a broken statement would have defined would be missed everywhere.
  if (diagnostics.all.length > known) return { body: [nothing()], exports: [] };

  const file = new File(linkage, survey(body, source), new Set(body), hosted);
  if (index) file.indexer = new (await import("./indexing.ts")).Indexer(index, source);
  return lowerBody(file, open, body, role, description);
}

/** Only a script that has a `description`, be it empty, has a command line. */
export async function lowerBody(
  file: File,
  open: SourceFile[],
  body: Statement[],
  role: Role,
  description?: string,
): Promise<{ body: Node[]; exports: Export[] }> {
  const { linkage } = file;
  const source = open.at(-1)!;
  linkage.files.set(source, file);
  declareFunctions(file);
  for (const statement of body) {
    if (statement.kind === "import") file.imports.set(statement, await lowerImport(file, open, statement));
  }
  const options = { loop: undefined, enclosing: undefined, cleanup: undefined, within: undefined };
  const outer = new Scope(file, undefined, {
    ...options,
    frame: { kind: role },
    declares: linkage.outermost,
    outermost: true,
  });
  const declarations = declarationsIn(file, body, "script");
  const flags = declareFlags(outer, declarations);
  const scope = outer.child({ declares: linkage.outermost, outermost: true });
  const inPlace = role === "script" ? () => file.definitions.splice(0) : undefined;
  const statements = lowerStatements(
    scope,
    body.filter(({ kind }) => kind !== "declaration"),
    inPlace,
  );
  const prologue = takeArguments(outer, {
    declarations,
    flags,
    commandLine: role === "script" && description !== undefined ? { source, description } : undefined,
  });
  settleLoops(file);
  if (role === "script") return { body: [...prologue, ...statements, nothing()], exports: [] };

  for (const each of file.definitions) linkage.definitions.push(each);
  const { value, exports } = exportsOf(scope);
  const { exit } = scope.frame;
  return {
    body: [...prologue, ...(exit ? [labelled(exit, block([...statements, nothing()]))] : statements), value],
    exports,
  };
}

function declareFunctions(file: File): void {
  for (const [name, { body }] of file.survey.functions) {
    // Of all the built-in functions, only this one cannot be replaced.
    if (name === "json") continue;
    const signature = signatureOf(file, body);
    const binding = Object.assign(variable(name), { definition: signature.definition });
    file.linkage.outermost.push(binding);
    file.functions.set(name, { binding, callers: new Set(), ...signature });
  }
}

async function lowerImport(file: File, open: SourceFile[], statement: StatementOf<"import">): Promise<Node> {
  const { linkage } = file;
  const { loader, diagnostics } = linkage.compilation;
  const { specifier, span } = statement;
  const extension = extname(specifier).toLowerCase();
  const isOurs = extension === "" || extension === ".json" || languageOfExtension(specifier) !== undefined;
  if (!/^[./]/.test(specifier) || !isOurs) return importJs(file, statement);
  try {
    const source =
      loader.find(specifier, span) ??
      throwCompileError(
        "missing-file",
        `there is no file ${specifier} to import`,
        span,
        "it is looked for beside this file",
      );
    file.indexer?.imports(statement, source);
    if (extension === ".json") return importJson(linkage, source, site(span));
    checkForCycle(open, source, "imports", span);
    if (!linkage.imported.has(source))
      linkage.imported.set(source, await importScript(linkage, [...open, source], statement.name));
    return linkage.imported.get(source)!();
  } catch (error) {
    diagnostics.absorb(error);
    return nothing();
  }
}

function importJson(linkage: Linkage, source: SourceFile, at: Node): Node {
  try {
    readJson(source.text);
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    throwCompileError("invalid-json", `invalid JSON: ${error.message}`, source.span(error.offset));
  }
  return linkage.anyStored(acting("json", ANY, literal(source.text), at));
}

/** The file becomes a function, which the first `import` of it to be reached calls. */
async function importScript(linkage: Linkage, open: SourceFile[], name: string): Promise<() => Node> {
  const source = open.at(-1)!;
  const language = languageOf(source.path, source.text);
  const { body } =
    language.name === "delish"
      ? await lowerFile(linkage, open, "library", false)
      : await lowerOther(linkage, source, language);
  const [load, loaded] = [temporary(`load-${name.slice(1)}`), temporary(`${name.slice(1)}-exports`, T.OBJECT)];
  linkage.outermost.push(load, loaded);
  linkage.definitions.push(define(load, definition([], block(body))));
  return () => assign(loaded, logical("??", uncheckedRead(loaded), call(read(load), [])));
}

/** Values cross between two languages by way of JavaScript's. */
async function lowerOther(linkage: Linkage, source: SourceFile, language: Language): Promise<{ body: Node[] }> {
  const { main } = await (
    await linkage.compilation.loadFrontEnd(language)
  ).lower(source, "library", linkage.compilation);
  linkage.admitForeign();
  return { body: [acting("exportsFromJs", T.OBJECT, call(lambda(main), []))] };
}
