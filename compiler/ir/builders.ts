// Constructors for IR nodes.

import type { Expression, Identifier } from "estree";
import type * as Runtime from "../../runtime/index.ts";
import { checkHeapLimit } from "../source/heap-limit.ts";
import type { Span } from "../source/source-file.ts";
import type { Binding, CalleeSet, Constant, Effect, FunctionDefinition, Generic, Label } from "./nodes.ts";
import type { Node, NodeOf, Operator, Parameter, Primitive } from "./nodes.ts";
import { ANY, BIGINT, BOOLEAN, NEVER, NULL, NUMBER, STRING, UNDEFINED, type Type } from "./types.ts";

export const RUNTIME = "deli-shell/runtime";

// Nodes, bindings and definitions are created with all their usual fields. Node 20 gives a separate hidden class to
// each object that starts as a spread and then gains fields, which makes every pass several times slower.

function newBinding(name: string, generated: boolean, type: Type): Binding {
  return {
    name,
    generated,
    type,
    definition: undefined,
    guard: undefined,
    initializer: undefined,
    reassigned: undefined,
  };
}

export function variable(name: string): Binding {
  return newBinding(name, false, NEVER);
}

export function temporary(name: string, type: Type = NEVER): Binding {
  return newBinding(name, true, type);
}

export function typeOfConstant(value: Constant): Type {
  if (typeof value === "string") return STRING;
  if (typeof value === "number") return NUMBER;
  if (typeof value === "bigint") return BIGINT;
  return typeof value === "boolean" ? BOOLEAN : value === null ? NULL : UNDEFINED;
}

export function literal(value: Constant, span?: Span): NodeOf<"literal"> {
  checkHeapLimit();
  return { kind: "literal", value, span, type: typeOfConstant(value) };
}

export function nothing(): NodeOf<"literal"> {
  return literal(undefined);
}

export function isNothing(node: Node): boolean {
  return node.kind === "literal" && node.value === undefined;
}

export function read(binding: Binding, span?: Span): Node {
  checkHeapLimit();
  return { kind: "read", binding, span, type: binding.type };
}

export function uncheckedRead(binding: Binding, span?: Span): Node {
  return { kind: "read", binding, span, unchecked: true };
}

export function assign(binding: Binding, value: Node, span?: Span): Node {
  return { kind: "assign", binding, value, span, type: undefined };
}

/** Assigns a variable for the first time. This must dominate every other use of it. */
export function initialise(binding: Binding, value: Node): Node {
  return (binding.initializer = assign(binding, value));
}

export function block(body: Node[], declares: Binding[] = []): Node {
  return body.length === 1 && declares.length === 0
    ? body[0]
    : { kind: "block", declares, body, type: body.at(-1)?.type };
}

/** Evaluates `value` into a temporary, which `use` can read any number of times. */
export function withValue(name: string, value: Node, use: (value: () => Node) => Node): Node {
  if (value.kind === "literal") return use(() => ({ ...value }));
  const binding = temporary(name, value.type);
  return block([initialise(binding, value), use(() => read(binding))], [binding]);
}

/** Keeps the operands' evaluation order even if `use` reorders them. Adds temporaries only if needed. */
export function preservingOrder(operands: Node[], use: (operands: Node[]) => Node): Node {
  const nonConstant = operands.filter((operand) => !isConstant(operand));
  const isSafe = nonConstant.length < 2 || nonConstant.every(({ kind }) => kind === "read");
  return isSafe ? use(operands) : withTemporaries(operands, use);
}

/** Evaluates the operands into temporaries first, so that `use` may reorder them or drop some. */
export function withTemporaries(operands: Node[], use: (operands: Node[]) => Node): Node {
  const nonConstant = operands.filter((operand) => !isConstant(operand));
  const bindings = new Map(nonConstant.map((operand) => [operand, temporary("operand", operand.type)]));
  const saves = nonConstant.map((operand) => initialise(bindings.get(operand)!, operand));
  const result = use(operands.map((operand) => (bindings.has(operand) ? read(bindings.get(operand)!) : operand)));
  return block([...saves, result], [...bindings.values()]);
}

function isConstant({ kind }: Node): boolean {
  return kind === "literal" || kind === "site" || kind === "function";
}

export function ifElse(test: Node, yes: Node, no: Node = nothing()): Node {
  return { kind: "if", test, yes, no, type: undefined };
}

export function logical(operator: "&&" | "||" | "??", left: Node, right: Node): Node {
  return { kind: "logical", operator, left, right, type: undefined };
}

export function operate(operator: Operator, ...args: Node[]): Node {
  return { kind: "operator", operator, args, type: undefined };
}

export function not(test: Node): Node {
  return { kind: "operator", operator: "!", args: [test], type: BOOLEAN };
}

export function labelled(label: Label, body: Node): Node {
  return { kind: "labelled", label, body };
}

export function breakTo(label: Label, value: Node = nothing()): Node {
  return { kind: "break", label, value };
}

export function returning(value: Node): Node {
  return { kind: "return", value, type: undefined };
}

export function tryCatch(body: Node, binding: Binding, handler: Node): NodeOf<"try"> {
  return { kind: "try", body, handler: { binding, body: handler } };
}

export function tryFinally(body: Node, finalizer: Node): NodeOf<"try"> {
  return { kind: "try", body, finalizer };
}

/** A template literal. Nested templates are flattened, and adjacent literals merged. */
export function template(parts: Node[]): Node {
  const args: Node[] = [];
  for (const part of parts.flatMap((part) => (part.kind === "template" ? part.args : [part]))) {
    const last = args.at(-1);
    if (part.kind !== "literal") args.push(part);
    else if (last?.kind === "literal") args[args.length - 1] = literal(`${last.value}${part.value}`, last.span);
    else if (part.value !== "") args.push(literal(String(part.value), part.span));
  }
  if (args.length === 0) return literal("");
  return args.length === 1 && args[0].type === STRING ? args[0] : { kind: "template", args, type: STRING };
}

export function array(args: Node[]): Node {
  return { kind: "array", args, type: undefined };
}

export function spread(value: Node): Node {
  return { kind: "spread", value };
}

/** An object literal. Undefined fields are omitted. */
export function record(fields: Record<string, Node | undefined>): Node {
  const keys = Object.keys(fields).filter((key) => fields[key]);
  return { kind: "record", keys, args: keys.map((key) => fields[key]!) };
}

export function site(span: Span): Node {
  return { kind: "site", span, type: undefined };
}

/** `object.key`, where `object` is a JavaScript name that the program does not define. */
export function nativeMember(object: string, key: string | number): Node {
  const name = (text: string): Identifier => ({ type: "Identifier", name: text });
  const property: Expression = typeof key === "string" ? name(key) : { type: "Literal", value: key };
  const computed = typeof key === "number";
  return {
    kind: "native",
    tree: { type: "MemberExpression", object: name(object), property, computed, optional: false },
  };
}

export function definition(
  parameters: Parameter[] = [],
  body: Node = nothing(),
  fields?: Partial<FunctionDefinition>,
): FunctionDefinition {
  return { parameters, body, result: { type: NEVER }, rest: undefined, site: undefined, isAsync: undefined, ...fields };
}

export function lambda(definition: FunctionDefinition): Node {
  return { kind: "function", definition, type: undefined };
}

export function define(binding: Binding, definition: FunctionDefinition, span?: Span): Node {
  binding.definition = definition;
  return { kind: "define", binding, definition, span, type: undefined };
}

export function call(callee: Node, args: Node[], callees?: CalleeSet): Node {
  return { kind: "call", callee, args, callees, type: undefined, isAsync: undefined };
}

export function calleeSet(...members: (FunctionDefinition | CalleeSet)[]): CalleeSet {
  return { members: new Set(members) };
}

export function generic(generic: Generic, args: Node[]): Node {
  return { kind: "generic", generic, args, type: undefined };
}

export function apply(primitive: Primitive, args: Node[], callees?: CalleeSet): Node {
  // The source map uses the span of the `site` argument, which is usually the last.
  const last = args.at(-1);
  const span = last?.kind === "site" ? last.span : args.find(({ kind }) => kind === "site")?.span;
  return { kind: "primitive", primitive, args, callees, span, type: primitive.returnType, isAsync: undefined };
}

export type Traits = Partial<Omit<Primitive, "module" | "name" | "effect">>;

/** Returns a constructor for the primitives of one runtime module. `tsc` checks their names against `Module`. */
export function primitivesOf<Module>(
  module: string,
): (name: keyof Module & string, effect: Effect, traits?: Traits) => Primitive {
  return (name, effect, traits) => ({ module, name, effect, returnType: ANY, ...traits });
}

export const sharedPrimitive = primitivesOf<typeof Runtime>(RUNTIME);

/** Calls an impure function of the shared runtime. */
export function callRuntime(name: keyof typeof Runtime, ...args: Node[]): Node {
  return apply(sharedPrimitive(name, "impure"), args);
}

/** Adds a constant or a helper to the module's top level. */
export function hoist(root: NodeOf<"block">, name: string, value: Node): Binding {
  const binding = temporary(name, value.type);
  root.declares.push(binding);
  root.body.push(value.kind === "function" ? define(binding, value.definition) : initialise(binding, value));
  return binding;
}

/** An operation specialised by type: type inference calls `specialise` once the operands' types are known. */
export function byType(
  name: string,
  args: Node[],
  returnType: Type | Generic["returnType"],
  specialise: (...args: Node[]) => Node,
): Node {
  const typeOf = typeof returnType === "number" ? () => returnType : returnType;
  return generic({ name, returnType: typeOf, specialise: (typed) => specialise(...typed) }, args);
}
