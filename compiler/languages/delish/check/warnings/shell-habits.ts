// What bash would understand, and is valid Delish with another meaning. The rest are errors, with the same advice.

import { textOf, type Span } from "../../../../source/source-file.ts";
import { adviceOnBuiltin, adviceOnParameter, FILE_TESTS } from "../../shell-advice.ts";
import type { Expr, Node, NodeOf, Word } from "../../syntax/nodes.ts";
import { isExpr, memberNameOf } from "../../syntax/queries.ts";
import { walk } from "../../syntax/walk.ts";
import type { Findings } from "../findings.ts";
import type { Outline } from "./outline.ts";

/** `$5` and `$1.50` are more likely to be prices. */
const HABIT_IN_TEXT = /\\[^]|(\$(?:[0-3](?!\w|[.,]\d)|[?#@*]))|(`[^`\n]+`)/g;
const MAY_HAVE_HABIT = /\$[\d?#@*]|`/;
/** Their arguments are programs with a `$1` of their own. */
const INTERPRETERS = /(?:^|\/)(?:(?:ba|da|k|z)?sh|[gmn]?awk|sed|perl|ruby|node|php|psql|ssh|rg|sd|rename)$/;

export function warnAboutShellHabits(outline: Outline, findings: Findings): void {
  const warn = (message: string, span: Span, hint: string): void => findings.warning("bash-habit", message, span, hint);
  let foreign: Set<Node> | undefined;
  const isForeign = (node: Node): boolean => (foreign ??= foreignNodes(outline)).has(node);

  const scan = (span: Span, values: Expr[], isWord: boolean): void => {
    for (const { 0: text, 1: parameter, 2: backquoted, index } of textOf(span).matchAll(HABIT_IN_TEXT)) {
      const start = span.start + index;
      if (values.some((value) => value.span.start <= start && start < value.span.end)) continue;
      const place = span.source.span(start, start + text.length);
      if (parameter)
        warn(`here \`${text}\` is plain text`, place, `${adviceOnParameter(text)}; \`\\${text}\` is the text`);
      if (backquoted && isWord) warn("backquotes are plain text", place, "for a command's output, write `(run …)`");
    }
  };

  const statements = outline.all("expression").flatMap((each) => (outline.script.dropsValueOf(each) ? each.value : []));
  const programs = outline
    .all("program")
    .flatMap(({ words }) =>
      valuesIn(words[0]).filter((value) => value.kind === "array" && value.items[0]?.kind === "arg"),
    );
  for (const test of [...outline.conditions, ...statements, ...programs].filter(isBracketTest))
    warn("this is an Array, and not a test", test.span, FILE_TESTS);
  for (const { span } of statements.filter(({ kind }) => kind === "path"))
    warn("this is a Path, and starts nothing", span, `a program is started with \`run ${textOf(span)}\``);
  for (const node of outline.all("string")) {
    if (node.quote !== '"' || !MAY_HAVE_HABIT.test(textOf(node.span)) || isForeign(node)) continue;
    scan(
      node.span,
      node.parts.filter((part) => typeof part !== "string"),
      false,
    );
  }
  for (const node of outline.all("program")) {
    for (const { kind, span } of textOf(node.span).includes("{") ? node.words.flatMap(({ parts }) => parts) : []) {
      const [, range] = (kind === "text" && /(?<!\\)\{(\d+\.\.\d+)\}/.exec(textOf(span))) || [];
      if (range)
        findings.warning(
          "stays-text",
          "braces with no comma are plain text",
          span,
          `for the numbers, write \`(${range})\` as a word`,
        );
    }
    const [first] = node.words;
    const name = textOf(first.span);
    const advice = adviceOnBuiltin(name);
    if (advice) warn(`\`${name}\` is part of a shell, and as a program cannot change the script`, first.span, advice);
    if (MAY_HAVE_HABIT.test(textOf(node.span)) && !isForeign(node))
      for (const word of node.words) scan(word.span, valuesIn(word), true);
  }
}

function valuesIn({ parts }: Word): Expr[] {
  return parts.filter(isExpr);
}

export function isInterpreted({ words }: NodeOf<"program">): boolean {
  return words.some(({ span }) => INTERPRETERS.test(textOf(span)));
}

function foreignNodes(outline: Outline): Set<Node> {
  const foreign = new Set<Node>();
  for (const kind of ["program", "call", "member"] as const)
    for (const part of outline.all(kind).flatMap(foreignParts)) walk(part, (node) => foreign.add(node));
  return foreign;
}

/** The parts of a node that are written in some other language. */
function foreignParts(node: Node): Node[] {
  if (node.kind === "program") return isInterpreted(node) ? [node] : [];
  if (node.kind === "call") return node.name.text === "String.replace" ? node.args : [];
  return node.kind === "member" && memberNameOf(node) === "replace" ? node.args : [];
}

/** `[ -f $x ]`, `[ $a -eq 1 ]`, `[[ $a == 1 ]]`: an Array literal with items is always true. */
function isBracketTest(test: Expr): boolean {
  return test.kind === "array" && /^\[+[ \t]/.test(textOf(test.span)) && test.items.length > 0;
}
