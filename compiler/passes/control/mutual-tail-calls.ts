// Functions that are defined together and tail-call each other in a ring, as the states of a machine do, become one
// function that is told which of them to be. Its tail calls are then of itself, so it is a loop and needs no trampoline.
// Each of the functions stays, as a call of that one.

import { block, define, definition, initialise, literal, operate, read, temporary } from "../../ir/builders.ts";
import { ifChain } from "../../ir/chains.ts";
import type { Binding, FunctionDefinition, Node, NodeOf, Program } from "../../ir/nodes.ts";
import { ANY } from "../../ir/types.ts";
import { calleeOf, walk } from "../../ir/walk.ts";
import { betweenCycles } from "../calls/call-graph.ts";
import { changeTailCalls } from "./tail-calls.ts";

type Define = NodeOf<"define">;

/** Finding the right one takes a test for each. */
const LARGEST_RING = 12;

export function joinTailCallers({ root }: Program): void {
  const blocks: NodeOf<"block">[] = [];
  walk(root, (node) => node.kind === "block" && blocks.push(node));
  for (const home of blocks) {
    for (const ring of ringsIn(home.body.filter(isCandidate))) {
      const joined = temporary(
        ring
          .map(({ binding }) => binding.name)
          .slice(0, 3)
          .join("-or-"),
      );
      home.declares.push(joined);
      home.body.splice(home.body.indexOf(ring[0]), 0, define(joined, join(ring, joined)));
    }
  }
}

function isCandidate(node: Node): node is Define {
  if (node.kind !== "define") return false;
  const { firstClass, keepsStack, rest, site, parameters } = node.definition;
  return firstClass === true && !keepsStack && !rest && site === parameters[0].binding;
}

/** The groups that hang together by tail calls, once those that are part of no cycle have been taken away. */
function ringsIn(defines: Define[]): Define[][] {
  if (defines.length < 2) return [];
  const edges = new Map(defines.map(({ definition }) => [definition, othersTailCalledBy(definition)]));
  const left = betweenCycles(edges);
  const rings: Define[][] = [];
  for (const first of left) {
    const ring = new Set([first]);
    for (const member of ring) for (const next of edges.get(member)!) if (left.delete(next)) ring.add(next);
    left.delete(first);
    if (ring.size > 1 && ring.size <= LARGEST_RING) rings.push(defines.filter((each) => ring.has(each.definition)));
  }
  return rings;
}

function othersTailCalledBy(caller: FunctionDefinition): Set<FunctionDefinition> {
  const callees = new Set<FunctionDefinition>();
  changeTailCalls(caller, (node, guarded) => {
    const callee = calleeOf(node);
    if (callee && callee !== caller && !guarded) callees.add(callee);
    return node;
  });
  return callees;
}

function join(ring: Define[], joined: Binding): FunctionDefinition {
  const members = ring.map((each) => each.definition);
  const [at, which] = [temporary("at"), temporary("which")];
  const width = Math.max(...members.map(({ parameters }) => parameters.length - 1));
  const slots = Array.from({ length: width }, () => temporary("argument", ANY));
  const enter = (member: FunctionDefinition, [site, ...args]: Node[]): NodeOf<"call"> => ({
    kind: "call",
    callee: read(joined),
    args: [site, literal(members.indexOf(member)), ...args],
  });

  const bodies = members.map((member) => {
    changeTailCalls(member, (node, guarded) => {
      const callee = calleeOf(node);
      if (!callee || !members.includes(callee) || (guarded && !node.repeats)) return node;
      return { ...enter(callee, node.args), repeats: node.repeats };
    });
    const variables = member.parameters.map(({ binding }) => binding);
    const used = new Set<Binding>();
    walk(member.body, (node) => (node.kind === "read" || node.kind === "assign") && used.add(node.binding));
    const needed = variables.filter((variable) => used.has(variable));
    const copies = needed.map((variable) => initialise(variable, read([at, ...slots][variables.indexOf(variable)])));
    const body = block([...copies, member.body], needed);
    member.body = enter(
      member,
      variables.map((variable) => read(variable)),
    );
    member.site = undefined;
    return body;
  });

  const arms = bodies
    .slice(0, -1)
    .map((body, index): [Node, Node] => [operate("===", read(which), literal(index)), body]);
  const parameters = [at, which, ...slots].map((binding) => ({ binding }));
  return definition(parameters, ifChain(arms, bodies.at(-1)!), { firstClass: true, countsDepth: true, site: at });
}
