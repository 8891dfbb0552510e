// `js '…'`, and imports of JavaScript.

import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import type * as ES from "estree";
import { constant, object, parenthesised, visitTree } from "../../../emit/javascript/estree.ts";
import { apply, array, hoist, read, site } from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import { ANY } from "../../../ir/types.ts";
import type { ExprOf, StatementOf } from "../syntax.ts";
import * as T from "../types.ts";
import { acting, library } from "./library.ts";
import type { File, Scope } from "./scope.ts";
import { readVariable } from "./variables.ts";

/** At the top of the module, where it cannot see the compiler's own names. */
function hoistArrow(
  { linkage }: File,
  name: string,
  params: ES.Identifier[],
  body: ES.Expression,
  async: boolean,
): Node {
  linkage.admitForeign();
  const tree: ES.Expression = { type: "ArrowFunctionExpression", params, body, async, expression: true };
  return read(hoist(linkage.compilation.root, name, { kind: "native", tree }));
}

/** `import.meta`, for code that has no file of its own. */
function metaOf(url: string): ES.Expression {
  const filename = fileURLToPath(url);
  const members = Object.entries({ url, filename, dirname: dirname(filename) });
  return parenthesised(object(members.map(([name, value]) => [name, constant(value)])));
}

export function lowerJs(scope: Scope, { tree, variables, span }: ExprOf<"js">): Node {
  const { linkage, file } = scope;
  const { scriptUrl } = linkage.compilation.host;
  visitTree(tree, (node) => {
    if (node.type === "MetaProperty" && node.meta.name === "import" && scriptUrl)
      Object.assign(node, metaOf(scriptUrl));
    if (node.type !== "ImportExpression" || node.source.type !== "Literal" || typeof node.source.value !== "string")
      return;
    const value = linkage.compilation.host.linkImport(node.source.value, span.source.path);
    if (value !== undefined) node.source = { type: "Literal", value };
  });
  const params = variables.map(({ name }): ES.Identifier => ({ type: "Identifier", name }));
  const values = variables.map((variable) => linkage.keep(readVariable(scope, variable.name, variable.span)));
  const args = [hoistArrow(file, "js", params, tree, true), array(values), site(span)];
  return linkage.anyStored(apply(library("evaluateJs", "async"), args));
}

export function importJs(file: File, { specifier, name, span }: StatementOf<"import">): Node {
  const value = file.linkage.compilation.host.linkImport(specifier, span.source.path);
  if (value === undefined) {
    const local = /^[./]/.test(specifier);
    const message = local ? `there is no file ${specifier} to import` : `cannot find the module ${specifier}`;
    const install = `a package is looked for from ${dirname(span.source.name)} upwards, and a file's name starts with ./`;
    return file.error("missing-file", message, span, local ? "it is looked for beside this file" : install);
  }
  if (file.linkage.compilation.host.staticImports) {
    file.linkage.admitForeign();
    const local = `*${name.slice(1)}-module`;
    const namespace = apply({ module: value, name: local, effect: "pure", returnType: ANY, isValue: true }, []);
    return acting("moduleFromJs", T.OBJECT, namespace);
  }
  const load = hoistArrow(
    file,
    `import-${name.slice(1)}`,
    [],
    { type: "ImportExpression", source: { type: "Literal", value } },
    false,
  );
  return apply(library("importJs", "async", { returnType: T.OBJECT }), [load, site(span)]);
}
