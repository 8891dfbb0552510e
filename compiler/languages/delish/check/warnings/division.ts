// Quotients of Integers that are used as if they had a fraction.

import { textOf } from "../../../../source/source-file.ts";
import type { Expr, NodeOf } from "../../syntax/nodes.ts";
import { memberNameOf, operandsOf, withoutParentheses } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import type { Findings } from "../findings.ts";
import type { Types } from "../inference/index.ts";
import type { Outline } from "./outline.ts";
import { isOnly } from "./wording.ts";

export function warnAboutDivision(outline: Outline, types: Types, findings: Findings): void {
  const fractional = new Set<Expr>();
  for (const member of outline.all("member"))
    if (memberNameOf(member) === "round" || memberNameOf(member) === "ceil")
      fractional.add(withoutParentheses(member.target));
  for (const { type, value } of outline.all("cast"))
    if (type.text === "Decimal") fractional.add(withoutParentheses(value));
  for (const chain of outline.all("math")) if (isPercentage(chain, -1)) fractional.add(withoutParentheses(chain.first));
  for (const chain of outline.all("math")) {
    const index = chain.rest.findLastIndex(({ operator }) => operator.text === "/");
    if (index < 0 || !(fractional.has(chain) || isPercentage(chain, index) || isMean(chain))) continue;
    const sides = operandsOf(chain).slice(0, index + 2);
    if (!sides.every((side) => isOnly(types.of(side), T.INTEGER))) continue;
    const { operator, operand } = chain.rest[index];
    // `$n / 100 * 100` rounds down on purpose.
    if (isPercentage(chain, index) && textOf(operand.span) === "100") continue;
    const hint = `to keep it, make one side a Decimal: \`… / Decimal(${textOf(withoutParentheses(operand).span)})\``;
    findings.warning("integer-division", "dividing two Integers drops the fraction", operator.span, hint);
  }
}

/** Whether `* 100` follows the operation at `index`. */
function isPercentage({ rest }: NodeOf<"math">, index: number): boolean {
  const next = rest.at(index + 1);
  return next?.operator.text === "*" && /^100(?:\.0+)?$/.test(textOf(next.operand.span));
}

function isMean({ first, rest }: NodeOf<"math">): boolean {
  return rest.length === 1 && memberNameOf(first) === "sum" && memberNameOf(rest[0].operand) === "len";
}
