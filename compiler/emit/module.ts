// Emits a whole module: its imports, the program, and the code that starts or exports it.

import type * as ES from "estree";
import { camelCase } from "../../runtime/core/text/text.ts";
import { RUNTIME } from "../ir/builders.ts";
import type { Program } from "../ir/nodes.ts";
import { nestedBlock, type ContextOptions } from "./context.ts";
import { Emitter } from "./emitter.ts";
import * as es from "./javascript/estree.ts";

/** `program` owns the process. `module` exports the script's definitions. `main` exports a function that runs it. */
export type Kind = "program" | "module" | "main";

interface ModuleOptions extends ContextOptions {
  kind: Kind;
  linkRuntime(specifier: string): string;
}

type TopLevel = ES.Program["body"];

export function emitModule(program: Program, options: ModuleOptions): ES.Program {
  const cx = new Emitter(options);
  cx.program(program);
  const epilogue = EPILOGUES[options.kind](cx, program);
  const imports = emitImports(cx, options);
  cx.top.scope.chooseNames(cx.foreignNames);
  return { type: "Program", sourceType: "module", body: [...imports, ...cx.top.statements, ...epilogue] };
}

const EPILOGUES: Record<Kind, (cx: Emitter, program: Program) => TopLevel> = {
  program(cx, { main }) {
    return [es.statement(es.call(cx.runtime(RUNTIME, "runProgram", cx.top), [cx.use(main, cx.top), cx.listing()]))];
  },

  main(cx, { main }) {
    const inner = nestedBlock(cx.top);
    const names = ["args", "options"].map((name) => inner.scope.declare(name, true));
    const uses = (): ES.Identifier[] => names.map((name) => inner.scope.use(name));
    const body = es.call(cx.runtime(RUNTIME, "runEmbedded", inner), [cx.use(main, inner), cx.listing(), ...uses()]);
    return [{ type: "ExportDefaultDeclaration", declaration: es.arrow(uses(), body) }];
  },

  module(cx, { main, exports }) {
    const { scope } = cx.top;
    // Without a top-level `await`, the module can also be bundled into CommonJS.
    const { isAsync } = main.definition!;
    const load = cx.runtime(RUNTIME, isAsync ? "loadModule" : "loadModuleSync", cx.top);
    const loading = es.awaitIf(isAsync, es.call(load, [cx.use(main, cx.top), cx.listing()]));
    const exportMap = scope.declare("script", true);
    const specifiers: ES.ExportSpecifier[] = [];
    const constants = Array.from(exportedNames(exports), ([name, spellings]) => {
      const local = scope.declare(name, true);
      for (const spelling of spellings) {
        // astring writes only identifiers here.
        const exported = es.identifier(es.isIdentifierName(spelling) ? spelling : JSON.stringify(spelling));
        specifiers.push({ type: "ExportSpecifier", local: scope.use(local), exported });
      }
      const value = es.call(es.member(scope.use(exportMap), "get"), [es.constant(name)]);
      return es.declaration("const", [scope.use(local)], value);
    });
    const exporting: ES.ExportNamedDeclaration = { type: "ExportNamedDeclaration", specifiers, attributes: [] };
    return [es.declaration("const", [scope.use(exportMap)], loading), ...constants, exporting];
  },
};

/** The JavaScript names of each export: `dry-run` is also exported as `dryRun`, unless that name is taken. */
export function exportedNames(exports: Program["exports"]): Map<string, string[]> {
  const taken = new Set(exports.map(({ name }) => name));
  const names = new Map<string, string[]>();
  for (const name of [...taken]) {
    const alias = camelCase(name);
    // `import()` would mistake a module that exports `then` for a promise.
    const spellings = (taken.has(alias) ? [name] : [name, alias]).filter((spelling) => spelling !== "then");
    names.set(name, spellings);
    taken.add(alias);
  }
  return names;
}

function emitImports(cx: Emitter, { linkRuntime }: ModuleOptions): TopLevel {
  const isForeign = (module: string): boolean => [...cx.imports.get(module)!.keys()][0].startsWith("*");
  const modules = [...cx.imports.keys()];
  const runtime = modules
    .filter((module) => !isForeign(module))
    .sort()
    .map((module) => {
      const specifiers = cx.importsFrom(module).map(([name, local]): ES.ImportSpecifier => {
        return { type: "ImportSpecifier", imported: es.identifier(name), local };
      });
      return importFrom(linkRuntime(module), specifiers);
    });
  // These keep their order, since loading one may have effects.
  const foreign = modules
    .filter(isForeign)
    .flatMap((module) =>
      cx.importsFrom(module).map(([, local]) => importFrom(module, [{ type: "ImportNamespaceSpecifier", local }])),
    );
  return [...runtime, ...foreign];
}

function importFrom(value: string, specifiers: ES.ImportDeclaration["specifiers"]): ES.ImportDeclaration {
  return { type: "ImportDeclaration", specifiers, source: { type: "Literal", value }, attributes: [] };
}
