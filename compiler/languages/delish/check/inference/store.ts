// The cells that hold all that is inferred across statements: variables, functions' results and collections' contents.

import { NEVER } from "../../../../ir/types.ts";
import type { Frame, Variable } from "../../resolve/symbols.ts";
import type { Node } from "../../syntax/nodes.ts";
import * as T from "../../types.ts";
import {
  Cell,
  isOpaque,
  literalValue,
  NO_VALUE,
  NONE,
  OPAQUE,
  Shape,
  union,
  UNKNOWN,
  usable,
  withKinds,
  type Value,
} from "./values.ts";

export interface VariableCells {
  /** All that is assigned to it. */
  all: Cell;
  /** What is assigned by other code than that which declares it, and so at any time. */
  foreign: Cell;
  hasForeignAssignment: boolean;
}

export class Store {
  /** The units whose inputs have grown since they were inferred. */
  readonly stale = new Set<object>();
  /** What the latest run found for each node that can be reached, but for literals. A later run reaches all that an earlier one did. */
  readonly values = new Map<Node, Value>();
  /** The unit that is being inferred. */
  reader: object | undefined;
  private readonly variables = new Map<Variable | string, VariableCells>();
  private readonly cells = new Map<Frame | Node, Cell>();
  private readonly shapes = new Map<object, Shape>();
  /** What has been assigned into unknown collections, and so may be in any. */
  private readonly anywhere = new Shape();

  /** No value at all, for a node that is never reached or always fails. */
  valueOf(node: Node): Value {
    return literalValue(node) ?? this.values.get(node) ?? NO_VALUE;
  }

  read(cell: Cell): Value {
    const { reader } = this;
    if (reader && (cell.reader ??= reader) !== reader) (cell.otherReaders ??= new Set()).add(reader);
    return cell.value;
  }

  write(cell: Cell, value: Value): void {
    const grown = union(cell.value, value);
    if (grown === cell.value) return;
    cell.value = grown;
    if (cell.reader) this.stale.add(cell.reader);
    cell.otherReaders?.forEach((reader) => this.stale.add(reader));
  }

  /** An environment variable is one variable for all the scripts that name it. */
  cellsOf(variable: Variable): VariableCells {
    const key = variable.kind === "environment" ? variable.name : variable;
    let cells = this.variables.get(key);
    if (!cells)
      this.variables.set(key, (cells = { all: new Cell(), foreign: new Cell(), hasForeignAssignment: false }));
    return cells;
  }

  /** What a frame returns, or what callers pass for a declaration. */
  cellOf(owner: Frame | Node): Cell {
    let cell = this.cells.get(owner);
    if (!cell) this.cells.set(owner, (cell = new Cell()));
    return cell;
  }

  shapeOf(maker: object): Shape {
    let shape = this.shapes.get(maker);
    if (!shape) this.shapes.set(maker, (shape = new Shape()));
    return shape;
  }

  /** An Array of `items`, made by `maker`. */
  arrayOf(maker: object, items: Value): Value {
    const array: Value = { kinds: T.ARRAY, shapes: [this.shapeOf(maker)] };
    this.put(array, undefined, items);
    return array;
  }

  /** What `maker` leaves of a collection, which may be nothing. */
  partOf(maker: object, whole: Value): Value {
    return whole.kinds & T.ARRAY ? union(whole, this.arrayOf(maker, NO_VALUE)) : whole;
  }

  /** Without a `key` it is an item, or under a key that is computed. */
  put(holder: Value, key: string | undefined, value: Value): void {
    for (const shape of isOpaque(holder) ? [this.anywhere] : holder.shapes) {
      this.write(key === undefined ? shape.computed : shape.field(key), value);
      this.write(shape.all, value);
      if (key !== undefined) (shape.keys ??= new Set()).add(key);
      else shape.hasComputedKeys ||= value.kinds !== NEVER || holder.kinds === T.OBJECT;
    }
  }

  noteNamedKey({ kinds, shapes }: Value): void {
    for (const shape of shapes)
      if (shape !== OPAQUE || kinds & T.ARRAY) this.write((shape === OPAQUE ? this.anywhere : shape).keyed, NONE);
  }

  /** `[]` counts as an Object too, but `for` finds keys only in one that has been given some. */
  iterated(value: Value): Value {
    const isPlain =
      value.kinds & T.ARRAY && !isOpaque(value) && value.shapes.every((shape) => !this.read(shape.keyed).kinds);
    if (!isPlain || !(value.kinds & T.OBJECT)) return value;
    return this.read(this.anywhere.all).kinds ? UNKNOWN : withKinds(value, value.kinds & ~T.OBJECT);
  }

  /** The value as it may be by now. */
  current(value: Value): Value {
    const isKeyed =
      (value.kinds & (T.ARRAY | T.OBJECT)) === T.ARRAY &&
      value.shapes.some((shape) => !shape.isFilled && this.mayBeKeyed(shape));
    return isKeyed ? withKinds(value, value.kinds | T.OBJECT) : value;
  }

  /** What may be under a key, or without one, anywhere in a collection. */
  get(holder: Value, key: string | undefined): Value {
    if (isOpaque(holder)) return UNKNOWN;
    if (holder.shapes.length === 0) return NO_VALUE;
    const isKeyed = key !== undefined || holder.kinds & T.OBJECT;
    let found = NO_VALUE;
    for (const shape of [...holder.shapes, this.anywhere]) {
      found = union(found, this.read(key === undefined && isKeyed ? shape.all : shape.computed));
      if (key !== undefined) found = union(found, this.read(shape.field(key)));
    }
    return this.current(usable(found));
  }

  private mayBeKeyed(shape: Shape): boolean {
    return (
      this.read(this.anywhere.keyed).kinds !== NEVER || (shape !== OPAQUE && this.read(shape.keyed).kinds !== NEVER)
    );
  }
}
