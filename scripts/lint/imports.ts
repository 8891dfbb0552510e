// Finds every module that a TypeScript file names.

import { createRequire } from "node:module";
import type { Node } from "typescript";

// `import` would scan all of TypeScript for its exports, which is slow.
const ts = createRequire(import.meta.url)("typescript") as typeof import("typescript");

export interface Import {
  specifier: string;
  /** Nothing of it is left at run time. `import { type A }` is not erased: it still loads the module. */
  isTypeOnly: boolean;
  offset: number;
}

export function findImports(text: string): Import[] {
  const file = ts.createSourceFile("module.ts", text, ts.ScriptTarget.Latest);
  const imports: Import[] = [];
  // An argument may name several modules: `getBuiltinModule(secure ? "node:https" : "node:http")`.
  const add = (node: Node, isTypeOnly: boolean): void => {
    if (ts.isStringLiteralLike(node)) imports.push({ specifier: node.text, isTypeOnly, offset: node.getStart(file) });
    else ts.forEachChild(node, (child) => add(child, isTypeOnly));
  };
  const visit = (node: Node): void => {
    if (ts.isImportDeclaration(node))
      add(node.moduleSpecifier, node.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword);
    else if (ts.isExportDeclaration(node) && node.moduleSpecifier) add(node.moduleSpecifier, node.isTypeOnly);
    else if (ts.isImportTypeNode(node)) add(node.argument, true);
    else if (ts.isCallExpression(node) && node.arguments[0] && isLoader(node.expression)) add(node.arguments[0], false);
    // `runtime/platform/node.ts` exports `node:fs` under this name.
    else if (ts.isImportSpecifier(node) && (node.propertyName ?? node.name).text === "fs")
      imports.push({ specifier: "node:fs", isTypeOnly: false, offset: node.getStart(file) });
    ts.forEachChild(node, visit);
  };
  visit(file);
  return imports;
}

function isLoader(callee: Node): boolean {
  const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  return name.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(name) && name.text === "getBuiltinModule");
}
