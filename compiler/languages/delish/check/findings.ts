// What the checker finds. It is a warning, and under `strict` an error unless the script may well be right.

import type { Diagnostics, Problem } from "../../../source/diagnostics.ts";
import type { Span } from "../../../source/source-file.ts";

/**
 * - `failure`: the operation raises whenever it is reached, or can do nothing else, which in a `try` may be the purpose.
 * - `trap`: it silently does something else than it seems to.
 * - `advice`: a matter of tidiness, or a guess.
 */
const KINDS = {
  "impossible-cast": "failure",
  "impossible-comparison": "failure",
  "impossible-operation": "failure",
  "undefined-name": "failure",
  "unused-value": "failure",
  "wrong-arguments": "failure",
  "always-true": "trap",
  "bash-habit": "trap",
  "decimal-mode": "trap",
  "member-in-string": "trap",
  "no-value": "trap",
  "path-as-condition": "trap",
  "truth-as-value": "trap",
  "undeclared-flag": "trap",
  "untyped-argument": "trap",
  "global-temporary": "advice",
  "integer-division": "advice",
  "needs-strict": "advice",
  "stays-text": "advice",
  "text-as-number": "advice",
  "unreachable-code": "advice",
  "unused-argument": "advice",
  "unused-result": "advice",
  "unused-variable": "advice",
} as const;

export type Code = keyof typeof KINDS;

export const CODES = Object.keys(KINDS);

export class Findings {
  private readonly found: (Problem & { code: Code })[] = [];

  warning(code: Code, message: string, span: Span, hint?: string): void {
    this.found.push({ code, message, span, hint });
  }

  /** Keeps what the first check finds, if every check finds something: each is for one thing that a node may mean. */
  ifAll(checks: (() => void)[]): void {
    const { length } = this.found;
    const each = checks.map((check) => (check(), this.found.splice(length)));
    if (each.every((found) => found.length > 0)) this.found.push(...(each[0] ?? []));
  }

  /** Reports them in the order of the text. `tried` has the bodies of the script's `try` statements. */
  report(diagnostics: Diagnostics, isStrict: (span: Span) => boolean, tried: Span[], withWarnings: boolean): void {
    const fileOrder = [...new Set(this.found.map(({ span }) => span.source))];
    const rank = ({ span }: Problem): number => fileOrder.indexOf(span.source);
    for (const { code, message, span, hint } of this.found.sort(
      (one, other) => rank(one) - rank(other) || one.span.start - other.span.start,
    )) {
      const isBinding = KINDS[code] !== "advice" && isStrict(span);
      const isTried =
        isBinding &&
        tried.some(({ source, start, end }) => source === span.source && start <= span.start && span.start < end);
      if (isBinding && !isTried) diagnostics.refusal(code, message, span, hint);
      else if (withWarnings && !(isTried && KINDS[code] === "failure")) diagnostics.warning(code, message, span, hint);
    }
  }
}
