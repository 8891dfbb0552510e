// Reads and binds names, in the storage that `storage-analysis.ts` has chosen for each.

import * as ir from "../../../ir/builders.ts";
import type { Binding, Node } from "../../../ir/nodes.ts";
import type { Span } from "../../../source/source-file.ts";
import { BUILTINS } from "../builtins/index.ts";
import { callLibrary, library, type ProgramContext } from "./program-context.ts";
import type { Region } from "../storage-analysis.ts";
import type { Expr } from "../syntax.ts";

/** A top-level function whose name is bound to it wherever that name can be read. */
interface HoistedFunction {
  binding: Binding;
  /** Builds the code that uses it as a value. */
  value(): Node;
}

export class Scope {
  readonly variables = new Map<string, Binding>();
  readonly hoisted: Map<string, HoistedFunction>;
  /** The variables that it declares, other than parameters. */
  readonly declares: Binding[] = [];

  constructor(
    readonly context: ProgramContext,
    readonly region: Region,
    readonly parent?: Scope,
  ) {
    this.hoisted = parent?.hoisted ?? new Map();
    const parameters = new Set(region.parameters);
    for (const name of region.binds) {
      if (context.storage.classOf(name) === "cell") continue;
      this.variables.set(name, ir.variable(name));
      if (!parameters.has(name)) this.declares.push(this.variables.get(name)!);
    }
  }

  /** A loop whose value is `discarded` does not track that value. */
  lower(expr: Expr, discarded: boolean = false): Node {
    return this.context.lowerExpr(this, expr, discarded);
  }

  private owner(name: string): Scope | undefined {
    return this.variables.has(name) ? this : this.parent?.owner(name);
  }

  find(name: string): { binding: Binding; isMutable: boolean } | undefined {
    const owner = this.owner(name);
    if (!owner) return undefined;
    const { rebinds, binds, inherits } = owner.region;
    return {
      binding: owner.variables.get(name)!,
      isMutable: rebinds.has(name) || (binds.has(name) && inherits.has(name)),
    };
  }

  /** Builds a read that returns `undefined` if the name is unbound. */
  peek(name: string): Node {
    const { context } = this;
    if (context.storage.classOf(name) === "cell") return ir.apply(library("lookUp", "pure"), [context.cell(name)]);
    const found = this.find(name);
    return this.hoisted.get(name)?.value() ?? (found ? ir.uncheckedRead(found.binding) : ir.nothing());
  }

  /** Whether a name may be bound here, instead of meaning a built-in or a symbol. */
  mayBeBound(name: string): boolean {
    return this.context.storage.classOf(name) === "cell" || this.find(name) !== undefined;
  }

  read(name: string, span: Span): Node {
    const unbound = (): Node => this.context.unbound(name, ir.site(span));
    if (!this.mayBeBound(name)) return unbound();
    if (this.hoisted.has(name) || name === "CWD") return this.peek(name);
    const found = this.find(name);
    const orUnbound = (value: () => Node): Node =>
      ir.ifElse(ir.operate("===", value(), ir.nothing()), unbound(), value());
    const isDefinitelyBound = found && !this.context.storage.mayBeUnbound(name);
    return isDefinitelyBound ? ir.read(found.binding, span) : orUnbound(() => this.peek(name));
  }

  bind(name: string, value: Node, span?: Span): Node {
    const binding = this.variables.get(name);
    return binding ? ir.assign(binding, value, span) : callLibrary("bind", this.context.cell(name), value);
  }

  /** Whether it may bind cells, which must be restored when it ends. */
  private bindsCells(): boolean {
    const { storage } = this.context;
    const { binds, mentions, kind, callees } = this.region;
    const own = [...binds, ...(kind === "function" ? mentions : [])];
    if (own.some((name) => storage.classOf(name) === "cell" && (name !== "CWD" || binds.has(name)))) return true;
    return storage.callsMayBind && callees.some((callee) => this.mayBindHere(callee));
  }

  private mayBindHere(callee: Expr): boolean {
    if (callee.kind !== "name") return true;
    if (this.mayBeBound(callee.name)) return !this.hoisted.has(callee.name);
    const builtin = BUILTINS.get(callee.name);
    return builtin?.scope === "binds" || builtin?.loop !== undefined;
  }

  /** Wraps the code of a block or function in this scope's entry and exit. */
  enclose(steps: Node[]): Node {
    const body = ir.block(steps, this.declares);
    if (!this.bindsCells()) return body;
    const mark = ir.temporary("mark");
    const finalizer = callLibrary("leaveScope", this.context.scopes(), ir.read(mark));
    const enter = ir.assign(mark, callLibrary("enterScope", this.context.scopes()));
    return ir.block([enter, ir.tryFinally(body, finalizer)], [mark]);
  }
}
