// The intermediate representation. Every node is an expression, and operands are evaluated from left to right.
//
// The IR has JavaScript's values and control flow, and knows no source language. A front end supplies a language's
// semantics through primitives (calls of the runtime) and generics (operations that are specialised by type).
//
// A "site" is a source location as the runtime takes it, such as the string "12:5". Errors are reported at sites.

import type { Expression } from "estree";
import type { Span } from "../source/source-file.ts";
import type { TypeVariable, Inference, Type } from "./types.ts";

export type Constant = string | number | bigint | boolean | null | undefined;

export type Operator = "!" | "+" | "-" | "*" | "/" | "===" | "!==" | "<" | "<=" | ">" | ">=";

/** Type inference fills in `type`, and effect inference `isAsync`. */
export type Node = { span?: Span; type?: Type } & (
  | { kind: "literal"; value: Constant }
  /** An unchecked read skips the binding's check, and returns `undefined` if the variable is unassigned. */
  | { kind: "read"; binding: Binding; unchecked?: boolean }
  | { kind: "assign"; binding: Binding; value: Node }
  /** Its variables are created afresh on each entry. Its value is that of its last node. */
  | { kind: "block"; declares: Binding[]; body: Node[] }
  | { kind: "if"; test: Node; yes: Node; no: Node }
  | { kind: "logical"; operator: "&&" | "||" | "??"; left: Node; right: Node }
  /** `while`, or without `testFirst` `do … while`. */
  | { kind: "loop"; label: Label; test: Node; body: Node; testFirst: boolean }
  | Each
  /** Its value is that of its body, or of a `break` to its label. */
  | { kind: "labelled"; label: Label; body: Node }
  | { kind: "break"; label: Label; value: Node }
  | { kind: "continue"; label: Label }
  | { kind: "return"; value: Node }
  | { kind: "throw"; value: Node }
  | { kind: "try"; body: Node; handler?: { binding: Binding; body: Node }; finalizer?: Node }
  /** Runs `body`, and then undoes its assignments: to all outer variables, or to those in `only`. */
  | { kind: "restoring"; body: Node; only?: Binding[] }
  | { kind: "function"; definition: FunctionDefinition }
  /** A function declaration. As in JavaScript, it is hoisted to the start of its block. */
  | { kind: "define"; binding: Binding; definition: FunctionDefinition }
  | Call
  /**
   * call/cc. Calling `binding` makes this node return the argument, or the default value if there is no argument.
   * Unless `escapesOnly`, the continuation can be re-entered after the node has returned.
   */
  | { kind: "continuation"; binding: Binding; body: Node; escapesOnly?: boolean; missing?: Constant }
  /** A prompt: continuations that are captured in `body` extend only this far. */
  | { kind: "delimit"; body: Node }
  /** A call of the runtime. `callees` are the program's functions that it may call before it returns. */
  | { kind: "primitive"; primitive: Primitive; args: Node[]; callees?: CalleeSet; isAsync?: boolean }
  | { kind: "generic"; generic: Generic; args: Node[] }
  | { kind: "operator"; operator: Operator; args: Node[] }
  | { kind: "template"; args: Node[] }
  | { kind: "array"; args: Node[] }
  | { kind: "spread"; value: Node }
  | { kind: "record"; keys: string[]; args: Node[] }
  /** The site of `span`. */
  | { kind: "site"; span: Span }
  /** Embedded JavaScript. It refers to none of the program's variables. */
  | { kind: "native"; tree: Expression }
);

/** `for … of`, which declares `binding`. */
interface Each {
  kind: "each";
  label: Label;
  binding: Binding;
  /** If present, each item is a pair of this and `binding`. */
  key?: Binding;
  items: Node;
  body: Node;
  /** It goes through a range, so no collection's size bounds it. */
  counted?: boolean;
  /**
   * If present, it is a counting `for`, and `items` is an `array` of its first number and its limit. `step` gives the
   * next number, where `++` may not be exact.
   */
  counter?: { test: "<" | "<="; step?: Primitive };
  isAsync?: boolean;
}

interface Call {
  kind: "call";
  callee: Node;
  args: Node[];
  /** The possible callees of an indirect call. */
  callees?: CalleeSet;
  /** Marks a call of a first-class function. Flow analysis adds to this set the functions that it could not track. */
  escaped?: CalleeSet;
  /** The callee may be a runtime function, so the arguments escape and the result is unknown. */
  argumentsEscape?: boolean;
  /** An explicit self call, such as `recur`: in tail position it becomes a loop even inside a `try`. */
  isExplicitSelfCall?: boolean;
  /**
   * What the generator variant of the caller calls instead: the callee's own variant, or a primitive that takes the
   * callee as its first argument. See `passes/control/stack-safe-recursion.ts`.
   */
  generatorCallee?: Binding | Primitive;
  isAsync?: boolean;
}

export type NodeOf<Kind extends Node["kind"]> = Extract<Node, { kind: Kind }>;

/** A variable. Its JavaScript name is chosen at emission. */
export interface Binding extends TypeVariable {
  /** The preferred JavaScript name. */
  name: string;
  /** A compiler temporary. In a name clash, the script's own variable keeps the name. */
  generated: boolean;
  /** The function that it is bound to, if a `define` node binds it. */
  definition?: FunctionDefinition;
  /** Wraps a read in a run-time check. It is applied where the variable may be unassigned. */
  guard?(read: Node): Node;
  /** The assignment that dominates every other use, and so is emitted as the declaration. */
  initializer?: Node;
  /** It needs `let` rather than `const`. */
  reassigned?: boolean;
  mutation?: Mutation;
}

/** A value of type `from` can be mutated in place into one of type `into`, and every alias sees the change. */
export interface Mutation {
  from: Type;
  into: TypeVariable;
}

export interface Label {
  name: string;
}

export interface Parameter {
  binding: Binding;
  /** The default, for an argument that is missing or `undefined`. */
  fallback?: NodeOf<"literal">;
}

export interface FunctionDefinition {
  parameters: Parameter[];
  /** Receives the remaining arguments, as a JavaScript array. */
  rest?: Binding;
  body: Node;
  result: TypeVariable;
  /** Set if it has unknown callers. Their argument types are read from this variable, and its result type is added. */
  escapesTo?: TypeVariable;
  /** The runtime calls it, so the call graph shows no caller. */
  startedByRuntime?: boolean;
  /** If it is async and recursive, its depth is limited: see `passes/checks/async-recursion-limit.ts`. */
  countsDepth?: boolean;
  /**
   * It takes its call's site first, flow analysis tracks it, its tail calls use no stack, and it can be CPS-converted.
   */
  firstClass?: boolean;
  /** Turns off tail-call elimination and stack-safe recursion for a first-class function. */
  keepsStack?: boolean;
  isGenerator?: boolean;
  /** The parameter that holds the caller's site, which is added to the trace of any error that leaves the function. */
  site?: Binding;
  /** The allowed number of arguments, not counting the site. `onMismatch` builds the code for any other count. */
  arity?: { min: number; max: number; onMismatch(count: Node): Node };
  isAsync?: boolean;
}

/** The possible targets of an indirect call. */
export interface CalleeSet {
  members: Set<FunctionDefinition | CalleeSet>;
  /** Inferred, but a front end sets it if the set also includes functions from outside the program. */
  isAsync?: boolean;
}

/**
 * - `pure`: never throws, and writes nothing.
 * - `impure`: any other synchronous operation.
 * - `async`: returns a promise.
 * - `asyncIterable`: returns an asynchronous iterable.
 */
export type Effect = "pure" | "impure" | "async" | "asyncIterable";

/** What long computations anywhere in the program must allow for: see `passes/checks/checkpoints.ts`. */
export type CheckpointLevel = "flushing" | "signals" | "cleanup" | "traps";

/** An export of the runtime. */
export interface Primitive {
  module: string;
  /** The exported name. `*NAME` means `import * as NAME`, of a module that is not part of the runtime. */
  name: string;
  effect: Effect;
  returnType: Type;
  /** The checkpoints that a program needs if it uses this primitive. */
  checkpoints?: CheckpointLevel;
  /** It does synchronous file I/O, which delays the event loop about as long as a short loop does. */
  blocks?: boolean;
  /** It is async in order to catch signals, except in a library, where the host handles them. */
  catchesSignals?: boolean;
  /** It always yields to the event loop. */
  yields?: boolean;
  /** The export to use instead if one of the call's `callees` is async. */
  asyncVariant?: string;
  /** Set if function arguments do not escape: it either returns its first argument, or only inspects them. */
  functions?: "passed on" | "inspected";
  /**
   * Set if it takes two numbers and a site, and returns a float when either number is one: see
   * `passes/variables/float-unboxing.ts`. JavaScript's `operator`, if present, can then replace it. `operand` converts
   * the other number to a double or throws; it takes that value, the operator and the site.
   */
  onFloats?: { operator?: "+" | "-" | "*"; operand: Primitive };
  /** The export is a constant, and is not called. */
  isValue?: boolean;
}

/** An operation whose code depends on the types of its operands. */
export interface Generic {
  name: string;
  /** Must be monotonic, or inference may not reach a fixed point. */
  returnType(types: Type[], inference: Inference): Type;
  /** Returns code without generics. Each operand has its `type`, and may be used at most once. */
  specialise(args: Node[]): Node;
}

/** One export of a library, as its `.d.mts` describes it. */
export interface Export {
  name: string;
  doc?: string;
  /** Absent unless it is a function. Types are TypeScript source text. */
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
  /** It is one fragment of an incrementally compiled program, so nothing is known about the functions that it calls. */
  open?: boolean;
  /** It is a module that JavaScript imports for its exports. */
  isLibrary?: boolean;
  /** The checkpoints that it needs even if no primitive asks for them. */
  checkpoints?: CheckpointLevel;
}
