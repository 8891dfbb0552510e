// Names that a Flesh script reads and never defines. Any of them could come from the environment, so each is looked up
// while the script runs, and the warning that all languages share does not see it.

import { resolve } from "node:path";
import { configurationFiles } from "../../../../runtime/languages/flesh/index.ts";
import type { CompilerHost } from "../../../source/compiler-host.ts";
import type { Binding, Node, Program } from "../../../ir/nodes.ts";
import { forEachChild } from "../../../ir/walk.ts";
import type { Span } from "../../../source/source-file.ts";
import { constantOf } from "../../shared/warnings/arity.ts";
import { warnAboutUndefined } from "../../shared/warnings/variables.ts";
import type { Compilation } from "../../shared/front-end.ts";
import type { Reach } from "../../lisp/targets/top-level.ts";
import type { FleshExpander } from "../expander.ts";

const ENVIRONMENT_NAME = /^(?:[A-Z_][A-Z\d_]*|\w+_proxy|npm_\w+)$/;

export function warn(
  { root }: Program,
  expander: FleshExpander,
  reach: Reach,
  { host, diagnostics }: Compilation,
): void {
  // The user's configuration file may define any name.
  if (hasConfiguration(host)) return;
  if ([...reach.builtins].some(({ compiles, reflects }) => compiles || reflects === "to assign")) return;
  /** By its cell: each global's name, and where a value is first demanded of it. */
  const demanded = new Map<Binding, [string, Span]>();
  /** The cells with which something else is done, such as asking whether they are set. */
  const probed = new Set<Binding>();
  const visit = (node: Node): void => {
    const [value, name] = node.kind === "primitive" && node.primitive.name === "bound" ? node.args : [];
    const cell = value?.kind === "primitive" ? value.args[0] : undefined;
    if (node.kind === "read") probed.add(node.binding);
    else if (cell?.kind !== "read" || !node.span) forEachChild(node, visit);
    else if (!demanded.has(cell.binding)) demanded.set(cell.binding, [String(constantOf(name)), node.span]);
  };
  visit(root);

  const missing = [...demanded].flatMap(([cell, found]) => {
    const global = expander.global(found[0]);
    return probed.has(cell) || global.builtin || reach.changes(global) || ENVIRONMENT_NAME.test(global.name)
      ? []
      : [found];
  });
  const own = [...expander.globals.values()].filter((global) => reach.changes(global)).map(({ name }) => name);
  warnAboutUndefined(missing, own, () => [...expander.builtins.keys()].filter((name) => name[0] !== "%"), diagnostics);
}

function hasConfiguration(host: CompilerHost): boolean {
  const { named, usual } = configurationFiles((name) => host.variable(name));
  try {
    return named !== undefined || usual.some((path) => host.readFile(resolve(host.cwd, path)));
  } catch {
    return true;
  }
}
