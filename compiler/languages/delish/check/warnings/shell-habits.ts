// What bash would understand, and is valid Delish with another meaning. The rest are errors, with the same advice.

import type { Diagnostics } from "../../../../source/diagnostics.ts";
import { textOf, type Span } from "../../../../source/source-file.ts";
import { adviceOnBuiltin, adviceOnParameter, FILE_TESTS } from "../../shell-advice.ts";
import type { Expr, Node, Word } from "../../syntax/nodes.ts";
import { isExpr } from "../../syntax/queries.ts";
import { walk } from "../../syntax/walk.ts";
import type { Outline } from "./outline.ts";

/** `$5` and `$1.50` are more likely to be prices. */
const HABIT_IN_TEXT = /\\[^]|(\$(?:[0-3](?!\w|[.,]\d)|[?#@*]))|(`[^`\n]+`)/g;
/** Their arguments are programs with a `$1` of their own. */
const INTERPRETERS = /(?:^|\/)(?:(?:ba|da|k|z)?sh|[gmn]?awk|sed|perl|ruby|node|php|psql|ssh|rg|sd|rename)$/;

export function warnAboutShellHabits({ nodes }: Outline, diagnostics: Diagnostics): void {
  const warn = (message: string, span: Span, hint: string): void =>
    diagnostics.warning("bash-habit", message, span, hint);
  const foreign = new Set<Node>();
  for (const part of nodes.flatMap(foreignParts)) walk(part, (node) => foreign.add(node));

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

  for (const node of nodes) {
    for (const test of testsOf(node).filter(isBracketTest))
      warn("this is an Array, and not a test", test.span, FILE_TESTS);
    if (node.kind === "string" && !foreign.has(node) && node.quote === '"') {
      const values = node.parts.filter((part) => typeof part !== "string");
      scan(node.span, values, false);
    }
    if (node.kind !== "program") continue;
    const [first] = node.words;
    const name = textOf(first.span);
    const advice = adviceOnBuiltin(name);
    if (advice) warn(`\`${name}\` is part of a shell, and as a program cannot change the script`, first.span, advice);
    if (!foreign.has(node)) for (const word of node.words) scan(word.span, valuesIn(word), true);
  }
}

function valuesIn({ parts }: Word): Expr[] {
  return parts.filter(isExpr);
}

/** The parts of a node that are written in some other language. */
function foreignParts(node: Node): Node[] {
  if (node.kind === "program") return node.words.some(({ span }) => INTERPRETERS.test(textOf(span))) ? [node] : [];
  if (node.kind === "call") return node.name.text === "String.replace" ? node.args : [];
  return node.kind === "member" && node.key.kind === "name" && node.key.text === "replace" ? node.args : [];
}

/** The expressions of a node that stand where bash has `[ … ]`. */
function testsOf(node: Node): Expr[] {
  switch (node.kind) {
    case "if":
      return node.arms.map(({ test }) => test);
    case "while":
      return [node.test];
    case "not":
    case "expression":
      return [node.value];
    case "logic":
      return [node.first, ...node.rest.map(({ operand }) => operand)];
    case "program":
      return valuesIn(node.words[0]).filter((value) => value.kind === "array" && value.items[0]?.kind === "arg");
    default:
      return [];
  }
}

/** `[ -f $x ]`, `[ $a -eq 1 ]`, `[[ $a == 1 ]]`: an Array literal with items is always true. */
function isBracketTest(test: Expr): boolean {
  return test.kind === "array" && /^\[+[ \t]/.test(textOf(test.span)) && test.items.length > 0;
}
