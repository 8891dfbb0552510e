// The state of inferring one frame, and the entry points through which the rules call one another.

import type { Script } from "../../resolve/script.ts";
import type { Frame, Variable } from "../../resolve/symbols.ts";
import type { Block, Expr, Name, Node, Statement } from "../../syntax/nodes.ts";
import * as T from "../../types.ts";
import { Flow, type Changes } from "./flow.ts";
import type { Store } from "./store.ts";
import { NO_VALUE, NONE, ofKinds, union, UNKNOWN, usable, type Routine, type Value } from "./values.ts";

/** A script's top level or a named function, with the blocks in it. It is inferred as a whole, until nothing grows. */
export interface Unit extends Routine {
  runs: number;
  /** The names that its last run read where no path had assigned them. */
  unassigned: Name[];
  /** What each loop's passes leave for the next. */
  loops?: Map<Statement, Map<Variable, Value>>;
}

/** The state after a condition, if it holds and if it does not. */
export type Outcomes = [yes: Changes, no: Changes];

export abstract class Inferrer {
  readonly flow = new Flow();
  readonly script: Script;
  private readonly topFrame: Frame;

  constructor(
    readonly store: Store,
    readonly unit: Unit,
    readonly frame: Frame,
    /** An argument without a written type has the types that the script's calls give it, and is not unknown. */
    readonly trustsCallers: boolean,
  ) {
    this.script = unit.script;
    this.topFrame = this.script.scopeOf(this.script.body).frame;
  }

  /** The value, which may be `NOTHING`. */
  abstract result(expr: Expr): Value;
  abstract condition(test: Expr): Outcomes;
  /** Its value counts only if the script uses it. */
  abstract statement(statement: Statement): Value;
  /** Infers a block that is a frame of its own. Its positionals are unknown unless `given`. */
  abstract routine(body: Block, given?: Value[]): void;

  value(expr: Expr): Value {
    return usable(this.result(expr));
  }

  note(node: Node, value: Value): Value {
    if (!this.flow.isDead) this.store.values.set(node, value);
    return value;
  }

  resultOf({ script, body }: Routine): Value {
    return this.store.read(this.store.cellOf(script.scopeOf(body).frame));
  }

  /** Only the frame that declares a variable follows its value from statement to statement. */
  follows(variable: Variable): boolean {
    return (
      variable.kind !== "environment" &&
      variable.kind !== "rest" &&
      (variable.scope?.frame ?? this.topFrame) === this.frame
    );
  }

  read(name: Name): Value {
    const variable = this.variableOf(name);
    if (!variable) return NONE;
    if (this.script.isInteractive && !variable.scope) return UNKNOWN;
    const { all, foreign } = this.store.cellsOf(variable);
    if (variable.kind === "rest") return union(this.rest(variable), this.store.read(all));
    if (!this.follows(variable)) return this.store.read(all);
    const value = this.flow.get(variable);
    if (!value && !this.flow.isDead) this.unit.unassigned.push(name);
    return union(value ?? NO_VALUE, this.store.read(foreign));
  }

  assign(name: Name, value: Value): void {
    const variable = this.variableOf(name);
    if (!variable) return;
    const cells = this.store.cellsOf(variable);
    this.store.write(cells.all, value);
    if (this.follows(variable)) return this.flow.assign(variable, value);
    cells.hasForeignAssignment = true;
    this.store.write(cells.foreign, value);
  }

  /** Lets a variable be anything, because the script tests it in a way that inference does not follow. */
  forget(name: Name): void {
    const variable = this.variableOf(name);
    const cells = variable && this.store.cellsOf(variable);
    if (cells && !this.trustsCallers) for (const cell of [cells.all, cells.foreign]) this.store.write(cell, UNKNOWN);
  }

  variableOf(name: Name): Variable | undefined {
    const variable = this.script.variables.get(name);
    return variable && originOf(variable);
  }

  private rest(variable: Variable): Value {
    return this.store.arrayOf(variable, this.topFrame.rest === variable ? ofKinds(T.STRING) : UNKNOWN);
  }
}

/** A job's copy of a local, and a loop variable that is kept in the global, are the original to the script's author. */
export function originOf(variable: Variable): Variable {
  return variable.original ? originOf(variable.original) : variable.storage;
}
