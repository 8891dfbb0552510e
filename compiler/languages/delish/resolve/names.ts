// Builds a script's scopes, and binds every name of a variable or a flag to its symbol.
//
// It reports nothing: an unknown variable is bound to a global that nothing assigns, for `check/errors.ts` to find.

import { MAX_NESTING } from "../../../source/limits.ts";
import type { Application, Block, Declaration, Expr, Name, Node, NodeOf, Statement } from "../syntax/nodes.ts";
import {
  declarationsIn,
  isFalseLiteral,
  isFlag,
  loopVariablesOf,
  mainName,
  namesIn,
  withoutDeclarations,
} from "../syntax/queries.ts";
import { forEachOperand } from "../syntax/walk.ts";
import { settleArguments } from "./arguments.ts";
import { OwnVariables } from "./own-variables.ts";
import { markResult, markValueBlock } from "./results.ts";
import type { Script } from "./script.ts";
import { Scope, Variable, type Frame, type FunctionSymbol, type Loop } from "./symbols.ts";

export function resolveNames(script: Script): void {
  new Resolver(script).resolve();
}

const BLOCK_FRAMES = { blockStage: "stage", defer: "deferred" } as const;

class Resolver {
  /** The scope of the script's flags and of its arguments' defaults, which do not see its locals. */
  private readonly root: Scope;
  private scope: Scope;
  private openPushes = 0;
  /** The `for` loops over each global, by the scopes of their bodies. */
  private readonly globalLoops = new Map<string, { variable: Variable; body: Scope }[]>();
  /** A function can be called other than by its name. */
  private hasIndirectCalls: boolean;
  private readonly own: OwnVariables;
  /** Under `strict`, a function sees all the outermost locals, so it is resolved after them. */
  private readonly postponed: (() => void)[] = [];

  constructor(private readonly script: Script) {
    this.scope = this.root = new Scope(undefined, script.body, { kind: script.role, copies: [] });
    this.root.isTopLevel = true;
    this.hasIndirectCalls = script.isInteractive;
    this.own = new OwnVariables(script);
  }

  resolve(): void {
    const { body, variables } = this.script;
    const declarations = declarationsIn(body);
    for (const flag of declarations.filter(isFlag)) this.root.variables.add(this.declareArgument(flag));
    this.enter(this.root.region(), () => this.statements(withoutDeclarations(body)));
    for (const resolve of this.postponed) resolve();
    for (const declaration of declarations) {
      forEachOperand(declaration, this.visit);
      const [name] = declaration.names;
      if (!isFlag(declaration)) variables.set(name, Object.assign(this.global(name.text), { isAssigned: true }));
    }
    this.shareLoopVariables();
  }

  private readonly visit = (node: Node): void => {
    switch (node.kind) {
      case "variable":
        return this.bind(node.name);
      case "flag":
      case "arg":
        return this.bindFlag(node);
      case "cast":
        return this.cast(node);
      case "call":
        this.noteCall(node.name);
        this.arguments(node);
        return this.script.argumentsOf(node).forEach(this.visit);
      case "member":
      case "invoke":
        this.arguments(node);
        return forEachOperand(node, this.visit);
      case "choice":
        markResult(this.script, node.statement);
        return this.visit(node.statement);
      case "functionName":
        return this.noteCall(node.name);
      case "function":
        return this.function(node.body, this.script.functionDefinedBy(node));
      case "functionMember":
        this.hasIndirectCalls = true;
        return this.function(node.body, undefined);
      case "blockLiteral":
      case "lambda":
        return this.functionBody(this.frameScope("blockLiteral", node.body));
      case "job":
        if (this.script.isStrict(node)) markValueBlock(this.script, node.body);
        return this.body(this.frameScope("job", node.body));
      case "blockStage":
      case "defer":
        return this.body(this.frameScope(BLOCK_FRAMES[node.kind], node.body));
      case "trap":
        this.visit(node.signal);
        return this.body(this.frameScope("trap", node.body));
      case "sub":
        return this.body(this.blockScope(node.body));
      case "while":
        this.visit(node.test);
        return this.body(this.loopScope(node.body));
      case "for":
        return node.limit ? this.parallelFor(node, node.limit) : this.for(node);
      case "try":
        return this.try(node);
      // Every other block has been given a scope above, so this is a branch.
      case "block":
        this.scope.openBranches++;
        this.statements(node.statements);
        return void this.scope.openBranches--;
      case "assignment":
        if (node.isExported) this.bind(node.name);
        this.visit(node.value);
        if (node.place) return this.visitPlace(node.place);
        if (node.operator.text === "=" || node.operator.text === "|=") return this.assign(node.name, node.value);
        this.bind(node.name);
        return void (this.script.variableOf(node.name).isPlaceholder = false);
      case "destructuring":
        forEachOperand(node, this.visit);
        return namesIn(node.pattern).forEach((name) => (node.isLocal ? this.declareLocal(name) : this.assign(name)));
      case "guarded":
        this.scope.openBranches++;
        forEachOperand(node, this.visit);
        return void this.scope.openBranches--;
      case "local":
        forEachOperand(node, this.visit);
        return this.declareLocal(node.name);
      case "import":
        return this.assign(node.name);
      case "env":
        this.script.variables.set(node.name, this.global(node.name.text));
        return forEachOperand(node, this.visit);
      default:
        return forEachOperand(node, this.visit);
    }
  };

  private visitPlace({ target, key }: NonNullable<NodeOf<"assignment">["place"]>): void {
    this.visit(target);
    this.visit(key);
  }

  private arguments(node: Application): void {
    if (node.isParenthesised) settleArguments(node, this.script, (spelling) => this.scope.declares(spelling));
  }

  private enter(scope: Scope, resolve: () => void): void {
    const outer = this.scope;
    if (!this.script.scopes.has(scope.block)) this.script.scopes.set(scope.block, scope);
    this.scope = scope;
    resolve();
    this.scope = outer;
  }

  private blockScope(block: Block): Scope {
    return new Scope(this.scope, block, this.scope.frame);
  }

  private frameScope(kind: Frame["kind"], block: Block, parent: Scope = this.scope): Scope {
    return new Scope(parent, block, { kind, copies: [] });
  }

  private loopScope(block: Block): Scope {
    const { frame, loop: outer } = this.scope;
    const loop: Loop = { frame, outer, callees: new Set() };
    return Object.assign(this.blockScope(block), { loop });
  }

  private body(scope: Scope): void {
    this.enter(scope, () => this.statements(scope.block.statements));
  }

  /** The statements from a `push` to its `pop`, or to the end of the block, are a region with locals of its own. */
  private statements(statements: Statement[]): void {
    const pushes: Statement[] = [];
    const closeRegion = (): void => {
      this.scope = this.scope.parent!;
      this.openPushes--;
      // A job gets its copy of a local when that is first used, so only now are all the locals known.
      this.script.savedByPush.set(pushes.pop()!, this.scope.locals());
    };
    for (const statement of statements) {
      if (statement.kind === "pop" && pushes.length > 0) closeRegion();
      else if (statement.kind !== "push") this.visit(statement);
      // One more is an error, and would make scopes too deep to search.
      else if (this.openPushes < MAX_NESTING) {
        pushes.push(statement);
        this.openPushes++;
        this.scope = this.scope.region();
      }
    }
    while (pushes.length > 0) closeRegion();
  }

  private function(body: Block, owner: FunctionSymbol | undefined): void {
    let topLevel = this.scope;
    while (!topLevel.isTopLevel) topLevel = topLevel.parent!;
    const scope = Object.assign(this.frameScope("function", body, topLevel), { owner });
    if (this.script.isStrict(body)) this.postponed.push(() => this.functionBody(scope));
    else this.functionBody(scope);
  }

  private functionBody(scope: Scope): void {
    if (scope.block.hasArrow || this.script.isStrict(scope.block)) markValueBlock(this.script, scope.block);
    this.enter(scope, () => {
      for (const declaration of declarationsIn(scope.block)) {
        forEachOperand(declaration, this.visit);
        this.declareArgument(declaration);
      }
      this.statements(withoutDeclarations(scope.block));
    });
  }

  private try({ body, name, handler }: NodeOf<"try">): void {
    this.visit(body);
    this.enter(this.blockScope(handler), () => {
      if (name) this.declareLocal(name);
      this.statements(handler.statements);
    });
  }

  private for(statement: NodeOf<"for">): void {
    const names = loopVariablesOf(statement);
    const isStrict = this.script.isStrict(statement);
    const isGlobal = ({ text }: Name): boolean =>
      !this.find(this.scope, text) && text !== "$@" && !this.script.survey.environment.has(text);
    const globals = isStrict ? [] : names.filter(isGlobal);
    if (!isStrict) for (const name of names) if (!globals.includes(name)) this.assign(name);
    this.visit(statement.items);
    const scope = this.loopScope(statement.body);
    for (const name of globals) {
      const variable = this.define(scope, [name], new Variable("loop", name.text, scope));
      if (!this.globalLoops.has(name.text)) this.globalLoops.set(name.text, []);
      this.globalLoops.get(name.text)!.push({ variable, body: scope });
    }
    this.pass(statement, scope, isStrict ? names : []);
  }

  private parallelFor(statement: NodeOf<"for">, limit: Node): void {
    this.visit(limit);
    this.visit(statement.items);
    this.pass(statement, this.frameScope("pass", statement.body), loopVariablesOf(statement));
  }

  /** The body of a `for`, where each pass has `names` to itself. */
  private pass({ pattern, body }: NodeOf<"for">, scope: Scope, names: Name[]): void {
    this.visit(pattern);
    for (const name of names) this.define(scope, [name], new Variable("parameter", name.text, scope));
    this.enter(scope, () => this.statements(body.statements));
  }

  /** A loop has to assign the real global if that is used elsewhere, or by another loop while this one runs. */
  private shareLoopVariables(): void {
    for (const [name, loops] of this.globalLoops) {
      const assigners = new Set(loops.flatMap(({ body }) => body.owner ?? []));
      for (const assigner of assigners) for (const caller of assigner.callers) assigners.add(caller);
      const canNest = loops.some(({ body }) => [...body.loop!.callees].some((callee) => assigners.has(callee)));
      if (!canNest && !this.hasIndirectCalls && !this.script.globals.has(name)) continue;
      for (const { variable } of loops) variable.storage = Object.assign(this.global(name), { isAssigned: true });
    }
  }

  private noteCall({ text }: Name): void {
    const callee = this.script.functions.get(text);
    if (!callee) return;
    if (this.scope.owner) callee.callers.add(this.scope.owner);
    for (let { loop } = this.scope; loop; loop = loop.outer) loop.callees.add(callee);
  }

  private cast(cast: NodeOf<"cast">): void {
    const { text: type } = cast.type;
    this.visit(cast.value);
    if (type === "Identifier") this.hasIndirectCalls = true;
    if (type === "Arg") this.script.flagsOfArg.set(cast, this.scope.functionFlags());
    if (type === "Variable") for (const name of this.script.globalsNamedBy(cast)) this.useGlobal(name);
  }

  private define(scope: Scope, names: Name[], variable: Variable): Variable {
    variable.isAssigned = true;
    for (const name of names) {
      scope.names.set(name.text, variable);
      this.script.variables.set(name, variable);
    }
    return variable;
  }

  private declareArgument(declaration: Declaration): Variable {
    const variable = new Variable(isFlag(declaration) ? "flag" : "parameter", mainName(declaration), this.scope);
    return this.define(this.scope, declaration.names, variable);
  }

  /** Declaring a name again, as both arms of an `if` may, reuses the variable unless a closure could tell. */
  private declareLocal(name: Name): void {
    const { scope } = this;
    const earlier = scope.names.get(name.text);
    const isConditional = scope.openBranches > 0;
    if (earlier && earlier.kind !== "loop" && (!earlier.isCaptured || earlier.isConditional || isConditional))
      return void this.script.variables.set(name, earlier);
    const variable = this.define(scope, [name], new Variable("local", name.text, scope));
    variable.isConditional = isConditional;
    scope.variables.add(variable);
  }

  private bind(name: Name): void {
    const { text } = name;
    const declared = this.find(this.scope, text) ?? (text === "$@" ? this.rest() : this.own.find(this.scope, text));
    this.script.variables.set(name, declared ?? this.useGlobal(text));
  }

  private assign(name: Name, value?: Expr): void {
    this.bind(name);
    const variable = this.script.variableOf(name);
    variable.isPlaceholder = !variable.isAssigned && value !== undefined && isFalseLiteral(value);
    variable.isAssigned = true;
  }

  private bindFlag({ kind, name }: NodeOf<"flag" | "arg">): void {
    const flag = this.find(this.scope, name.text);
    if (flag) this.script.variables.set(name, flag);
    if (kind === "flag") return;
    const candidates = this.scope.functionFlags().filter(([spelling]) => spelling === name.text);
    this.script.flagsOfArg.set(name, candidates);
  }

  /** Looks up a local or a flag, and notes what follows from using it in an inner frame. */
  private find(scope: Scope, name: string): Variable | undefined {
    const { names, parent, frame } = scope;
    const own = names.get(name);
    if (own || !parent) return own;
    const outer = this.find(parent, name);
    if (!outer || parent.frame === frame) return outer;
    outer.isCaptured = true;
    // These run after the loop has moved on, and must see the global as it is then.
    if (outer.kind === "loop" && (frame.kind === "deferred" || frame.kind === "trap")) this.useGlobal(name);
    if ((frame.kind !== "job" && frame.kind !== "pass") || !this.script.survey.reassigned.has(name)) return outer;
    const copy = new Variable("copy", name, scope, outer);
    frame.copies.push(copy);
    scope.variables.add(copy);
    names.set(name, copy);
    return copy;
  }

  /** A block that takes no arguments has the `$@` of the code around it. */
  private rest(): Variable {
    let { scope } = this;
    while (scope.parent && scope.frame.kind !== "function" && scope.frame.kind !== "blockLiteral") scope = scope.parent;
    return (scope.frame.rest ??= new Variable("rest", "$@"));
  }

  private global(name: string): Variable {
    const { globals, survey } = this.script;
    if (!globals.has(name))
      globals.set(name, new Variable(survey.environment.has(name) ? "environment" : "global", name));
    return globals.get(name)!;
  }

  private useGlobal(name: string): Variable {
    const global = this.global(name);
    if (global.kind === "global") this.root.variables.add(global);
    return global;
  }
}
