// The passes, in order. They receive a program from a front end, and leave one that the emitter accepts: it has no
// `generic`, `restoring`, `continuation` or `delimit` nodes, and everything that must be awaited is marked.

import type { CheckpointLevel, Primitive, Program } from "../ir/nodes.ts";
import { definitionIn, walk } from "../ir/walk.ts";
import { CallGraph } from "./calls/call-graph.ts";
import { analyseControlFlow } from "./calls/control-flow-analysis.ts";
import { inferEffects } from "./calls/effect-inference.ts";
import { checkArgumentLimit } from "./checks/argument-limit.ts";
import { limitAsyncRecursion } from "./checks/async-recursion-limit.ts";
import { addCheckpoints } from "./checks/checkpoints.ts";
import { addLoopErrorSites } from "./checks/loop-error-sites.ts";
import { addArityChecks, addCallTraces } from "./checks/prologues.ts";
import { continuationsToBreaks, continuationsToThrows, mayBeReentered } from "./control/continuations.ts";
import { convertToCps } from "./control/cps.ts";
import { mergeMutualTailCalls } from "./control/mutual-tail-calls.ts";
import { addGeneratorVariants, findDeepRecursion } from "./control/stack-safe-recursion.ts";
import { selfTailCallsToLoops, trampolineTailCalls } from "./control/tail-calls.ts";
import { checkBindings } from "./variables/definite-assignment.ts";
import { unboxFloats } from "./variables/float-unboxing.ts";
import { expandRestores } from "./variables/save-restore.ts";
import { inferTypes } from "./variables/type-inference.ts";

/** `optimise` never changes a program's results: `optimisations.test.ts` compares the two settings. */
export function runPasses(program: Program, optimise: boolean = true): void {
  checkBindings(program);
  inferTypes(program, optimise);
  const features = scanFeatures(program);
  if (features.restoring) expandRestores(program);
  if (features.floats && optimise) unboxFloats(program);
  const isCps = features.firstClassControl && lowerControl(program, optimise);

  const graph = new CallGraph(program);
  inferEffects(program, graph);
  if (addCheckpoints(program, graph, features.checkpoints)) inferEffects(program, graph);
  if (limitAsyncRecursion(graph)) inferEffects(program, graph);
  const deeplyRecursive = features.firstClassControl && !isCps && findDeepRecursion(graph);
  addCallTraces(graph.definitions, isCps);
  addLoopErrorSites(program);
  if (deeplyRecursive) addGeneratorVariants(program, deeplyRecursive);
  addArityChecks(graph.definitions, isCps);
}

/** Lowers continuations and tail calls to JavaScript's control flow. Returns whether that took CPS conversion. */
function lowerControl(program: Program, optimise: boolean): boolean {
  if (optimise) continuationsToBreaks(program);
  const flow = program.open ? undefined : analyseControlFlow(program);
  const isCps = !flow || (optimise ? mayBeReentered(flow) : flow.continuations.some((each) => !each.escapesOnly));
  if (optimise && !isCps) mergeMutualTailCalls(program);
  selfTailCallsToLoops(program, isCps);
  if (isCps) {
    convertToCps(program);
  } else {
    continuationsToThrows(program);
    trampolineTailCalls(program);
  }
  return isCps;
}

/** What a program uses. A pass that would find nothing to do is skipped. */
interface Features {
  restoring: boolean;
  floats: boolean;
  firstClassControl: boolean;
  checkpoints: Set<CheckpointLevel | undefined>;
}

/** The same traversal checks the argument limit and adapts primitives, which saves two more. */
function scanFeatures({ root, checkpoints, isLibrary }: Program): Features {
  const features = { restoring: false, floats: false, firstClassControl: false, checkpoints: new Set([checkpoints]) };
  walk(root, (node) => {
    checkArgumentLimit(node);
    if (node.kind === "primitive") {
      features.floats ||= node.primitive.onFloats !== undefined;
      node.primitive = adaptForSignals(node.primitive, isLibrary);
      features.checkpoints.add(node.primitive.checkpoints);
    } else if (node.kind === "restoring") features.restoring = true;
    else features.firstClassControl ||= node.kind === "continuation" || definitionIn(node)?.firstClass === true;
  });
  return features;
}

/** A library must not become async just to handle signals: `require` cannot load a module with top-level `await`. */
function adaptForSignals(primitive: Primitive, isLibrary: boolean | undefined): Primitive {
  if (isLibrary) return primitive.blocks ? { ...primitive, blocks: false } : primitive;
  return primitive.catchesSignals ? { ...primitive, effect: "async" } : primitive;
}
