import type { FunctionDefinition, Need, Primitive, Program } from "../ir/nodes.ts";
import { definitionIn, walk } from "../ir/walk.ts";
import { limitArguments } from "./checks/argument-limit.ts";
import { checkBindings } from "./variables/definite-assignment.ts";
import { CallGraph } from "./calls/call-graph.ts";
import { addCheckpoints } from "./checks/checkpoints.ts";
import { addDeepTwins, findDeepRecursion } from "./control/stack-safe-recursion.ts";
import { boundRecursion } from "./checks/async-recursion-limit.ts";
import { breakLocally, needsResuming, throwEscapes } from "./control/continuations.ts";
import { inferEffects } from "./calls/effect-inference.ts";
import { countArguments, traceCalls } from "./checks/prologues.ts";
import { unboxFloats } from "./variables/float-unboxing.ts";
import { followFunctions } from "./calls/control-flow-analysis.ts";
import { joinTailCallers } from "./control/mutual-tail-calls.ts";
import { placeLoops } from "./checks/loop-error-sites.ts";
import { expandRestores } from "./variables/save-restore.ts";
import { makeResumable } from "./control/cps.ts";
import { loopSelfCalls, trampoline } from "./control/tail-calls.ts";
import { inferTypes } from "./variables/type-inference.ts";

/**
 * Takes a program as a front end gives it, and makes it ready to emit. The plain form, which is what it gets without
 * `optimise`, gives the same results: `optimisations.test.ts` compares the two.
 */
export function runPasses(program: Program, optimise: boolean = true): void {
  checkBindings(program);
  inferTypes(program, optimise);
  const uses = usesOf(program);
  if (uses.restoring) expandRestores(program);
  if (uses.floats && optimise) unboxFloats(program);
  const resumable = uses.firstClassControl && settleControl(program, optimise);

  const graph = new CallGraph(program);
  inferEffects(program, graph);
  if (addCheckpoints(program, graph, uses.needs)) inferEffects(program, graph);
  if (boundRecursion(graph)) inferEffects(program, graph);
  const twinned = resumable || !uses.firstClassControl ? new Set<FunctionDefinition>() : findDeepRecursion(graph);
  traceCalls(graph.definitions, resumable);
  placeLoops(program);
  addDeepTwins(program, twinned);
  countArguments(graph.definitions, resumable);
}

/** What a program has in it, so that no pass looks through it for nothing. */
function usesOf({ root, needs, isLibrary }: Program): {
  restoring: boolean;
  floats: boolean;
  firstClassControl: boolean;
  needs: Set<Need | undefined>;
} {
  const uses = { restoring: false, floats: false, firstClassControl: false, needs: new Set([needs]) };
  walk(root, (node) => {
    limitArguments(node);
    if (node.kind === "primitive") {
      uses.floats ||= node.primitive.onFloats !== undefined;
      node.primitive = forOwnerOfSignals(node.primitive, isLibrary);
      uses.needs.add(node.primitive.needs);
    } else if (node.kind === "restoring") uses.restoring = true;
    else uses.firstClassControl ||= node.kind === "continuation" || definitionIn(node)?.firstClass === true;
  });
  return uses;
}

/** A library must not wait for the sake of signals: `require` cannot load a module whose top level waits. */
function forOwnerOfSignals(primitive: Primitive, isLibrary: boolean | undefined): Primitive {
  if (isLibrary) return primitive.blocks ? { ...primitive, blocks: false } : primitive;
  return primitive.catchesSignals ? { ...primitive, effect: "async" } : primitive;
}

/** Turns continuations and tail calls into what JavaScript has. Gives whether that took the resumable form. */
function settleControl(program: Program, optimise: boolean): boolean {
  if (optimise) breakLocally(program);
  const flows = program.open ? undefined : followFunctions(program);
  const resumable = !flows || (optimise ? needsResuming(flows) : flows.continuations.some((each) => !each.escapesOnly));
  if (optimise && !resumable) joinTailCallers(program);
  loopSelfCalls(program, resumable);
  if (resumable) {
    makeResumable(program);
    return true;
  }
  throwEscapes(program);
  trampoline(program);
  return false;
}
