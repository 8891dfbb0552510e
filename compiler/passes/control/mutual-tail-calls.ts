// Merges mutually tail-recursive functions, such as the states of a machine, into one function that dispatches on an
// index. The originals become wrappers. The merged function's tail calls are self calls, which `tail-calls.ts` then
// turns into a loop, so no trampoline is needed. Only functions that are declared in the same block are merged.
//
//     even(n) { … odd(n - 1) }         evenOrOdd(which, n) { which === 0 ? … evenOrOdd(1, n - 1) : … }
//     odd(n) { … even(n - 1) }    =>   even(n) { evenOrOdd(0, n) }
//                                      odd(n) { evenOrOdd(1, n) }

import { block, define, definition, initialise, literal, operate, read, temporary } from "../../ir/builders.ts";
import { ifChain } from "../../ir/chains.ts";
import type { Binding, FunctionDefinition, Node, NodeOf, Program } from "../../ir/nodes.ts";
import { ANY } from "../../ir/types.ts";
import { calleeOf, variablesUsedIn, walk } from "../../ir/walk.ts";
import { cyclicVertices } from "../calls/call-graph.ts";
import { replaceTailCalls } from "./tail-calls.ts";

type Define = NodeOf<"define">;

/** Dispatch costs one test for each member. */
const MAX_GROUP_SIZE = 12;

export function mergeMutualTailCalls({ root }: Program): void {
  const blocks: NodeOf<"block">[] = [];
  walk(root, (node) => node.kind === "block" && blocks.push(node));
  for (const parent of blocks) {
    for (const group of recursiveGroupsIn(parent.body.filter(isCandidate))) {
      const names = group.slice(0, 3).map(({ binding }) => binding.name);
      const merged = temporary(names.join("-or-"));
      parent.declares.push(merged);
      parent.body.splice(parent.body.indexOf(group[0]), 0, define(merged, merge(group, merged)));
    }
  }
}

function isCandidate(node: Node): node is Define {
  if (node.kind !== "define") return false;
  const { firstClass, keepsStack, rest, site, parameters } = node.definition;
  return firstClass === true && !keepsStack && !rest && site === parameters[0].binding;
}

/** Groups the functions that are connected by tail calls, ignoring those that are on no cycle. */
function recursiveGroupsIn(defines: Define[]): Define[][] {
  if (defines.length < 2) return [];
  const edges = new Map(defines.map(({ definition }) => [definition, othersTailCalledBy(definition)]));
  const ungrouped = cyclicVertices(edges);
  const groups: Define[][] = [];
  for (const first of ungrouped) {
    const group = new Set([first]);
    for (const member of group) for (const next of edges.get(member)!) if (ungrouped.delete(next)) group.add(next);
    ungrouped.delete(first);
    if (group.size > 1 && group.size <= MAX_GROUP_SIZE)
      groups.push(defines.filter((each) => group.has(each.definition)));
  }
  return groups;
}

function othersTailCalledBy(caller: FunctionDefinition): Set<FunctionDefinition> {
  const callees = new Set<FunctionDefinition>();
  replaceTailCalls(caller, (node, isInTry) => {
    const callee = calleeOf(node);
    if (callee && callee !== caller && !isInTry) callees.add(callee);
    return node;
  });
  return callees;
}

function merge(group: Define[], merged: Binding): FunctionDefinition {
  const members = group.map((each) => each.definition);
  const [at, which] = [temporary("at"), temporary("which")];
  const width = Math.max(...members.map(({ parameters }) => parameters.length - 1));
  const slots = Array.from({ length: width }, () => temporary("argument", ANY));
  const callMerged = (member: FunctionDefinition, [site, ...args]: Node[]): NodeOf<"call"> => ({
    kind: "call",
    callee: read(merged),
    args: [site, literal(members.indexOf(member)), ...args],
  });

  const bodies = members.map((member) => {
    replaceTailCalls(member, (node, isInTry) => {
      const callee = calleeOf(node);
      if (!callee || !members.includes(callee) || (isInTry && !node.isExplicitSelfCall)) return node;
      return { ...callMerged(callee, node.args), isExplicitSelfCall: node.isExplicitSelfCall };
    });
    const variables = member.parameters.map(({ binding }) => binding);
    const used = variablesUsedIn(member.body);
    const needed = variables.filter((variable) => used.has(variable));
    const copies = needed.map((variable) => initialise(variable, read([at, ...slots][variables.indexOf(variable)])));
    const body = block([...copies, member.body], needed);
    const args = variables.map((variable) => read(variable));
    member.body = callMerged(member, args);
    member.site = undefined;
    return body;
  });

  const arms = bodies
    .slice(0, -1)
    .map((body, index): [Node, Node] => [operate("===", read(which), literal(index)), body]);
  const parameters = [at, which, ...slots].map((binding) => ({ binding }));
  return definition(parameters, ifChain(arms, bodies.at(-1)!), { firstClass: true, countsDepth: true, site: at });
}
