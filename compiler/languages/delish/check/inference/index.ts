// Infers the values that a program's expressions may have, for the checker and for editors.
//
// It follows each frame's own variables through branches and loops. All else is kept in cells that only grow, and a unit
// is inferred again whenever a cell that it has read grows. What it finds includes every value of any run, so an
// operation that fails for all of them fails whenever it is reached.

import type { Type } from "../../../../ir/types.ts";
import type { Script } from "../../resolve/script.ts";
import type { Variable } from "../../resolve/symbols.ts";
import type { Block, Expr, Name, Node, Statement } from "../../syntax/nodes.ts";
import { inferRoutine } from "./blocks.ts";
import { inferCondition } from "./conditions.ts";
import { inferExpr } from "./expressions.ts";
import { Inferrer, originOf, type Outcomes, type Unit } from "./inferrer.ts";
import { inferStatement } from "./statements.ts";
import { Store } from "./store.ts";
import { literalValue, NOTHING, usable, type Routine, type Value } from "./values.ts";

/** A value can take a run for each variable that it passes through backwards, so a contrived unit would take too long. */
const MAX_RUNS = 30;

class FrameInferrer extends Inferrer {
  result(expr: Expr): Value {
    const value = inferExpr(this, expr);
    return literalValue(expr) ?? this.note(expr, value);
  }

  condition(test: Expr): Outcomes {
    return inferCondition(this, test);
  }

  statement(statement: Statement): Value {
    return inferStatement(this, statement);
  }

  routine(body: Block, given?: Value[]): void {
    const inner = new FrameInferrer(this.store, this.unit, this.script.scopeOf(body).frame, this.trustsCallers);
    inner.flow.isDead = this.flow.isDead;
    inferRoutine(inner, body, given);
  }
}

export class Types {
  readonly store = new Store();
  private readonly values = this.store.values;
  private readonly unassigned = new Set<Name>();

  constructor(scripts: Script[], trustsCallers: boolean) {
    const units = scripts.flatMap((script) => {
      const bodies = [...Array.from(script.functions.values(), ({ statement }) => statement.body), script.body];
      return bodies.map((body): Unit => ({ script, body, runs: 0, unassigned: [], loops: undefined }));
    });
    // Without a fixed point, the values would leave out some that can occur.
    if (!this.solve(units, trustsCallers)) this.values.clear();
    else for (const { unassigned } of units) for (const name of unassigned) this.unassigned.add(name);
  }

  valueOf(node: Node): Value {
    return usable(this.store.valueOf(node));
  }

  of(node: Node): Type {
    return this.valueOf(node).kinds;
  }

  /** All that is assigned to it anywhere. */
  ofVariable(variable: Variable): Value {
    return this.store.cellsOf(originOf(variable)).all.value;
  }

  /** Whether a call, an `if` or a `match` ends without giving a value. */
  isVoid(node: Node): boolean {
    return this.values.get(node)?.kinds === NOTHING;
  }

  givesNothing({ script, body }: Routine): boolean {
    return this.values.size > 0 && this.store.cellOf(script.scopeOf(body).frame).value.kinds === NOTHING;
  }

  /** Whether nothing can have assigned a variable when this name reads it. */
  isReadTooEarly(name: Name, variable: Variable): boolean {
    return this.unassigned.has(name) && !this.store.cellsOf(originOf(variable)).hasForeignAssignment;
  }

  isReached(node: Node): boolean {
    return this.values.has(node);
  }

  /** A top level is the largest unit, and depends on many, so it waits until no function is stale. */
  private solve(units: Unit[], trustsCallers: boolean): boolean {
    const { store } = this;
    const stale = store.stale as Set<Unit>;
    const waiting = new Set<Unit>();
    const run = (unit: Unit): boolean => {
      store.reader = unit;
      unit.unassigned = [];
      const { frame } = unit.script.scopeOf(unit.body);
      inferRoutine(new FrameInferrer(store, unit, frame, trustsCallers), unit.body);
      store.reader = undefined;
      return ++unit.runs <= MAX_RUNS;
    };
    for (const unit of units) stale.add(unit);
    while (stale.size > 0) {
      for (const unit of stale) {
        stale.delete(unit);
        if (unit.body === unit.script.body) waiting.add(unit);
        else if (!run(unit)) return false;
      }
      for (const unit of waiting) if (!run(unit)) return false;
      waiting.clear();
    }
    return true;
  }
}
