// Commands.

import {
  apply,
  array,
  inOrder,
  lambda,
  literal,
  record,
  sharedPrimitive,
  site,
  spread,
  type Traits,
} from "../../../ir/builders.ts";
import type { Node, Primitive } from "../../../ir/nodes.ts";
import { ANY } from "../../../ir/types.ts";
import type { Command, Expr, Piece, Stage, Tail, Word } from "../syntax.ts";
import * as T from "../types.ts";
import { joinTexts, textOf } from "./conversions.ts";
import { lowerExpr } from "./expressions.ts";
import { lowerBlock } from "./functions.ts";
import { acting, byType, library, operandsOf, typeOf } from "./library.ts";
import type { Scope } from "./scope.ts";

/** An `unread` value is one that nothing can look at, so that a failure has to raise at once. */
export type CommandUse = "statement" | "condition" | "value" | "unread" | "lines";

export function lowerCommand(scope: Scope, command: Command, use: CommandUse): Node {
  const { redirects, quiet, timeout, retry, stages, span } = command;
  const operand = (expr: Expr, check: (value: Node, at: Node) => Node): Node =>
    check(lowerExpr(scope, expr), site(expr.span));
  const seconds =
    timeout &&
    operand(timeout, (value, at) =>
      isCount(value) ? value : acting("asSeconds", T.INT, value, literal("the timeout"), at),
    );
  const tries =
    retry &&
    operand(retry, (value, at) =>
      isCount(value) ? value : acting("asCount", T.INT, value, literal(0), literal("the number of retries"), at),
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
  const pipeline = array(stages.map((stage) => lowerStage(scope, stage)));
  const start = (words: Node, ...settings: Node[]): Node =>
    apply(primitiveFor(command, use), [words, site(span), ...settings]);
  if (!Object.values(options).some(Boolean)) return start(pipeline);
  // The flags are written first, so they are evaluated first.
  const acts = [timeout, retry, ...redirects.map(({ target }) => target)].some((expr) => expr && !isInert(expr));
  return acts
    ? inOrder([record(options), pipeline], ([settings, words]) => start(words, settings))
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
    : (operandsOf(value, "path")?.[0] ?? acting("redirectTarget", ANY, value, at));
}

function primitiveFor({ background, stages }: Command, use: CommandUse): Primitive {
  // The script's own code runs beside these, so it must be able to stop them.
  const concurrent = background || use === "lines" || stages.some(({ kind }) => kind === "blockStage");
  const traits: Traits = { needs: concurrent ? "cleanup" : "signals", yields: true };
  if (use === "lines") return sharedPrimitive("commandLines", "asyncIterable", { ...traits, yields: false });
  if (use === "condition") return sharedPrimitive("succeeds", "async", { ...traits, returnType: T.BOOLEAN });
  if (use === "statement") return sharedPrimitive(background ? "startCommand" : "run", "async", traits);
  if (background) return library("startCapture", "async", { ...traits, returnType: T.JOB });
  return library(use === "unread" ? "captureOrRaise" : "capture", "async", { ...traits, returnType: T.RESULT });
}

function lowerStage(scope: Scope, stage: Stage): Node {
  if (stage.kind === "blockStage") return lambda(lowerBlock(scope, { kind: "task" }, stage.body));
  const env = stage.env.map(({ name, value }) => array([literal(name), joinPieces(scope, value.pieces, value)]));
  const words = array(stage.words.map((word) => lowerWord(scope, word)));
  const tails = stage.tails.map((tail) => lowerTail(scope, tail));
  if (env.length + tails.length === 0) return words;
  return record({
    env: env.length > 0 ? array(env) : undefined,
    words,
    redirects: tails.length > 0 ? array(tails) : undefined,
  });
}

function onlyValue({ pieces }: Word): Expr | undefined {
  return pieces.length === 1 && pieces[0].kind === "value" ? pieces[0].value : undefined;
}

/** One argument, or a spread of any number. */
function lowerWord(scope: Scope, word: Word): Node {
  const at = site(word.span);
  const value = onlyValue(word);
  const glob = lowerGlob(scope, word);
  if (!value) return glob ? spread(glob) : joinPieces(scope, word.pieces, word);
  return byType("word", [lowerExpr(scope, value)], ANY, (typed) => {
    return typeOf(typed) & (T.ARRAY | T.NONE)
      ? spread(acting("wordsOf", ANY, typed, at))
      : textOf(typed, "display", at);
  });
}

function lowerTail(scope: Scope, { slot, mode, target }: Tail): Node {
  const file = (word: Word): Node => {
    const value = onlyValue(word);
    if (value) return acting("tailTarget", ANY, lowerExpr(scope, value), site(word.span));
    const glob = lowerGlob(scope, word);
    return glob ? acting("onlyWord", T.STRING, glob, site(word.span)) : joinPieces(scope, word.pieces, word);
  };
  return array([literal(slot), literal(mode), typeof target === "number" ? literal(target) : file(target)]);
}

/** The matches of a word that has a star. */
function lowerGlob(scope: Scope, word: Word): Node | undefined {
  const texts: Piece[][] = [[]];
  for (const piece of word.pieces) {
    if (piece.kind === "star") texts.push([]);
    else texts.at(-1)!.push(piece);
  }
  if (texts.length === 1) return undefined;
  return acting("globWords", ANY, array(texts.map((pieces) => joinPieces(scope, pieces, word))), site(word.span));
}

function joinPieces(scope: Scope, pieces: Piece[], { span }: Word): Node {
  const parts = pieces.map((piece) => {
    if ("value" in piece) return lowerExpr(scope, piece.value);
    return piece.kind === "text"
      ? literal(piece.text, span)
      : apply(sharedPrimitive("homeFolder", "pure", { returnType: T.STRING }), []);
  });
  if (parts.length === 1 && pieces[0].kind !== "value") return parts[0];
  return joinTexts(
    parts,
    "pieceOf",
    pieces.map((piece) => site("value" in piece ? piece.value.span : span)),
  );
}
