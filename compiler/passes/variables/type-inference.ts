// Flow-insensitive type inference, followed by the specialisation of generics.
//
// Receives IR after definite assignment. Afterwards every node and binding has its `type`, no generics are left, and a
// parameter that is always passed has no default.
//
// A variable's type is the union of all that is assigned to it. The solver iterates a worklist to a fixed point. Types
// only grow, so a node is revisited at most once for each bit that one of its inputs gains.

import { typeOfConstant } from "../../ir/builders.ts";
import type { Binding, FunctionDefinition, Label, Node, NodeOf, Parameter, Program } from "../../ir/nodes.ts";
import { ANY, BOOLEAN, NEVER, NULL, STRING, UNDEFINED } from "../../ir/types.ts";
import type { Inference, Type, TypeVariable } from "../../ir/types.ts";
import { calleeOf, replaceChildren, definitionIn, unreachable } from "../../ir/walk.ts";

/** Without `optimise`, generics are specialised as if a variable could hold any value. */
export function inferTypes({ root }: Program, optimise: boolean): void {
  const solver = new TypeSolver(root);
  solver.solve();
  const specialise = (node: Node): Node => {
    replaceChildren(node, specialise);
    definitionIn(node)?.parameters.forEach((parameter) => {
      if (solver.isAlwaysPassed(parameter)) parameter.fallback = undefined;
    });
    if (node.kind !== "generic") return node;
    if (!optimise)
      for (const arg of node.args) if (arg.kind === "read" && arg.type !== NEVER) arg.type! |= ANY & ~UNDEFINED;
    const specialised = node.generic.specialise(node.args);
    specialised.type = node.type;
    return specialised;
  };
  specialise(root);
}

interface WorkItem {
  node: Node;
  parent: WorkItem | undefined;
  /** The enclosing function. */
  owner: FunctionDefinition | undefined;
  queued: boolean;
}

class TypeSolver implements Inference {
  private queue: WorkItem[] = [];
  private current!: WorkItem;
  private readonly readers = new Map<TypeVariable, Set<WorkItem>>();
  private readonly labels = new Map<Label, TypeVariable>();
  private readonly argumentTypes = new Map<Parameter, Type>();

  constructor(root: Node) {
    let parent: WorkItem | undefined;
    const enter = (node: Node): Node => {
      const outer = parent;
      const item = { node, parent, owner: outer && (definitionIn(outer.node) ?? outer.owner), queued: true };
      node.type = NEVER;
      parent = item;
      replaceChildren(node, enter);
      parent = outer;
      this.queue.push(item);
      return node;
    };
    enter(root);
  }

  solve(): void {
    while (this.queue.length > 0) {
      const round = this.queue;
      this.queue = [];
      for (const item of round) {
        item.queued = false;
        this.current = item;
        const type = item.node.type! | this.typeOf(item.node);
        if (type !== item.node.type && item.parent) this.enqueue(item.parent);
        item.node.type = type;
      }
    }
  }

  isAlwaysPassed(parameter: Parameter): boolean {
    return ((this.argumentTypes.get(parameter) ?? UNDEFINED) & UNDEFINED) === 0;
  }

  read(variable: TypeVariable): Type {
    if (!this.readers.get(variable)?.add(this.current)) this.readers.set(variable, new Set([this.current]));
    return variable.type;
  }

  write(variable: TypeVariable, type: Type): void {
    if ((variable.type | type) === variable.type) return;
    variable.type |= type;
    for (const reader of this.readers.get(variable) ?? []) this.enqueue(reader);
  }

  private enqueue(item: WorkItem): void {
    if (!item.queued) this.queue.push(item);
    item.queued = true;
  }

  private typeOfLabel(label: Label): TypeVariable {
    if (!this.labels.has(label)) this.labels.set(label, { type: NEVER });
    return this.labels.get(label)!;
  }

  private passArgument(parameter: Parameter, type: Type): void {
    const { binding, fallback } = parameter;
    this.argumentTypes.set(parameter, (this.argumentTypes.get(parameter) ?? NEVER) | type);
    this.write(binding, fallback && type & UNDEFINED ? (type & ~UNDEFINED) | fallback.type! : type);
  }

  private typeOf(node: Node): Type {
    switch (node.kind) {
      case "literal":
        return typeOfConstant(node.value);
      case "read":
        return node.binding.definition ? ANY : this.typeOfVariable(node.binding);
      case "assign":
        this.write(node.binding, node.value.type!);
        return node.value.type!;
      case "block":
        return node.body.at(-1)?.type ?? UNDEFINED;
      case "if":
        return node.yes.type! | node.no.type!;
      case "logical":
        return (node.left.type! & (node.operator === "??" ? ~(NULL | UNDEFINED) : ANY)) | node.right.type!;
      case "loop":
      case "each":
        return UNDEFINED;
      case "labelled":
        return node.body.type! | this.read(this.typeOfLabel(node.label));
      case "break":
        this.write(this.typeOfLabel(node.label), node.value.type!);
        return NEVER;
      case "return":
        this.write(this.current.owner!.result, node.value.type!);
        return NEVER;
      case "continue":
      case "throw":
        return NEVER;
      case "try":
        return node.body.type! | (node.handler?.body.type ?? NEVER);
      case "restoring":
        return node.body.type!;
      case "continuation":
        this.write(node.binding, ANY);
        return ANY;
      case "function":
      case "define":
        return this.typeOfFunction(node.definition);
      case "call":
        return this.typeOfCall(node);
      case "primitive":
        return node.primitive.returnType;
      case "generic":
        return node.generic.returnType(
          node.args.map(({ type }) => type!),
          this,
        );
      case "operator":
        return "+-*/".includes(node.operator) ? node.args[0].type! | node.args.at(-1)!.type! : BOOLEAN;
      case "template":
      case "site":
        return STRING;
      case "delimit":
      case "array":
      case "spread":
      case "record":
      case "native":
        return ANY;
      default:
        return unreachable(node);
    }
  }

  private typeOfVariable(binding: Binding): Type {
    const { mutation } = binding;
    const type = this.read(binding);
    return mutation && type & mutation.from ? type | this.read(mutation.into) : type;
  }

  private typeOfFunction({ parameters, body, result, escapesTo }: FunctionDefinition): Type {
    this.write(result, body.type!);
    if (escapesTo) {
      for (const parameter of parameters) this.passArgument(parameter, this.read(escapesTo) | UNDEFINED);
      this.write(escapesTo, this.read(result) & ~UNDEFINED);
    }
    return ANY;
  }

  private typeOfCall(node: NodeOf<"call">): Type {
    const callee = calleeOf(node);
    if (!callee) return ANY;
    callee.parameters.forEach((parameter, index) => this.passArgument(parameter, node.args[index]?.type ?? UNDEFINED));
    if (callee.rest) this.write(callee.rest, ANY);
    return this.read(callee.result);
  }
}
