// Code without `strict` that most likely means what it would with it.

import { textOf, type Span } from "../../../../source/source-file.ts";
import type { Script } from "../../resolve/script.ts";
import type { FunctionSymbol, Variable } from "../../resolve/symbols.ts";
import type { Expr, Node, NodeOf } from "../../syntax/nodes.ts";
import {
  constantText,
  isExpr,
  loopVariablesOf,
  memberNameOf,
  operandsOf,
  withoutParentheses,
} from "../../syntax/queries.ts";
import { contains, walk } from "../../syntax/walk.ts";
import * as T from "../../types.ts";
import type { Findings } from "../findings.ts";
import type { Types } from "../inference/index.ts";
import type { Outline } from "./outline.ts";
import { isInterpreted } from "./shell-habits.ts";

type Warn = (message: string, span: Span, fix: string) => void;

/** Every login sets these. */
const ALWAYS_SET = ["$HOME", "$PATH", "$PWD", "$USER", "$SHELL"];

export function warnAboutOldReadings(outline: Outline, types: Types, findings: Findings): void {
  const warn: Warn = (message, span, fix) => {
    if (!outline.script.isStrict({ span }))
      findings.warning("needs-strict", message, span, `${fix}, or start the file with \`strict\``);
  };
  // A strict file makes all that it includes strict.
  if (outline.script.isStrict(outline.script.body)) return;
  warnAboutBrackets(outline, warn);
  warnAboutWords(outline, types, warn);
  warnAboutEnvironment(outline, warn);
  warnAboutLibrary(outline, warn);
  warnAboutGuards(outline, warn);
  warnAboutLoopVariables(outline, warn);
}

function warnAboutBrackets(outline: Outline, warn: Warn): void {
  for (const { items } of outline.all("array")) {
    for (const [index, { span }] of items.entries()) {
      const before = items[index - 1];
      if (
        before?.span.end !== span.start ||
        !/^[[(]/.test(textOf(span)) ||
        /^(?:integer|decimal|array)$/.test(before.kind)
      )
        continue;
      const whole = span.source.span(before.span.start, span.end);
      warn("these are two items", whole, `write \`(${textOf(whole)})\``);
    }
  }
  for (const call of [...outline.all("call"), ...outline.all("member")]) {
    const [first] = call.args;
    const name = call.kind === "call" ? call.name : call.key;
    if (call.isParenthesised || first?.span.start !== name.span.end || textOf(first.span)[0] !== "(") continue;
    const message =
      first.kind === "group"
        ? "what follows the `)` is another argument"
        : "what follows the `)` belongs to the argument";
    warn(message, call.span, first.kind === "group" ? "put a blank before the `(`" : "put the call in parentheses");
  }
}

function warnAboutWords(outline: Outline, types: Types, warn: Warn): void {
  const inCommands = new Set<Node>();
  for (const program of outline.all("program")) {
    walk(program, (node) => inCommands.add(node));
    for (const { parts, span } of isInterpreted(program) ? [] : program.words) {
      const bare = parts.map((part) => (part.kind === "text" ? textOf(part.span) : "x")).join("");
      if (/(?<![\\{])\{[^{}]*,[^{}]*\}/.test(bare))
        warn("these braces are plain text", span, "write each word, or quote them");
      for (const [index, part] of parts.entries()) {
        const next = parts[index + 1];
        const opener =
          isExpr(part) && !/^\$[{(]/.test(textOf(part.span)) && next?.kind === "text" ? textOf(next.span)[0] : "";
        const isBound =
          opener === "["
            ? part.kind !== "string" && types.of(part) & (T.ARRAY | T.OBJECT)
            : opener === "(" && part.kind === "member";
        if (isBound) warn(`this \`${opener}\` is plain text`, span, "put the expression in `$(…)`");
      }
    }
  }
  for (const cast of outline.all("cast")) if (cast.type.text === "Regex") inCommands.add(cast.value);
  for (const string of outline.all("string")) {
    const escape =
      string.quote === '"' && !inCommands.has(string) && /(?<!\\)(?:\\\\)*(\\(?:033|x1[bB]))/.exec(textOf(string.span));
    if (escape) warn(`the backslash of \`${escape[1]}\` stays`, string.span, "write `\\e`");
  }
}

function warnAboutEnvironment(outline: Outline, warn: Warn): void {
  const nameOf = (expr: Expr): string | string[] => {
    const bare = withoutParentheses(expr);
    return bare.kind === "variable" ? bare.name.text : bare.kind === "member" ? nameOf(bare.target) : [];
  };
  const compared = outline
    .all("comparison")
    .flatMap(({ left, right }) => (right.kind === "boolean" ? [] : [left, right]))
    .flatMap(nameOf);
  const tested = new Set([
    ...compared,
    ...[...outline.conditions].flatMap(nameOf),
    ...outline.all("assignment").map(({ name }) => name.text),
  ]);
  const unset = new Set<string>();
  for (const { name, value, fallback } of outline.all("env")) {
    if (fallback?.kind === "boolean" && !compared.includes(name.text))
      warn(
        `${name.text} is a String, and even "false" is true`,
        fallback.span,
        `compare it with \`${name.text} == "true"\``,
      );
    if (value || fallback) tested.add(name.text);
    else unset.add(name.text);
  }
  for (const { parts } of unset.size > 0 ? outline.all("word") : []) {
    const pieces = parts.flatMap((part): (Node | string)[] =>
      part.kind === "string" ? part.parts.filter((each) => each !== "") : [part],
    );
    for (const piece of pieces.length > 1 ? pieces : []) {
      if (typeof piece === "string" || piece.kind !== "variable") continue;
      const { text } = piece.name;
      if (unset.has(text) && !tested.has(text) && !ALWAYS_SET.includes(text))
        warn(
          `if ${text} is not set, it silently drops out of this word`,
          piece.span,
          `write \`assert ${text}\` first, give it a default`,
        );
    }
  }
}

function warnAboutLibrary(outline: Outline, warn: Warn): void {
  for (const { type, value, span } of outline.all("cast")) {
    const isDate = contains(value, (node) => node.kind === "program" && /^date\b.*%[dmHMSj]/.test(textOf(node.span)));
    if (type.text === "Integer" && isDate)
      warn("digits after a leading 0 are read as octal", span, "write `Integer(Decimal(…))`");
  }
  for (const { items } of outline.all("for")) {
    if (items.kind === "path" && /[^/.]\.(?:txt|log|csv|tsv|lst|list|md)$/.test(items.text))
      warn("`for` makes no pass through a file", items.span, `write \`(${items.text}).lines\``);
  }
  for (const statement of outline.all("expression")) {
    const { value } = statement;
    if (
      value.kind === "call" &&
      value.name.text === "fetch" &&
      !outline.script.functions.has("fetch") &&
      !outline.script.results.has(statement)
    )
      warn("a status of 400 or more is ignored here", value.span, "write `assert (fetch …).ok`");
  }
  for (const call of [...outline.all("call"), ...outline.all("member")]) {
    const isGlob = call.kind === "call" ? call.name.text === "Path.glob" : memberNameOf(call) === "glob";
    const pattern = isGlob && call.args.at(-1);
    if (pattern && /\?|\[.+\]|\{.*,.*\}|\*\*$/.test(constantText(pattern) ?? ""))
      warn("only `*` and `**/` are special in this pattern", pattern.span, "filter the matches");
  }
}

/** `($o != none and $o.len > 0)` evaluates both sides. */
function warnAboutGuards(outline: Outline, warn: Warn): void {
  for (const chain of outline.all("math")) {
    const [first, ...others] = operandsOf(chain).map(withoutParentheses);
    const { operator } = chain.rest[0];
    const isGuard =
      first.kind === "comparison" &&
      first.left.kind === "variable" &&
      first.right.kind === "call" &&
      first.right.name.text === "none";
    if (!isGuard || (operator.text !== "and" && operator.text !== "or")) continue;
    const usesIt = (node: Node): boolean =>
      node.kind === "member" && textOf(node.target.span) === textOf(first.left.span);
    if (others.some((other) => contains(other, usesIt)))
      warn(
        `in parentheses, \`${operator.text}\` evaluates both sides`,
        operator.span,
        "take it out of the parentheses",
      );
  }
}

/** A function that assigns the global which is its caller's loop variable. */
function warnAboutLoopVariables(outline: Outline, warn: Warn): void {
  const { script } = outline;
  const assigners = assignersOfGlobals(script);
  for (const loop of outline.all("for")) {
    const callees = script.scopeOf(loop.body).loop?.callees ?? new Set();
    for (const name of loop.limit ? [] : loopVariablesOf(loop)) {
      const { storage } = script.variableOf(name);
      const culprit = [...(assigners.get(storage) ?? [])].find((symbol) => callees.has(symbol));
      if (!culprit || !isReadAfterCall(loop, culprit, storage, script)) continue;
      const callee = culprit.statement.name.text;
      warn(
        `\`${callee}\` assigns ${name.text} too, and so changes it during the pass`,
        name.span,
        `declare \`local ${name.text}\` in the function`,
      );
    }
  }
}

/** The functions that assign each global, themselves or through their callees. */
function assignersOfGlobals(script: Script): Map<Variable, Set<FunctionSymbol>> {
  const assigners = new Map<Variable, Set<FunctionSymbol>>();
  for (const symbol of script.functions.values()) {
    walk(symbol.statement.body, (node) => {
      const names =
        node.kind === "for" ? loopVariablesOf(node) : node.kind === "assignment" && !node.place ? [node.name] : [];
      for (const { storage } of names.flatMap((name) => script.variables.get(name) ?? []))
        if (storage.kind === "global")
          assigners.set(storage, (assigners.get(storage) ?? new Set<FunctionSymbol>()).add(symbol));
    });
  }
  const isLoopVariable = new Set(
    [...script.variables.values()].flatMap(({ kind, storage }) => (kind === "loop" ? storage : [])),
  );
  for (const [variable, symbols] of assigners) {
    if (!isLoopVariable.has(variable)) assigners.delete(variable);
    else for (const symbol of symbols) for (const caller of symbol.callers) symbols.add(caller);
  }
  return assigners;
}

/** Whether a statement of the loop reads the variable after an earlier one of the same block has called the function. */
function isReadAfterCall({ body }: NodeOf<"for">, callee: FunctionSymbol, variable: Variable, script: Script): boolean {
  const calls = (node: Node): boolean => node.kind === "call" && node.name.text === callee.statement.name.text;
  const reads = (node: Node): boolean =>
    node.kind === "variable" && script.variables.get(node.name)?.storage === variable;
  return contains(body, (block) => {
    const statements = block.kind === "block" ? block.statements : [];
    const index = statements.findIndex((statement) => contains(statement, calls));
    return index >= 0 && statements.slice(index + 1).some((statement) => contains(statement, reads));
  });
}
