// Definite assignment: finds the reads at which a variable is certain to have a value.
//
// Receives a front end's IR. Afterwards every other read is wrapped in its binding's run-time check, and every binding
// has its `initializer` (if its first assignment can be its declaration) and `reassigned`.
//
//     if a { x = 1 } else { x = 2 }; x     the read stays as it is
//     if a { x = 1 }; x                    the read is checked

import type { Binding, FunctionDefinition, Node, Program } from "../../ir/nodes.ts";
import { loopBindings, neverCompletes, parameterBindings, replaceChildren } from "../../ir/walk.ts";

export function checkBindings({ root, main }: Program): void {
  const analysis = new DefiniteAssignment();
  analysis.visitRoot(root, main.definition!);
  analysis.finish();
}

interface Uses {
  /** The identity of the JavaScript block that declares the variable. */
  jsBlock?: object;
  assignments: number;
  /** The reads and assignments at which it is not definitely assigned, each with its block. */
  possiblyFirst: { node: Node; jsBlock: object }[];
}

class DefiniteAssignment {
  private readonly assigned = new Set<Binding>();
  /** The members of `assigned` in insertion order, so that a branch can be rolled back. */
  private readonly trail: Binding[] = [];
  private readonly uses = new Map<Binding, Uses>();
  private jsBlock: object = {};
  /** The declared functions that have been referenced, and so may be called from here on. */
  private readonly reachable = new Set<FunctionDefinition>();
  private readonly defined: FunctionDefinition[] = [];
  private queue: FunctionDefinition[] = [];
  private restoringDepth = 0;

  visitRoot(root: Node, main: FunctionDefinition): void {
    this.reachable.add(main);
    this.visit(root);
    this.jsBlock = {};
    main.body = this.visitMain(main.body);
  }

  /** A declared function is analysed in the state before the first top-level statement that can reach it. */
  private visitMain(node: Node): Node {
    if (node.kind === "block") {
      this.declare(node.declares);
      replaceChildren(node, (child) => this.visitMain(child));
      return node;
    }
    let result: Node = node;
    const newlyAssigned = this.withRollback(() => (result = this.visit(node)));
    this.visitQueued();
    for (const binding of newlyAssigned) this.markAssigned(binding);
    return result;
  }

  finish(): void {
    // An unreferenced function never runs, but its code must still be valid.
    for (const definition of this.defined) {
      this.markReachable(definition);
      this.visitQueued();
    }
    for (const [binding, { jsBlock, assignments, possiblyFirst }] of this.uses) {
      const [first] = possiblyFirst;
      const declares = possiblyFirst.length === 1 && first.node.kind === "assign" && first.jsBlock === jsBlock;
      binding.initializer = declares ? first.node : undefined;
      binding.reassigned = assignments > (jsBlock ? 1 : 0);
    }
  }

  private visitQueued(): void {
    while (this.queue.length > 0) {
      const batch = this.queue;
      this.queue = [];
      for (const definition of batch) this.visitFunction(definition);
    }
  }

  private markReachable(definition: FunctionDefinition): void {
    if (!this.reachable.has(definition)) this.queue.push(definition);
    this.reachable.add(definition);
  }

  private usesOf(binding: Binding): Uses {
    let uses = this.uses.get(binding);
    if (!uses) this.uses.set(binding, (uses = { assignments: 0, possiblyFirst: [] }));
    return uses;
  }

  private declare(bindings: Binding[]): void {
    for (const binding of bindings) this.usesOf(binding).jsBlock = this.jsBlock;
  }

  private markAssigned(binding: Binding): void {
    if (!this.assigned.has(binding)) this.trail.push(binding);
    this.assigned.add(binding);
  }

  /** Runs `visit`, then rolls back the variables that it marked as assigned, and returns them. */
  private withRollback(visit: () => void): Binding[] {
    const { length } = this.trail;
    visit();
    const newlyAssigned = this.trail.splice(length);
    for (const binding of newlyAssigned) this.assigned.delete(binding);
    return newlyAssigned;
  }

  /** Visits code that may be skipped or left early. `preassigned` have values on entry. */
  private visitBranch(node: Node, preassigned: Binding[] = []): [node: Node, newlyAssigned: Binding[]] {
    const outer = this.jsBlock;
    this.jsBlock = {};
    const newlyAssigned = this.withRollback(() => {
      for (const binding of preassigned) this.markAssigned(binding);
      node = this.visit(node);
    });
    this.jsBlock = outer;
    return [node, newlyAssigned];
  }

  private visitFunction(definition: FunctionDefinition): void {
    [definition.body] = this.visitBranch(definition.body, parameterBindings(definition));
  }

  /** Marks the variables that both branches assign. A branch that never completes normally is ignored. */
  private join([one, first]: [Node, Binding[]], [other, second]: [Node, Binding[]]): void {
    const inSecond = new Set(second);
    if (neverCompletes(one)) first = second;
    else if (!neverCompletes(other)) first = first.filter((binding) => inSecond.has(binding));
    for (const binding of first) this.markAssigned(binding);
  }

  private visit(node: Node): Node {
    switch (node.kind) {
      case "read": {
        const { binding } = node;
        if (binding.definition) this.markReachable(binding.definition);
        if (binding.definition || this.assigned.has(binding)) return node;
        this.usesOf(binding).possiblyFirst.push({ node, jsBlock: this.jsBlock });
        return binding.guard && !node.unchecked ? binding.guard(node) : node;
      }
      case "assign": {
        const { binding } = node;
        const value = (node.value = this.visit(node.value));
        this.usesOf(binding).assignments++;
        if (!this.assigned.has(binding)) this.usesOf(binding).possiblyFirst.push({ node, jsBlock: this.jsBlock });
        const copiesUnassigned = value.kind === "read" && value.unchecked && !this.assigned.has(value.binding);
        if (!copiesUnassigned) this.markAssigned(binding);
        return node;
      }
      case "block":
        this.declare(node.declares);
        break;
      case "if": {
        node.test = this.visit(node.test);
        const [yes, no] = [this.visitBranch(node.yes), this.visitBranch(node.no)];
        [[node.yes], [node.no]] = [yes, no];
        this.join(yes, no);
        return node;
      }
      case "logical":
        node.left = this.visit(node.left);
        [node.right] = this.visitBranch(node.right);
        return node;
      case "each":
        node.items = this.visit(node.items);
        [node.body] = this.visitBranch(node.body, loopBindings(node));
        return node;
      case "try": {
        const body = this.visitBranch(node.body);
        const handler = node.handler && this.visitBranch(node.handler.body, [node.handler.binding]);
        [node.body] = body;
        if (handler) [node.handler!.body] = handler;
        if (node.finalizer) [node.finalizer] = this.visitBranch(node.finalizer);
        this.join(body, handler ?? body);
        return node;
      }
      case "continuation":
        [node.body] = this.visitBranch(node.body, [node.binding]);
        return node;
      // A continuation can leave a `delimit` from anywhere inside, as a `break` can leave the other two.
      case "delimit":
      case "loop":
      case "labelled":
        replaceChildren(node, (child) => this.visitBranch(child)[0]);
        return node;
      case "restoring":
        this.restoringDepth++;
        [node.body] = this.visitBranch(node.body);
        this.restoringDepth--;
        return node;
      case "function":
        // A closure that is created inside a `restoring` may be called after the assignments around it are undone.
        if (this.restoringDepth > 0) this.markReachable(node.definition);
        else this.visitFunction(node.definition);
        return node;
      case "define":
        this.defined.push(node.definition);
        return node;
    }
    replaceChildren(node, (child) => this.visit(child));
    return node;
  }
}
