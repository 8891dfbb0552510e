// The types that a program's expressions and variables may have, for warnings and for editors. It does not follow the
// order of statements: a variable has every type that is assigned to it anywhere.

import { NEVER, type Inference, type Type, type TypeVariable } from "../../../ir/types.ts";
import type { Script } from "../resolve/script.ts";
import { isBuiltin, type Frame, type FunctionSymbol, type Variable } from "../resolve/symbols.ts";
import type { Argument, Block, Declaration, Expr, Node, NodeOf } from "../syntax/nodes.ts";
import * as syntax from "../syntax/queries.ts";
import { forEachOperand } from "../syntax/walk.ts";
import * as T from "../types.ts";
import { Reachability } from "./reachability.ts";
import { findUnknownFlag, matchFunction, type Passed } from "./rules/arguments.ts";
import { MemberLookup } from "./rules/members.ts";
import * as rules from "./rules/results.ts";

/** A node, and where it stands. */
export interface PlacedNode {
  node: Node;
  script: Script;
  frame: Frame;
}

/** What stands for an argument's value, where `Passed` needs an object. */
export interface Typed {
  type: Type;
}

export class Types implements Inference {
  readonly heap = new rules.Heap();
  /** Every node of the program, each after its operands. */
  readonly nodes: PlacedNode[] = [];
  /** A frame's type is that of what it returns. */
  private readonly cells = new Map<Node | Variable | Frame, TypeVariable>();
  private readonly readers = new Map<TypeVariable, Set<PlacedNode>>();
  private readonly worklist = new Set<PlacedNode>();
  private current: PlacedNode | undefined;

  /** Unless it `trustsCallers`, an argument without a written type may be anything. */
  constructor(
    scripts: Script[],
    private readonly trustsCallers: boolean,
  ) {
    for (const script of scripts) this.addScript(script);
    for (const placed of this.nodes) this.worklist.add(placed);
    for (const placed of this.worklist) {
      this.worklist.delete((this.current = placed));
      this.write(this.cellOf(placed.node), this.transfer(placed) ?? NEVER);
    }
    this.current = undefined;
  }

  read(cell: TypeVariable): Type {
    if (this.current) this.readers.set(cell, (this.readers.get(cell) ?? new Set<PlacedNode>()).add(this.current));
    return cell.type;
  }

  write(cell: TypeVariable, type: Type): void {
    if ((cell.type | type) === cell.type) return;
    cell.type |= type;
    for (const reader of this.readers.get(cell) ?? []) this.worklist.add(reader);
  }

  of(node: Node): Type {
    return node.kind === "name" ? T.STRING : this.read(this.cellOf(node));
  }

  ofVariable(variable: Variable | undefined): Type {
    if (!variable) return T.NONE;
    const initial = variable.kind === "environment" ? T.STRING : variable.kind === "rest" ? T.ARRAY : NEVER;
    return initial | this.read(this.cellOf(originOf(variable)));
  }

  ofArguments(args: Argument[], typeOf: (value: Node) => Type = (value) => this.of(value)): Passed<Typed>[] {
    return args.map((arg) =>
      arg.kind === "flagArgument"
        ? { flag: arg.name.text, value: arg.value && { type: typeOf(arg.value) } }
        : { value: { type: arg.kind === "arg" ? T.ARG : typeOf(arg) } },
    );
  }

  /** The type of what `+=` or `-=` starts from. */
  ofTarget(assignment: NodeOf<"assignment">, script: Script): Type {
    const { name, keys } = assignment;
    if (keys.length === 0) return rules.readType(this.heap, this.ofVariable(script.variables.get(name)), this);
    return new MemberLookup(keys.at(-1)!, true).resultType(this.heap, this.of(syntax.holderOf(assignment)), [], this);
  }

  private cellOf(owner: Node | Variable | Frame): TypeVariable {
    if (!this.cells.has(owner)) this.cells.set(owner, { type: NEVER });
    return this.cells.get(owner)!;
  }

  private addScript(script: Script): void {
    const reachability = new Reachability(script);
    const add = (node: Node, outer: Frame): void => {
      if (node.kind === "function" && !script.functionDefinedBy(node)) return;
      const frame = (node.kind === "block" && script.scopes.get(node)?.frame) || outer;
      if (node.kind === "assignment" && node.keys.length > 0)
        for (const operand of [node.value, syntax.holderOf(node), node.keys.at(-1)!]) add(operand, frame);
      else forEachOperand(node, (operand) => add(operand, frame));
      if (frame !== outer && !reachability.neverCompletes(node as Block)) this.cellOf(frame).type |= T.NONE;
      this.noteHeap(node, script);
      this.nodes.push({ node, script, frame });
    };
    add(script.body, script.scopeOf(script.body).frame);
    if (script.role !== "library") return;
    for (const [name] of script.exportedFunctions()) this.heap.functionMembers.add(name);
    // Its exports and its callers' arguments pass through an Object, and its callers may be JavaScript.
    this.heap.stored.type = T.ANY_VALUE;
    this.heap.admitForeignValues();
  }

  private noteHeap(node: Node, script: Script): void {
    const imported = node.kind === "import" && script.imports.get(node)?.module?.kind;
    if (node.kind === "js" || imported === "javascript" || imported === "otherLanguage") this.heap.admitForeignValues();
    if (node.kind === "cast" && (node.type.text === "Variable" || node.type.text === "Identifier"))
      this.heap.stored.type |= T.ANY_VALUE & ~T.FOREIGN;
    if (node.kind === "pair" && node.key.kind === "name" && node.value.kind === "functionMember")
      this.heap.functionMembers.add(node.key.text);
  }

  /** Adds to the variables that a node assigns, and gives its type if it has one. */
  private transfer({ node, script, frame }: PlacedNode): Type | void {
    const assign = (name: NodeOf<"name">, type: Type): void => this.assign(script.variables.get(name), type);
    switch (node.kind) {
      case "assignment":
        return this.transferAssignment(node, script);
      case "local":
        return assign(node.name, node.value ? this.of(node.value) : T.NONE);
      case "import":
        return assign(node.name, script.imports.get(node)?.module?.kind === "json" ? this.anyStored() : T.OBJECT);
      case "try":
        return node.name && assign(node.name, T.FAILURE);
      case "for":
        // A variable that outlasts its loop is None once the items have run out.
        return assign(node.name, this.ofItems(node.items) | (script.hasOwnVariable(node) ? NEVER : T.NONE));
      case "declaration":
        return assign(node.names[0], this.ofDeclaration(node, frame));
      case "return":
        return this.write(this.cellOf(frame), node.value ? this.of(node.value) : T.NONE);
      case "function":
        if (this.trustsCallers && script.role === "script") return;
        return syntax.declarationsIn(node.body).forEach((each) => this.write(this.cellOf(each), T.ANY_VALUE));
      case "pair":
        return this.store(this.of(node.value));
      case "array":
      case "flagPair":
        for (const item of node.items) this.store(this.of(item));
        return T.ARRAY;
      case "functionName":
        this.escape(script.functions.get(node.name.text)?.statement.body, script);
        return T.IDENTIFIER;
      case "functionMember":
      case "blockLiteral":
      case "job":
        this.escape(node.body, script);
        return FIXED_TYPES[node.kind];
      default:
        return this.ofValue(node, script);
    }
  }

  private ofValue(node: Node, script: Script): Type | undefined {
    const { heap } = this;
    switch (node.kind) {
      case "integer":
        return node.radix === 10 ? T.INT : T.RADIX;
      case "decimal":
      case "path":
      case "regex":
      case "dateTime":
      case "code":
        return rules.literalType(node);
      case "variable":
      case "flag":
        return rules.readType(heap, this.ofVariable(script.variables.get(node.name)), this);
      case "group":
        return this.of(node.value);
      case "cast":
        return rules.castType(heap, node.type.text, this.of(node.value), this);
      case "call":
        return this.ofCall(node, script);
      case "member":
        return new MemberLookup(node.key).resultType(heap, this.of(node.target), this.ofValues(node.args), this);
      case "math":
        return node.rest.reduce(
          (left, { operator, operand }) => rules.operatorType(heap, operator.text, left, this.of(operand), this),
          this.of(node.first),
        );
      case "invert":
        return rules.invertType(this.of(node.value));
      case "command":
        return syntax.settingsOf(node).async ? T.JOB : T.RESULT;
      case "js":
        return this.anyStored();
      default:
        return FIXED_TYPES[node.kind];
    }
  }

  private assign(variable: Variable | undefined, type: Type): void {
    if (variable) this.write(this.cellOf(originOf(variable)), type);
  }

  private store(type: Type): void {
    this.write(this.heap.stored, type);
  }

  /** A function that is not called by name takes its arguments from the heap, and returns its result there. */
  private escape(body: Block | undefined, script: Script): void {
    if (!body) return;
    for (const declaration of syntax.declarationsIn(body)) this.write(this.cellOf(declaration), this.anyStored());
    this.store(this.read(this.cellOf(script.scopeOf(body).frame)));
  }

  private anyStored(): Type {
    return this.read(this.heap.stored);
  }

  private ofValues(args: Argument[]): Type[] {
    return this.ofArguments(args).flatMap(({ value }) => value?.type ?? []);
  }

  private ofItems(items: Expr): Type {
    if (items.kind === "command") return T.STRING;
    return rules.isRange(items) ? T.INT : rules.itemType(this.heap, this.of(items), this);
  }

  private transferAssignment(assignment: NodeOf<"assignment">, script: Script): void {
    const { name, keys, value } = assignment;
    const operator = syntax.updateOperatorOf(assignment);
    const type = operator
      ? rules.operatorType(this.heap, operator, this.ofTarget(assignment, script), this.of(value), this)
      : this.of(value);
    if (keys.length === 0) return this.assign(script.variables.get(name), type);
    this.store(type);
    rules.noteKeyAssignment(this.heap, this.of(syntax.holderOf(assignment)), this.of(keys.at(-1)!), this);
  }

  private ofCall(call: NodeOf<"call">, script: Script): Type {
    const callee = script.calleeNamed(call.name.text);
    if (!callee) return NEVER;
    const args = script.argumentsOf(call);
    if (isBuiltin(callee)) return rules.builtinType(this.heap, callee, this.ofValues(args), this);
    const passed = this.ofArguments(args);
    if (findUnknownFlag(callee, passed)) return NEVER;
    this.pass(callee, passed);
    return this.read(this.cellOf(script.scopeOf(callee.statement.body).frame));
  }

  /** A declaration's own cell holds what the callers give it, and None for one that they leave out. */
  private pass(callee: FunctionSymbol, passed: Passed<Typed>[]): void {
    const { given, surplus } = matchFunction(callee, passed, () => ({ type: T.BOOLEAN }));
    for (const { type } of surplus) this.store(type);
    for (const [index, declaration] of [...callee.positionals, ...callee.flags].entries())
      this.write(this.cellOf(declaration), given[index]?.type ?? this.ofDefault(declaration));
  }

  private ofDefault({ fallback }: Declaration): Type {
    return fallback ? this.of(fallback) : T.NONE;
  }

  private ofDeclaration(declaration: Declaration, frame: Frame): Type {
    if (frame.kind === "script") return rules.scriptArgumentType(declaration);
    const type = syntax.declaredType(declaration);
    const hasValue = syntax.isRequired(declaration) || syntax.defaultOf(declaration);
    if (type) return T.TYPES[type] | (hasValue ? NEVER : T.NONE);
    return frame.kind === "library" ? this.ofDefault(declaration) : this.of(declaration);
  }
}

const FIXED_TYPES: Partial<Record<Node["kind"], Type>> = {
  boolean: T.BOOLEAN,
  logic: T.BOOLEAN,
  not: T.BOOLEAN,
  comparison: T.BOOLEAN,
  string: T.STRING,
  object: T.OBJECT,
  arg: T.ARG,
  stream: T.STREAM,
  open: T.STREAM,
  job: T.JOB,
  blockLiteral: T.IDENTIFIER,
};

/** A job's copy of a local, and a loop variable that is kept in the global, are the original to the script's author. */
export function originOf(variable: Variable): Variable {
  return variable.original ? originOf(variable.original) : variable.storage;
}
