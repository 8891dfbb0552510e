// Facts about a whole script, by name. Functions and globals can be used above their definitions, so these are
// collected before any name is resolved.

import type { SourceFile } from "../../../source/source-file.ts";
import type { Block, Node, NodeOf } from "../syntax/nodes.ts";
import { loopVariablesOf, namesIn } from "../syntax/queries.ts";
import { forEachOperand } from "../syntax/walk.ts";

export class Survey {
  /** The definition that wins, for each name. */
  readonly functions = new Map<string, NodeOf<"function">>();
  readonly exportedFunctions = new Set<string>();
  /** The variables that are assigned or declared anywhere. */
  readonly declared = new Set<string>();
  /** Those that may be given a second value. */
  readonly reassigned = new Set<string>();
  readonly read = new Set<string>();
  /** Those that `env` names. */
  readonly environment = new Set<string>();
  /** A cast can make a Variable, and so read any global. */
  usesReflection = false;
  /** Some of the script's code can run while other code of it waits. */
  isConcurrent = false;
  hasExports = false;
  /** It has function members, Identifiers or values from other files, so a member or a value may be any function. */
  hasOtherFunctions = false;

  constructor(body: Block) {
    // The first definition wins, but a file's own come before those of the files that it includes.
    const definitions = new Map<SourceFile, NodeOf<"function">[]>();
    let source: SourceFile | undefined;
    const visit = (node: Node): void => {
      if (node.kind === "block") {
        for (const statement of node.statements) {
          if (source !== statement.span.source && !definitions.has((source = statement.span.source)))
            definitions.set(source, []);
          if (statement.kind === "function") definitions.get(source)!.push(statement);
          visit(statement);
        }
        return;
      }
      this.note(node);
      forEachOperand(node, visit);
    };
    definitions.set(body.span.source, []);
    visit(body);
    for (const definition of [...definitions.values()].flat()) {
      if (!this.functions.has(definition.name.text)) this.functions.set(definition.name.text, definition);
    }
  }

  noteAssigned(name: string): void {
    this.declared.add(name);
    this.reassigned.add(name);
  }

  private note(node: Node): void {
    switch (node.kind) {
      case "function":
        this.hasExports ||= node.isExported;
        return void (node.isExported && this.exportedFunctions.add(node.name.text));
      case "variable":
        return void this.read.add(node.name.text);
      case "assignment":
        return this.noteAssignment(node);
      case "for":
        this.isConcurrent ||= node.limit !== undefined;
        return loopVariablesOf(node).forEach(({ text }) => this.noteAssigned(text));
      case "destructuring":
        for (const { text } of namesIn(node.pattern)) {
          if (node.isLocal) this.noteDeclared(text);
          else this.noteAssigned(text);
        }
        return;
      case "js":
      case "functionMember":
        return void (this.hasOtherFunctions = true);
      case "import":
        this.hasOtherFunctions = true;
        return this.noteAssigned(node.name.text);
      case "env":
        this.environment.add(node.name.text);
        this.read.add(node.name.text);
        return this.noteAssigned(node.name.text);
      case "local":
        return this.noteDeclared(node.name.text);
      case "declaration":
        return void (node.names[0].text.startsWith("$") && this.noteDeclared(node.names[0].text));
      case "try":
        return void (node.name && this.declared.add(node.name.text));
      case "cast":
        this.hasOtherFunctions ||= node.type.text === "Identifier";
        return void (this.usesReflection ||= node.type.text === "Variable");
      case "job":
      case "blockStage":
      case "trap":
        return void (this.isConcurrent = true);
    }
  }

  /** A second declaration of a name may assign to the first one's variable. */
  private noteDeclared(name: string): void {
    (this.declared.has(name) ? this.reassigned : this.declared).add(name);
  }

  private noteAssignment({ name: { text }, place, operator, isExported }: NodeOf<"assignment">): void {
    const isReplacement = !place && (operator.text === "=" || operator.text === "|=");
    this.hasExports ||= isExported;
    this.reassigned.add(text);
    if (isReplacement) this.declared.add(text);
    if (!isReplacement || isExported) this.read.add(text);
  }
}
