// The errors of a script that parses: unknown names, bad `arg` statements and misplaced statements. One walk finds them
// all, so that they are reported in the order in which the script is evaluated. A script without any can be lowered.

import { throwCompileError, type Diagnostics } from "../../../source/diagnostics.ts";
import { MAX_NESTING } from "../../../source/limits.ts";
import type { Span } from "../../../source/source-file.ts";
import type { Script } from "../resolve/script.ts";
import type { Scope } from "../resolve/symbols.ts";
import { describeUnknownFunction, hintForVariable } from "../resolve/unknown-names.ts";
import type { Block, Expr, Name, Node, NodeOf, Statement } from "../syntax/nodes.ts";
import {
  ARGUMENT_TYPES,
  checkedType,
  declarationsIn,
  declaredType,
  isFlag,
  withoutDeclarations,
  hasEffect,
  updateOperatorOf,
} from "../syntax/queries.ts";
import { forEachOperand } from "../syntax/walk.ts";

const PARALLEL_LOOP_HINT = "`continue` ends one pass";

/** Checks the `arg` statements of the script's named functions. */
export function checkSignatures({ functions }: Script, diagnostics: Diagnostics): void {
  for (const { statement } of functions.values()) checkDeclarations(statement.body, diagnostics, false);
}

/** Checks all the rest. */
export function checkBody(script: Script, diagnostics: Diagnostics): void {
  checkDeclarations(script.body, diagnostics, true);
  const checker = new Checker(script, diagnostics);
  checker.statements(script.body, withoutDeclarations(script.body));
  checker.defaults(script.body);
}

function checkDeclarations(body: Block, diagnostics: Diagnostics, isScript: boolean): void {
  const seen = new Set<string>();
  for (const declaration of declarationsIn(body)) {
    const { names, type, span } = declaration;
    const report = (message: string, hint?: string): void => diagnostics.error("bad-argument", message, span, hint);
    for (const { text } of names) {
      if (text === "$@") report("$@ needs no `arg`: it holds what no `arg` has taken");
      if (seen.has(text)) report(`${text} is declared twice`);
      seen.add(text);
    }
    if (type && !declaredType(declaration) && (isScript || !checkedType(declaration))) {
      const types = [...Object.keys(ARGUMENT_TYPES), ...(isScript ? [] : ["Object", "Function"])];
      const hint = `the types are ${types.join(", ")}; leave it out to take any value`;
      report(`an argument cannot have the type ${type.text}`, hint);
    } else if (type?.text === "Array" && isScript && !isFlag(declaration)) {
      report("only a flag can be an Array", "`$@` holds the positional arguments that are left");
    }
  }
}

class Checker {
  private scope: Scope;
  private openPushes = 0;
  /** Under `strict` a comparison can raise, so a `try` may be there for just that. */
  private strictTries = 0;

  constructor(
    private readonly script: Script,
    private readonly diagnostics: Diagnostics,
  ) {
    this.scope = script.scopeOf(script.body);
  }

  defaults(body: Block): void {
    for (const declaration of declarationsIn(body)) {
      this.list(declaration);
      if (declaration.fallback) this.visit(declaration.fallback);
    }
  }

  statements(block: Block, statements: Statement[]): void {
    const { scope, openPushes } = this;
    this.list(block);
    this.scope = this.script.scopes.get(block) ?? scope;
    for (const statement of statements) {
      const { kind, span } = statement;
      if (block !== this.script.body) this.checkNested(statement);
      if (kind === "push" && ++this.openPushes > MAX_NESTING)
        throwCompileError("too-deep", `more than ${MAX_NESTING} \`push\` are open here`, span);
      if (kind !== "pop") this.visit(statement);
      else if (this.openPushes > openPushes) this.openPushes--;
      else this.misplaced("this `pop` has no `push` before it in the same block", span);
    }
    this.scope = scope;
    this.openPushes = openPushes;
  }

  private list(node: Node): void {
    const { nodesByKind } = this.script;
    if (nodesByKind && !nodesByKind.get(node.kind)?.push(node)) nodesByKind.set(node.kind, [node]);
  }

  private readonly visit = (node: Node): void => {
    if (node.kind === "name" || node.kind === "text") return;
    if (node.kind !== "block") this.list(node);
    switch (node.kind) {
      case "variable":
        return this.checkVariable(node.name, node.span);
      case "call":
        return this.checkCall(node);
      case "functionName":
        return this.checkFunction(node.name);
      case "block":
        return this.statements(node, node.statements);
      case "function":
      case "functionMember":
      case "blockLiteral":
      case "lambda":
        if (node.kind !== "function" || !this.script.functionDefinedBy(node))
          checkDeclarations(node.body, this.diagnostics, false);
        this.defaults(node.body);
        return this.statements(node.body, withoutDeclarations(node.body));
      case "declaration":
        return this.misplaced("`arg` must stand directly in a script, a function or a block literal", node.span);
      case "assignment":
        this.visit(node.value);
        if (node.place) return [node.place.target, node.place.key].forEach(this.visit);
        return updateOperatorOf(node) && this.checkVariable(node.name, node.name.span);
      case "env":
        if (node.name.text !== "$@") return forEachOperand(node, this.visit);
        return this.diagnostics.error("syntax", "$@ cannot stand for an environment variable", node.span);
      case "break":
      case "continue":
        return this.checkJump(node);
      case "return":
        forEachOperand(node, this.visit);
        if (this.scope.frame.kind !== "pass") return;
        return this.misplaced("`return` cannot leave a parallel loop", node.span, PARALLEL_LOOP_HINT);
      case "expression":
        // One place gets one error, and `echo $x > ./file` is better told that there is no `echo`.
        this.visit(node.value);
        return this.script.echoed.has(node)
          ? undefined
          : this.checkDiscarded(node.value, this.script.results.has(node) || this.strictTries > 0);
      case "try":
        this.strictTries += Number(this.script.isStrict(node));
        this.visit(node.body);
        this.strictTries -= Number(this.script.isStrict(node));
        return this.visit(node.handler);
      case "guarded":
        for (const { test } of node.guards) if (isComparedAssertion(test)) this.checkDiscarded(test, false);
        return forEachOperand(node, this.visit);
      default:
        return forEachOperand(node, this.visit);
    }
  };

  private misplaced(message: string, span: Span, hint?: string): void {
    this.diagnostics.error("misplaced", message, span, hint);
  }

  private checkNested(statement: Statement): void {
    const { span } = statement.kind === "function" ? statement.name : statement;
    if (statement.kind === "import") this.misplaced("`import` must stand outside all blocks", span);
    if ("isExported" in statement && statement.isExported)
      this.misplaced("`export` must stand outside all blocks", span);
  }

  private checkJump({ kind, span }: Statement): void {
    const { loop, frame } = this.scope;
    if (loop?.frame === frame || (frame.kind === "pass" && kind === "continue")) return;
    if (frame.kind === "pass") this.misplaced("`break` cannot leave a parallel loop", span, PARALLEL_LOOP_HINT);
    else this.misplaced(`\`${kind}\` ${loop ? "cannot leave this block" : "is outside any loop"}`, span);
  }

  /** A hint costs a comparison with every name, so none is made for an error that would not be shown. */
  private get reportsUnknownNames(): boolean {
    return !this.script.isInteractive && !this.diagnostics.full;
  }

  private checkVariable(name: Name, span: Span): void {
    if (this.script.isKnownVariable(name) || !this.reportsUnknownNames) return;
    const hint = hintForVariable(name.text, this.script);
    this.diagnostics.error("unknown-variable", `${name.text} is never assigned`, span, hint);
  }

  private checkFunction({ text, span }: Name): void {
    if (this.script.calleeNamed(text) || !this.reportsUnknownNames) return;
    const { message, hint } = describeUnknownFunction(text, this.script, span);
    this.diagnostics.error("unknown-function", message, span, hint);
  }

  private checkCall({ name, args }: NodeOf<"call">): void {
    // In `git commit`, a second word that is no function is the same error as the first.
    const hidesCalls = !this.script.calleeNamed(name.text) && !this.script.isInteractive;
    for (const arg of args) if (!hidesCalls || arg.kind !== "call") this.visit(arg);
    this.checkFunction(name);
  }

  /** No one wants the result of `assert $n == 4`, even where a comparison's may be used. */
  private checkDiscarded(value: Expr, mayBeUsed: boolean): void {
    let test = value.kind === "not" || value.kind === "group" ? value.value : value;
    if (test.kind === "logic" && comparesCall(test.first) && (isComparedAssertion(test.first) || !hasEffect(test)))
      test = test.first;
    if (mayBeUsed && !isComparedAssertion(test)) return;
    if (test.kind === "comparison") {
      const hint =
        test.left.kind === "call" && test.left.args.length > 0
          ? "a comparison that is an argument needs parentheses: `assert ($n == 4)`"
          : "to assign, write `=`";
      this.diagnostics.error("unused-comparison", "the result of this comparison is never used", value.span, hint);
    }
  }
}

function comparesCall(test: Expr): test is NodeOf<"comparison"> & { left: NodeOf<"call"> } {
  return test.kind === "comparison" && test.left.kind === "call";
}

function isComparedAssertion(test: Expr): boolean {
  return comparesCall(test) && test.left.name.text === "assert";
}
