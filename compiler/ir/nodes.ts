// The IR. Every node is an expression, and operands are evaluated from left to right.
//
// It knows JavaScript's values and control flow and nothing of any language: a front end supplies the meaning through
// primitives (calls of the runtime) and generics (operations that are chosen once types are known).

import type { Expression } from "estree";
import type { Span } from "../source/source-file.ts";
import type { TypeVariable, Inference, Type } from "./types.ts";

export type Constant = string | number | bigint | boolean | null | undefined;

export type Operator = "!" | "+" | "-" | "*" | "/" | "===" | "!==" | "<" | "<=" | ">" | ">=";

export type Node = { span?: Span; type?: Type } & (
  | { kind: "literal"; value: Constant }
  /** An unchecked read gives `undefined` for a variable that has not been assigned. */
  | { kind: "read"; binding: Binding; unchecked?: boolean }
  | { kind: "assign"; binding: Binding; value: Node }
  /** Its variables are new each time it is entered. It gives the value of its last node. */
  | { kind: "block"; declares: Binding[]; body: Node[] }
  | { kind: "if"; test: Node; yes: Node; no: Node }
  | { kind: "logical"; operator: "&&" | "||" | "??"; left: Node; right: Node }
  | { kind: "loop"; label: Label; test: Node; body: Node; testFirst: boolean }
  /** It declares `binding`. `counted` says that no collection bounds the number of items. */
  | { kind: "each"; label: Label; binding: Binding; items: Node; body: Node; counted?: boolean; isAsync?: boolean }
  | { kind: "labelled"; label: Label; body: Node }
  | { kind: "break"; label: Label; value: Node }
  | { kind: "continue"; label: Label }
  | { kind: "return"; value: Node }
  | { kind: "throw"; value: Node }
  | { kind: "try"; body: Node; handler?: { binding: Binding; body: Node }; finalizer?: Node }
  /** Afterwards, variables have the values that they had before: all of them, or those of `only`. */
  | { kind: "restoring"; body: Node; only?: Binding[] }
  | { kind: "function"; definition: FunctionDefinition }
  /** Its binding holds the function throughout the block, also before this node. */
  | { kind: "define"; binding: Binding; definition: FunctionDefinition }
  | Call
  /**
   * `binding` holds a function that makes this node give its argument, or `missing` without one. Unless `escapesOnly`,
   * it also works after the node has given a value.
   */
  | { kind: "continuation"; binding: Binding; body: Node; escapesOnly?: boolean; missing?: Constant }
  /** A continuation reaches no further than this. */
  | { kind: "delimit"; body: Node }
  /** `reaches` holds the functions that it may call before it returns. */
  | { kind: "primitive"; primitive: Primitive; args: Node[]; callees?: CalleeSet; isAsync?: boolean }
  | { kind: "generic"; generic: Generic; args: Node[] }
  | { kind: "operator"; operator: Operator; args: Node[] }
  | { kind: "template"; args: Node[] }
  | { kind: "array"; args: Node[] }
  | { kind: "spread"; value: Node }
  | { kind: "record"; keys: string[]; args: Node[] }
  /** Its own span, as the runtime takes places. */
  | { kind: "site"; span: Span }
  /** JavaScript that mentions none of the program's variables. */
  | { kind: "native"; tree: Expression }
);

interface Call {
  kind: "call";
  callee: Node;
  args: Node[];
  /** What it may call, if that is not a defined function. */
  callees?: CalleeSet;
  /** It calls a first-class function. This pool gets all those whose way there cannot be followed. */
  escaped?: CalleeSet;
  /** Its callee may be the runtime's, which keeps the arguments and can give anything. */
  mayKeep?: boolean;
  /** It starts its own function again, also from within a `try`. */
  repeats?: boolean;
  /** What a generator yields a call of instead; a primitive gets the callee too. See `passes/control/stack-safe-recursion.ts`. */
  twin?: Binding | Primitive;
  isAsync?: boolean;
}

export type NodeOf<Kind extends Node["kind"]> = Extract<Node, { kind: Kind }>;

export interface Binding extends TypeVariable {
  /** The name that it would like in JavaScript. */
  name: string;
  /** The compiler made it up, so it gives way to the script's own names. */
  generated: boolean;
  /** The function that it always holds. */
  definition?: FunctionDefinition;
  /** Wraps a read that may come before any assignment. */
  guard?(read: Node): Node;
  /** The assignment that comes before every other use, and so can be its declaration. */
  initializer?: Node;
  reassigned?: boolean;
  mutation?: Mutation;
}

/** A value of the type `from` may change in place into one of the type `into`, which every variable that holds it sees. */
export interface Mutation {
  from: Type;
  into: TypeVariable;
}

export interface Label {
  name: string;
}

export interface Parameter {
  binding: Binding;
  /** Its value when the argument is left out or `undefined`. */
  fallback?: NodeOf<"literal">;
}

export interface FunctionDefinition {
  parameters: Parameter[];
  /** Takes the other arguments, as a JavaScript array. */
  rest?: Binding;
  body: Node;
  result: TypeVariable;
  /** It is also called from places unknown, where its arguments come from this cell and its result goes to it. */
  escapesTo?: TypeVariable;
  /** The runtime starts it, so that no call in the program stands for it. */
  startedByRuntime?: boolean;
  /** If it waits and can call itself, it raises rather than go too deep: see `passes/checks/async-recursion-limit.ts`. */
  countsDepth?: boolean;
  /** It is a value that the passes follow, its tail calls use no stack, and continuations can pass through it. */
  firstClass?: boolean;
  /** It is first-class, but its tail calls are ordinary ones. */
  keepsStack?: boolean;
  isGenerator?: boolean;
  /** The parameter that holds the site of the call, which an error that leaves the function takes note of. */
  site?: Binding;
  /** How many arguments a call must have after the site. Otherwise `refuse` gives the code, from how many it had. */
  arity?: { min: number; max: number; onMismatch(count: Node): Node };
  isAsync?: boolean;
}

/** The functions that can arrive at a call whose callee is not known. */
export interface CalleeSet {
  members: Set<FunctionDefinition | CalleeSet>;
  /** A front end sets this if the pool also holds functions from outside the program. */
  isAsync?: boolean;
}

/**
 * - `pure`: cannot fail, and writes nothing.
 * - `acts`: anything else that is over when it returns.
 * - `waits`: gives a promise.
 * - `streams`: gives an asynchronous iterable.
 */
export type Effect = "pure" | "impure" | "async" | "asyncIterable";

/** What a primitive asks of long computations anywhere in its program: see `passes/checks/checkpoints.ts`. */
export type Need = "flushing" | "signals" | "cleanup" | "traps";

/** An export of the runtime. */
export interface Primitive {
  module: string;
  /** `*NAME` stands for the whole of a module that is not the runtime's, which the code is to call NAME. */
  name: string;
  effect: Effect;
  returnType: Type;
  needs?: Need;
  /** It works on files without letting the event loop turn, and so takes as long as a small loop. */
  blocks?: boolean;
  /** It waits in order to catch signals, unless the program is a library, which leaves them to its host. */
  catchesSignals?: boolean;
  /** It always lets the event loop turn. */
  yields?: boolean;
  /** The export to use instead if a function that it calls can wait. */
  asyncVariant?: string;
  /** What it does with a function that it is given, if it does not keep it: gives back its first operand, or nothing. */
  functions?: "passed on" | "inspected";
  /**
   * It takes two numbers and a site, and gives a float if one of them is: see `passes/variables/float-unboxing.ts`. It may then be just
   * this `operator`. `operand` gives the double for any other value, from that, the operator and the site, or raises.
   */
  onFloats?: { operator?: "+" | "-" | "*"; operand: Primitive };
  /** It is a value, not a function to call. */
  isValue?: boolean;
}

/** An operation whose code depends on the types of its operands. */
export interface Generic {
  name: string;
  /** More types in must never mean fewer types out. */
  returnType(types: Type[], flow: Inference): Type;
  /** The code, without generics. Each operand has its `type`, and may be used once. */
  specialise(args: Node[]): Node;
}

export interface Export {
  name: string;
  doc?: string;
  /** Absent for a value. Types are written in TypeScript. */
  signature?: { parameters: ExportedParameter[]; options: ExportedParameter[]; variadic: boolean };
}

export interface ExportedParameter {
  name: string;
  type: string;
  optional: boolean;
  doc?: string;
}

export interface Program {
  /** The module's top level: constants, helpers and the definition of `main`. */
  root: NodeOf<"block">;
  /** The script's top level. */
  main: Binding;
  exports: Export[];
  /** It is one of many pieces that are compiled while they run, so it can assume nothing about the functions it calls. */
  open?: boolean;
  /** It is a module that JavaScript imports for its exports. */
  isLibrary?: boolean;
  /** What its long computations have to do, whatever its primitives ask. */
  needs?: Need;
}
