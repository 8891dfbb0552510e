// Blocks, and the routines whose bodies they are.

import type { Block, Statement } from "../../syntax/nodes.ts";
import * as syntax from "../../syntax/queries.ts";
import { inferArgument } from "./bindings.ts";
import { originOf, type Inferrer } from "./inferrer.ts";
import { NO_VALUE, UNKNOWN, VOID, type Value } from "./values.ts";

export function inferRoutine(cx: Inferrer, body: Block, given?: Value[]): void {
  const positionals = [...(given ?? [])];
  for (const declaration of syntax.declarationsIn(body)) {
    const passed = given && (syntax.isFlag(declaration) ? VOID : (positionals.shift() ?? VOID));
    if (passed && declaration.type) cx.note(declaration, passed);
    cx.assign(
      declaration.names[0],
      inferArgument(cx, declaration, passed ?? (body === cx.unit.body ? undefined : UNKNOWN)),
    );
  }
  leave(cx, inferBlock(cx, body));
}

export function leave(cx: Inferrer, value: Value): Value {
  if (!cx.flow.isDead) cx.store.write(cx.store.cellOf(cx.frame), value);
  cx.flow.isDead = true;
  return NO_VALUE;
}

/** Gives the block's value, if it has one. */
export function inferBlock(cx: Inferrer, block: Block): Value {
  const result = cx.script.resultOf(block);
  const pushes: Statement[] = [];
  const pop = (): void => {
    for (const saved of cx.script.savedByPush.get(pushes.pop()!) ?? []) {
      const variable = originOf(saved);
      if (cx.follows(variable)) cx.flow.assign(variable, cx.store.read(cx.store.cellsOf(variable).all));
    }
  };
  let value = VOID;
  for (const statement of block.statements) {
    if (statement.kind === "push") pushes.push(statement);
    else if (statement.kind === "pop") pop();
    else if (statement === result) value = cx.statement(statement);
    else cx.statement(statement);
  }
  while (pushes.length > 0) pop();
  return cx.flow.isDead ? NO_VALUE : value;
}
