// Commands.

import {
  apply,
  array,
  preservingOrder,
  lambda,
  literal,
  record,
  sharedPrimitive,
  site,
  type Traits,
} from "../../../../ir/builders.ts";
import type { Node, Primitive } from "../../../../ir/nodes.ts";
import { ANY } from "../../../../ir/types.ts";
import type { Expr, NodeOf, Stage } from "../../syntax/nodes.ts";
import { settingsOf } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import type { Lowerer } from "../lowerer.ts";
import { impure, library, operandsOf } from "../operations/library.ts";
import { lowerBlock } from "./functions.ts";
import { lowerFile, lowerText, lowerWord } from "./words.ts";

/** An `unread` value is one that nothing can look at, so that a failure has to raise at once. */
export type CommandUse = "statement" | "condition" | "value" | "unread" | "lines";

export function lowerCommand(cx: Lowerer, command: NodeOf<"command">, use: CommandUse): Node {
  const { stages, span } = command;
  const { redirects, quiet, timeout, retry, async = false } = settingsOf(command);
  const operand = (expr: Expr, check: (value: Node, at: Node) => Node): Node =>
    check(cx.expression(expr), site(expr.span));
  const seconds =
    timeout &&
    operand(timeout, (value, at) =>
      isCount(value) ? value : impure("asSeconds", T.INT, value, literal("the timeout"), at),
    );
  const tries =
    retry &&
    operand(retry, (value, at) =>
      isCount(value) ? value : impure("asCount", T.INT, value, literal(0), literal("the number of retries"), at),
    );
  const targets = redirects.map(({ slot, mode, target }) => {
    // In `redir err>out`, `out` is wherever the command's own output goes so far.
    const where = target.kind === "stream" ? literal(target.slot) : operand(target, redirectTarget);
    return array([literal(slot), literal(mode), where]);
  });
  const options = {
    redirects: targets.length > 0 ? array(targets) : undefined,
    quiet: quiet ? literal(true) : undefined,
    timeout: seconds,
    retry: tries,
  };
  const pipeline = array(stages.map((stage) => lowerStage(cx, stage)));
  const start = (words: Node, ...settings: Node[]): Node =>
    apply(primitiveFor(stages, async, use), [words, site(span), ...settings]);
  if (!Object.values(options).some(Boolean)) return start(pipeline);
  // The modifiers are written first, so they are evaluated first.
  const hasEffects = [timeout, retry, ...redirects.map(({ target }) => target)].some((expr) => expr && !isInert(expr));
  return hasEffects
    ? preservingOrder([record(options), pipeline], ([settings, words]) => start(words, settings))
    : start(pipeline, record(options));
}

function isCount(value: Node): boolean {
  return value.kind === "literal" && typeof value.value === "number" && value.value >= 0;
}

function isInert(expr: Expr): boolean {
  if (expr.kind === "cast" || expr.kind === "group") return isInert(expr.value);
  if (expr.kind === "string") return expr.parts.every((part) => typeof part === "string" || isInert(part));
  return ["integer", "decimal", "path", "variable", "flag", "stream"].includes(expr.kind);
}

function redirectTarget(value: Node, at: Node): Node {
  return value.kind === "literal" && typeof value.value === "string"
    ? value
    : (operandsOf(value, "path")?.[0] ?? impure("redirectTarget", ANY, value, at));
}

function primitiveFor(stages: Stage[], isJob: boolean, use: CommandUse): Primitive {
  // The script's own code runs beside these, so it must be able to stop them.
  const concurrent = isJob || use === "lines" || stages.some(({ kind }) => kind === "blockStage");
  const traits: Traits = { checkpoints: concurrent ? "cleanup" : "signals", yields: true };
  if (use === "lines") return sharedPrimitive("commandLines", "asyncIterable", { ...traits, yields: false });
  if (use === "condition") return sharedPrimitive("succeeds", "async", { ...traits, returnType: T.BOOLEAN });
  if (use === "statement") return sharedPrimitive(isJob ? "startCommand" : "run", "async", traits);
  if (isJob) return library("startCapture", "async", { ...traits, returnType: T.JOB });
  return library(use === "unread" ? "captureOrRaise" : "capture", "async", { ...traits, returnType: T.RESULT });
}

function lowerStage(cx: Lowerer, stage: Stage): Node {
  if (stage.kind === "blockStage") return lambda(lowerBlock(cx, stage.body));
  const env = stage.env.map(({ name, value }) => array([literal(name.text), lowerText(cx, value)]));
  const words = array(stage.words.flatMap((word) => lowerWord(cx, word)));
  const tails = stage.tails.map(({ slot, mode, target }) =>
    array([literal(slot), literal(mode), typeof target === "number" ? literal(target) : lowerFile(cx, target)]),
  );
  if (env.length + tails.length === 0) return words;
  return record({
    env: env.length > 0 ? array(env) : undefined,
    words,
    redirects: tails.length > 0 ? array(tails) : undefined,
  });
}
