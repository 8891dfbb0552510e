// Infers what kinds of value each node can give, and then lets every generic choose its code.
//
// A variable's type is the union of all that is ever assigned to it. Types only grow, so a node is looked at again only
// when one of its inputs has, at most once for each bit. Afterwards the program has no generics.

import { typeOfConstant } from "../../ir/builders.ts";
import type { Binding, FunctionDefinition, Label, Node, NodeOf, Parameter, Program } from "../../ir/nodes.ts";
import {
  ANY,
  BOOLEAN,
  NEVER,
  NULL,
  STRING,
  UNDEFINED,
  type TypeVariable,
  type Inference,
  type Type,
} from "../../ir/types.ts";
import { calleeOf, replaceChildren, definitionIn, unreachable } from "../../ir/walk.ts";

/** Unless `optimise`, generics are told that a variable may hold any value. */
export function inferTypes({ root }: Program, optimise: boolean): void {
  const inference = new TypeSolver(root);
  inference.solve();
  const specialise = (node: Node): Node => {
    replaceChildren(node, specialise);
    definitionIn(node)?.parameters.forEach((parameter) => {
      if (inference.isAlwaysGiven(parameter)) parameter.fallback = undefined;
    });
    if (node.kind !== "generic") return node;
    if (!optimise)
      for (const arg of node.args) if (arg.kind === "read" && arg.type !== NEVER) arg.type! |= ANY & ~UNDEFINED;
    const chosen = node.generic.specialise(node.args);
    chosen.type = node.type;
    return chosen;
  };
  specialise(root);
}

/** A node with what inference needs to know of its surroundings. */
interface Entry {
  node: Node;
  parent: Entry | undefined;
  /** The function that it is in. */
  owner: FunctionDefinition | undefined;
  queued: boolean;
}

class TypeSolver implements Inference {
  private queue: Entry[] = [];
  private current!: Entry;
  private readonly readers = new Map<TypeVariable, Set<Entry>>();
  private readonly labels = new Map<Label, TypeVariable>();
  private readonly given = new Map<Parameter, Type>();

  constructor(root: Node) {
    let parent: Entry | undefined;
    const enter = (node: Node): Node => {
      const outer = parent;
      const entry = { node, parent, owner: outer && (definitionIn(outer.node) ?? outer.owner), queued: true };
      node.type = NEVER;
      parent = entry;
      replaceChildren(node, enter);
      parent = outer;
      this.queue.push(entry);
      return node;
    };
    enter(root);
  }

  solve(): void {
    while (this.queue.length > 0) {
      const round = this.queue;
      this.queue = [];
      for (const entry of round) {
        entry.queued = false;
        this.current = entry;
        const type = entry.node.type! | this.typeOf(entry.node);
        if (type !== entry.node.type && entry.parent) this.enqueue(entry.parent);
        entry.node.type = type;
      }
    }
  }

  isAlwaysGiven(parameter: Parameter): boolean {
    return ((this.given.get(parameter) ?? UNDEFINED) & UNDEFINED) === 0;
  }

  read(cell: TypeVariable): Type {
    if (!this.readers.get(cell)?.add(this.current)) this.readers.set(cell, new Set([this.current]));
    return cell.type;
  }

  write(cell: TypeVariable, type: Type): void {
    if ((cell.type | type) === cell.type) return;
    cell.type |= type;
    for (const reader of this.readers.get(cell) ?? []) this.enqueue(reader);
  }

  private enqueue(entry: Entry): void {
    if (!entry.queued) this.queue.push(entry);
    entry.queued = true;
  }

  private cellOf(label: Label): TypeVariable {
    if (!this.labels.has(label)) this.labels.set(label, { type: NEVER });
    return this.labels.get(label)!;
  }

  private give(parameter: Parameter, type: Type): void {
    const { binding, fallback } = parameter;
    this.given.set(parameter, (this.given.get(parameter) ?? NEVER) | type);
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
        return node.body.type! | this.read(this.cellOf(node.label));
      case "break":
        this.write(this.cellOf(node.label), node.value.type!);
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
      case "delimit":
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
      for (const parameter of parameters) this.give(parameter, this.read(escapesTo) | UNDEFINED);
      this.write(escapesTo, this.read(result) & ~UNDEFINED);
    }
    return ANY;
  }

  private typeOfCall(node: NodeOf<"call">): Type {
    const callee = calleeOf(node);
    if (!callee) return ANY;
    callee.parameters.forEach((parameter, index) => this.give(parameter, node.args[index]?.type ?? UNDEFINED));
    if (callee.rest) this.write(callee.rest, ANY);
    return this.read(callee.result);
  }
}
