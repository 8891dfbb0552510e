// What lowering has to know about a whole file, with its includes, before it starts.

import type { SourceFile } from "../../../source/source-file.ts";
import { visitSyntax, type Assignment, type Statement, type StatementOf } from "../syntax.ts";

export interface Survey {
  /** The definition that wins, for each name. */
  functions: Map<string, StatementOf<"function">>;
  /** The variables that are assigned or declared anywhere. */
  declared: Set<string>;
  /** Those that may be given a second value. */
  changed: Set<string>;
  read: Set<string>;
  /** Those that `env` names. */
  environment: Set<string>;
  /** A cast can make a Variable, and so read any global. */
  reflects: boolean;
  /** Code of the file can run while other code of it waits. */
  concurrent: boolean;
  hasExports: boolean;
  exportedFunctions: Set<string>;
}

export function survey(body: Statement[], source: SourceFile): Survey {
  const found: Survey = {
    functions: new Map(),
    declared: new Set(),
    changed: new Set(),
    read: new Set(),
    environment: new Set(),
    reflects: false,
    concurrent: false,
    hasExports: false,
    exportedFunctions: new Set(),
  };
  // A file's own definitions come before those of the files that it includes.
  const definitions = new Map<SourceFile, StatementOf<"function">[]>([[source, []]]);
  const change = (name: string): void => void (found.declared.add(name), found.changed.add(name));

  visitSyntax(body, (node) => {
    if ("span" in node && !definitions.has(node.span.source)) definitions.set(node.span.source, []);
    if ("exported" in node && node.exported) found.hasExports = true;
    switch (node.kind) {
      case "function":
        if (node.exported) found.exportedFunctions.add(node.name);
        return void definitions.get(node.span.source)!.push(node);
      case "variable":
        return void found.read.add(node.name);
      case "assignment":
        return noteAssignment(found, node);
      case "for":
        found.concurrent ||= node.limit !== undefined;
        return change(node.name);
      case "import":
        return change(node.name);
      case "env":
        found.environment.add(node.name);
        found.read.add(node.name);
        return change(node.name);
      case "local":
        // A second `local` of a name may assign to the first one's variable.
        return found.declared.has(node.name) ? change(node.name) : void found.declared.add(node.name);
      case "try":
        return void (node.name && found.declared.add(node.name));
      case "declaration":
        if (found.declared.has(node.names[0])) return change(node.names[0]);
        return void (node.names[0].startsWith("$") && found.declared.add(node.names[0]));
      case "cast":
        return void (found.reflects ||= node.type === "Variable");
      case "job":
      case "blockStage":
      case "trap":
        return void (found.concurrent = true);
    }
  });
  for (const definition of [...definitions.values()].flat()) {
    if (!found.functions.has(definition.name)) found.functions.set(definition.name, definition);
  }
  return found;
}

function noteAssignment(found: Survey, { name, keys, operator, exported }: Assignment): void {
  const replaces = keys.length === 0 && (operator === "=" || operator === "|=");
  found.changed.add(name);
  if (replaces) found.declared.add(name);
  if (!replaces || exported) found.read.add(name);
}
