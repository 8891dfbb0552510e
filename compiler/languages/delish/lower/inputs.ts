// Delish for the interactive shell, an input at a time.
//
// Each input is a whole program, so it gets the ordinary compiler's code. Its globals live in cells that outlast it, and
// the functions that it can reach are compiled with it from their syntax, so each call means the latest definition.

import type { Globals } from "../../../../runtime/index.ts";
import {
  apply,
  block,
  definition,
  initialise,
  nothing,
  read,
  sharedPrimitive,
  temporary,
} from "../../../ir/builders.ts";
import type { Binding, FunctionDefinition, Node } from "../../../ir/nodes.ts";
import { rewrite } from "../../../ir/walk.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import type { Compilation } from "../../shared/front-end.ts";
import { parseScript } from "../parser/index.ts";
import { visitSyntax, type Statement, type StatementOf } from "../syntax.ts";
import * as T from "../types.ts";
import { lowerBody } from "./files.ts";
import { Linkage } from "./linkage.ts";
import { File } from "./scope.ts";
import { survey } from "./survey.ts";

type FunctionStatement = StatementOf<"function">;

const ANY_VALUE = Object.values(T.TYPES).reduce((all, type) => all | type, T.NUMERAL);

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

  /** Its result is not used if it has reported an error. With `echoes`, a bare expression shows its value. */
  async lower(source: SourceFile, compilation: Compilation, echoes: boolean): Promise<Input> {
    const own = parseScript(source, compilation).body.map(asGlobal);
    const defined = survey(own, source).functions;
    const body = [...own, ...this.reachedFrom(own, defined)];
    const found = survey(body, source);
    for (const name of this.variables) for (const names of [found.declared, found.changed]) names.add(name);
    for (const name of this.environment) found.environment.add(name);
    found.concurrent = true;

    const linkage = new Linkage(compilation);
    // What an earlier input has made may be anything, and its functions may wait.
    linkage.admitForeign();
    linkage.stored.type = ANY_VALUE;
    const file = Object.assign(new File(linkage, found, new Set(body), false), { callsIndirectly: true });
    file.typed = { echoes };
    // A function from an earlier input may assign a key to an Array that this one passes to it.
    file.linkage.arrayMutation.into.type = T.OBJECT;
    const lowered = compilation.diagnostics.failed ? [] : (await lowerBody(file, [source], body, "script")).body;
    for (const binding of file.globals.values()) binding.type = ANY_VALUE;
    for (const name of found.environment) file.environmentCell(name).type = ANY_VALUE;

    const main = definition([], block([...linkage.definitions, ...lowered, nothing()], linkage.outermost));
    return {
      main,
      link: (constant) => this.link(main, file.globals, constant),
      accept: () => {
        for (const [name, statement] of defined) this.functions.set(name, { ...statement, exported: false });
        for (const name of found.environment) this.environment.add(name);
      },
    };
  }

  private reachedFrom(own: Statement[], defined: Map<string, unknown>): FunctionStatement[] {
    const reached = new Set<FunctionStatement>();
    const reach = (name: string): unknown =>
      this.functions.has(name) && !defined.has(name) && reached.add(this.functions.get(name)!);
    const look = (tree: unknown): void =>
      visitSyntax(tree, (node) => {
        if (node.kind === "call" || node.kind === "functionName") reach(node.name);
        else if (node.kind === "cast" && node.type === "Identifier") [...this.functions.keys()].forEach(reach);
      });
    look(own);
    for (const statement of reached) look(statement);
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
  const { name, span, value = { kind: "call", name: "none", args: [], span } } = statement;
  return { kind: "assignment", name, keys: [], operator: "=", value, span };
}
