// Turns esbuild's ES modules into the CommonJS that `cli/loader/modules.ts` loads. esbuild cannot split CommonJS, and its own
// conversion reads every import through a getter. Here an import is a constant, unless its module assigns to it.

import { parse } from "acorn";
import { transformSync } from "esbuild";
import type * as ES from "estree";
import { visitTree } from "../../compiler/emit/javascript/estree.ts";

interface Module {
  imports: ES.ImportDeclaration[];
  exports: { name: string; local: string; isMutable: boolean }[];
  /** Without its imports and exports. */
  body: string;
}

/** An extra export that holds just the mutable ones, since V8 optimises a getter only on an object with few members. */
const MUTABLE = "$changing";

/** Both maps are keyed by the specifiers with which the modules import each other. */
export function toCommonJs(texts: Map<string, string>): Map<string, string> {
  const modules = new Map(Array.from(texts, ([specifier, text]) => [specifier, parseModule(text)]));
  return new Map(Array.from(modules, ([specifier, module]) => [specifier, printModule(module, modules)]));
}

function parseModule(text: string): Module {
  const tree = parse(text, { ecmaVersion: "latest", sourceType: "module", ranges: true }) as ES.Program;
  const assigned = assignedNames(tree);
  const module: Module = { imports: [], exports: [], body: "" };
  let position = 0;
  for (const node of tree.body) {
    if (node.type === "ImportDeclaration") module.imports.push(node);
    else if (node.type === "ExportNamedDeclaration" && !node.source && !node.declaration) {
      for (const { exported, local } of node.specifiers)
        module.exports.push({ name: nameOf(exported), local: nameOf(local), isMutable: assigned.has(nameOf(local)) });
    } else if (node.type.startsWith("Export")) throw new Error(`cannot convert ${text.slice(...node.range!)}`);
    else continue;
    module.body += text.slice(position, node.range![0]);
    position = node.range![1];
  }
  module.body += text.slice(position);
  return module;
}

function nameOf(node: ES.Identifier | ES.Literal): string {
  return node.type === "Identifier" ? node.name : String(node.value);
}

/** Ignores scopes, and so may include too many names, which costs only speed. */
function assignedNames(tree: ES.Program): Set<string> {
  const names = new Set<string>();
  visitTree(tree, (node, parent, field) => {
    const isTarget =
      parent?.type === "UpdateExpression" || (field === "left" && /^(?:AssignmentExpression|For)/.test(parent!.type));
    if (isTarget && node.type !== "MemberExpression" && node.type !== "VariableDeclaration")
      visitTree(node, (inner) => inner.type === "Identifier" && names.add(inner.name));
  });
  return names;
}

function printModule({ imports, exports, body }: Module, modules: Map<string, Module>): string {
  const define: Record<string, string> = { "import.meta.url": "module.url" };
  const sources = [...new Set(imports.map(({ source }) => source.value as string))];
  const requires = sources.flatMap((source, index) => {
    const required = `require(${JSON.stringify(source)})`;
    const members: string[] = [];
    const lines: string[] = [];
    const mutable = modules.get(source)?.exports.filter(({ isMutable }) => isMutable) ?? [];
    for (const specifier of imports.filter((each) => each.source.value === source).flatMap((each) => each.specifiers)) {
      const { name: local } = specifier.local;
      const name = specifier.type === "ImportSpecifier" ? nameOf(specifier.imported) : undefined;
      if (name === undefined) lines.push(`const ${local} = ${required};`);
      else if (mutable.some((each) => each.name === name)) define[local] = `${MUTABLE}${index}.${name}`;
      else members.push(`${name}: ${local}`);
    }
    if (mutable.length > 0) members.push(`${MUTABLE}: ${MUTABLE}${index}`);
    return [`const { ${members.join(", ")} } = ${required};`, ...lines];
  });
  const getters = exports
    .filter(({ isMutable }) => isMutable)
    .map(({ name, local }) => `get ${name}() { return ${local}; }`);
  const constants = exports.filter(({ isMutable }) => !isMutable).map(({ name, local }) => `${name}: ${local}`);
  const members = [...constants, ...getters, ...(getters.length > 0 ? [`${MUTABLE}: { ${getters.join(", ")} }`] : [])];
  const text = ['"use strict";', ...requires, body, `module.exports = { ${members.join(", ")} };`].join("\n");
  // The comments that name each part's source file would be lost, so they go at the top.
  const banner = [...new Set(body.match(/^\/\/ \S+\.ts$/gm))].join("\n");
  const supported = { "dynamic-import": false };
  return transformSync(text, { define, banner, supported, format: "cjs", legalComments: "inline" }).code;
}
