// Finds out which variables are certain to have been assigned wherever they are used.
//
// Afterwards every read that may come too early is wrapped in its binding's guard, and a binding whose first
// assignment can be its declaration has that as its `initializer`.

import type { Binding, FunctionDefinition, Node, Program } from "../../ir/nodes.ts";
import { neverCompletes, replaceChildren } from "../../ir/walk.ts";

export function checkBindings({ root, main }: Program): void {
  const analysis = new Analysis();
  analysis.topLevel(root.body, root.declares, main.definition!);
  analysis.finish();
}

interface Uses {
  /** The JavaScript block that declares it. */
  home?: object;
  assignments: number;
  /** The uses that may be the first, each with its block. */
  early: { node: Node; home: object }[];
}

class Analysis {
  private readonly assigned = new Set<Binding>();
  /** The members of `assigned`, in the order in which they joined, so that a branch can be undone. */
  private readonly trail: Binding[] = [];
  private readonly uses = new Map<Binding, Uses>();
  private home: object = {};
  /** Defined functions that have been mentioned, and so may run from now on. */
  private readonly mentioned = new Set<FunctionDefinition>();
  private readonly defined: FunctionDefinition[] = [];
  private queue: FunctionDefinition[] = [];
  private restoring = 0;

  topLevel(nodes: Node[], declares: Binding[], main: FunctionDefinition): void {
    this.mentioned.add(main);
    this.declare(declares);
    nodes.forEach((node, index) => (nodes[index] = this.visit(node)));
    this.home = {};
    main.body = this.script(main.body);
  }

  /** A defined function is checked against what was certain before the first statement that leads to it. */
  private script(node: Node): Node {
    if (node.kind === "block") {
      this.declare(node.declares);
      replaceChildren(node, (child) => this.script(child));
      return node;
    }
    let result: Node = node;
    const gained = this.undoing(() => (result = this.visit(node)));
    this.drain();
    for (const binding of gained) this.mark(binding);
    return result;
  }

  finish(): void {
    // What is never mentioned never runs, but its code must still be valid.
    for (const definition of this.defined) {
      this.mention(definition);
      this.drain();
    }
    for (const [binding, { home, assignments, early }] of this.uses) {
      const [first] = early;
      const declares = early.length === 1 && first.node.kind === "assign" && first.home === home;
      binding.initializer = declares ? first.node : undefined;
      binding.reassigned = assignments > (home ? 1 : 0);
    }
  }

  private drain(): void {
    while (this.queue.length > 0) {
      const waiting = this.queue;
      this.queue = [];
      for (const definition of waiting) this.function(definition);
    }
  }

  private mention(definition: FunctionDefinition): void {
    if (!this.mentioned.has(definition)) this.queue.push(definition);
    this.mentioned.add(definition);
  }

  private usesOf(binding: Binding): Uses {
    let uses = this.uses.get(binding);
    if (!uses) this.uses.set(binding, (uses = { assignments: 0, early: [] }));
    return uses;
  }

  private declare(bindings: Binding[]): void {
    for (const binding of bindings) this.usesOf(binding).home = this.home;
  }

  private mark(binding: Binding): void {
    if (!this.assigned.has(binding)) this.trail.push(binding);
    this.assigned.add(binding);
  }

  /** Runs `visit` and forgets what it found assigned, which it gives. */
  private undoing(visit: () => void): Binding[] {
    const { length } = this.trail;
    visit();
    const gained = this.trail.splice(length);
    for (const binding of gained) this.assigned.delete(binding);
    return gained;
  }

  /** Visits code that may not run, or not to its end. `given` have their values when it starts. */
  private branch(node: Node, given: Binding[] = []): [node: Node, gained: Binding[]] {
    const outer = this.home;
    this.home = {};
    const gained = this.undoing(() => {
      for (const binding of given) this.mark(binding);
      node = this.visit(node);
    });
    this.home = outer;
    return [node, gained];
  }

  private function(definition: FunctionDefinition): void {
    const { parameters, rest, body } = definition;
    [definition.body] = this.branch(body, [...parameters.map(({ binding }) => binding), ...(rest ? [rest] : [])]);
  }

  /** Keeps what both of two alternatives assign. One that never ends normally has no say. */
  private join([one, first]: [Node, Binding[]], [other, second]: [Node, Binding[]]): void {
    const inSecond = new Set(second);
    const both = neverCompletes(one)
      ? second
      : neverCompletes(other)
        ? first
        : first.filter((each) => inSecond.has(each));
    for (const binding of both) this.mark(binding);
  }

  private visit(node: Node): Node {
    switch (node.kind) {
      case "read": {
        const { binding } = node;
        if (binding.definition) this.mention(binding.definition);
        if (binding.definition || this.assigned.has(binding)) return node;
        this.usesOf(binding).early.push({ node, home: this.home });
        return binding.guard && !node.unchecked ? binding.guard(node) : node;
      }
      case "assign": {
        const { binding } = node;
        const value = (node.value = this.visit(node.value));
        this.usesOf(binding).assignments++;
        if (!this.assigned.has(binding)) this.usesOf(binding).early.push({ node, home: this.home });
        const copiesNothing = value.kind === "read" && value.unchecked && !this.assigned.has(value.binding);
        if (!copiesNothing) this.mark(binding);
        return node;
      }
      case "block":
        this.declare(node.declares);
        break;
      case "if": {
        node.test = this.visit(node.test);
        const [yes, no] = [this.branch(node.yes), this.branch(node.no)];
        [[node.yes], [node.no]] = [yes, no];
        this.join(yes, no);
        return node;
      }
      case "logical":
        node.left = this.visit(node.left);
        [node.right] = this.branch(node.right);
        return node;
      case "each":
        node.items = this.visit(node.items);
        [node.body] = this.branch(node.body, [node.binding]);
        return node;
      case "try": {
        const body = this.branch(node.body);
        const handler = node.handler && this.branch(node.handler.body, [node.handler.binding]);
        [node.body] = body;
        if (handler) [node.handler!.body] = handler;
        if (node.finalizer) [node.finalizer] = this.branch(node.finalizer);
        this.join(body, handler ?? body);
        return node;
      }
      case "continuation":
        [node.body] = this.branch(node.body, [node.binding]);
        return node;
      case "delimit":
        // It ends only by giving a value, but a continuation may give that from anywhere inside.
        [node.body] = this.branch(node.body);
        return node;
      case "loop":
      case "labelled":
        replaceChildren(node, (child) => this.branch(child)[0]);
        return node;
      case "restoring":
        this.restoring++;
        [node.body] = this.branch(node.body);
        this.restoring--;
        return node;
      case "function":
        // A function that is made here may outlive the assignments around it.
        if (this.restoring > 0) this.mention(node.definition);
        else this.function(node.definition);
        return node;
      case "define":
        this.defined.push(node.definition);
        return node;
    }
    replaceChildren(node, (child) => this.visit(child));
    return node;
  }
}
