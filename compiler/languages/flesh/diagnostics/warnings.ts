// Warns about names that a Flesh script reads but never defines. Any of them could be an environment variable, so the
// generated code looks each up in a cell at run time, where the warning that all languages share does not see it.

import { resolve } from "node:path";
import { configurationFiles } from "../../../../runtime/languages/flesh/index.ts";
import type { CompilerHost } from "../../../source/compiler-host.ts";
import type { Binding, Node, Program } from "../../../ir/nodes.ts";
import { forEachChild } from "../../../ir/walk.ts";
import type { Span } from "../../../source/source-file.ts";
import { constantOf } from "../../shared/warnings/arity.ts";
import { warnAboutUndefined } from "../../shared/warnings/variables.ts";
import type { Compilation } from "../../shared/front-end.ts";
import type { GlobalName } from "../../lisp/codegen/scope.ts";
import type { Reachability } from "../../lisp/targets/top-level.ts";
import type { FleshExpander } from "../expander.ts";

const ENVIRONMENT_NAME = /^(?:[A-Z_][A-Z\d_]*|\w+_proxy|npm_\w+)$/;

export function warn(
  { root }: Program,
  expander: FleshExpander,
  reachable: Reachability,
  { host, diagnostics }: Compilation,
): void {
  // The user's configuration file may define any name.
  if (hasConfiguration(host)) return;
  if ([...reachable.builtins].some(({ compiles, reflects }) => compiles || reflects === "to assign")) return;
  /** For each cell whose read would throw if it were unbound: the global's name, and the first such read. */
  const checkedReads = new Map<Binding, [string, Span]>();
  /** The cells that are used in any other way, such as by `set?`. */
  const otherwiseUsed = new Set<Binding>();
  const visit = (node: Node): void => {
    const [value, name] = node.kind === "primitive" && node.primitive.name === "bound" ? node.args : [];
    const cell = value?.kind === "primitive" ? value.args[0] : undefined;
    if (node.kind === "read") otherwiseUsed.add(node.binding);
    else if (cell?.kind !== "read" || !node.span) forEachChild(node, visit);
    else if (!checkedReads.has(cell.binding)) checkedReads.set(cell.binding, [String(constantOf(name)), node.span]);
  };
  visit(root);

  const isDefined = (global: GlobalName): boolean => reachable.isAssigned(global);
  const missing = [...checkedReads].flatMap(([cell, read]) => {
    const global = expander.global(read[0]);
    const mayBeBound = global.builtin || isDefined(global) || ENVIRONMENT_NAME.test(global.name);
    return mayBeBound || otherwiseUsed.has(cell) ? [] : [read];
  });
  const defined = [...expander.globals.values()].filter(isDefined).map(({ name }) => name);
  const builtinNames = (): string[] => [...expander.builtins.keys()].filter((name) => name[0] !== "%");
  warnAboutUndefined(missing, defined, builtinNames, diagnostics);
}

function hasConfiguration(host: CompilerHost): boolean {
  const { named, usual } = configurationFiles((name) => host.variable(name));
  try {
    return named !== undefined || usual.some((path) => host.readFile(resolve(host.cwd, path)));
  } catch {
    return true;
  }
}
