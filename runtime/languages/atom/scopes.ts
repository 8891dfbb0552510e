// Dynamic scope by shallow binding, for the names that must be looked up at run time. Each name has one cell with its
// current binding. A scope that binds the name saves the old binding, and restores it on exit.
//
// Calls from JavaScript can overlap, and each is a task with its own scopes above the top level. The cells hold one
// task's bindings at a time, and are swapped when another task uses them.

import { current, raise, workingFolder, type Folder, type Site, type Task } from "../../index.ts";
import { table, type Table } from "./values/table.ts";
import { asString, Path, type Value } from "./values/value.ts";

export class Cell {
  /** Undefined if the name is not bound. */
  value: Value = undefined;
  /** The depth of the scope that last bound it. */
  level = 0;

  constructor(readonly scopes: Scopes) {}
}

/** A binding that is out of its cell: one that is shadowed, or one of a task that is not running. */
interface SavedBinding {
  cell: Cell;
  value: Value;
  level: number;
}

/** The open scopes of one task. */
class Stack {
  level = 0;
  readonly saved: SavedBinding[] = [];
  /** For each level, the length to which `saved` is cut on returning to it. */
  readonly marks: number[] = [];
}

export class Scopes {
  readonly cells = new Map<string, Cell>();
  readonly cwd: Cell = cellNamed(this, "CWD");
  /** The folder that `cd` last entered. It is held until the next `cd`. */
  heldFolder: Folder | undefined;
  private readonly suspended = new WeakMap<Task, Stack>();
  private task = current;
  private stack = new Stack();

  /** Loads the current task's bindings into the cells, and returns its stack. */
  activate(): Stack {
    if (this.task !== current) this.switchTask();
    return this.stack;
  }

  private switchTask(): void {
    this.stack.saved.toReversed().forEach(swap);
    this.suspended.set(this.task, this.stack);
    this.task = current;
    this.stack = this.suspended.get(current) ?? new Stack();
    this.stack.saved.forEach(swap);
  }
}

function swap(saved: SavedBinding): void {
  const { cell, value, level } = saved;
  saved.value = cell.value;
  saved.level = cell.level;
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
  cell.scopes.activate();
  return cell.value;
}

export function bind(cell: Cell, value: Value): Value {
  const { level, saved } = cell.scopes.activate();
  if (cell.level !== level) saved.push({ cell, value: cell.value, level: cell.level });
  cell.level = level;
  return (cell.value = value);
}

/** Binds a closure's captured value. A name that was unbound when the closure was made keeps the caller's binding. */
export function bindCaptured(cell: Cell, value: Value): void {
  if (value !== undefined) bind(cell, value);
}

/** Returns the level to pass to `leaveScope`. */
export function enterScope(scopes: Scopes): number {
  const stack = scopes.activate();
  stack.marks[stack.level] = stack.saved.length;
  return stack.level++;
}

/** Also leaves any inner scope that could not leave itself because the call stack had overflowed. */
export function leaveScope(scopes: Scopes, level: number): void {
  const stack = scopes.activate();
  const { saved, marks } = stack;
  for (; saved.length > marks[level]; saved.pop()) swap(saved[saved.length - 1]);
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
