// Calls whose arguments do not fit their callee.

import { NEVER, type Type } from "../../../../ir/types.ts";
import { textOf } from "../../../../source/source-file.ts";
import { describeParameter, parametersOf, type Builtin, type Kind } from "../../builtins/builtin.ts";
import { isBuiltin, signatureOf } from "../../resolve/symbols.ts";
import { MEMBERSHIP } from "../../shell-advice.ts";
import type { Application, Argument, NodeOf } from "../../syntax/nodes.ts";
import { checkedType, declaredType, isRequired } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import type { Findings } from "../findings.ts";
import type { Types } from "../inference/index.ts";
import { meaningsOf } from "../inference/meanings.ts";
import { isOpaque, type Routine, type Value } from "../inference/values.ts";
import {
  findSurplus,
  findUnknownFlag,
  matchBuiltin,
  matchFunction,
  type Mismatch,
  type Passed,
} from "../rules/arguments.ts";
import { MemberLookup } from "../rules/members.ts";
import { acceptedBy, checkArgument, checkCast } from "./conversions.ts";
import { needsValue } from "./needed-arguments.ts";
import type { Outline } from "./outline.ts";
import { aType, excludes, operandType } from "./wording.ts";

interface Given {
  type: Type;
  node?: Argument;
}

export function warnAboutCalls(outline: Outline, types: Types, findings: Findings): void {
  const { script } = outline;
  const check = new CallCheck(types, findings);
  for (const call of outline.all("call")) {
    const callee = script.calleeNamed(call.name.text);
    if (callee && isBuiltin(callee)) check.builtin(call, callee, check.arguments(script.argumentsOf(call)));
    else if (callee) check.routine(call, call.name.text, { script, body: callee.statement.body });
  }
  for (const member of outline.all("member")) check.member(member);
  for (const call of outline.all("invoke"))
    check.value(call, textOf(call.target.span), types.valueOf(call.target), operandType(types, call.target));
}

class CallCheck {
  constructor(
    private readonly types: Types,
    private readonly findings: Findings,
  ) {}

  arguments(args: Argument[]): Passed<Given>[] {
    const given = (node: Argument): Given => ({
      type: node.kind === "arg" ? T.ARG : operandType(this.types, node),
      node,
    });
    return args.map((arg) =>
      arg.kind === "flagArgument"
        ? { flag: arg.name.text, value: arg.value && given(arg.value) }
        : { value: given(arg), isSpread: arg.kind === "spread" },
    );
  }

  member(member: NodeOf<"member">): void {
    if (this.types.of(member.target) & T.FOREIGN) return;
    const lookup = new MemberLookup(member.key);
    const { builtins, routines, stored } = meaningsOf(this.types.store, this.types.valueOf(member.target), lookup);
    const { text } = lookup;
    const isCall = member.isParenthesised || member.args.length > 0;
    if (text === undefined || (stored.kinds !== NEVER && !isCall)) return;
    const stream = routines.length === 0 && stored.kinds === NEVER && builtins.length > 0 && findInfixIn(member);
    if (stream) return this.findings.warning("wrong-arguments", "`in` is no operator", stream.span, MEMBERSHIP);
    this.findings.ifAll([
      ...builtins.map(
        (builtin) => () => this.builtin(member, builtin, [{ value: { type: NEVER } }, ...this.arguments(member.args)]),
      ),
      ...routines.map((routine) => () => this.routine(member, text, routine)),
      ...(stored.kinds === NEVER ? [] : [() => this.value(member, text, stored, stored.kinds & ~T.NONE)]),
    ]);
  }

  value(call: Application, name: string, callee: Value, type: Type): void {
    if (excludes(type, acceptedBy("Function"))) {
      const hint = hintForArguments(call) ?? "only a Function, such as `{ $x => … }`, takes arguments";
      this.findings.warning(
        "impossible-operation",
        `\`${name}\` is ${aType(type)}, which cannot be called`,
        call.span,
        hint,
      );
    } else if ((type & ~T.NONE) === T.FUNCTION && !isOpaque(callee)) {
      this.findings.ifAll(
        callee.shapes.flatMap(({ routine }) => (routine ? () => this.routine(call, name, routine) : [])),
      );
    }
  }

  routine(call: Application, name: string, { script, body }: Routine): void {
    const [signature, passed] = [signatureOf(body), this.arguments(call.args)];
    const mismatch =
      findUnknownFlag(name, signature, passed) ??
      (script.takesSurplus(body) ? undefined : findSurplus(name, signature, passed));
    if (mismatch) return this.mismatch(call, mismatch);
    if (passed.some(({ isSpread }) => isSpread)) return;
    const { given } = matchFunction<Given>(signature, passed, () => ({ type: T.BOOLEAN }));
    for (const [index, declaration] of [...signature.positionals, ...signature.flags].entries()) {
      const { type = NEVER, node } = given[index] ?? {};
      const [parameter, cast, checked] = [
        declaration.names[0].text,
        declaredType(declaration),
        checkedType(declaration),
      ];
      // An optional flag passes None on.
      const present = isRequired(declaration) || declaration.fallback ? type : type & ~T.NONE;
      if (cast) checkCast(this.findings, cast, node, present, node?.span ?? call.span);
      if (checked)
        checkArgument(
          this.findings,
          present,
          checked,
          `the argument ${parameter} of \`${name}\``,
          node?.span ?? call.span,
        );
      if (given[index] || !(isRequired(declaration) || needsValue(script, body, declaration))) continue;
      const why = isRequired(declaration)
        ? "has a type and no default, so it is required"
        : "is then None, which the function cannot use";
      return this.mismatch(call, {
        message: `\`${name}\` is not given its argument ${parameter}`,
        hint: `${parameter} ${why}`,
      });
    }
  }

  builtin(call: Application, builtin: Builtin, passed: Passed<Given>[]): void {
    if (passed.some(({ isSpread }) => isSpread)) return;
    const match = matchBuiltin<Given>(
      builtin,
      passed,
      () => ({ type: T.BOOLEAN }),
      () => ({ type: T.ARG }),
    );
    if ("message" in match) return this.mismatch(call, match);
    const check = (value: Given | undefined, kind: Kind, name: string, more: Type): void => {
      const allowed =
        builtin.accepts?.[name]?.reduce((all, each) => all | T.TYPES[each], NEVER) ?? acceptedBy(kind) | more;
      if (value) checkArgument(this.findings, value.type, kind, describeParameter(builtin, name), call.span, allowed);
    };
    for (const [index, { name, kind, variadic }] of parametersOf(builtin).entries())
      for (const value of match.given[index])
        check(value, variadic && kind === "Decimal" ? "Number" : kind, name, variadic ? T.ARRAY : NEVER);
    for (const [flag, kind] of Object.entries(builtin.flags ?? {})) check(match.flags.get(flag), kind, flag, NEVER);
  }

  private mismatch(call: Application, { message, hint }: Mismatch): void {
    this.findings.warning("wrong-arguments", message, call.span, hintForArguments(call) ?? hint);
  }
}

/** In `$a.len -1` and `$o.folder /etc`, what was meant as an operator starts an argument. */
function hintForArguments({ args, isParenthesised }: Application): string | undefined {
  const last = isParenthesised ? undefined : args.at(-1);
  if (args.some((arg) => arg.kind === "path" && arg.text === "//")) return "a comment starts with `#`";
  return last && /^-[\d$(]/.test(textOf(last.span)) ? "to subtract, put a blank on each side of the `-`" : undefined;
}

/** In `$f.basename in ["a"]`, the member is given the Stream `in` and an Array. */
function findInfixIn({ args, isParenthesised }: Application): Argument | undefined {
  const operator = isParenthesised ? undefined : args.at(-2);
  const items = args.at(-1);
  return operator && textOf(operator.span) === "in" && /^(?:array|variable|range)$/.test(items!.kind)
    ? operator
    : undefined;
}
