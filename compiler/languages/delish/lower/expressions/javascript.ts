// `js '…'`, and imports of JavaScript.

import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import type * as ES from "estree";
import { constant, object, parenthesised, visitTree } from "../../../../emit/javascript/estree.ts";
import { apply, array, hoist, read, site } from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import { ANY } from "../../../../ir/types.ts";
import type { NodeOf } from "../../syntax/nodes.ts";
import * as T from "../../types.ts";
import type { Lowerer } from "../lowerer.ts";
import { impure, library } from "../operations/library.ts";
import type { Linkage } from "../operations/linkage.ts";

/** At the top of the module, where it cannot see the compiler's own names. */
function hoistArrow(
  linkage: Linkage,
  name: string,
  params: ES.Identifier[],
  body: ES.Expression,
  async: boolean,
): Node {
  linkage.admitForeignValues();
  const tree: ES.Expression = { type: "ArrowFunctionExpression", params, body, async, expression: true };
  return read(hoist(linkage.compilation.root, name, { kind: "native", tree }));
}

/** `import.meta`, for code that has no file of its own. */
function metaOf(url: string): ES.Expression {
  const filename = fileURLToPath(url);
  const members = Object.entries({ url, filename, dirname: dirname(filename) });
  return parenthesised(object(members.map(([name, value]) => [name, constant(value)])));
}

export function lowerJs(cx: Lowerer, { tree, variables, span }: NodeOf<"js">): Node {
  const { linkage } = cx;
  const { scriptUrl } = linkage.compilation.host;
  visitTree(tree, (node) => {
    if (node.type === "MetaProperty" && node.meta.name === "import" && scriptUrl)
      Object.assign(node, metaOf(scriptUrl));
    if (node.type !== "ImportExpression" || node.source.type !== "Literal" || typeof node.source.value !== "string")
      return;
    const value = linkage.compilation.host.linkImport(node.source.value, span.source.path);
    if (value !== undefined) node.source = { type: "Literal", value };
  });
  const params = variables.map(({ name }): ES.Identifier => ({ type: "Identifier", name: name.text }));
  const values = variables.map((variable) => linkage.store(cx.expression(variable)));
  const args = [hoistArrow(linkage, "js", params, tree, true), array(values), site(span)];
  return linkage.anyStored(apply(library("evaluateJs", "async"), args));
}

export function importJs(linkage: Linkage, { name, span }: NodeOf<"import">, specifier: string): Node {
  const bare = name.text.slice(1);
  if (linkage.compilation.host.staticImports) {
    linkage.admitForeignValues();
    const namespace = apply(
      { module: specifier, name: `*${bare}-module`, effect: "pure", returnType: ANY, isValue: true },
      [],
    );
    return impure("moduleFromJs", T.OBJECT, namespace);
  }
  const body: ES.Expression = { type: "ImportExpression", source: { type: "Literal", value: specifier } };
  const load = hoistArrow(linkage, `import-${bare}`, [], body, false);
  return apply(library("importJs", "async", { returnType: T.OBJECT }), [load, site(span)]);
}
