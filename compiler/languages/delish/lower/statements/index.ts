// Statements.

import {
  apply,
  assign,
  block,
  breakTo,
  call,
  lambda,
  literal,
  read,
  returning,
  sharedPrimitive,
  site,
  temporary,
  tryCatch,
  tryFinally,
} from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import { UNDEFINED } from "../../../../ir/types.ts";
import { unreachable } from "../../../../ir/walk.ts";
import type { Block, Expr, NodeOf, Statement } from "../../syntax/nodes.ts";
import { settingsOf } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import { lowerCommand } from "../expressions/commands.ts";
import { lowerBlock, lowerDefinition } from "../expressions/functions.ts";
import { assignVariable } from "../expressions/variables.ts";
import { Cleanup, type Lowerer } from "../lowerer.ts";
import { checked } from "../operations/conversions.ts";
import { impure, pure } from "../operations/library.ts";
import { destructure, lowerAssignment, lowerEnv, lowerLocal } from "./assignments.ts";
import { lowerGuarded, lowerIf, lowerMatch } from "./branches.ts";
import { lowerFor, lowerJump, lowerWhile } from "./loops.ts";
import { lowerWrite } from "./output.ts";

type Remaining = Iterator<Statement, undefined> & Iterable<Statement>;

/** Stops after a `pop`. `hoisted` gives what goes before each statement, once that is lowered. */
export function lowerStatements(cx: Lowerer, statements: Iterable<Statement>, hoisted?: () => Node[]): Node[] {
  const nodes: Node[] = [];
  const remaining = statements[Symbol.iterator]() as Remaining;
  for (const statement of remaining) {
    if (statement.kind === "pop") break;
    const node = lowerListed(cx, statement, remaining);
    for (const definition of hoisted?.() ?? []) nodes.push(definition);
    if (!node) continue;
    const { stepping } = cx.linkage.compilation;
    nodes.push(stepping ? block([apply(sharedPrimitive("step", "async"), [site(statement.span)]), node]) : node);
  }
  return nodes;
}

/** These have no code in their place, or take in the statements after them. */
function lowerListed(cx: Lowerer, statement: Statement, remaining: Remaining): Node | undefined {
  switch (statement.kind) {
    case "strict":
      return undefined;
    case "function":
      return void lowerDefinition(cx, statement);
    case "push": {
      const only = cx.script.savedByPush.get(statement)!.map((local) => cx.bindingOf(local));
      return { kind: "restoring", body: block(lowerStatements(cx, remaining)), only };
    }
    default:
      return cx.script.echoed.has(statement) ? lowerEchoed(cx, statement) : lowerStatement(cx, statement);
  }
}

export function lowerStatement(cx: Lowerer, statement: Statement): Node {
  const { span } = statement;
  switch (statement.kind) {
    case "expression":
      return cx.script.results.has(statement) ? lowerResult(cx, statement.value) : lowerDiscarded(cx, statement.value);
    case "destructuring":
      return destructure(cx, statement.pattern, cx.expression(statement.value));
    case "match":
      return lowerMatch(cx, statement);
    case "guarded":
      return lowerGuarded(cx, statement);
    case "cd":
      return lowerCd(cx, statement);
    case "assignment":
      return lowerAssignment(cx, statement);
    case "local":
      return lowerLocal(cx, statement);
    case "env":
      return lowerEnv(cx, statement);
    case "write":
      return lowerWrite(cx, statement);
    case "close":
      return impure("close", UNDEFINED, checked(cx.expression(statement.stream), "close", site(span)), site(span));
    case "if":
      return lowerIf(cx, statement);
    case "while":
      return lowerWhile(cx, statement);
    case "for":
      return lowerFor(cx, statement);
    case "break":
    case "continue":
      return lowerJump(cx, statement);
    case "return":
      return lowerReturn(cx, statement);
    case "try":
      return lowerTry(cx, statement);
    case "defer":
      return lowerDefer(cx, statement.body);
    case "sub":
      return lowerSub(cx, statement);
    case "trap":
      return lowerTrap(cx, statement);
    case "import":
      return assignVariable(cx, statement.name, cx.imports.get(statement)!, span);
    case "strict":
    case "function":
    case "push":
    case "pop":
    case "declaration":
    case "include":
    case "error":
      throw new Error(`a statement of the kind ${statement.kind} has reached lowering`);
    default:
      return unreachable(statement);
  }
}

function lowerDiscarded(cx: Lowerer, value: Expr): Node {
  if (value.kind === "command") return lowerCommand(cx, value, "statement");
  if (value.kind === "group" && value.value.kind === "command") return lowerCommand(cx, value.value, "unread");
  return cx.drop(cx.expression(value, { isStatement: true }), value.span);
}

/** The last expression of a block that gives a value. */
function lowerResult(cx: Lowerer, value: Expr): Node {
  const { linkage } = cx;
  let code = cx.expression(value, { isStatement: true });
  if (value.kind === "group" && value.value.kind === "command" && !settingsOf(value.value).async) {
    linkage.hasOwedResults = true;
    code = pure("owed", T.RESULT, code);
  }
  return code;
}

/** A command or a job shows its own output, and a call that returns None has nothing to show. */
function lowerEchoed(cx: Lowerer, statement: Statement): Node {
  const echo = (value: Node, hidesNone: boolean): Node =>
    impure("echoValue", UNDEFINED, value, literal(hidesNone), site(statement.span));
  if (statement.kind !== "expression")
    return cx.script.results.has(statement) ? echo(lowerStatement(cx, statement), true) : lowerStatement(cx, statement);
  const { value } = statement;
  const name = value.kind === "call" ? value.name.text : undefined;
  if (value.kind === "command" || value.kind === "job" || (name === "cd" && !cx.script.functions.has(name)))
    return lowerDiscarded(cx, value);
  return echo(cx.expression(value), value.kind === "member" || value.kind === "invoke" || (name ?? "none") !== "none");
}

function lowerTrap(cx: Lowerer, { signal, body, span }: NodeOf<"trap">): Node {
  const name = pure("signalName", T.STRING, checked(cx.expression(signal), "trap", site(signal.span)));
  return apply(sharedPrimitive("trap", "impure", { checkpoints: "traps" }), [
    name,
    lambda(lowerBlock(cx, body)),
    site(span),
  ]);
}

function lowerReturn(cx: Lowerer, { value }: NodeOf<"return">): Node {
  const result = value ? cx.expression(value) : literal(null);
  switch (cx.context.frame.kind) {
    case "script":
      return returning(value ? impure("exitStatus", T.INT, result, site(value.span)) : literal(0));
    case "library":
      return block([result, breakTo((cx.exit ??= { name: "file" }))]);
    default:
      return returning(result);
  }
}

function lowerTry(cx: Lowerer, { body, name, handler, span }: NodeOf<"try">): Node {
  const attempt = cx.branch(body);
  const error = temporary("error");
  const failure = apply(sharedPrimitive("caught", "impure", { returnType: T.FAILURE }), [read(error), site(span)]);
  const start = name ? assignVariable(cx, name, failure, span) : failure;
  return tryCatch(attempt, error, cx.branch(handler, cx.localsOf(handler), [start]));
}

function lowerDefer(cx: Lowerer, body: Block): Node {
  const deferred = lowerBlock(cx, body);
  const list = cx.context.cleanup?.add(deferred);
  const primitive = sharedPrimitive(list ? "defer" : "deferToEnd", "impure", { checkpoints: "cleanup" });
  return apply(primitive, [...(list ? [read(list)] : []), lambda(deferred)]);
}

function lowerSub(cx: Lowerer, { body, span }: NodeOf<"sub">): Node {
  const cleanup = new Cleanup();
  const code = cleanup.around(cx.scope(body, { cleanup }));
  const [undo, error] = [temporary("undo"), temporary("error")];
  const handler = { binding: error, body: apply(sharedPrimitive("absorbExit", "impure"), [read(error), site(span)]) };
  const attempt: Node = { kind: "try", body: code, handler, finalizer: call(read(undo), []) };
  const enter = assign(undo, apply(sharedPrimitive("enterSubshell", "impure"), []));
  return block([enter, { kind: "restoring", body: attempt }], [undo]);
}

function lowerCd(cx: Lowerer, { folder, body, span }: NodeOf<"cd">): Node {
  const cleanup = new Cleanup();
  const enter = impure("chdir", T.BOOLEAN, checked(cx.expression(folder), "cd", site(folder.span)), site(span));
  const code = cleanup.around(cx.within({ ...cx.context, cleanup }, () => cx.branch(body)));
  const goBack = temporary("goBack");
  const remember = assign(goBack, apply(sharedPrimitive("rememberFolder", "impure"), [site(span)]));
  return block([remember, tryFinally(block([enter, code]), call(read(goBack), []))], [goBack]);
}
