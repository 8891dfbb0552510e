// A script with its includes, and the side tables in which resolution records what its names mean.

import type { SourceFile, Span } from "../../../source/source-file.ts";
import type { Compilation, Role, Unit } from "../../shared/front-end.ts";
import { parametersOf } from "../builtins/builtin.ts";
import { BUILTINS } from "../builtins/index.ts";
import type { Argument, Block, Name, Node, NodeOf, Statement } from "../syntax/nodes.ts";
import { constantText, lastStatementOf, withoutParentheses } from "../syntax/queries.ts";
import type { ExpandedFile } from "./includes.ts";
import { Survey } from "./survey.ts";
import { isBuiltin, signatureOf, type Callee, type FunctionSymbol, type Scope, type Variable } from "./symbols.ts";

/** All the Delish of one compilation. */
export interface Project {
  compilation: Compilation;
  /** Each comes after those that it imports. */
  scripts: Script[];
  /** The scripts that have been imported. One with a syntax error has no module. */
  modules: Map<SourceFile, Module | undefined>;
}

export type Module =
  | { kind: "delish"; script: Script }
  | { kind: "otherLanguage"; unit: Unit }
  | { kind: "json"; text: string }
  | { kind: "javascript"; specifier: string };

/** What an `import` has found. After an error it has no module. */
export interface Import {
  source?: SourceFile;
  module?: Module;
}

export class Script {
  readonly body: Block;
  readonly survey: Survey;
  readonly functions = new Map<string, FunctionSymbol>();
  readonly globals = new Map<string, Variable>();
  /** What each name of a variable or a flag means. A flag that nothing declares is absent. */
  readonly variables = new Map<Name, Variable>();
  /** The scope that each block opens. The blocks of `if` and `try` open none. */
  readonly scopes = new Map<Block, Scope>();
  readonly imports = new Map<Statement, Import>();
  /** The variables that each `push` saves. */
  readonly savedByPush = new Map<Statement, Variable[]>();
  /** The functions' flags that an Arg may stand for, by the Arg's name or by the cast that makes it. */
  readonly flagsOfArg = new Map<Name | NodeOf<"cast">, [spelling: string, flag: Variable][]>();
  /** The blocks that have a value: that of their last statement if it is among the `results`, and otherwise None. */
  readonly valueBlocks = new Set<Block>();
  readonly results = new Set<Statement>();
  /** Its nodes by kind. The search for errors lists them if the checker will run, which saves that a walk of its own. */
  nodesByKind: Map<Node["kind"], Node[]> | undefined;
  /** The globals that earlier inputs of the interactive shell have assigned. */
  readonly inherited = new Set<string>();
  /** The statements whose values the interactive shell shows. */
  readonly echoed = new Set<Statement>();

  constructor(
    readonly file: ExpandedFile,
    readonly role: Role,
    /** It is an input of the interactive shell, where a later input may define a name that is unknown. */
    readonly isInteractive: boolean = false,
  ) {
    this.body = file.body;
    this.survey = new Survey(file.body);
    for (const [name, statement] of this.survey.functions) {
      // Of all the built-in functions, only this one cannot be replaced.
      if (name !== "json") this.functions.set(name, { statement, callers: new Set(), ...signatureOf(statement.body) });
    }
  }

  get hasCommandLine(): boolean {
    return this.role === "script" && !this.isInteractive;
  }

  isStrict({ span }: { span: Span }): boolean {
    return this.file.strictFiles.has(span.source);
  }

  /** Whether a statement's value is neither its block's, nor shown by the interactive shell. */
  dropsValueOf(statement: Statement): boolean {
    return !this.results.has(statement) && !this.echoed.has(statement);
  }

  /** The last statement of a block, if that gives the block's value. */
  resultOf(block: Block): Statement | undefined {
    const last = lastStatementOf(block);
    return last && this.results.has(last) ? last : undefined;
  }

  variableOf(name: Name): Variable {
    return this.variables.get(name)!;
  }

  scopeOf(block: Block): Scope {
    return this.scopes.get(block)!;
  }

  /** Whether a script, a function or a block literal mentions its `$@`. */
  takesSurplus(body: Block): boolean {
    return this.scopeOf(body).frame.rest !== undefined;
  }

  /** Whether a loop's variable ends with the loop, rather than being one from outside it. */
  hasOwnVariable({ body }: NodeOf<"for">, name: Name): boolean {
    const variable = this.variableOf(name);
    return variable.scope?.block === body && variable.storage === variable;
  }

  isKnownVariable({ text }: Name): boolean {
    return text === "$@" || this.survey.declared.has(text);
  }

  calleeNamed(name: string): Callee | undefined {
    return this.functions.get(name) ?? BUILTINS.get(name);
  }

  /** Undefined for a definition that loses to another of its name. */
  functionDefinedBy(statement: NodeOf<"function">): FunctionSymbol | undefined {
    const symbol = this.functions.get(statement.name.text);
    return symbol?.statement === statement ? symbol : undefined;
  }

  /** The functions that a library gives to its importers: all of them, unless it uses `export`. */
  exportedFunctions(): [name: string, FunctionSymbol][] {
    return [...this.functions].filter(([name]) => !this.survey.hasExports || this.survey.exportedFunctions.has(name));
  }

  /** A call's arguments as its callee takes them: `assert --force` passes an Arg, where `Path.list . -l` sets a flag. */
  argumentsOf({ name, args }: NodeOf<"call">): Argument[] {
    const callee = this.calleeNamed(name.text);
    if (!callee || !isBuiltin(callee) || callee.flags || parametersOf(callee)[0]?.kind !== "Any") return args;
    return args.map((arg) => (arg.kind === "flagArgument" && !arg.value ? { ...arg, kind: "arg" } : arg));
  }

  /** The functions that an `Identifier(…)` may stand for: all of them, unless the name is written out. */
  functionsNamedBy({ value }: NodeOf<"cast">): string[] {
    const wanted = constantText(withoutParentheses(value));
    const builtins = [...BUILTINS.keys()].filter((name) => !name.includes("."));
    return [...new Set([...this.functions.keys(), ...builtins])].filter((name) => name === (wanted ?? name));
  }

  /** The globals that a `Variable(…)` may stand for, likewise. */
  globalsNamedBy({ value }: NodeOf<"cast">): string[] {
    const wanted = constantText(withoutParentheses(value));
    return [...this.survey.declared].filter((name) => wanted === undefined || name === `$${wanted}`);
  }
}
