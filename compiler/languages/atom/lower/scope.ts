// Reading and binding names, wherever `names.ts` has decided that they are kept.

import {
  apply,
  assign,
  block,
  ifElse,
  nothing,
  operate,
  uncheckedRead,
  read,
  site,
  temporary,
  variable,
} from "../../../ir/builders.ts";
import type { Binding, Node } from "../../../ir/nodes.ts";
import type { Span } from "../../../source/source-file.ts";
import { BUILTINS } from "../builtins/index.ts";
import { acting, library, type Linkage } from "./program-context.ts";
import type { Region } from "../storage-analysis.ts";
import type { Expr } from "../syntax.ts";

/** A function that its name holds whenever it can be read. */
export interface Fixed {
  binding: Binding;
  /** Gives it as a value. */
  value(): Node;
}

export class Scope {
  readonly variables = new Map<string, Binding>();
  readonly fixed: Map<string, Fixed>;
  /** The variables of its own, other than parameters. */
  readonly declares: Binding[] = [];

  constructor(
    readonly linkage: Linkage,
    readonly region: Region,
    readonly parent?: Scope,
  ) {
    this.fixed = parent?.fixed ?? new Map();
    const parameters = new Set(region.parameters);
    for (const name of region.binds) {
      if (linkage.names.storageOf(name) === "cell") continue;
      this.variables.set(name, variable(name));
      if (!parameters.has(name)) this.declares.push(this.variables.get(name)!);
    }
  }

  private owner(name: string): Scope | undefined {
    return this.variables.has(name) ? this : this.parent?.owner(name);
  }

  /** The variable for a name, and whether it can change. */
  find(name: string): { binding: Binding; changes: boolean } | undefined {
    const owner = this.owner(name);
    if (!owner) return undefined;
    const { rebinds, binds, inherits } = owner.region;
    return {
      binding: owner.variables.get(name)!,
      changes: rebinds.has(name) || (binds.has(name) && inherits.has(name)),
    };
  }

  /** Gives `undefined` if the name is not bound. */
  peek(name: string): Node {
    const { linkage } = this;
    if (linkage.names.storageOf(name) === "cell") return apply(library("lookUp", "pure"), [linkage.cell(name)]);
    const found = this.find(name);
    return this.fixed.get(name)?.value() ?? (found ? uncheckedRead(found.binding) : nothing());
  }

  /** Whether a name can be anything but its builtin or symbol here. */
  mayBeBound(name: string): boolean {
    return this.linkage.names.storageOf(name) === "cell" || this.find(name) !== undefined;
  }

  read(name: string, span: Span): Node {
    const unbound = (): Node => this.linkage.unbound(name, site(span));
    if (!this.mayBeBound(name)) return unbound();
    if (this.fixed.has(name) || name === "CWD") return this.peek(name);
    const found = this.find(name);
    const orUnbound = (value: () => Node): Node => ifElse(operate("===", value(), nothing()), unbound(), value());
    const isCertain = found && !this.linkage.names.mayBeUnbound(name);
    return isCertain ? read(found.binding, span) : orUnbound(() => this.peek(name));
  }

  bind(name: string, value: Node, span?: Span): Node {
    const binding = this.variables.get(name);
    return binding ? assign(binding, value, span) : acting("bind", this.linkage.cell(name), value);
  }

  /** Whether it has to undo what is bound in cells while it lasts. */
  private bindsCells(): boolean {
    const { names } = this.linkage;
    const { binds, mentions, kind, callees } = this.region;
    const own = [...binds, ...(kind === "function" ? mentions : [])];
    if (own.some((name) => names.storageOf(name) === "cell" && (name !== "CWD" || binds.has(name)))) return true;
    return names.callsMayBind && callees.some((callee) => this.mayBindHere(callee));
  }

  private mayBindHere(callee: Expr): boolean {
    if (callee.kind !== "name") return true;
    if (this.mayBeBound(callee.name)) return !this.fixed.has(callee.name);
    const builtin = BUILTINS.get(callee.name);
    return builtin?.scope === "binds" || builtin?.loop !== undefined;
  }

  /** The code of a block or a function, which ends with its scope. */
  enclose(steps: Node[]): Node {
    const body = block(steps, this.declares);
    if (!this.bindsCells()) return body;
    const mark = temporary("mark");
    const finalizer = acting("leaveScope", this.linkage.scopes(), read(mark));
    return block([assign(mark, acting("enterScope", this.linkage.scopes())), { kind: "try", body, finalizer }], [mark]);
  }
}
