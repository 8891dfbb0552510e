// The names that have to be looked up while the program runs. Each has one cell, which holds its binding in the current
// scope. A scope that binds it notes what was there, and puts that back when it ends.
//
// Calls from JavaScript can overlap, and each is a task with scopes of its own above the top level. The cells show
// those of one task at a time.

import { current, raise, workingFolder, type Folder, type Site, type Task } from "../../index.ts";
import { table, type Table } from "./values/table.ts";
import { asString, Path, type Value } from "./values/value.ts";

export class Cell {
  /** Undefined if the name is not bound. */
  value: Value = undefined;
  /** How deep the scope is that has last bound it. */
  level = 0;

  constructor(readonly scopes: Scopes) {}
}

/** What a cell does not hold at the moment. */
interface Displaced {
  cell: Cell;
  value: Value;
  level: number;
}

/** The open scopes of one task. */
class Stack {
  level = 0;
  readonly displaced: Displaced[] = [];
  /** For each level, how much of `displaced` is left on coming back to it. */
  readonly marks: number[] = [];
}

export class Scopes {
  readonly cells = new Map<string, Cell>();
  readonly cwd: Cell = cellNamed(this, "CWD");
  /** The folder that `cd` last entered, which is kept track of until the next. */
  heldFolder: Folder | undefined;
  private readonly waiting = new WeakMap<Task, Stack>();
  private task = current;
  private stack = new Stack();

  /** Makes the cells show the current task's scopes, and gives those. */
  show(): Stack {
    if (this.task !== current) this.changeTask();
    return this.stack;
  }

  private changeTask(): void {
    this.stack.displaced.toReversed().forEach(exchange);
    this.waiting.set(this.task, this.stack);
    this.task = current;
    this.stack = this.waiting.get(current) ?? new Stack();
    this.stack.displaced.forEach(exchange);
  }
}

function exchange(displaced: Displaced): void {
  const { cell, value, level } = displaced;
  displaced.value = cell.value;
  displaced.level = cell.level;
  cell.value = value;
  cell.level = level;
}

export function newScopes(): Scopes {
  const scopes = new Scopes();
  scopes.cwd.value = new Path(workingFolder(), "start");
  return scopes;
}

export function cellNamed(scopes: Scopes, name: string): Cell {
  if (!scopes.cells.has(name)) scopes.cells.set(name, new Cell(scopes));
  return scopes.cells.get(name)!;
}

export function lookUp(cell: Cell): Value {
  cell.scopes.show();
  return cell.value;
}

export function bind(cell: Cell, value: Value): Value {
  const { level, displaced } = cell.scopes.show();
  if (cell.level !== level) displaced.push({ cell, value: cell.value, level: cell.level });
  cell.level = level;
  return (cell.value = value);
}

/** A name that was unbound when its function was made keeps the caller's binding. */
export function bindCaptured(cell: Cell, value: Value): void {
  if (value !== undefined) bind(cell, value);
}

/** Gives the level to come back to. */
export function enterScope(scopes: Scopes): number {
  const stack = scopes.show();
  stack.marks[stack.level] = stack.displaced.length;
  return stack.level++;
}

/** It also ends any inner scope that had no stack left to end itself. */
export function leaveScope(scopes: Scopes, level: number): void {
  const stack = scopes.show();
  const { displaced, marks } = stack;
  for (; displaced.length > marks[level]; displaced.pop()) exchange(displaced[displaced.length - 1]);
  stack.level = level;
}

export function bindings({ cells }: Scopes): Table {
  const all = Array.from(cells, ([name, cell]) => [name, lookUp(cell)] as const);
  return table(all.filter(([, value]) => value !== undefined));
}

export function unbind(scopes: Scopes, given: Value, at: Site): null {
  const name = asString(given, "unbind", at);
  const cell = scopes.cells.get(name);
  if (cell === scopes.cwd) raise("CWD cannot be unbound", at);
  if (!cell || lookUp(cell) === undefined) raise(`${name} is not bound`, at);
  bind(cell, undefined);
  return null;
}
