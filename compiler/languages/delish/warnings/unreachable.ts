// Statements that follow one after which the block never goes on.

import { visitSyntax, type Statement, type Syntax } from "../syntax.ts";
import type { Subject } from "./subject.ts";

/** These take effect wherever they stand, or only close what came before. */
const INERT = ["function", "declaration", "pop"];

export function warnAboutUnreachable(subject: Subject): void {
  const causes = new Map<Statement, string | undefined>();
  const endOf = (body: Statement[]): number => body.findIndex((statement) => causeOf(statement) !== undefined);
  const ends = (body: Statement[] | undefined): boolean => body !== undefined && endOf(body) >= 0;
  const causeOf = (statement: Statement): string | undefined => {
    if (!causes.has(statement)) causes.set(statement, whyNothingFollows(statement, ends, subject));
    return causes.get(statement);
  };

  for (const body of [subject.owners[0].body, ...subject.nodes.flatMap(blocksOf)]) {
    const end = endOf(body);
    const dead = end < 0 ? undefined : body.slice(end + 1).find(({ kind }) => !INERT.includes(kind));
    if (!dead) continue;
    const { source, start } = dead.span;
    const lineEnd = source.text.indexOf("\n", start);
    const span = source.span(start, lineEnd < 0 ? dead.span.end : Math.min(lineEnd, dead.span.end));
    const hint = `nothing runs after ${causeOf(body[end])}: move this before it, or remove it`;
    subject.diagnostics.warning("unreachable-code", "this statement can never run", span, hint);
  }
}

function blocksOf(node: Syntax): Statement[][] {
  if (node.kind === "if") return [...node.arms.map(({ body }) => body), node.otherwise ?? []];
  if (node.kind === "try") return [node.body, node.handler];
  return "body" in node ? [node.body] : [];
}

function whyNothingFollows(
  statement: Statement,
  ends: (body: Statement[] | undefined) => boolean,
  { file }: Subject,
): string | undefined {
  switch (statement.kind) {
    case "return":
    case "break":
    case "continue":
      return `\`${statement.kind}\``;
    case "expression": {
      const name = statement.value.kind === "call" ? statement.value.name : "";
      return (name === "exit" || name === "fail") && !file.functions.has(name) ? `\`${name}\`` : undefined;
    }
    case "if":
    case "try":
      return blocksOf(statement).every(ends) ? `the \`${statement.kind}\`, since each of its blocks leaves` : undefined;
    case "while": {
      const { test, body } = statement;
      return test.kind === "boolean" && test.value && !breaks(body) ? "a `while true` without `break`" : undefined;
    }
    default:
      return undefined;
  }
}

function breaks(body: Statement[]): boolean {
  let found = false;
  visitSyntax(body, ({ kind }) => {
    found ||= kind === "break";
    return kind === "while" || kind === "for" ? "skip" : undefined;
  });
  return found;
}
