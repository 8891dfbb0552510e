// Assigning makes a global, also in a function or a parallel loop, where a variable of its own was most likely meant.

import type { Binding, FunctionDefinition, Node, Program } from "../../../ir/nodes.ts";
import { neverCompletes, definitionIn, forEachChild } from "../../../ir/walk.ts";
import type { Span } from "../../../source/source-file.ts";
import { visitSyntax } from "../syntax.ts";
import { placeOf } from "../places.ts";
import type { Subject } from "./subject.ts";

/** What a function, a pass of a parallel loop, or all the rest of the script does with one global. */
interface Use {
  /** The first statement that assigns it. */
  assignment?: Span;
  reads: boolean;
  /** It may read a value that it has not assigned itself. */
  inherits: boolean;
}

type Region = FunctionDefinition | "script";

export function warnAboutTemporaries(subject: Subject, { root }: Program): void {
  const { file, diagnostics } = subject;
  if (file.survey.reflects) return;
  const functions = new Map(Array.from(file.functions, ([name, { definition }]) => [definition, name]));
  const tracker = new Tracker(file.globals.values(), new Set(functions.keys()));
  tracker.visit(root, "script");
  const counters = loopVariables(subject);

  for (const [name, binding] of file.globals) {
    const uses = [...tracker.uses.get(binding)!];
    // Unless it drives a loop, what the script's own statements use is state that its functions are meant to set.
    const isState = uses.some(([region, { inherits }]) => inherits || (region === "script" && !counters.has(name)));
    for (const [region, { assignment, reads, inherits }] of uses) {
      if (region === "script" || !assignment || !reads || inherits) continue;
      const owner = functions.get(region);
      if (owner && isState) continue;
      const message = owner
        ? `${name} is a global, but \`${owner}\` uses it as its own`
        : `${name} is a global, so all passes of this loop share it`;
      diagnostics.warning("global-temporary", message, placeOf(name, assignment), `write \`local ${name} = …\``);
    }
  }
}

/** The variables of the script's own `for` loops, and those that its `while` loops both test and step. */
function loopVariables({ owners: [script] }: Subject): Set<string> {
  const [names, tested, stepped] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const node of script.own) {
    if (node.kind === "for") names.add(node.name);
    if (node.kind === "assignment" && (node.operator === "+=" || node.operator === "-=")) stepped.add(node.name);
    if (node.kind === "while")
      visitSyntax(node.test, (part) => void (part.kind === "variable" && tested.add(part.name)));
  }
  return new Set([...names, ...[...tested].filter((name) => stepped.has(name))]);
}

class Tracker {
  readonly uses: Map<Binding, Map<Region, Use>>;
  /** The globals that the present region is certain to have assigned, and the order in which that became so. */
  private assigned = new Set<Binding>();
  private readonly trail: Binding[] = [];
  private readonly passes = new Set<FunctionDefinition>();

  constructor(
    globals: Iterable<Binding>,
    private readonly functions: Set<FunctionDefinition>,
  ) {
    this.uses = new Map(Array.from(globals, (binding) => [binding, new Map()]));
  }

  visit(node: Node, region: Region): void {
    const definition = definitionIn(node);
    if (definition && (this.functions.has(definition) || this.passes.has(definition))) {
      const outer = this.assigned;
      this.assigned = new Set();
      this.perhaps(definition.body, definition);
      this.assigned = outer;
    } else if (node.kind === "if") {
      this.visit(node.test, region);
      this.either(node.yes, node.no, region);
    } else if (node.kind === "try" && node.handler) {
      this.either(node.body, node.handler.body, region);
      if (node.finalizer) this.visit(node.finalizer, region);
    } else if (definition || node.kind === "each" || node.kind === "loop" || node.kind === "labelled") {
      forEachChild(node, (child) => this.perhaps(child, region));
    } else {
      if (node.kind === "primitive" && node.primitive.name === "inParallel")
        this.passes.add(definitionIn(node.args[2])!);
      forEachChild(node, (child) => this.visit(child, region));
      if (node.kind === "read" || node.kind === "assign") this.note(node, region);
    }
  }

  private note({ kind, binding, span }: Node & { kind: "read" | "assign" }, region: Region): void {
    const regions = this.uses.get(binding);
    if (!regions) return;
    if (!regions.has(region)) regions.set(region, { reads: false, inherits: false });
    const use = regions.get(region)!;
    if (kind === "read") {
      use.reads = true;
      use.inherits ||= !this.assigned.has(binding);
      return;
    }
    this.mark(binding);
    // A `for` assigns too, but it has no `local` form to suggest.
    if (span?.source.text[span.start] === "$") use.assignment ??= span;
  }

  private mark(binding: Binding): void {
    if (!this.assigned.has(binding)) this.trail.push(binding);
    this.assigned.add(binding);
  }

  /** Visits code that may not run, and gives what it assigns. */
  private perhaps(node: Node, region: Region): Binding[] {
    const { length } = this.trail;
    this.visit(node, region);
    const gained = this.trail.splice(length);
    for (const binding of gained) this.assigned.delete(binding);
    return gained;
  }

  private either(one: Node, other: Node, region: Region): void {
    const [first, second] = [this.perhaps(one, region), this.perhaps(other, region)];
    const both = neverCompletes(one) ? second : first.filter((each) => neverCompletes(other) || second.includes(each));
    for (const binding of both) this.mark(binding);
  }
}
