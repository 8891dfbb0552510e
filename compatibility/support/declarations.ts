// Compares two versions of the package's `.d.ts` files with TypeScript's checker.
//
// Assignability alone is too lenient: a function that has lost its last parameter, or an options type that has lost an
// optional property, is still assignable to what it was. So the comparison also walks both types side by side.

import { createRequire } from "node:module";
import { basename, join } from "node:path";
import type { Program, Signature, SourceFile, Symbol, Type, TypeChecker, TypeReference } from "typescript";

// `import` would scan all of TypeScript for its exports, which is slow.
const ts = createRequire(import.meta.url)("typescript") as typeof import("typescript");

export interface Declarations {
  folder: string;
  /** The file of each import specifier, relative to the folder. */
  entries: Record<string, string>;
}

/** An input, which the user's code supplies, may become wider. An output may become narrower. */
type Direction = "input" | "output";

/** Keeps the released `declare module "*.deli"` from merging with the present one. */
const RELEASED_PREFIX = "released:";

/** The package declares these empty, for Node's types to fill in. Left empty, they would accept a string too. */
const GLOBALS = "interface URL { href: string } interface AbortSignal { aborted: boolean }";

const libraryFiles = new Map<string, SourceFile | undefined>();

function createProgram(released: Declarations, present: Declarations): Program {
  const options = { strict: true, module: ts.ModuleKind.Preserve, lib: ["lib.es2022.d.ts"], types: [] };
  const host = ts.createCompilerHost(options);
  const globalsFile = join(present.folder, "stand-in-globals.d.ts");
  const { readFile, getSourceFile } = host;
  host.readFile = (file) => {
    if (file === globalsFile) return GLOBALS;
    const text = readFile(file);
    return file.startsWith(`${released.folder}/`) ? text?.replaceAll('module "*', `module "${RELEASED_PREFIX}*`) : text;
  };
  host.getSourceFile = (file, version) => {
    if (!basename(file).startsWith("lib.")) return getSourceFile(file, version);
    if (!libraryFiles.has(file)) libraryFiles.set(file, getSourceFile(file, version));
    return libraryFiles.get(file);
  };
  const roots = [released, present].flatMap(({ folder, entries }) =>
    Object.values(entries).map((file) => join(folder, file)),
  );
  return ts.createProgram([globalsFile, ...roots], options, host);
}

class Comparison {
  private readonly checker: TypeChecker;
  /** The released types that are being compared, so that a recursive type ends. */
  private readonly ancestors = new Set<Type>();

  constructor(private readonly program: Program) {
    this.checker = program.getTypeChecker();
  }

  files(specifier: string, released: SourceFile, present: SourceFile | undefined): string[] {
    if (!present) return [`${specifier} has no types`];
    const references = (file: SourceFile): string[] => file.referencedFiles.map(({ fileName }) => basename(fileName));
    const lost = references(released).filter((name) => !references(present).includes(name));
    const [before, after] = [released, present].map((file) => this.checker.getSymbolAtLocation(file));
    return [
      ...lost.map((name) => `${specifier} no longer brings in ${name}`),
      ...(before ? this.modules(specifier, before, after) : []),
    ];
  }

  ambientModules(): string[] {
    const modules = this.checker.getAmbientModules();
    return modules
      .filter(({ name }) => name.includes(RELEASED_PREFIX))
      .flatMap((released) => {
        const name = released.name.replace(RELEASED_PREFIX, "");
        return this.modules(
          name,
          released,
          modules.find((module) => module.name === name),
        );
      });
  }

  private modules(path: string, released: Symbol, present: Symbol | undefined): string[] {
    if (!present) return [`${path} is gone`];
    const { checker } = this;
    const resolve = (symbol: Symbol): Symbol =>
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return checker.getExportsOfModule(released).flatMap((exported) => {
      const name = `${path} ${exported.name}`;
      const counterpart = checker.tryGetMemberInModuleExports(exported.name, present);
      const [before, after] = [resolve(exported), counterpart && resolve(counterpart)];
      const meaning = before.flags & ts.SymbolFlags.Value ? ts.SymbolFlags.Value : ts.SymbolFlags.Type;
      if (!after || !(after.flags & meaning)) return [`${name} is gone`];
      if (meaning === ts.SymbolFlags.Value)
        return this.types(name, checker.getTypeOfSymbol(before), checker.getTypeOfSymbol(after), "output");
      // A named type has no direction of its own. The functions that use it hold it to the right one.
      const [from, to] = [before, after].map((symbol) => checker.getDeclaredTypeOfSymbol(symbol));
      return fewest([this.types(name, from, to, "input"), this.types(name, from, to, "output")]);
    });
  }

  private types(path: string, released: Type, present: Type, direction: Direction): string[] {
    if (released === present || this.ancestors.has(released)) return [];
    const { checker } = this;
    const changed = `${path} was ${checker.typeToString(released)}, and is ${checker.typeToString(present)}`;
    if (present.flags & ts.TypeFlags.Any) return direction === "input" ? [] : [changed];

    const objectsIn = (type: Type): Type[] =>
      (type.isUnion() ? type.types : [type]).filter(
        ({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection),
      );
    this.ancestors.add(released);
    const inner = objectsIn(released).flatMap((before) =>
      fewest(objectsIn(present).map((after) => this.objects(path, before, after, direction))),
    );
    this.ancestors.delete(released);
    if (inner.length > 0) return inner;
    const [source, target] = direction === "input" ? [released, present] : [present, released];
    return checker.isTypeAssignableTo(source, target) ? [] : [changed];
  }

  private objects(path: string, released: Type, present: Type, direction: Direction): string[] {
    const { checker } = this;
    const [declaration] = released.getSymbol()?.declarations ?? [];
    // Of `Promise<T>` or `T[]`, only the `T` is Deli's.
    if (released === present || (declaration && this.program.isSourceFileDefaultLibrary(declaration.getSourceFile()))) {
      const [before, after] = [released, present].map((type) => (type as TypeReference).typeArguments ?? []);
      return before.flatMap((type, index) => (after[index] ? this.types(path, type, after[index], direction) : []));
    }
    const properties = released.getProperties().flatMap((before) => {
      const [name, after] = [`${path}.${before.name}`, present.getProperty(before.name)];
      if (!after) return [`${name} is gone`];
      return this.types(name, checker.getTypeOfSymbol(before), checker.getTypeOfSymbol(after), direction);
    });
    const calls = released
      .getCallSignatures()
      .flatMap((before) =>
        fewest(present.getCallSignatures().map((after) => this.calls(path, before, after, direction))),
      );
    return [...properties, ...calls];
  }

  private calls(path: string, released: Signature, present: Signature, direction: Direction): string[] {
    const { checker } = this;
    const parameters = released.parameters.flatMap((before, index) => {
      const [name, after] = [`${path}(${before.name})`, present.parameters[index]];
      if (!after) return [`${name} is gone`];
      const opposite = direction === "input" ? "output" : "input";
      return this.types(name, checker.getTypeOfSymbol(before), checker.getTypeOfSymbol(after), opposite);
    });
    return [...parameters, ...this.types(`${path}()`, released.getReturnType(), present.getReturnType(), direction)];
  }
}

/** Of several ways to match a type, such as the members of a union, one that works is enough. */
function fewest(alternatives: string[][]): string[] {
  return alternatives.toSorted((a, b) => a.length - b.length)[0] ?? [];
}

/** Explains each change that could make code that was written for the released types fail to compile. */
export function breakingTypeChanges(released: Declarations, present: Declarations): string[] {
  const program = createProgram(released, present);
  // A type that cannot be resolved would pass for `any`.
  const errors = program
    .getSourceFiles()
    .filter((file) => !program.isSourceFileDefaultLibrary(file))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`);
  const comparison = new Comparison(program);
  const fileOf = ({ folder, entries }: Declarations, specifier: string): SourceFile | undefined =>
    entries[specifier] ? program.getSourceFile(join(folder, entries[specifier])) : undefined;
  const changes = Object.keys(released.entries).flatMap((specifier) =>
    comparison.files(specifier, fileOf(released, specifier)!, fileOf(present, specifier)),
  );
  return [...errors, ...changes, ...comparison.ambientModules()];
}
