// Assigning makes a global, also in a function or a parallel loop, where a variable of its own was most likely meant.

import type { Script } from "../../resolve/script.ts";
import type { Variable } from "../../resolve/symbols.ts";
import type { Block, Name, Node, NodeOf } from "../../syntax/nodes.ts";
import { loopVariablesOf, namesIn } from "../../syntax/queries.ts";
import { forEachOperand, walk } from "../../syntax/walk.ts";
import { Reachability } from "../reachability.ts";
import type { Findings } from "../findings.ts";
import type { Outline } from "./outline.ts";

/** A function, the passes of a parallel loop, or all the rest of the script. */
type Region = NodeOf<"function" | "for"> | "script";

/** What a region does with one global. */
interface Use {
  /** Its name in the first statement that assigns it. */
  assignment?: Name;
  reads: boolean;
  /** It may read a value that it has not assigned itself. */
  inherits: boolean;
}

export function warnAboutTemporaries(outline: Outline, findings: Findings): void {
  const { script } = outline;
  if (script.survey.usesReflection) return;
  const analysis = new DefiniteAssignment(script);
  analysis.visit(script.body);
  if (script.role === "library") analysis.readExports();
  const counters = loopVariables(outline);

  for (const [{ name }, byRegion] of analysis.uses) {
    const uses = [...byRegion];
    // Unless it drives a loop, what the script's own statements use is state that its functions are meant to set.
    const isState = uses.some(([region, { inherits }]) => inherits || (region === "script" && !counters.has(name)));
    for (const [region, { assignment, reads, inherits }] of uses) {
      if (assignment && script.isStrict(assignment)) continue;
      if (region === "script" || !assignment || !reads || inherits || (region.kind === "function" && isState)) continue;
      const message =
        region.kind === "function"
          ? `${name} is a global, but \`${region.name.text}\` uses it as its own`
          : `${name} is a global, so all passes of this loop share it`;
      findings.warning("global-temporary", message, assignment.span, `write \`local ${name} = …\``);
    }
  }
}

/** The variables of the script's own `for` loops, and those that its `while` loops both test and step. */
function loopVariables({ routines: [script] }: Outline): Set<string> {
  const [names, tested, stepped] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const node of script.nodes) {
    if (node.kind === "for") for (const { text } of loopVariablesOf(node)) names.add(text);
    if (node.kind === "assignment" && ["+=", "-="].includes(node.operator.text)) stepped.add(node.name.text);
    if (node.kind === "while") walk(node.test, (part) => part.kind === "variable" && tested.add(part.name.text));
  }
  return new Set([...names, ...[...tested].filter((name) => stepped.has(name))]);
}

class DefiniteAssignment {
  readonly uses = new Map<Variable, Map<Region, Use>>();
  private region: Region = "script";
  /** The globals that the present region is certain to have assigned, and the order in which that became so. */
  private assigned = new Set<Variable>();
  private readonly trail: Variable[] = [];
  private readonly reachability: Reachability;

  constructor(private readonly script: Script) {
    this.reachability = new Reachability(script);
  }

  visit(node: Node): void {
    switch (node.kind) {
      case "variable":
        return this.read(this.script.variables.get(node.name));
      case "assignment":
        forEachOperand(node, (child) => this.visit(child));
        if (node.operator.text !== "=") this.read(this.script.variables.get(node.name));
        return this.assign(node.name, !node.place);
      case "destructuring":
        this.visit(node.value);
        return namesIn(node.pattern).forEach((name) => this.assign(name, true));
      case "import":
        return this.assign(node.name, false);
      case "declaration":
        if (node.fallback) this.perhaps(() => this.visit(node.fallback!));
        return this.assign(node.names[0], false);
      case "function":
        return this.inRegion(node);
      case "if":
        return this.branches(node, 0);
      case "try":
        return this.either(node.body, node.handler, () => {
          if (node.name) this.assign(node.name, false);
          this.visit(node.handler);
        });
      case "for":
        if (node.limit) this.visit(node.limit);
        this.visit(node.items);
        if (node.limit) return this.inRegion(node);
        return void this.perhaps(() => {
          for (const name of loopVariablesOf(node)) this.assign(name, false);
          this.visit(node.body);
        });
      case "while":
        // The body of a `do … while` comes before its test.
        return void this.perhaps(() => {
          for (const part of node.testsFirst ? [node.test, node.body] : [node.body, node.test]) this.visit(part);
        });
      default:
        return forEachOperand(node, (child) =>
          child.kind === "block" && node.kind !== "sub" ? this.perhaps(() => this.visit(child)) : this.visit(child),
        );
    }
  }

  /** An importer can read a library's globals. */
  readExports(): void {
    if (!this.script.survey.hasExports) for (const variable of this.script.globals.values()) this.read(variable);
  }

  private useOf(variable: Variable | undefined): Use | undefined {
    if (variable?.storage.kind !== "global") return undefined;
    const byRegion = this.uses.get(variable.storage) ?? new Map<Region, Use>();
    const use = byRegion.get(this.region) ?? { reads: false, inherits: false };
    this.uses.set(variable.storage, byRegion.set(this.region, use));
    return use;
  }

  private read(variable: Variable | undefined): void {
    const use = this.useOf(variable);
    if (!use) return;
    use.reads = true;
    use.inherits ||= !this.assigned.has(variable!.storage);
  }

  private assign(name: Name, couldBeLocal: boolean): void {
    const variable = this.script.variables.get(name);
    const use = this.useOf(variable);
    if (!use) return;
    this.mark(variable!.storage);
    if (couldBeLocal) use.assignment ??= name;
  }

  private mark(variable: Variable): void {
    if (!this.assigned.has(variable)) this.trail.push(variable);
    this.assigned.add(variable);
  }

  private inRegion(inner: Exclude<Region, "script">): void {
    const { region, assigned } = this;
    [this.region, this.assigned] = [inner, new Set()];
    this.perhaps(() => this.visit(inner.body));
    [this.region, this.assigned] = [region, assigned];
  }

  /** Visits code that may not run, and gives what it assigns. */
  private perhaps(visit: () => void): Variable[] {
    const { length } = this.trail;
    visit();
    const gained = this.trail.splice(length);
    for (const variable of gained) this.assigned.delete(variable);
    return gained;
  }

  private branches(node: NodeOf<"if">, index: number): void {
    const { test, body } = node.arms[index];
    this.visit(test);
    if (index + 1 < node.arms.length) this.either(body, undefined, () => this.branches(node, index + 1));
    else this.either(body, node.otherwise, () => node.otherwise && this.visit(node.otherwise));
  }

  private either(one: Block, other: Block | undefined, visitOther: () => void): void {
    const [first, second] = [this.perhaps(() => this.visit(one)), this.perhaps(visitOther)];
    const leaves = (block: Block | undefined): boolean => !!block && this.reachability.neverCompletes(block);
    const both = leaves(one) ? second : first.filter((each) => leaves(other) || second.includes(each));
    for (const variable of both) this.mark(variable);
  }
}
