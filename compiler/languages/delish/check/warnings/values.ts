// Values that are used where there is none, or only a truth, and results that are dropped.

import { NEVER } from "../../../../ir/types.ts";
import { textOf } from "../../../../source/source-file.ts";
import type { Application, Block, Expr, Node, NodeOf } from "../../syntax/nodes.ts";
import { hasEffect, isHigherOrder, lastStatementOf, plainValueOf, withoutParentheses } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import type { Findings } from "../findings.ts";
import type { Types } from "../inference/index.ts";
import { meaningsOf } from "../inference/meanings.ts";
import { MemberLookup } from "../rules/members.ts";
import type { Outline } from "./outline.ts";

const LITERALS: Node["kind"][] = ["string", "integer", "decimal", "path", "array", "object", "dateTime"];
/** They give a changed copy, where other languages change the value itself. */
const COPYING = /^(?:String\.|Array\.(?:sort|reverse|unique|slice|filter)$)/;

export function warnAboutValues(outline: Outline, types: Types, findings: Findings): void {
  let unused: Set<Node> | undefined;
  const isUnused = (node: Node): boolean => (unused ??= unusedValues(outline)).has(node);
  for (const kind of ["call", "member", "invoke", "choice"] as const) {
    for (const node of outline.all(kind)) {
      if (types.isVoid(node) && !isUnused(node)) warnAboutVoid(node, outline, types, findings);
      if (node.kind !== "choice" && isHigherOrder(node))
        warnAboutCallback(node, isUnused(node), outline, types, findings);
    }
  }
  warnAboutDefaults(outline, types, findings);
  warnAboutDroppedResults(outline, types, findings);
  warnAboutUncalled(outline, findings);
}

/** `run make or { => … }` only makes a Function. */
function warnAboutUncalled(outline: Outline, findings: Findings): void {
  const { script, conditions } = outline;
  const guarded = new Set(outline.all("guarded").map(({ body }) => body));
  for (const lambda of outline.all("lambda")) {
    const statement = outline.statementOf(lambda);
    const isDropped = statement && (script.dropsValueOf(statement) || guarded.has(statement));
    if (!isDropped && !conditions.has(lambda)) continue;
    const hint = "to run statements on a condition, write `if not … { … }`";
    findings.warning("unused-value", "this Function is never called", lambda.span, hint);
  }
}

/** The expressions whose values are dropped, passed on as a function's own, or only tested for being None. */
function unusedValues(outline: Outline): Set<Node> {
  const inspected = [
    ...outline.all("call").flatMap(({ name, args }) => (name.text === "type" ? args : [])),
    ...outline.all("comparison").flatMap(({ left, right }) => (isNone(right) ? left : isNone(left) ? right : [])),
    ...outline.all("coalesce").map(({ first }) => first),
  ].map((node) => (node.kind === "group" ? withoutParentheses(node) : node));
  const names = new Set(inspected.flatMap((node) => (node.kind === "variable" ? node.name.text : [])));
  const kept = [...outline.all("assignment"), ...outline.all("local")].filter(
    ({ name }) => names.has(name.text) || name.text.startsWith("$_"),
  );
  const lastOf = (value: Expr): Expr => {
    const bare = withoutParentheses(value);
    return bare.kind === "logic" || bare.kind === "coalesce" ? lastOf(bare.rest.at(-1)!.operand) : bare;
  };
  const dropped = [...outline.all("expression"), ...outline.all("return"), ...kept].flatMap(({ value }) =>
    value ? lastOf(value) : [],
  );
  return new Set([...inspected, ...dropped]);
}

function isNone(expr: Expr): boolean {
  const bare = withoutParentheses(expr);
  return bare.kind === "call" && bare.name.text === "none";
}

function warnAboutVoid(node: Application | NodeOf<"choice">, outline: Outline, types: Types, findings: Findings): void {
  if (node.kind === "choice") {
    const hint = "end its blocks in values; a command's output is `(run …)`";
    return findings.warning("no-value", `this \`${node.statement.kind}\` gives no value`, node.span, hint);
  }
  const body = node.kind === "call" ? outline.script.functions.get(node.name.text)?.statement.body : undefined;
  const name = node.kind === "call" ? node.name.text : textOf((node.kind === "member" ? node.key : node.target).span);
  const hint = outline.conditions.has(node)
    ? `that is always false: ${body ? "end it in `true` or `false`, or " : ""}catch its failure with \`try\``
    : body
      ? hintForBody(body, outline)
      : "call it as a statement";
  if (types.isReached(node)) findings.warning("no-value", `\`${name}\` gives no value`, node.span, hint);
}

function hintForBody(body: Block, { script }: Outline): string {
  const last = lastStatementOf(body);
  const start = script.valueBlocks.has(body) ? "" : "return ";
  if (last?.kind === "expression" && last.value.kind === "command")
    return `it ends in a command, which is a statement: for the result, write \`${start}(run …)\``;
  if (last?.kind === "write") return `\`out\` prints, and gives nothing back: end it in \`${start}VALUE\``;
  return start
    ? "write `return` before its value, or start the file with `strict`"
    : "end it in a value, or write `return VALUE`";
}

/** A `map` whose Array is dropped is only a loop. */
function warnAboutCallback(
  call: Application,
  isUnused: boolean,
  outline: Outline,
  types: Types,
  findings: Findings,
): void {
  const callback = call.args.at(-1);
  const [{ routine } = { routine: undefined }] = callback ? types.valueOf(callback).shapes : [];
  if (!routine || !types.givesNothing(routine) || !(types.of(call) & T.ARRAY) || types.of(call) & T.FOREIGN) return;
  if (isUnused && !outline.script.results.has(outline.statementOf(call)!)) return;
  if (
    isUnused &&
    /map$/.test(textOf((call.kind === "call" ? call.name : call.kind === "member" ? call.key : call).span))
  )
    return;
  findings.warning("no-value", "this block gives no value", callback!.span, hintForBody(routine.body, outline));
}

/** `$tag or "latest"` is true. */
function warnAboutDefaults(outline: Outline, types: Types, findings: Findings): void {
  const { script, conditions } = outline;
  const chains = outline.all("logic").flatMap((chain) => {
    const { operator, operand } = chain.rest.at(-1)!;
    const statement = outline.statementOf(chain);
    const isUsed = !conditions.has(chain) && (!statement || script.results.has(statement));
    return isUsed ? { first: chain.first, operator, last: operand } : [];
  });
  const results = outline.all("guarded").flatMap((statement) => {
    const [{ test, operator }, last] = [statement.guards[0], plainValueOf(statement.body)];
    return last && statement.guards.length === 1 && script.results.has(statement)
      ? { first: test, operator, last, isResult: true }
      : [];
  });
  for (const chain of [...chains, ...results]) {
    const [first, last] = [withoutParentheses(chain.first), withoutParentheses(chain.last)];
    if (chain.operator.text !== "or" || LITERALS.includes(first.kind) || !types.isReached(first)) continue;
    const [given, fallback] = [types.of(first), types.of(last)];
    const isData = (type: number): boolean => type !== NEVER && !(type & (T.BOOLEAN | T.RESULT));
    const isComputed =
      !("isResult" in chain) &&
      given & T.NONE &&
      isData(given) &&
      (fallback === NEVER || (isData(fallback) && !(fallback & T.NONE)));
    if (!LITERALS.includes(last.kind) && !isComputed) continue;
    const hint =
      given === T.BOOLEAN
        ? "to choose a value, write `if … { … } else { … }`"
        : `for a default, write \`${textOf(chain.first.span)} ?? ${textOf(chain.last.span)}\``;
    findings.warning(
      "truth-as-value",
      "`or` gives `true` or `false`, and not one of its sides",
      chain.operator.span,
      hint,
    );
  }
}

function warnAboutDroppedResults(outline: Outline, types: Types, findings: Findings): void {
  for (const statement of outline.all("expression")) {
    const { value } = statement;
    if (!outline.script.dropsValueOf(statement)) continue;
    if (value.kind === "variable" || value.kind === "string") {
      const hint =
        types.of(value) === T.FUNCTION
          ? "to call it, add `()`"
          : "print it with `out`, start it with `run`, or give it back with `return`";
      findings.warning("unused-result", "this value is never used", value.span, hint);
    }
    if (["math", "range", "negate"].includes(value.kind) || (value.kind === "coalesce" && !hasEffect(value))) {
      const hint =
        value.kind === "coalesce"
          ? 'in an argument it needs parentheses: `greet ($name ?? "you")`'
          : "assign it, as in `$n += 1`, or give it back with `return`";
      findings.warning("unused-value", "the result of this operator is never used", value.span, hint);
    }
    if (value.kind !== "member") continue;
    const { builtins, routines, stored } = meaningsOf(
      types.store,
      types.valueOf(value.target),
      new MemberLookup(value.key),
    );
    if (
      builtins.length === 0 ||
      routines.length > 0 ||
      stored.kinds ||
      !builtins.every(({ name }) => COPYING.test(name))
    )
      continue;
    const hint = `it changes nothing in place: write \`${textOf(value.target.span)} = …\``;
    findings.warning("unused-result", `the result of \`${builtins[0].member}\` is never used`, value.span, hint);
  }
}
