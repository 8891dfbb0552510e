// Delish for the interactive shell, an input at a time.
//
// Each input is a whole program, so it gets the ordinary compiler's code. Its globals live in cells that outlast it, and
// the functions that it can reach are compiled with it from their syntax, so each call means the latest definition.

import type { Globals } from "../../../runtime/index.ts";
import { apply, block, initialise, read, sharedPrimitive, temporary } from "../../ir/builders.ts";
import type { Binding, FunctionDefinition, Node } from "../../ir/nodes.ts";
import { rewrite } from "../../ir/walk.ts";
import type { SourceFile } from "../../source/source-file.ts";
import type { Compilation } from "../shared/front-end.ts";
import { analyse, check } from "./index.ts";
import { lowerScript, ScriptLowerer } from "./lower/index.ts";
import { Linkage } from "./lower/operations/linkage.ts";
import type { ParseOptions } from "./parser/parser.ts";
import { parseWithIncludes, type ExpandedFile } from "./resolve/includes.ts";
import { markResult } from "./resolve/results.ts";
import { Script, type Project } from "./resolve/script.ts";
import { Survey } from "./resolve/survey.ts";
import type { Block, Expr, NodeOf, Statement } from "./syntax/nodes.ts";
import { plainValueOf } from "./syntax/queries.ts";
import { contains, walk } from "./syntax/walk.ts";
import * as T from "./types.ts";

type FunctionStatement = NodeOf<"function">;

export interface Input {
  main: FunctionDefinition;
  /** For after the passes, which take the globals for ordinary variables. `constant` gives the code for an object. */
  link(constant: (value: object) => Node): void;
  /** Keeps what the input has defined. */
  accept(): void;
}

export class Inputs {
  readonly functions = new Map<string, FunctionStatement>();
  /** The globals that `env` has named. */
  readonly environment = new Set<string>();

  /** Whether the next input is under `strict`. An input that starts with that word sets it for good. */
  isStrict = false;
  /** The earlier inputs that were, whose functions stay so. */
  private readonly strictFiles = new WeakSet<SourceFile>();

  constructor(private readonly globals: Globals) {}

  get parseOptions(): ParseOptions {
    return { isStrict: this.isStrict, hidden: new Set(this.functions.keys()) };
  }

  /** The variables that have values, each with its `$`. */
  get variables(): string[] {
    const assigned = [...this.globals.known.values()].filter(({ value }) => value !== undefined);
    return [...assigned.map(({ name }) => name), ...this.environment];
  }

  /** Undefined if it has reported an error. With `echoes`, a bare expression shows its value. */
  async lower(source: SourceFile, compilation: Compilation, echoes: boolean): Promise<Input | undefined> {
    const file = parseWithIncludes(source, compilation, this.parseOptions);
    if (!file) return undefined;
    const own = { ...file.body, statements: file.body.statements.map(asGlobal) };
    const defined = new Survey(own).functions;
    const script = this.scriptOf(file, [...own.statements, ...this.reachedFrom(own, defined)]);
    for (const statement of echoes ? own.statements : []) {
      script.echoed.add(statement);
      if (isShown(statement)) markResult(script, statement);
    }
    const project: Project = { compilation, scripts: [], modules: new Map() };
    await analyse(project, [source], script);
    await check(project);
    if (compilation.diagnostics.failed) return undefined;

    const linkage = new Linkage(compilation);
    // What an earlier input has made may be anything, and its functions may wait or assign a key to an Array.
    linkage.admitForeignValues();
    linkage.stored.type = T.ANY_VALUE;
    linkage.hasOwedResults = true;
    linkage.arrayBecomes.type = T.OBJECT;
    const cx = new ScriptLowerer(script, linkage, false);
    const main = linkage.main(lowerScript(cx).body);
    const globals = new Map<string, Binding>();
    for (const [name, variable] of script.globals) {
      cx.bindingOf(variable).type = T.ANY_VALUE;
      if (variable.kind === "global") globals.set(name, cx.bindingOf(variable));
    }
    return {
      main,
      link: (constant) => this.link(main, globals, constant),
      accept: () => {
        for (const [name, statement] of defined) this.functions.set(name, { ...statement, isExported: false });
        for (const name of script.survey.environment) this.environment.add(name);
        for (const each of file.strictFiles) this.strictFiles.add(each);
        this.isStrict = file.strictFiles.has(source);
      },
    };
  }

  private scriptOf(file: ExpandedFile, statements: Statement[]): Script {
    const earlier = statements.map(({ span }) => span.source).filter((source) => this.strictFiles.has(source));
    const strictFiles = new Set([...file.strictFiles, ...earlier]);
    const script = new Script({ ...file, strictFiles, body: { ...file.body, statements } }, "script", true);
    for (const name of this.variables) {
      script.survey.noteAssigned(name);
      script.inherited.add(name);
    }
    for (const name of this.environment) script.survey.environment.add(name);
    script.survey.isConcurrent = true;
    return script;
  }

  private reachedFrom(own: Block, defined: Map<string, unknown>): FunctionStatement[] {
    const reached = new Set<FunctionStatement>();
    const reach = (name: string): unknown =>
      this.functions.has(name) && !defined.has(name) && reached.add(this.functions.get(name)!);
    const look = (tree: Block): void =>
      walk(tree, (node) => {
        if (node.kind === "call" || node.kind === "functionName") reach(node.name.text);
        else if (node.kind === "cast" && node.type.text === "Identifier") [...this.functions.keys()].forEach(reach);
      });
    look(own);
    for (const { body } of reached) look(body);
    return [...reached];
  }

  private link(main: FunctionDefinition, globals: Map<string, Binding>, constant: (value: object) => Node): void {
    const cells = new Map(
      Array.from(globals.values(), (binding) => [binding, { ...temporary(""), name: binding.name }]),
    );
    const body = rewrite(main.body, (node) => {
      if (node.kind === "block") node.declares = node.declares.filter((binding) => !cells.has(binding));
      const cell = (node.kind === "read" || node.kind === "assign") && cells.get(node.binding);
      if (!cell) return node;
      return node.kind === "assign"
        ? apply(sharedPrimitive("setGlobal", "impure"), [read(cell), node.value])
        : apply(sharedPrimitive("globalValue", "pure"), [read(cell)]);
    });
    const finding = Array.from(globals, ([name, binding]) =>
      initialise(cells.get(binding)!, constant(this.globals.declare(name))),
    );
    main.body = block([...finding, body], [...cells.values()]);
  }
}

/** Besides expressions, the shell shows the value of a `match`, and the truth of `a or b` if that starts no command. */
function isShown(statement: Statement): boolean {
  if (statement.kind !== "guarded") return statement.kind === "match";
  return plainValueOf(statement.body) !== undefined && !contains(statement, ({ kind }) => kind === "command");
}

/** A `local` outside all blocks has to last as long as a global. */
function asGlobal(statement: Statement): Statement {
  if (statement.kind === "destructuring") return { ...statement, isLocal: false };
  if (statement.kind !== "local") return statement;
  const { name, span } = statement;
  const value: Expr = statement.value ?? { kind: "call", name: { kind: "name", text: "none", span }, args: [], span };
  return { kind: "assignment", name, operator: { text: "=", span }, value, isExported: false, span };
}
