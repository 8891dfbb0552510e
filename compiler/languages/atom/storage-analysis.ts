// Decides how each name is stored.
//
// Atom is partly dynamically scoped: a function that reads a name which was unbound when the function was created sees
// its caller's binding, and a macro runs in its caller's scope. A name that is never used in either way behaves as if
// scope were lexical. So each name has one of these storage classes:
//
// - `unbound`: never bound, and so a built-in or a symbol.
// - `local`: JavaScript variables, which a closure captures by value.
// - `global`: bound exactly once, at the top level and outside any loop. All readers share one variable.
// - `cell`: looked up at run time; see the runtime's `scopes.ts`.

import { BUILTINS } from "./builtins/index.ts";
import { childrenOf, type Expr } from "./syntax.ts";

type StorageClass = "unbound" | "local" | "global" | "cell";

/** The top level, a block, or the body of a function or macro. */
export class Region {
  /** The names that it binds. */
  readonly binds = new Set<string>();
  /** The names that it binds more than once, or in a loop. */
  readonly rebinds = new Set<string>();
  /** The names that it may read before binding them, and so takes from outside. */
  readonly inherits = new Set<string>();
  /** The names that occur anywhere inside it. */
  readonly mentions = new Set<string>();
  /** The callees of its calls, not counting those in nested regions. */
  readonly callees: Expr[] = [];
  /** This and `loopDepth` describe the point that the analysis has reached. */
  readonly definitelyBound = new Set<string>();
  loopDepth = 0;

  constructor(
    readonly kind: "top" | "block" | "function" | "macro",
    readonly parent: Region | undefined,
    readonly parameters: readonly string[] = [],
  ) {}
}

export class StorageAnalysis {
  readonly top = new Region("top", undefined);
  readonly regions = new Map<Expr, Region>();
  /** Whether some call may bind names in its caller's scope. */
  callsMayBind: boolean;
  private readonly bindingCounts = new Map<string, number>();
  private readonly dynamic = new Set(["CWD"]);
  private readonly allDynamic: boolean;
  /** The additions to `definitelyBound`, in order, so that a branch can be rolled back. */
  private readonly trail: [Region, string][] = [];

  /** An interactive input shares its scope with unknown code. */
  constructor(
    program: Expr,
    private readonly isInteractive: boolean,
  ) {
    this.callsMayBind = isInteractive;
    this.visit(program, this.top);
    const { mentions } = this.top;
    this.allDynamic = isInteractive || this.mayBeUnbound("env") || this.mayBeUnbound("unbind");
    this.callsMayBind ||= [...mentions].some((name) => BUILTINS.get(name)?.scope === "binds");
  }

  /** Whether a read of the name may find no binding. */
  mayBeUnbound(name: string): boolean {
    return this.dynamic.has(name) || this.top.inherits.has(name);
  }

  classOf(name: string): StorageClass {
    if (name === "CWD" || this.isInteractive) return "cell";
    if (!this.bindingCounts.has(name)) return "unbound";
    if (this.allDynamic) return "cell";
    if (this.bindingCounts.get(name) === 1 && this.top.binds.has(name) && !this.top.rebinds.has(name)) return "global";
    return this.dynamic.has(name) ? "cell" : "local";
  }

  private bind(name: string, region: Region): void {
    this.bindingCounts.set(name, (this.bindingCounts.get(name) ?? 0) + 1);
    if (region.binds.has(name) || region.loopDepth > 0) region.rebinds.add(name);
    region.binds.add(name);
    if (region.kind === "macro" && !region.parameters.includes(name)) {
      this.dynamic.add(name);
      this.callsMayBind = true;
    }
    if (!region.definitelyBound.has(name)) this.trail.push([region, name]);
    region.definitelyBound.add(name);
  }

  private read(name: string, start: Region): void {
    for (let region: Region | undefined = start; region && !region.mentions.has(name); region = region.parent)
      region.mentions.add(name);
    let crossesFunction = false;
    for (let region: Region | undefined = start; region; region = region.parent) {
      if (region.definitelyBound.has(name)) return;
      region.inherits.add(name);
      crossesFunction ||= region.kind !== "block" && region.kind !== "top";
      if (region.kind === "macro") break;
    }
    if (crossesFunction) this.dynamic.add(name);
  }

  /** Visits code that may not run. Rolls back the names that it binds, and returns them. */
  private visitBranch(visit: () => void): string[] {
    const { length } = this.trail;
    visit();
    return this.trail.splice(length).flatMap(([region, name]) => (region.definitelyBound.delete(name) ? [name] : []));
  }

  private visit(expr: Expr, region: Region): void {
    const visitAll = (exprs: Expr[]): void => exprs.forEach((child) => this.visit(child, region));
    const children = childrenOf(expr);
    switch (expr.kind) {
      case "name":
        return this.read(expr.name, region);
      case "assign":
        visitAll(children);
        return this.bind(expr.name, region);
      case "block":
      case "function": {
        const inner =
          expr.kind === "block"
            ? new Region("block", region)
            : new Region(expr.isMacro ? "macro" : "function", region, expr.parameters);
        this.regions.set(expr, inner);
        return void this.visitBranch(() => {
          for (const name of inner.parameters) this.bind(name, inner);
          this.visit(expr.body, inner);
        });
      }
      case "if":
        return this.visitIf(expr.arms, expr.otherwise, region);
      case "while":
      case "for":
        if (expr.kind === "for") this.visit(expr.items, region);
        region.loopDepth++;
        if (expr.kind === "while") this.visit(expr.test, region);
        this.visitBranch(() => (expr.kind === "for" && this.bind(expr.name, region), this.visit(expr.body, region)));
        return void region.loopDepth--;
      case "logic":
        this.visit(expr.first, region);
        return void this.visitBranch(() => visitAll(children.slice(1)));
      case "call":
        region.callees.push(expr.callee);
        this.visit(expr.callee, region);
        // The argument of a special built-in may throw part-way, or not be evaluated at all.
        if (expr.callee.kind === "name" && BUILTINS.get(expr.callee.name)?.special)
          return void this.visitBranch(() => visitAll(expr.args));
        return visitAll(expr.args);
      default:
        return visitAll(children);
    }
  }

  private visitIf(arms: { test: Expr; body: Expr }[], otherwise: Expr | undefined, region: Region): void {
    this.visit(arms[0].test, region);
    const outcomes: string[][] = [];
    this.visitBranch(() => {
      for (const [index, { test, body }] of arms.entries()) {
        if (index > 0) this.visit(test, region);
        outcomes.push(this.visitBranch(() => this.visit(body, region)));
      }
      outcomes.push(otherwise ? this.visitBranch(() => this.visit(otherwise, region)) : []);
    });
    for (const name of outcomes[0].filter((each) => outcomes.every((bound) => bound.includes(each)))) {
      region.definitelyBound.add(name);
      this.trail.push([region, name]);
    }
  }
}
