// `if`, `match`, and the `and` and `or` that join statements. Each has a value if it is among the script's results.

import { block, breakTo, ifElse, labelled, literal, logical, not, nothing } from "../../../../ir/builders.ts";
import { operate, site, withValue } from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import { isSubtype, NEVER } from "../../../../ir/types.ts";
import { mixesTextAndNumbers } from "../../check/rules/patterns.ts";
import type { Expr, Guard, NodeOf, Statement } from "../../syntax/nodes.ts";
import { plainValueOf, withoutParentheses } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import { connect, fold, lowerCondition } from "../expressions/index.ts";
import { Cleanup, type Lowerer } from "../lowerer.ts";
import { truth } from "../operations/conversions.ts";
import { byType, impure, typeOf } from "../operations/library.ts";
import { fit } from "../operations/operators.ts";

/** Takes the first arm whose test is true. */
function choose(
  cx: Lowerer,
  statement: Statement,
  arms: (() => [test: Node, body: Node])[],
  otherwise: () => Node,
): Node {
  const isValue = cx.script.results.has(statement);
  return cx.chain(arms.length, (isFlat) => {
    const lowered = arms.map((lower) => lower());
    const last = otherwise();
    if (!isFlat) return lowered.reduceRight((no, [test, yes]) => ifElse(test, yes, no), last);
    const label = { name: "choice" };
    const tries = lowered.map(([test, yes]) =>
      ifElse(test, isValue ? breakTo(label, yes) : block([yes, breakTo(label)])),
    );
    return labelled(label, block([...tries, last, ...(isValue ? [] : [nothing()])]));
  });
}

export function lowerIf(cx: Lowerer, statement: NodeOf<"if">): Node {
  const { otherwise } = statement;
  const arms = statement.arms.map(({ test, body }) => (): [Node, Node] => [cx.condition(test), cx.branch(body)]);
  const missing = cx.script.results.has(statement) ? literal(null) : nothing();
  return choose(cx, statement, arms, () => (otherwise ? cx.branch(otherwise) : missing));
}

export function lowerMatch(cx: Lowerer, statement: NodeOf<"match">): Node {
  const { otherwise, span } = statement;
  const isStrict = cx.script.isStrict(statement) && !mixesTextAndNumbers(statement);
  const [value, cleanup] = [cx.expression(statement.subject), new Cleanup()];
  const lowerArms = (subject: () => Node): Node => {
    const test = (pattern: Expr): Node => lowerPattern(cx, subject, withoutParentheses(pattern), isStrict);
    const arms = statement.arms.map(({ patterns: [first, ...others], body }) => (): [Node, Node] => [
      fold(
        cx,
        () => test(first),
        others,
        (left, pattern) => logical("||", left, test(pattern)),
      ),
      cx.branch(body),
    ]);
    return choose(cx, statement, arms, () =>
      otherwise ? cx.branch(otherwise) : impure("throwNoArm", NEVER, subject(), site(span)),
    );
  };
  return cleanup.around(cx.within({ ...cx.context, cleanup }, () => withValue("subject", value, lowerArms)));
}

function lowerPattern(cx: Lowerer, subject: () => Node, pattern: Expr, isStrict: boolean): Node {
  const at = site(pattern.span);
  if (pattern.kind !== "range") return fit(subject(), cx.expression(pattern), at, isStrict);
  const { from, to, isInclusive } = pattern;
  return byType("inRange", [subject(), cx.expression(from), cx.expression(to)], T.BOOLEAN, (value, low, high) => {
    // Both ends are evaluated, so only a constant may be skipped.
    if (isSubtype(typeOf(value) | typeOf(low) | typeOf(high), T.INT) && high.kind === "literal")
      return logical("&&", operate(">=", value, low), operate(isInclusive ? "<=" : "<", { ...value }, high));
    return impure("isInRange", T.BOOLEAN, value, low, high, literal(isInclusive), at);
  });
}

export function lowerGuarded(cx: Lowerer, statement: NodeOf<"guarded">): Node {
  const { guards, body } = statement;
  if (cx.script.results.has(statement)) {
    const tests = guards.map(({ test }) => lowerCondition(cx, test, true));
    const last = truth(cx.statement(body), true, site(plainValueOf(body)!.span));
    return tests.reduceRight((right, test, index) => connect(guards[index].operator.text, test, right), last);
  }
  const goesOn = ({ test, operator }: Guard): Node =>
    operator.text.endsWith("and") ? cx.condition(test) : not(cx.condition(test));
  return ifElse(
    guards.map(goesOn).reduce((left, right) => logical("&&", left, right)),
    cx.statement(body),
  );
}
