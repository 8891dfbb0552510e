// A whole module: its imports, the program, and what starts or exports it.

import type * as ES from "estree";
import { camelCase } from "../../runtime/core/text/text.ts";
import { RUNTIME } from "../ir/builders.ts";
import type { Program } from "../ir/nodes.ts";
import type { ContextOptions } from "./context.ts";
import { inside } from "./context.ts";
import * as es from "./javascript/estree.ts";
import { DISCARD, Emitter, emitTo } from "./statements.ts";

/** A script that owns the process; a module of its exports; or a function that runs it afresh. */
export type Kind = "program" | "module" | "main";

export interface ModuleOptions extends ContextOptions {
  kind: Kind;
  linkRuntime(specifier: string): string;
  /** A program can instead be the body of a function, whose argument gives the runtime's module for a specifier. */
  asFunction?: boolean;
}

type TopLevel = ES.Program["body"];

export function emitModule(program: Program, options: ModuleOptions): ES.Program {
  const cx = new Emitter(options);
  const { root, main } = program;
  const isMain = (node: (typeof root.body)[number]): number => Number(node.kind === "define" && node.binding === main);
  emitTo(cx, { ...root, body: root.body.toSorted((one, other) => isMain(one) - isMain(other)) }, DISCARD, cx.top);
  const ending = ENDINGS[options.kind](cx, program);
  const imports = emitImports(cx, options);
  cx.top.scope.nameModule(cx.foreignNames);
  const body = [...imports, ...cx.top.statements, ...ending];
  return options.asFunction ? es.strictScript(body) : { type: "Program", sourceType: "module", body };
}

const ENDINGS: Record<Kind, (cx: Emitter, program: Program) => TopLevel> = {
  program(cx, { main }) {
    return [es.statement(es.call(cx.runtime(RUNTIME, "runProgram", cx.top), [cx.use(main, cx.top), cx.listing()]))];
  },

  main(cx, { main }) {
    const inner = inside(cx.top);
    const names = ["args", "options"].map((name) => inner.scope.declare(name, true));
    const uses = (): ES.Identifier[] => names.map((name) => inner.scope.use(name));
    const body = es.call(cx.runtime(RUNTIME, "runEmbedded", inner), [cx.use(main, inner), cx.listing(), ...uses()]);
    const declaration: ES.Expression = { type: "ArrowFunctionExpression", params: uses(), body, expression: true };
    return [{ type: "ExportDefaultDeclaration", declaration }];
  },

  module(cx, { main, exports }) {
    const { scope } = cx.top;
    // Without a top-level `await`, the module can also be bundled into CommonJS.
    const { isAsync } = main.definition!;
    const load = cx.runtime(RUNTIME, isAsync ? "loadModule" : "loadModuleNow", cx.top);
    const loading = es.awaitIf(isAsync, es.call(load, [cx.use(main, cx.top), cx.listing()]));
    const all = scope.declare("script", true);
    const specifiers: ES.ExportSpecifier[] = [];
    const constants = Array.from(exportedNames(exports), ([name, spellings]) => {
      const local = scope.declare(name, true);
      for (const spelling of spellings) {
        // astring writes only identifiers here.
        const exported = es.identifier(es.isIdentifierName(spelling) ? spelling : JSON.stringify(spelling));
        specifiers.push({ type: "ExportSpecifier", local: scope.use(local), exported });
      }
      return es.declaration(
        "const",
        [scope.use(local)],
        es.call(es.member(scope.use(all), "get"), [es.constant(name)]),
      );
    });
    const exporting: ES.ExportNamedDeclaration = { type: "ExportNamedDeclaration", specifiers, attributes: [] };
    return [es.declaration("const", [scope.use(all)], loading), ...constants, exporting];
  },
};

/** The names under which JavaScript sees each export: `dry-run` is also `dryRun`, unless something else is. */
export function exportedNames(exports: Program["exports"]): Map<string, string[]> {
  const taken = new Set(exports.map(({ name }) => name));
  const names = new Map<string, string[]>();
  for (const name of [...taken]) {
    const alias = camelCase(name);
    // A module that exports `then` is taken for a promise by `import()`.
    const spellings = taken.has(alias) ? [name] : [name, alias];
    names.set(
      name,
      spellings.filter((spelling) => spelling !== "then"),
    );
    taken.add(alias);
  }
  return names;
}

function emitImports(cx: Emitter, { linkRuntime, asFunction }: ModuleOptions): TopLevel {
  const local = (module: string, name: string): ES.Identifier => cx.top.scope.use(cx.imports.get(module)!.get(name)!);
  const namesOf = (module: string): string[] => [...cx.imports.get(module)!.keys()].sort();
  const isForeign = (module: string): boolean => namesOf(module)[0].startsWith("*");
  const modules = [...cx.imports.keys()];
  const runtime = modules
    .filter((module) => !isForeign(module))
    .sort()
    .map((module) => {
      const pairs = namesOf(module).map((name) => [name, local(module, name)] as const);
      if (asFunction)
        return es.destructuring(pairs, es.call(es.member(es.identifier("arguments"), "0"), [es.constant(module)]));
      const specifiers = pairs.map(([name, local]): ES.ImportSpecifier => {
        return { type: "ImportSpecifier", imported: es.identifier(name), local };
      });
      return importFrom(linkRuntime(module), specifiers);
    });
  // These keep their order, since loading one may have effects.
  const foreign = modules
    .filter(isForeign)
    .flatMap((module) =>
      namesOf(module).map((name) =>
        importFrom(module, [{ type: "ImportNamespaceSpecifier", local: local(module, name) }]),
      ),
    );
  return [...runtime, ...foreign];
}

function importFrom(value: string, specifiers: ES.ImportDeclaration["specifiers"]): ES.ImportDeclaration {
  return { type: "ImportDeclaration", specifiers, source: { type: "Literal", value }, attributes: [] };
}
