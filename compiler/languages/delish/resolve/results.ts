// Finds the statements whose values are used: the last of a block that gives one, and the last of its branches in turn.

import type { Block, Statement } from "../syntax/nodes.ts";
import { branchesOf, lastStatementOf, plainValueOf } from "../syntax/queries.ts";
import type { Script } from "./script.ts";

export function markValueBlock(script: Script, block: Block): void {
  script.valueBlocks.add(block);
  const last = lastStatementOf(block);
  if (last && mayGiveValue(last)) markResult(script, last);
}

export function markResult(script: Script, statement: Statement): void {
  script.results.add(statement);
  if (statement.kind === "guarded") script.results.add(statement.body);
  for (const branch of blocksOf(statement)) markValueBlock(script, branch);
}

function mayGiveValue(statement: Statement | undefined): boolean {
  if (!statement) return false;
  if (plainValueOf(statement.kind === "guarded" ? statement.body : statement)) return true;
  return blocksOf(statement).some((branch) => mayGiveValue(lastStatementOf(branch)));
}

function blocksOf(statement: Statement): Block[] {
  const { kind } = statement;
  return kind === "if" || kind === "match" || kind === "try" || kind === "cd" ? branchesOf(statement) : [];
}
