// Statements.

import { throwCompileError } from "../../../source/diagnostics.ts";
import {
  apply,
  assign,
  block,
  breakTo,
  call,
  ifElse,
  labelled,
  lambda,
  literal,
  nothing,
  read,
  returning,
  sharedPrimitive,
  site,
  temporary,
} from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import { UNDEFINED } from "../../../ir/types.ts";
import { unreachable } from "../../../ir/walk.ts";
import { MAX_NESTING } from "../../../source/limits.ts";
import type { Expr, Statement, StatementOf } from "../syntax.ts";
import * as T from "../types.ts";
import { lowerAssignment, lowerEnv, lowerLocal } from "./assignments.ts";
import { lowerCommand } from "./commands.ts";
import { checked } from "./conversions.ts";
import { lowerCondition, lowerExpr } from "./expressions.ts";
import { lowerBlock, lowerDefinition } from "./functions.ts";
import { acting, pure } from "./library.ts";
import { lowerFor, lowerJump, lowerWhile } from "./loops.ts";
import { lowerWrite } from "./output.ts";
import { Cleanup, type Scope } from "./scope.ts";
import { assignVariable, peekVariable } from "./variables.ts";

/** `between` gives what goes before each statement, once that is lowered. */
export function lowerStatements(scope: Scope, statements: Statement[], between?: () => Node[]): Node[] {
  const nodes: Node[] = [];
  const remaining = statements.values();
  for (const statement of remaining) {
    const node = lowerStatement(scope, statement, remaining);
    scope.file.indexer?.statement(scope, statement);
    for (const definition of between?.() ?? []) nodes.push(definition);
    if (node) nodes.push(node);
  }
  return nodes;
}

/** A `push` takes the statements up to its `pop`, or to the end of its block. */
function lowerPush(scope: Scope, { span }: Statement, remaining: IterableIterator<Statement>): Node {
  const { file, options } = scope;
  if (file.openPushes === MAX_NESTING)
    throwCompileError("too-deep", `more than ${MAX_NESTING} \`push\` are open here`, span);
  const region = scope.child({ declares: options.declares, outermost: options.outermost });
  const body: Node[] = [];
  file.openPushes++;
  for (const statement of remaining) {
    if (statement.kind === "pop") break;
    body.push(lowerStatement(region, statement, remaining) ?? nothing());
    file.indexer?.statement(region, statement);
  }
  file.openPushes--;
  // A job gets its copy of a local when that is first used, so only now are all the locals known.
  return { kind: "restoring", body: block(body), only: scope.locals() };
}

/** The body of a loop, a `catch` or a `sub`, whose locals end with it. */
export function lowerScope(scope: Scope, statements: Statement[]): Node {
  return block(lowerStatements(scope, statements), scope.options.declares);
}

/** The block of an `if` or a `try`, whose locals outlast it. */
function lowerBranch(scope: Scope, statements: Statement[]): Node {
  scope.branches++;
  const nodes = lowerStatements(scope, statements);
  scope.branches--;
  return block(nodes);
}

function lowerStatement(scope: Scope, statement: Statement, remaining: IterableIterator<Statement>): Node | undefined {
  const node = lowerUnstepped(scope, statement, remaining);
  if (!node || !scope.linkage.compilation.stepping) return node;
  return block([apply(sharedPrimitive("step", "async"), [site(statement.span)]), node]);
}

function lowerUnstepped(scope: Scope, statement: Statement, remaining: IterableIterator<Statement>): Node | undefined {
  const { file } = scope;
  const { span } = statement;
  const word = statement.kind === "import" ? "import" : "exported" in statement && statement.exported && "export";
  if (word && !file.direct.has(statement)) file.error("misplaced", `\`${word}\` must stand outside all blocks`, span);
  switch (statement.kind) {
    case "expression":
      return file.typed?.echoes && file.direct.has(statement)
        ? lowerEchoed(scope, statement.value)
        : lowerDiscarded(scope, statement.value);
    case "assignment":
      if (statement.exported) file.exportedVariables.push([statement, peekVariable(scope, statement.name)]);
      return lowerAssignment(scope, statement);
    case "local":
      return lowerLocal(scope, statement);
    case "env":
      return lowerEnv(scope, statement);
    case "write":
      return lowerWrite(scope, statement);
    case "close":
      return lowerClose(scope, statement);
    case "if":
      return lowerIf(scope, statement);
    case "while":
      return lowerWhile(scope, statement);
    case "for":
      return lowerFor(scope, statement);
    case "break":
    case "continue":
      return lowerJump(scope, statement);
    case "return":
      return lowerReturn(scope, statement);
    case "try":
      return lowerTry(scope, statement);
    case "defer":
      return lowerDefer(scope, statement.body);
    case "sub":
      return lowerSub(scope, statement);
    case "trap":
      return lowerTrap(scope, statement);
    case "function":
      return void lowerDefinition(scope, statement);
    case "import":
      return assignVariable(scope, statement.name, file.imports.get(statement) ?? nothing(), span);
    case "declaration":
      return file.error("misplaced", "`arg` must stand directly in a script, a function or a block literal", span);
    case "push":
      return lowerPush(scope, statement, remaining);
    case "pop":
      return file.error("misplaced", "this `pop` has no `push` before it in the same block", span);
    default:
      return unreachable(statement);
  }
}

function lowerDiscarded(scope: Scope, value: Expr): Node {
  if (value.kind === "command") return lowerCommand(scope, value, "statement");
  if (value.kind === "group" && value.value.kind === "command") return lowerCommand(scope, value.value, "unread");
  const bare = value.kind === "not" || value.kind === "group" ? value.value : value;
  const first =
    bare.kind === "logic" && bare.first.kind === "comparison" && bare.first.left.kind === "call" ? bare.first : bare;
  // `echo $x > ./file` is better told that there is no `echo`.
  const lowered = lowerExpr(scope, value, { discarded: true });
  if (first.kind === "comparison") {
    const asserts = first.left.kind === "call" && first.left.args.length > 0;
    const hint = asserts
      ? "a comparison that is an argument needs parentheses: `assert ($n == 4)`"
      : "to assign, write `=`";
    scope.file.error("unused-comparison", "the result of this comparison is never used", value.span, hint);
  }
  return lowered;
}

/** A command or a job speaks for itself, and a call that gives None has nothing to show. */
function lowerEchoed(scope: Scope, value: Expr): Node {
  if (value.kind === "command" || value.kind === "job") return lowerDiscarded(scope, value);
  const quiet = literal(value.kind === "member" || (value.kind === "call" && value.name !== "none"));
  return acting("echoValue", UNDEFINED, lowerExpr(scope, value), quiet, site(value.span));
}

function lowerIf(scope: Scope, { arms, otherwise }: StatementOf<"if">): Node {
  return scope.file.chain(arms.length, (flat) => {
    const lowered = arms.map(({ test, body }) => [lowerCondition(scope, test), lowerBranch(scope, body)]);
    const last = otherwise ? lowerBranch(scope, otherwise) : nothing();
    if (!flat) return lowered.reduceRight((no, [test, yes]) => ifElse(test, yes, no), last);
    const label = { name: "choice" };
    const tries = lowered.map(([test, yes]) => ifElse(test, block([yes, breakTo(label)])));
    return labelled(label, block([...tries, last, nothing()]));
  });
}

function lowerClose(scope: Scope, { stream, span }: StatementOf<"close">): Node {
  const value = checked(lowerExpr(scope, stream), "Stream", "what is closed", site(span));
  return acting("close", UNDEFINED, value, site(span));
}

function lowerTrap(scope: Scope, { signal, body, span }: StatementOf<"trap">): Node {
  const value = checked(lowerExpr(scope, signal), "Signal", "what is trapped", site(signal.span));
  const handler = lambda(lowerBlock(scope, { kind: "task", outlives: true }, body));
  return apply(sharedPrimitive("trap", "impure", { needs: "traps" }), [
    pure("signalName", T.STRING, value),
    handler,
    site(span),
  ]);
}

function lowerReturn(scope: Scope, { value, span }: StatementOf<"return">): Node {
  const { frame } = scope;
  const result = value ? lowerExpr(scope, value) : literal(null);
  switch (frame.kind) {
    case "script":
      return returning(value ? acting("exitStatus", T.INT, result, site(value.span)) : literal(0));
    case "library":
      return block([result, breakTo((frame.exit ??= { name: "file" }))]);
    case "pass":
      return scope.file.error("misplaced", "`return` cannot leave a parallel loop", span, "`continue` ends one pass");
    default:
      return returning(result);
  }
}

function lowerTry(scope: Scope, { body, name, handler, span }: StatementOf<"try">): Node {
  const attempt = lowerBranch(scope, body);
  const inner = scope.child();
  const error = temporary("error");
  const failure = apply(sharedPrimitive("caught", "impure", { returnType: T.FAILURE }), [read(error), site(span)]);
  const taking = name ? assign(inner.declare(name), failure, span) : failure;
  if (name) scope.file.indexer?.blockVariable(inner, name, span, handler);
  const recovery = block([taking, ...lowerStatements(inner, handler)], inner.options.declares);
  return { kind: "try", body: attempt, handler: { binding: error, body: recovery } };
}

function lowerDefer(scope: Scope, body: Statement[]): Node {
  const deferred = lowerBlock(scope, { kind: "deferred", outlives: true }, body);
  const list = scope.options.cleanup?.add(deferred);
  const primitive = sharedPrimitive(list ? "defer" : "deferToEnd", "impure", { needs: "cleanup" });
  return apply(primitive, [...(list ? [read(list)] : []), lambda(deferred)]);
}

function lowerSub(scope: Scope, { body, span }: StatementOf<"defer" | "sub">): Node {
  const cleanup = new Cleanup();
  const code = cleanup.around(lowerScope(scope.child({ cleanup }), body));
  const [undo, error] = [temporary("undo"), temporary("error")];
  const handler = { binding: error, body: apply(sharedPrimitive("absorbExit", "impure"), [read(error), site(span)]) };
  const attempt: Node = { kind: "try", body: code, handler, finalizer: call(read(undo), []) };
  return block(
    [assign(undo, apply(sharedPrimitive("enterSubshell", "impure"), [])), { kind: "restoring", body: attempt }],
    [undo],
  );
}
