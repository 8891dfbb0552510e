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
import { analyse } from "./index.ts";
import { lowerScript, ScriptLowerer } from "./lower/index.ts";
import { Linkage } from "./lower/operations/linkage.ts";
import { parseWithIncludes, type ExpandedFile } from "./resolve/includes.ts";
import { Script } from "./resolve/script.ts";
import { Survey } from "./resolve/survey.ts";
import type { Block, Expr, NodeOf, Statement } from "./syntax/nodes.ts";
import { walk } from "./syntax/walk.ts";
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

  constructor(private readonly globals: Globals) {}

  /** The variables that have values, each with its `$`. */
  get variables(): string[] {
    const assigned = [...this.globals.known.values()].filter(({ value }) => value !== undefined);
    return [...assigned.map(({ name }) => name), ...this.environment];
  }

  /** Undefined if it has reported an error. With `echoes`, a bare expression shows its value. */
  async lower(source: SourceFile, compilation: Compilation, echoes: boolean): Promise<Input | undefined> {
    const file = parseWithIncludes(source, compilation);
    if (!file) return undefined;
    const own = { ...file.body, statements: file.body.statements.map(asGlobal) };
    const defined = new Survey(own).functions;
    const script = this.scriptOf(file, [...own.statements, ...this.reachedFrom(own, defined)]);
    if (echoes) for (const statement of own.statements) script.echoed.add(statement);
    await analyse({ compilation, scripts: [], modules: new Map() }, [source], script);
    if (compilation.diagnostics.failed) return undefined;

    const linkage = new Linkage(compilation);
    // What an earlier input has made may be anything, and its functions may wait or assign a key to an Array.
    linkage.admitForeignValues();
    linkage.stored.type = T.ANY_VALUE;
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
      },
    };
  }

  private scriptOf(file: ExpandedFile, statements: Statement[]): Script {
    const script = new Script({ ...file, body: { ...file.body, statements } }, "script", true);
    for (const name of this.variables) script.survey.noteAssigned(name);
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

/** A `local` outside all blocks has to last as long as a global. */
function asGlobal(statement: Statement): Statement {
  if (statement.kind !== "local") return statement;
  const { name, span } = statement;
  const value: Expr = statement.value ?? { kind: "call", name: { kind: "name", text: "none", span }, args: [], span };
  return { kind: "assignment", name, keys: [], operator: { text: "=", span }, value, isExported: false, span };
}
