// How statements change the variables.

import { NEVER } from "../../../../ir/types.ts";
import { unreachable } from "../../../../ir/walk.ts";
import type { Statement } from "../../syntax/nodes.ts";
import { destructure, inferAssignment, inferEnv, inferImport } from "./bindings.ts";
import { inferBlock, leave } from "./blocks.ts";
import { anyPartOf, inferArms, inferFor, inferGuarded, inferLoop, inferMatch, inferTry } from "./control.ts";
import { type Inferrer } from "./inferrer.ts";
import { NO_VALUE, NONE, VOID, type Value } from "./values.ts";

export function inferStatement(cx: Inferrer, statement: Statement): Value {
  switch (statement.kind) {
    case "expression": {
      const value = cx.result(statement.value);
      // `exit`, `fail`, or a function that ends in one.
      if (value.kinds === NEVER && statement.value.kind === "call") cx.flow.isDead = true;
      return value;
    }
    case "if":
      return inferArms(
        cx,
        statement.arms.map(({ test, body }) => [() => cx.condition(test), body]),
        statement.otherwise ?? VOID,
      );
    case "match":
      return inferMatch(cx, statement);
    case "guarded":
      return inferGuarded(cx, statement);
    case "try":
      return inferTry(cx, statement);
    case "cd":
      return (cx.value(statement.folder), inferBlock(cx, statement.body));
    case "return":
      return leave(cx, statement.value ? cx.result(statement.value) : VOID);
    case "break":
    case "continue":
      cx.flow.isDead = true;
      return NO_VALUE;
    default:
      inferEffects(cx, statement);
      return VOID;
  }
}

function inferEffects(
  cx: Inferrer,
  statement: Exclude<Statement, { kind: "expression" | "if" | "match" | "guarded" | "try" | "cd" | "return" }>,
): void {
  switch (statement.kind) {
    case "assignment":
      return inferAssignment(cx, statement);
    case "destructuring":
      return destructure(cx, statement.pattern, cx.value(statement.value));
    case "local":
      return cx.assign(statement.name, statement.value ? cx.value(statement.value) : NONE);
    case "env":
      return cx.assign(statement.name, inferEnv(cx, statement));
    case "import":
      return cx.assign(statement.name, inferImport(cx, statement));
    case "write":
      return [statement.stream, ...statement.items].forEach((item) => cx.value(item));
    case "close":
      return void cx.value(statement.stream);
    case "while":
      return inferLoop(cx, statement, () => {
        // The test of a `do` may be reached by `continue`, from anywhere in the body.
        if (!statement.testsFirst)
          return (anyPartOf(cx, () => inferBlock(cx, statement.body)), void cx.condition(statement.test));
        cx.flow.apply(cx.condition(statement.test)[0]);
        inferBlock(cx, statement.body);
      });
    case "for":
      return inferFor(cx, statement);
    case "sub":
      return anyPartOf(cx, () => inferBlock(cx, statement.body));
    case "trap":
      return (cx.value(statement.signal), cx.routine(statement.body));
    case "defer":
      return cx.routine(statement.body);
    case "error":
      return statement.blocks.forEach((block) => cx.script.scopes.has(block) && inferBlock(cx, block));
    case "function":
    case "declaration":
    case "include":
    case "strict":
    case "push":
    case "pop":
    case "break":
    case "continue":
      return;
    default:
      return unreachable(statement);
  }
}
