// Deciding where each name is kept.
//
// A function that reads a name which was not bound when it was made gets its caller's binding, and a macro works in its
// caller's scope. A name that is never used in either way behaves as if scope were lexical. So a name is one of:
//
// - `constant`: bound nowhere, and so a builtin or a symbol.
// - `local`: JavaScript variables, which a function copies when it is made.
// - `single`: bound in only one place, at the top level and outside any loop. It is one variable, whoever reads it.
// - `cell`: looked up while the program runs; see the runtime's `scopes.ts`.

import { BUILTINS } from "./builtins/index.ts";
import { childrenOf, type Expr } from "./syntax.ts";

export type Storage = "constant" | "local" | "single" | "cell";

/** The top level, a block, or the body of a function or macro. */
export class Region {
  /** The names that it binds. */
  readonly binds = new Set<string>();
  /** Those that it binds more than once, or in a loop. */
  readonly rebinds = new Set<string>();
  /** The names that it may read before it has bound them. */
  readonly inherits = new Set<string>();
  /** The names that occur anywhere inside it. */
  readonly mentions = new Set<string>();
  /** What is called directly in it. */
  readonly callees: Expr[] = [];
  /** While it is being analysed: the names that it has bound for certain, and how many loops are open. */
  readonly certain = new Set<string>();
  loops = 0;

  constructor(
    readonly kind: "top" | "block" | "function" | "macro",
    readonly parent: Region | undefined,
    readonly parameters: readonly string[] = [],
  ) {}
}

export class Names {
  readonly top = new Region("top", undefined);
  readonly regions = new Map<Expr, Region>();
  /** A call may bind names in its caller's scope. */
  callsMayBind: boolean;
  private readonly sites = new Map<string, number>();
  private readonly dynamic = new Set(["CWD"]);
  private readonly allDynamic: boolean;
  private readonly trail: [Region, string][] = [];

  /** An `open` program shares its scope with code that is not known. */
  constructor(
    program: Expr,
    private readonly open: boolean,
  ) {
    this.callsMayBind = open;
    this.visit(program, this.top);
    const { mentions } = this.top;
    this.allDynamic = open || this.mayBeUnbound("env") || this.mayBeUnbound("unbind");
    this.callsMayBind ||= [...mentions].some((name) => BUILTINS.get(name)?.scope === "binds");
  }

  /** Whether a read of the name may find no binding. */
  mayBeUnbound(name: string): boolean {
    return this.dynamic.has(name) || this.top.inherits.has(name);
  }

  storageOf(name: string): Storage {
    if (name === "CWD" || this.open) return "cell";
    if (!this.sites.has(name)) return "constant";
    if (this.allDynamic) return "cell";
    if (this.sites.get(name) === 1 && this.top.binds.has(name) && !this.top.rebinds.has(name)) return "single";
    return this.dynamic.has(name) ? "cell" : "local";
  }

  private bind(name: string, region: Region): void {
    this.sites.set(name, (this.sites.get(name) ?? 0) + 1);
    if (region.binds.has(name) || region.loops > 0) region.rebinds.add(name);
    region.binds.add(name);
    if (region.kind === "macro" && !region.parameters.includes(name)) {
      this.dynamic.add(name);
      this.callsMayBind = true;
    }
    if (!region.certain.has(name)) this.trail.push([region, name]);
    region.certain.add(name);
  }

  private read(name: string, start: Region): void {
    for (let region: Region | undefined = start; region && !region.mentions.has(name); region = region.parent)
      region.mentions.add(name);
    let crossed = false;
    for (let region: Region | undefined = start; region; region = region.parent) {
      if (region.certain.has(name)) return;
      region.inherits.add(name);
      crossed ||= region.kind !== "block" && region.kind !== "top";
      if (region.kind === "macro") break;
    }
    if (crossed) this.dynamic.add(name);
  }

  /** Visits code that may not run, and gives what it binds. */
  private branch(visit: () => void): string[] {
    const { length } = this.trail;
    visit();
    return this.trail.splice(length).flatMap(([region, name]) => (region.certain.delete(name) ? [name] : []));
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
        return void this.branch(() => {
          for (const name of inner.parameters) this.bind(name, inner);
          this.visit(expr.body, inner);
        });
      }
      case "if":
        return this.visitIf(expr.arms, expr.otherwise, region);
      case "while":
      case "for":
        if (expr.kind === "for") this.visit(expr.items, region);
        region.loops++;
        if (expr.kind === "while") this.visit(expr.test, region);
        this.branch(() => (expr.kind === "for" && this.bind(expr.name, region), this.visit(expr.body, region)));
        return void region.loops--;
      case "logic":
        this.visit(expr.first, region);
        return void this.branch(() => visitAll(children.slice(1)));
      case "call":
        region.callees.push(expr.callee);
        this.visit(expr.callee, region);
        // Its argument may fail half way, or not be evaluated at all.
        if (expr.callee.kind === "name" && BUILTINS.get(expr.callee.name)?.special)
          return void this.branch(() => visitAll(expr.args));
        return visitAll(expr.args);
      default:
        return visitAll(children);
    }
  }

  private visitIf(arms: { test: Expr; body: Expr }[], otherwise: Expr | undefined, region: Region): void {
    this.visit(arms[0].test, region);
    const outcomes: string[][] = [];
    this.branch(() => {
      for (const [index, { test, body }] of arms.entries()) {
        if (index > 0) this.visit(test, region);
        outcomes.push(this.branch(() => this.visit(body, region)));
      }
      outcomes.push(otherwise ? this.branch(() => this.visit(otherwise, region)) : []);
    });
    for (const name of outcomes[0].filter((each) => outcomes.every((bound) => bound.includes(each)))) {
      region.certain.add(name);
      this.trail.push([region, name]);
    }
  }
}
