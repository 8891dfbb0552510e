// Under `strict`, a variable that a function or a job assigns is its own, unless the code around it has that name.

import type { Block, Name, Node } from "../syntax/nodes.ts";
import { namesIn } from "../syntax/queries.ts";
import { forEachOperand } from "../syntax/walk.ts";
import type { Script } from "./script.ts";
import { Variable, type Frame, type Scope } from "./symbols.ts";

/** Deferred blocks, traps and stages use the variables of the code that they are in. */
const OWNERS: Frame["kind"][] = ["function", "blockLiteral", "job", "pass"];

/** The names that a body assigns or declares itself, each with whether it does so outside all loops. */
type Assigned = Map<string, boolean>;

export class OwnVariables {
  private readonly assigned = new Map<Block, Assigned>();
  private readonly variables = new Map<Block, Map<string, Variable>>();

  constructor(private readonly script: Script) {}

  /** For a name that is no local. Undefined if it is a global. */
  find(from: Scope, name: string): Variable | undefined {
    const { script } = this;
    if (script.file.strictFiles.size === 0 || script.survey.environment.has(name)) return undefined;
    let owner: Scope | undefined;
    let inFunction = false;
    for (let scope = from; scope.parent && !inFunction; scope = scope.parent) {
      if (scope.frame === scope.parent.frame || !OWNERS.includes(scope.frame.kind)) continue;
      inFunction = scope.frame.kind === "function";
      if (script.isStrict(scope.block) && this.assignedIn(scope.block).has(name)) owner = scope;
    }
    if (!owner || script.inherited.has(name)) return undefined;
    // A named function does not take over what the file assigns only in loops.
    const outside = this.assignedIn(script.body).get(name);
    return (inFunction ? outside : outside !== undefined) ? undefined : this.variableOf(owner, name);
  }

  private variableOf(scope: Scope, name: string): Variable {
    const variables = this.variables.get(scope.block) ?? new Map<string, Variable>();
    this.variables.set(scope.block, variables);
    if (!variables.has(name)) variables.set(name, new Variable("own", name, scope));
    scope.variables.add(variables.get(name)!);
    return variables.get(name)!;
  }

  private assignedIn(body: Block): Assigned {
    if (!this.assigned.has(body)) this.assigned.set(body, namesAssignedIn(body));
    return this.assigned.get(body)!;
  }
}

function namesAssignedIn(body: Block): Assigned {
  const assigned: Assigned = new Map();
  let loopDepth = 0;
  const visit = (node: Node): void => {
    if (["function", "functionMember", "blockLiteral", "lambda", "job"].includes(node.kind)) return;
    if (node.kind === "for" && node.limit) return visit(node.items);
    for (const { text } of targetsOf(node)) assigned.set(text, assigned.get(text) === true || loopDepth === 0);
    const isLoop = node.kind === "for" || node.kind === "while";
    loopDepth += Number(isLoop);
    forEachOperand(node, visit);
    loopDepth -= Number(isLoop);
  };
  visit(body);
  return assigned;
}

/** A `local` is left out: where it can be seen, it is found before this is asked. */
function targetsOf(node: Node): Name[] {
  switch (node.kind) {
    case "assignment":
      return node.place ? [] : [node.name];
    case "import":
      return [node.name];
    case "declaration":
      return node.names;
    case "destructuring":
      return node.isLocal ? [] : namesIn(node.pattern);
    default:
      return [];
  }
}
